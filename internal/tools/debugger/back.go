package debugger

import (
	"context"
	"errors"
	"slices"

	"github.com/telos/telos/wasmhost"
)

// maxTrail is how many lines back a run remembers. Past that it goes back a step at a time.
const maxTrail = 1 << 16

// A trail is the steps at which a run came to a line, and those at which a breakpoint paused it.
type trail struct{ lines, hits []int64 }

func (t *trail) add(s wasmhost.Step) {
	if len(t.lines) == 2*maxTrail {
		t.lines = slices.Delete(t.lines, 0, maxTrail)
	}
	t.lines = append(t.lines, s.Number)
}

func (t *trail) hit() { t.hits = append(t.hits, t.lines[len(t.lines)-1]) }

// upTo returns the steps of a list that are no later than one.
func upTo(steps []int64, last int64) []int64 {
	n, _ := slices.BinarySearch(steps, last+1)
	return steps[:n]
}

// keep takes a checkpoint. Without one, going back only takes longer.
func (r *Run) keep() {
	r.due = r.Step.Number + checkpointSteps
	if len(r.history) > 0 && r.Machine.Stats().Memory > checkpointMemory {
		return
	}
	if copied, err := r.Machine.Fork(context.Background()); err == nil {
		r.history.add(checkpoint{copied, r.Step, r.output.mark(), r.input.next, r.line.clone(), r.called, r.answered})
	}
}

// previous returns the step before the place where the machine stands, or 0 if the run cannot go back to it.
func (r *Run) previous() int64 {
	step := r.Step.Number
	if r.onStep {
		step--
	}
	if len(r.history) == 0 || step < r.history[0].step.Number || r.State == Running {
		return 0
	}
	return step
}

// CanGoBack reports whether there is an earlier step.
func (r *Run) CanGoBack() bool { return r.previous() > 0 }

// BackOneStep goes back to the last statement or form. After a failure, that is the one that failed.
func (r *Run) BackOneStep() error { return r.backTo(r.previous(), AtStep) }

// BackOneLine goes back to the start of the last line.
func (r *Run) BackOneLine() error {
	if lines := upTo(r.trail.lines, r.previous()); len(lines) > 0 {
		return r.backTo(lines[len(lines)-1], AtStep)
	}
	return r.BackOneStep()
}

// BackToBreakpoint goes back to the last pause at a breakpoint, or else to the first step.
func (r *Run) BackToBreakpoint() error {
	if hits := upTo(r.trail.hits, r.previous()); len(hits) > 0 {
		return r.backTo(hits[len(hits)-1], AtBreakpoint)
	} else if !r.CanGoBack() {
		return errNoEarlierStep
	}
	return r.backTo(max(r.history[0].step.Number, 1), AtStart)
}

var errNoEarlierStep = errors.New("there is no earlier step")

// backTo replays from the last checkpoint that is no later than a step.
func (r *Run) backTo(step int64, why Reason) error {
	if step == 0 || step < r.history[0].step.Number {
		return errNoEarlierStep
	}
	r.history.cut(step)
	from := r.history.latest()
	r.config.Stdin = r.input.from(from.input)
	if err := r.goOnFrom(from.machine); err != nil {
		r.State, r.Err = Ended, err
		return nil
	}
	r.output.rewind(from.output)
	r.called, r.answered = from.called, from.answered
	r.trail = trail{upTo(r.trail.lines, from.step.Number), upTo(r.trail.hits, step)}
	r.Step, r.due, r.onStep, r.line = from.step, from.step.Number+checkpointSteps, true, from.line.clone()
	r.State, r.Err, r.goal = Running, nil, goal{step: step, reason: why, replay: true}
	if from.step.Number == step {
		r.pause(why)
	}
	return nil
}

// goOnFrom replaces the machine by a copy of m that has the run's configuration.
func (r *Run) goOnFrom(m *wasmhost.Machine) error {
	copied, err := m.ForkWith(context.Background(), r.config)
	if err == nil {
		_ = r.Machine.Close(context.Background()) // what it wrote has been written
		r.Machine = copied
	}
	return err
}
