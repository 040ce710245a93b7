package control

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A Choice is a choice point: a frame that is returned to again after a failure.
// Each process has its own, and one that has none fails into those of its continuer.
type Choice struct {
	Older  *Choice
	Frames stack.Frame
	Guard  *Guard // on top when it was made; the context follows from that
	Trail  *Undo  // its process's, when it was made
	Serial int64  // in order of making, among all the choice points of the machine
	// The language's own: what is left to try, and what to do when nothing is.
	Options, Exhausted guest.Value
}

// An Undo is an entry of a trail: a change that a failure takes back.
type Undo struct {
	Older *Undo
	// Boundary decides the context in which the change was made, and so is undone; see Guard.
	Boundary     *Guard
	Do           func(u *Undo)
	Subject, Old guest.Value
}

// MaxContinuers bounds a walk from process to continuer, since Lisp's descriptors
// can make that lead in a circle.
const MaxContinuers = 1 << 20

// Root is the process at the bottom of the running task. Current is nil while it runs.
var Root *Process

var (
	serial int64 // of the latest choice point
	shared int64 // choice points up to this one may be in more than one list
)

// Searcher returns the process in which choice points are now made.
//
//telos:inline
func Searcher() *Process {
	if Current != nil {
		return Current
	}
	return Root
}

// Mark returns a number that tells the choice points made so far from later ones.
func Mark() int64 { return serial }

// ShareChoices is called when a list of choice points comes to have a second
// holder. None that exists is changed in place after that.
func ShareChoices() { shared = serial }

// Choose makes a choice point that returns to a frame of the running chain.
//
//telos:inline
func Choose(f stack.Frame, options, exhausted guest.Value) {
	p := Searcher()
	serial++
	p.Choices = &Choice{Older: p.Choices, Frames: f, Guard: Top, Trail: p.Trail, Serial: serial, Options: options, Exhausted: exhausted}
}

// Narrow leaves c, which is p's latest choice point, with fewer options.
//
//telos:inline
func (p *Process) Narrow(c *Choice, options guest.Value) {
	if c.Serial > shared {
		c.Options = options
		return
	}
	guest.Seldom()
	p.Choices = &Choice{Older: c.Older, Frames: c.Frames, Guard: c.Guard, Trail: c.Trail, Serial: c.Serial, Options: options, Exhausted: c.Exhausted}
}

// Cut drops p's choice points that were made after a Mark. Its trail stays, for
// a later failure to undo.
func (p *Process) Cut(mark int64) {
	for p.Choices != nil && p.Choices.Serial > mark {
		guest.Charge(1)
		p.Choices = p.Choices.Older
	}
	if p.Choices == nil && p.Trail != nil {
		p.handTrailOver()
	}
}

// handTrailOver passes the trail of a process that has no choice points to its continuer.
func (p *Process) handTrailOver() {
	var oldestFirst *Undo
	for u := p.Trail; u != nil && p != Root; u = u.Older {
		guest.Charge(1)
		oldestFirst = &Undo{Older: oldestFirst, Boundary: u.Boundary, Do: u.Do, Subject: u.Subject, Old: u.Old}
	}
	p.Trail = nil
	for oldestFirst != nil {
		u := oldestFirst
		oldestFirst = u.Older
		p.log(u)
	}
}

// OnFailure has do called, with the two values in its argument, when a failure
// goes back past this moment. With no choice point to go back to, it keeps nothing.
func OnFailure(do func(u *Undo), subject, old guest.Value) {
	Searcher().log(&Undo{Boundary: Top.NearestBoundary(), Do: do, Subject: subject, Old: old})
}

// log puts u on the trail of the first process, from p down, that has a choice point.
func (p *Process) log(u *Undo) {
	for n := 0; p.Choices == nil; n++ {
		if p == Root || n == MaxContinuers {
			return
		}
		guest.Charge(1)
		if u.Boundary == p.Base {
			u.Boundary = p.Base.Next.NearestBoundary()
		}
		p = p.Continuer()
	}
	u.Older, p.Trail = p.Trail, u
}

// Backtracker returns the process whose choice point a failure would now reach, or nil.
func Backtracker() *Process {
	p := Searcher()
	for n := 0; p.Choices == nil; n++ {
		if p == Root || n == MaxContinuers {
			return nil
		}
		guest.Charge(1)
		p = p.Continuer()
	}
	return p
}
