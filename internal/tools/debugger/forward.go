package debugger

import (
	"math"
	"slices"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/inspect"
	"github.com/telos/telos/wasmhost"
)

// A goal is where a run is to pause, unless a breakpoint comes first.
type goal struct {
	step   int64  // this one, if not 0
	reason Reason // for pausing there
	replay bool   // breakpoints do not count on the way

	// Or else the next line that is come to with at most so many frames, if that is not 0, in this thread.
	frames  int
	thread  string
	inEntry bool // and not in the top level
	// Counting frames is slow, so it is done only in the routines that had one at the start.
	routines []analysis.Span
}

const anyFrames = math.MaxInt

func (g *goal) mayEndAt(r *Run, s wasmhost.Step) bool {
	if g.inEntry && !r.called {
		return false
	}
	return g.frames == anyFrames || g.frames > 0 && slices.Contains(g.routines, r.outline.routineAt(s.File, s.Line, s.Column))
}

func (g *goal) endsHere(r *Run) bool {
	if g.frames == anyFrames {
		return true
	}
	frames, err := r.Look(inspect.Path{inspect.Current}, 0, 0)
	return err != nil || frames.Total <= g.frames && r.thread() == g.thread
}

// thread names the one that is running.
func (r *Run) thread() string {
	if root, _ := r.Look(nil, 0, 1); len(root.Parts) > 0 {
		return root.Parts[0].Value
	}
	return ""
}

func (r *Run) proceed(to goal) {
	if r.State == Paused || r.State == Waiting {
		r.State, r.goal, r.Err = Running, to, nil
	}
}

// Continue goes on to a breakpoint.
func (r *Run) Continue() { r.proceed(goal{}) }

// OneStep goes on to the next statement or form.
func (r *Run) OneStep() { r.proceed(goal{step: r.Step.Number + 1, reason: AtStep}) }

// StepIn goes on to the next line that runs.
// At the start it goes to the first line of Entry, if there is one.
func (r *Run) StepIn() {
	r.proceed(goal{frames: anyFrames, inEntry: r.Entry != "" && r.Step.Number == 0})
}

// StepOver goes on to the next line of this call, or of one that it returns to.
func (r *Run) StepOver() { r.stepWithin(0) }

// StepOut goes on to the next line of a call that this one returns to.
func (r *Run) StepOut() { r.stepWithin(1) }

// maxFrames is how many of a thread's frames are looked at.
const maxFrames = 1000

func (r *Run) stepWithin(fewer int) {
	frames, _ := r.Look(inspect.Path{inspect.Current}, 0, maxFrames)
	if frames.Total == 0 {
		r.StepIn()
		return
	}
	to := goal{frames: frames.Total - fewer, thread: r.thread(), routines: []analysis.Span{{}}}
	for _, f := range frames.Parts {
		if routine := r.outline.routineAt(f.File, f.Line, f.Column); !slices.Contains(to.routines, routine) {
			to.routines = append(to.routines, routine)
		}
	}
	r.proceed(to)
}
