package temporal

import (
	"fmt"
	"slices"
	"time"

	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"
)

// An execution is a run as the workflow sees it, for the length of one history.
//
// Temporal replays this code from the history. So what it asks of Temporal, and in what order,
// may depend on nothing else: not on the worker's Options, nor on the order of a map.
type execution struct {
	*runner
	run Run
	continuation
	answers    []answer                      // that have come since the last stretch began, in order
	cancels    map[int64]workflow.CancelFunc // of each pending call whose activity or timer has been started
	activities int                           // under way
	signals    workflow.ReceiveChannel
}

// workflow is the workflow. Only continue-as-new gives it a continuation.
func (r *runner) workflow(ctx workflow.Context, run Run, from *continuation) (Result, error) {
	e := &execution{runner: r, run: run, cancels: map[int64]workflow.CancelFunc{}, signals: workflow.GetSignalChannel(ctx, AnswerSignal)}
	if e.State.Version = version; from != nil {
		e.continuation = *from
	}
	if e.State.Version > version {
		// Temporal takes a panic to mean that this worker is unfit, and keeps the run for another.
		panic(fmt.Sprintf("the run is of version %d, and this worker knows only up to %d", e.State.Version, version))
	}
	if err := workflow.SetQueryHandler(ctx, StatusQuery, e.status); err != nil {
		return Result{}, err
	}
	if err := run.check(); err != nil {
		return e.finish(endingOf(err))
	}
	for {
		if err := e.awaitWork(ctx); err != nil {
			return Result{}, err
		}
		end, err := e.runStretch(ctx)
		if err != nil {
			return Result{}, err
		}
		if end != nil {
			return e.finish(end)
		}
	}
}

// awaitWork returns nil once there is a stretch to run.
//
// When the history grows long it starts nothing more, and continues as new as soon as every answer
// has been given to the program and no activity is under way, since an activity's result would be lost.
func (e *execution) awaitWork(ctx workflow.Context) error {
	for {
		e.takeSignals()
		long := workflow.GetInfo(ctx).GetContinueAsNewSuggested()
		if long && e.activities == 0 && len(e.answers) == 0 {
			return workflow.NewContinueAsNewError(ctx, Workflow, e.run, e.continuation)
		}
		if !long {
			e.startCalls(ctx)
		}
		if !e.Waiting || len(e.answers) > 0 {
			return nil
		}
		activities := e.activities
		if err := workflow.Await(ctx, func() bool { return len(e.answers) > 0 || e.signals.Len() > 0 || e.activities != activities }); err != nil {
			return err
		}
	}
}

// onStretch sets the options of an activity that runs the program. Temporal retries it without end.
func (r *runner) onStretch(ctx workflow.Context) workflow.Context {
	const toLoadAndSave = 10 * time.Minute
	return workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: r.Checkpoint + toLoadAndSave,
		HeartbeatTimeout:    r.Heartbeat,
		// Otherwise the worker that ran the workflow would keep its activities for itself.
		DisableEagerExecution: true,
	})
}

// runStretch runs one, and returns the run's ending if it has come.
func (e *execution) runStretch(ctx workflow.Context) (*ending, error) {
	in := stretchInput{Owner: workflow.GetInfo(ctx).FirstRunID, Run: e.run, State: e.State, Answers: e.nextAnswers()}
	for _, c := range e.Pending {
		in.Known = append(in.Known, c.ID)
	}
	if e.Split != nil {
		var err error
		if in.Outcomes, err = e.fanOut(ctx, in); err != nil {
			return nil, err
		}
	}
	var out stretchOutput
	if err := workflow.ExecuteActivity(e.onStretch(ctx), stretchActivity, in).Get(ctx, &out); err != nil {
		return nil, err
	}
	e.answers = e.answers[len(in.Answers):]
	e.State, e.Waiting, e.Split = out.State, out.Waiting, out.Split
	e.Output, e.Refused = lastBytes(e.Output+out.Output, maxOutput), addRefusals(e.Refused, out.Refused...)
	if e.State.Called {
		e.run.Args = nil
	}
	e.updateCalls(ctx, out)
	return out.End, nil
}

// nextAnswers returns as many of the oldest answers as one stretch can be given.
func (e *execution) nextAnswers() []answer {
	size := 0
	for i, a := range e.answers {
		if size += a.size(); size > maxAnswers {
			return slices.Clone(e.answers[:i])
		}
	}
	return slices.Clone(e.answers)
}

func (e *execution) result() Result {
	return Result{Output: e.Output, OutputBytes: e.State.OutputBytes, Fuel: e.State.Fuel}
}

func (e *execution) finish(end *ending) (Result, error) {
	e.Pending = nil
	result := e.result()
	if end.Error != "" {
		return Result{}, sdk.NewNonRetryableApplicationError(end.Error, end.ErrorType, nil, result)
	}
	result.Value, result.Stored = end.Value.Bytes, end.Value.Key
	return result, nil
}

// status leaves out the calls whose answers are on their way to the program.
func (e *execution) status() (Status, error) {
	s := Status{Pending: []Call{}, Refused: e.Refused, Result: e.result()}
	for _, c := range e.Pending {
		if !slices.ContainsFunc(e.answers, func(a answer) bool { return a.ID == c.ID }) {
			s.Pending = append(s.Pending, c)
		}
	}
	return s, nil
}
