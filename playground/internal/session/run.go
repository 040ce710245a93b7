package session

import (
	"context"
	"errors"
	"time"

	"github.com/telos/telos/wasmhost"
)

// sliceTime is how long the worker goes without reading its messages.
const sliceTime = 40 * time.Millisecond

// A run is one machine, with the past that lets it step back.
type run struct {
	machine *wasmhost.Machine
	config  wasmhost.Config
	output  transcript
	input   keyboard
	history history
	breaks  breakpoints

	state   State
	outcome outcome

	stepping bool
	step     int64 // the latest that the machine has come to
	onStep   bool  // it stands just before that one
	goal     int64 // the step to pause at, or 0
	replay   bool  // breakpoints do not count on the way there
	due      int64 // the step at which to take a checkpoint
	hit      bool  // the last pause was for the goal or a breakpoint
}

func newRun(p Program, l Limits) *run {
	r := &run{state: Paused, stepping: p.Debug}
	r.config = wasmhost.Config{
		Stdin: r.input.from(0), Stdout: streamWriter{&r.output, "out"}, Stderr: streamWriter{&r.output, "err"},
		Seed: p.Seed, Interpret: p.Interpret, Limits: wasmhost.Limits(l), Step: r.atStep,
	}
	if !p.Debug {
		r.config.Clock = time.Now // a replay must read the same times
	}
	return r
}

func (r *run) close() {
	r.history.cut(-1)
	r.input.from(0)
	_ = r.machine.Close(context.Background()) // it has no files
}

func (r *run) atStep(s wasmhost.Step) bool {
	r.step = s.Number
	r.hit = r.breaks.reached(s) && !r.replay || s.Number == r.goal
	return r.hit || s.Number >= r.due
}

// keep takes a checkpoint. Without one, going back only takes longer.
func (r *run) keep() error {
	r.due = r.step + checkpointSteps
	if len(r.history) > 0 && r.machine.Stats().Memory > checkpointMemory {
		return nil
	}
	copied, err := r.machine.Fork(context.Background())
	if err == nil {
		r.history.add(checkpoint{copied, r.step, r.output.mark(), r.input.next})
	}
	return err
}

// proceed sets the machine going, up to a step or else to a breakpoint.
func (r *run) proceed(goal int64) {
	if r.state == Paused || r.state == Waiting {
		r.state, r.goal, r.replay, r.outcome = Running, goal, false, outcome{}
	}
}

// previous returns the step that Back would go to, or 0.
func (r *run) previous() int64 {
	step := r.step
	if r.onStep {
		step--
	}
	if len(r.history) == 0 || step < r.history[0].step || r.state == Running {
		return 0
	}
	return step
}

// back replays from the last checkpoint before the previous step.
func (r *run) back() error {
	goal := r.previous()
	if goal == 0 {
		return errors.New("there is no earlier step")
	}
	r.history.cut(goal)
	from := r.history.latest()
	r.config.Stdin = r.input.from(from.input)
	if err := r.goOnFrom(from.machine); err != nil {
		r.state, r.outcome = Ended, describe(err, r.config.Limits)
		return nil
	}
	r.output.rewind(from.output)
	r.step, r.due, r.onStep, r.breaks.line = from.step, from.step+checkpointSteps, true, 0
	r.state, r.goal, r.replay, r.outcome = Running, goal, true, outcome{}
	if from.step == goal {
		r.pause("Paused")
	}
	return nil
}

// goOnFrom replaces the machine by a copy of m that has the run's configuration.
func (r *run) goOnFrom(m *wasmhost.Machine) error {
	copied, err := m.ForkWith(context.Background(), r.config)
	if err == nil {
		_ = r.machine.Close(context.Background()) // it has no files
		r.machine = copied
	}
	return err
}

func (r *run) pause(reason string) { r.state, r.outcome = Paused, outcome{reason: reason} }

// advance runs the machine for one slice of time.
func (r *run) advance() {
	deadline := time.Now().Add(sliceTime)
	for r.state == Running && time.Now().Before(deadline) {
		if r.input.hasAsked() && !r.input.answer(&r.output) {
			r.state, r.outcome = Waiting, outcome{reason: "Waiting for input"}
			return
		}
		err := r.enter(&slice{context.Background(), deadline, r.input.reader})
		r.onStep = errors.Is(err, wasmhost.ErrStep)
		switch {
		case r.onStep && !r.hit:
			_ = r.keep()
		case r.onStep && r.step == r.goal:
			r.pause("Paused")
		case r.onStep:
			r.pause("Paused at a breakpoint")
		case errors.Is(err, errSlice):
		default:
			r.state, r.outcome = Ended, describe(err, r.config.Limits)
		}
	}
}

func (r *run) enter(ctx context.Context) error {
	if !r.machine.Paused() {
		return r.machine.Run(ctx)
	}
	_, err := r.machine.Resume(ctx)
	return err
}

var errSlice = errors.New("the slice is over")

// A slice is a context that ends at a time, or when input is asked for. A timer
// would not do, since none fires while a guest has the worker's one thread.
type slice struct {
	context.Context
	deadline time.Time
	input    *reader
}

func (s *slice) Done() <-chan struct{} { return s.input.asked }

func (s *slice) Err() error {
	if s.input.hasAsked() || time.Now().After(s.deadline) {
		return errSlice
	}
	return nil
}
