package temporal

import (
	"context"
	"errors"
	"time"

	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/internal/calls"
)

// PARALLEL ends a stretch. The workflow divides its items into batches, each an activity that
// restores the stretch's snapshot on whichever worker is free. The next stretch takes their outcomes.

// fanOut returns the outcomes of the batches, in order, as far as the first that ends the split. It cancels the rest.
func (e *execution) fanOut(ctx workflow.Context, in stretchInput) (outcomes []blob, err error) {
	const endless = 365 * 24 * time.Hour // a batch has no checkpoints, and heartbeats tell of a dead worker
	ctx, cancel := workflow.WithCancel(workflow.WithStartToCloseTimeout(e.onStretch(ctx), endless))
	defer cancel()
	items := e.Split.Items
	batches := make([]workflow.Future, min(items, maxBatches))
	for i, n := int64(0), int64(len(batches)); i < n; i++ {
		batches[i] = workflow.ExecuteActivity(ctx, batchActivity, batchInput{in.Owner, in.State, items * i / n, items * (i + 1) / n})
	}
	for _, batch := range batches {
		var out batchOutput
		if err := batch.Get(ctx, &out); err != nil {
			return nil, err
		}
		if outcomes = append(outcomes, out.Outcomes); out.Last {
			break
		}
	}
	return outcomes, nil
}

// batch is the activity.
func (r *runner) batch(ctx context.Context, in batchInput) (out batchOutput, err error) {
	defer keepBeating(ctx, r.Heartbeat)()
	s := &stretch{runner: r, in: stretchInput{State: in.State}}
	if err := s.restore(ctx); err != nil {
		return out, err
	}
	defer s.machine.Close(ctx)
	d := &calls.Delegation{From: in.From, To: in.To}
	_, err = s.machine.Resume(calls.Delegate(ctx, d))
	switch {
	case ctx.Err() != nil:
		return out, ctx.Err()
	case errors.Is(err, wasmhost.ErrFuel): // the next stretch will find as much
		out.Last = true
	case !errors.Is(err, wasmhost.ErrPending):
		return out, err
	default:
		out.Last = d.Outcomes[len(d.Outcomes)-1].Ends(d.Wanted.First)
	}
	out.Outcomes, err = putBlob(ctx, r.Store, in.Owner, calls.EncodeOutcomes(d.Outcomes), maxOutcomes)
	return out, err
}

// loadOutcomes returns those that the stretch has been given.
func (s *stretch) loadOutcomes(ctx context.Context) (all []calls.Outcome, err error) {
	for _, b := range s.in.Outcomes {
		data, err := b.get(ctx, s.Store)
		if err != nil {
			return nil, err
		}
		outcomes, err := calls.DecodeOutcomes(data)
		if err != nil {
			return nil, err
		}
		all = append(all, outcomes...)
	}
	return all, nil
}
