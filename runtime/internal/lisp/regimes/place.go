package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Once there are contexts, each has its own version of where a generator waits, as
// it has of the generator's variables. GENERATE loads its consumer's version.

// A place is all that says where a generator is. It is never changed.
type place struct {
	frames  stack.Frame // 0 if it is running, or was left other than by PRODUCE
	binding *object.Cell
	choices *control.Choice
	trail   *control.Undo
	state   uint8
}

func placeOf(g *frames.Generator) Value {
	p := g.Process
	if g.Own.Released {
		return guest.Box(&place{state: p.State})
	}
	if p.Choices != nil {
		control.ShareChoices()
	}
	return guest.Box(&place{frames: g.Own.Top, binding: g.Own.Binding, choices: p.Choices, trail: p.Trail, state: p.State})
}

func savePlace(g *frames.Generator) { g.Place.Set(placeOf(g)) }

func loadPlace(g *frames.Generator) {
	own, p := g.Own, g.Process
	if g.Place == nil { // it has not run since the first context was made, so all of them agree
		own.FindBase()
		g.Place = object.NewCell(placeOf(g), nil)
	}
	at := guest.As[*place](g.Place.Value)
	own.Top, own.Base, own.Binding, own.Released = at.frames, 0, at.binding, at.frames == 0
	own.SetParkedAt(0)
	p.Choices, p.Trail, p.State = at.choices, at.trail, at.state
}

// isRunning reports whether the task that last continued p is still inside it.
func isRunning(p *control.Process) bool {
	top := control.Top
	if p.Owner != control.Root && p.Owner != nil {
		top = p.Owner.Top
	}
	for n := 0; top != nil && top.Process != nil && n < control.MaxContinuers; n++ {
		if top.Process == p {
			return true
		}
		guest.Charge(1)
		top = top.Process.Base.Next
	}
	return false
}

// lendContext has p run in the current context. So do any generators in which it
// waits, up to its first INCONTEXT, when top is its top guard.
func lendContext(p *control.Process, top *control.Guard) {
	context := guest.RefOf(object.Current)
	p.Base.Subject = context
	first := top.NearestBoundary()
	last := first
	for n := 0; last != nil && last != p.Base && n < control.MaxContinuers; n++ {
		guest.Charge(1)
		next := last.Next.NearestBoundary()
		if last.Kind == control.InContext {
			first = next
		}
		last = next
	}
	for ; last == p.Base && first != p.Base; first = first.Next.NearestBoundary() {
		first.Subject = context
	}
}
