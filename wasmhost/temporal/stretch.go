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
	var err error
	if in.State.Program == "" {
		if err := r.programs.check(in.Run.Program); err != nil {
			return stretchOutput{State: in.State, End: endingOf(err)}, nil
		}
		if s.out.State.Program, err = r.programs.publish(ctx, in.Run.Program); err != nil {
			return s.out, err
		}
		if err := s.start(ctx); err != nil {
			return stretchOutput{State: in.State, End: endingOf(err)}, ctx.Err()
		}
	} else if err := s.restore(ctx); err != nil {
		return s.out, err
	}
	defer s.machine.Close(ctx)
	for _, a := range in.Answers {
		s.give(a)
	}
	err = s.work(ctx)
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

func (s *stretch) start(ctx context.Context) error {
	program, err := s.programs.load(ctx, s.out.State.Program)
	if err == nil {
		s.machine, err = s.engine.Start(ctx, program, s.config())
	}
	return err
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
	slice, cancel := context.WithTimeout(calls.Delegate(ctx), s.Checkpoint)
	defer cancel()
	value, err := s.advance(slice)
	for s.paused(err) && s.reportCalls() {
		value, err = s.advance(slice)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	to := &s.out.State
	to.Fuel, to.OutputBytes, s.out.Output = s.machine.Stats().Fuel, to.OutputBytes+s.output.count, s.output.String()
	to.Snapshot = blob{}
	switch {
	case s.paused(err):
		s.out.Waiting = errors.Is(err, wasmhost.ErrPending)
		return s.save(ctx)
	case err != nil:
		s.out.End = endingOf(s.placed(err))
		return nil
	default:
		s.out.End = new(ending)
		s.out.End.Value, err = putBlob(ctx, s.Store, s.in.Owner, value, maxValue)
		return err
	}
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

func (s *stretch) save(ctx context.Context) error {
	var snapshot bytes.Buffer
	err := s.machine.SnapshotSmall(&snapshot)
	if err != nil {
		s.out.End = endingOf(err)
		return nil
	}
	s.out.State.Snapshot, err = putBlob(ctx, s.Store, s.in.Owner, snapshot.Bytes(), maxInline)
	return err
}

// placed adds to the error of a limit where the program stood, if the machine can tell.
func (s *stretch) placed(err error) error {
	if isLimit(err) {
		if where, unknown := s.machine.Where(err.Error()); unknown == nil {
			return placedError{err, where}
		}
	}
	return err
}

type placedError struct {
	limit error
	where *wasmhost.RunError
}

func (e placedError) Error() string { return e.where.Report() }
func (e placedError) Unwrap() error { return e.limit }

func isLimit(err error) bool {
	return errors.Is(err, wasmhost.ErrFuel) || errors.Is(err, wasmhost.ErrMemory) || errors.Is(err, wasmhost.ErrOutput)
}

func endingOf(err error) *ending {
	message, kind := err.Error(), WrongError
	if failure, ok := errors.AsType[*wasmhost.RunError](err); ok {
		message, kind = failure.Report(), FailedError
	} else if _, ok := errors.AsType[*wasmhost.ExitError](err); ok {
		kind = FailedError
	} else if isLimit(err) {
		kind = LimitError
	}
	return &ending{Error: shortened(message), ErrorType: kind}
}
