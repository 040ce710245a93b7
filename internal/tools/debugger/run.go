// Package debugger runs a program forward and back, by steps, lines and breakpoints.
// The playground, the terminal's debugger and the editors' are all faces of it.
//
// A run repeats exactly, so to go back is to replay from a checkpoint. A Run does
// its work a slice of time at a time, so that its caller stays free to stop it.
package debugger

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// sliceTime is how long Advance runs for.
const sliceTime = 40 * time.Millisecond

// A State is what a run is doing.
type State string

// The states.
const (
	Running State = "running"
	Waiting State = "waiting" // for input
	Pending State = "pending" // it waits for Answer
	Paused  State = "paused"
	Ended   State = "ended"
)

// A Reason is why a run is paused.
type Reason int

// The reasons.
const (
	AtStart Reason = iota
	AtStep
	AtBreakpoint
	Stopped
)

// A Run is one machine, with the past that lets it go back.
type Run struct {
	Machine     *wasmhost.Machine
	Breakpoints []Breakpoint
	// Entry, if not "", is a function to call once the top level has run.
	Entry  string
	State  State
	Reason Reason
	// Err is how an Ended run ended, or why a Paused one's condition could not be evaluated.
	Err error
	// Stepping says that the program takes steps, and Step is the latest that it has come to.
	Stepping bool
	Step     wasmhost.Step

	config   wasmhost.Config
	language lang.Language
	outline  outline
	output   transcript
	input    keyboard
	answers  []answer
	answered int // how many of them the machine has had
	history  history
	trail    trail
	line     visit
	goal     goal
	onStep   bool  // the machine stands just before Step
	arrived  bool  // and that starts a visit to its line
	called   bool  // Entry has been
	due      int64 // the step at which to take a checkpoint
}

// New returns a run that has yet to be given a machine. The config's console and Step are replaced.
func New(config wasmhost.Config) *Run {
	r := &Run{State: Paused, config: config}
	r.config.Stdin, r.config.Step = r.input.from(0), r.atStep
	r.config.Stdout, r.config.Stderr = streamWriter{&r.output, "out"}, streamWriter{&r.output, "err"}
	return r
}

// Start gives the run a machine for a program. If that takes steps, a is its analysis, and otherwise nil.
func (r *Run) Start(engine *wasmhost.Engine, program *lang.Program, a *tools.Analysis) (err error) {
	if r.language, r.Stepping = program.Language(), a != nil; r.Stepping {
		r.outline, r.config.Clock = outlineOf(a.Info, a.Files), nil // a replay must read the same times
	}
	if r.Machine, err = engine.Start(context.Background(), program, r.config); err == nil && r.Stepping {
		r.keep()
	}
	return err
}

// Adopt gives the run a paused machine that restore makes.
func (r *Run) Adopt(restore func(wasmhost.Config) (*wasmhost.Machine, error)) (err error) {
	if r.Machine, err = restore(r.config); err != nil {
		return err
	}
	if !r.Machine.Paused() {
		return errors.New("the snapshot holds no paused run")
	}
	if v, err := r.Machine.View(context.Background()); err == nil && v.Steps > 0 {
		r.Stepping, r.Step.Number, r.onStep, r.config.Clock = true, v.Steps, true, nil
		if err := r.goOnFrom(r.Machine); err != nil { // without the real clock, as a replay will
			return err
		}
		r.keep()
	}
	return nil
}

// Describe gives an adopted run the analysis of its program, which lines and breakpoints need.
func (r *Run) Describe(a *tools.Analysis) {
	r.language, r.outline = a.Language, outlineOf(a.Info, a.Files)
}

// Close frees the run's machines.
func (r *Run) Close() {
	r.history.cut(-1)
	r.input.from(0)
	if r.Machine != nil {
		_ = r.Machine.Close(context.Background()) // what it wrote has been written
	}
}

// Output returns how many of the pieces that it has returned so far still stand, and those that follow them.
func (r *Run) Output() (keep int, pieces []Piece) { return r.output.take() }

// Type adds to the program's input, and with end ends that.
func (r *Run) Type(text []byte, end bool) {
	r.input.add(text)
	if r.input.ended = r.input.ended || end; r.State == Waiting {
		r.State = Running
	}
}

// Stop pauses a run that is going on.
func (r *Run) Stop() {
	if r.State == Running || r.State == Waiting || r.State == Pending {
		r.pause(Stopped)
	}
}

// Break has a Lisp program open a break when it goes on.
func (r *Run) Break() {
	r.Machine.Break()
	r.history.cut(-1) // a replay would not break here
}

func (r *Run) pause(why Reason) { r.State, r.Reason = Paused, why }

// atStep pauses the machine wherever the run may have to pause; Advance decides.
func (r *Run) atStep(s wasmhost.Step) bool {
	r.Step = s
	r.arrived = s.File != tools.EntriesFile && !r.outline.definitions[wasmhost.Step{File: s.File, Line: s.Line, Column: s.Column}] && r.line.arrives(s, &r.outline)
	if r.arrived {
		r.trail.add(s)
	}
	return s.Number == r.goal.step || s.Number >= r.due || r.arrived && !r.goal.replay && (r.goal.mayEndAt(r, s) || r.breakpoint() >= 0)
}

func (r *Run) breakpoint() int {
	return slices.IndexFunc(r.Breakpoints, func(b Breakpoint) bool { return b.isAt(r.Step) })
}

// decide pauses the run, if it has come to its goal or to a breakpoint.
func (r *Run) decide() {
	if r.Step.Number >= r.due {
		r.keep()
	}
	if r.Step.Number == r.goal.step {
		r.pause(r.goal.reason)
	}
	if !r.arrived || r.goal.replay {
		return
	}
	if i := r.breakpoint(); i >= 0 && r.State != Paused {
		holds := true
		if condition := r.Breakpoints[i].Condition; condition != "" {
			holds, r.Err = r.holds(condition)
		}
		if holds || r.Err != nil {
			r.pause(AtBreakpoint)
			r.trail.hit()
		}
	}
	if r.State != Paused && r.goal.mayEndAt(r, r.Step) && r.goal.endsHere(r) {
		r.pause(AtStep)
	}
}

// Advance runs the machine for one slice of time, if the run is Running.
func (r *Run) Advance() {
	deadline := time.Now().Add(sliceTime)
	for r.State == Running && time.Now().Before(deadline) {
		if r.input.hasAsked() && !r.input.answer(&r.output) {
			r.State = Waiting
			return
		}
		err := r.enter(&slice{context.Background(), deadline, r.input.reader})
		switch r.onStep = errors.Is(err, wasmhost.ErrStep); {
		case r.onStep:
			r.decide()
		case errors.Is(err, wasmhost.ErrPending):
			if !r.answerAgain() {
				r.State = Pending
			}
		case !errors.Is(err, errSlice):
			r.State, r.Err = Ended, err
		}
	}
}

func (r *Run) enter(ctx context.Context) (err error) {
	if r.Machine.Paused() {
		_, err = r.Machine.Resume(ctx)
	} else {
		err = r.Machine.Run(ctx)
	}
	if err == nil && r.Entry != "" && !r.called {
		r.called = true
		_, err = r.Machine.Call(ctx, r.Entry)
	}
	return err
}

var errSlice = errors.New("the slice is over")

// A slice is a context that ends at a time, or when input is asked for. A timer
// would not do in a browser, where none fires while a guest has the one thread.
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
