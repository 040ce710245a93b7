package temporal

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"go.temporal.io/sdk/activity"

	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/internal/calls"
)

// A stretch is a program's work from one wait to the next, on one worker.
type stretch struct {
	*runner
	in      stretchInput
	out     stretchOutput
	machine *wasmhost.Machine
	output  tail
}

// stretch is the activity. It returns an error only for what another try may mend,
// such as a store that is out of reach. A program's own failure is an ending.
func (r *runner) stretch(ctx context.Context, in stretchInput) (stretchOutput, error) {
	defer keepBeating(ctx, r.Heartbeat)()
	s := &stretch{runner: r, in: in, out: stretchOutput{State: in.State}}
	open := s.restore
	if in.State.Program == "" {
		open = s.start
	}
	if err := open(ctx); err != nil || s.out.End != nil {
		return s.out, err
	}
	defer s.machine.Close(ctx)
	for _, a := range in.Answers {
		s.give(a)
	}
	err := s.work(ctx)
	return s.out, err
}

// keepBeating tells Temporal that the worker lives, until stop is called. It is also how the activity learns that it is cancelled.
func keepBeating(ctx context.Context, timeout time.Duration) (stop func()) {
	ctx, stop = context.WithCancel(ctx)
	go func() {
		for ticks := time.Tick(max(timeout/8, time.Millisecond)); ; {
			select {
			case <-ticks:
				activity.RecordHeartbeat(ctx)
			case <-ctx.Done():
				return
			}
		}
	}()
	return stop
}

// start makes the machine of a run's first stretch, or ends a run that cannot begin.
func (s *stretch) start(ctx context.Context) error {
	program, err := s.programs.find(s.in.Run.Program)
	if err != nil {
		s.out.End = endingOf(err)
		return nil
	}
	if s.out.State.Program, err = s.programs.publish(ctx, s.in.Run.Program); err != nil {
		return err
	}
	s.machine, err = s.engine.Start(ctx, program, s.config())
	if err != nil && !interrupted(ctx, err) {
		s.out.End = endingOf(err)
		return nil
	}
	return err
}

// interrupted reports whether err came of the worker's stopping, or of a cancel, and so says nothing of the program.
func interrupted(ctx context.Context, err error) bool {
	return ctx.Err() != nil || errors.Is(err, wasmhost.ErrClosed)
}

func (s *stretch) restore(ctx context.Context) error {
	from := s.in.State
	if from.Version > version {
		return fmt.Errorf("the run is of version %d, and this worker knows only up to %d", from.Version, version)
	}
	program, err := s.programs.load(ctx, from.Program)
	if err != nil {
		return err
	}
	snapshot, err := from.Snapshot.get(ctx, s.Store)
	if err == nil {
		s.machine, err = s.engine.RestoreSmall(ctx, program, bytes.NewReader(snapshot), s.config())
	}
	return err
}

// config gives the stretch what the run has left of its limits.
func (s *stretch) config() wasmhost.Config {
	c := s.Config
	c.Stdout, c.Stderr = io.MultiWriter(&s.output, c.Stdout), io.MultiWriter(&s.output, c.Stderr)
	c.Seed = cmp.Or(s.in.Run.Seed, c.Seed)
	c.Limits.Fuel, c.Limits.Output = left(c.Limits.Fuel, s.in.State.Fuel), left(c.Limits.Output, s.in.State.OutputBytes)
	return c
}

// left never turns a limit into 0, which would be no limit.
func left(limit, used int64) int64 {
	if limit == 0 {
		return 0
	}
	return max(limit-used, 1)
}

// work runs the program until it waits, ends or is due for a checkpoint, and fills in the output.
func (s *stretch) work(ctx context.Context) error {
	outcomes, err := s.loadOutcomes(ctx)
	if err != nil {
		return err
	}
	delegation := &calls.Delegation{Outcomes: outcomes}
	slice, cancel := context.WithTimeout(calls.Delegate(ctx, delegation), s.Checkpoint)
	defer cancel()
	value, err := s.advance(slice)
	for s.paused(err) && s.reportCalls() {
		value, err = s.advance(slice)
	}
	if interrupted(ctx, err) {
		return cmp.Or(ctx.Err(), err)
	}
	to := &s.out.State
	to.Fuel, to.OutputBytes, s.out.Output = s.machine.Stats().Fuel, to.OutputBytes+s.output.count, s.output.String()
	to.Snapshot = blob{}
	switch {
	case s.paused(err) && delegation.Wanted != nil:
		s.out.Split = &split{delegation.Wanted.Items}
		return s.save(ctx, 0) // or the input of every batch would hold the snapshot
	case s.paused(err):
		s.out.Waiting = errors.Is(err, wasmhost.ErrPending)
		return s.save(ctx, maxInline)
	case err != nil:
		s.out.End = endingIn(s.machine, err)
		return nil
	default:
		return s.finish(ctx, value)
	}
}

// finish measures a value with the escapes that it will have in a history.
func (s *stretch) finish(ctx context.Context, value []byte) (err error) {
	var escaped bytes.Buffer
	json.HTMLEscape(&escaped, value)
	s.out.End = new(ending)
	s.out.End.Value, err = putBlob(ctx, s.Store, s.in.Owner, escaped.Bytes(), maxValue)
	return err
}

// paused reports whether a later stretch can go on after err.
func (s *stretch) paused(err error) bool {
	return s.machine.Paused() && (errors.Is(err, wasmhost.ErrPending) || errors.Is(err, context.DeadlineExceeded))
}

// advance goes on with the top level, and then with the Run's function, whose value it returns as JSON.
func (s *stretch) advance(ctx context.Context) (value []byte, err error) {
	m, run := s.machine, s.in.Run
	if m.Paused() {
		var v any
		v, err = m.Resume(ctx)
		value, _ = v.([]byte)
	} else {
		err = m.Run(ctx)
	}
	if err != nil || s.out.State.Called || run.Call == "" {
		return value, err
	}
	args := make([][]byte, len(run.Args))
	for i, arg := range run.Args {
		if args[i], err = json.Marshal(arg); err != nil {
			return nil, err
		}
	}
	s.out.State.Called = true
	return m.CallJSON(ctx, run.Call, args...)
}

func (s *stretch) save(ctx context.Context, inline int) error {
	var snapshot bytes.Buffer
	err := s.machine.SnapshotSmall(&snapshot)
	if err == nil {
		s.out.State.Snapshot, err = putBlob(ctx, s.Store, s.in.Owner, snapshot.Bytes(), inline)
	}
	return err
}
