package control

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A Guard stands for a statement or form under way that an event, an error or a
// jump must know of. The chain from Top mirrors the frames, and runs on from a
// process into whoever continued it.
//
//telos:export
type Guard struct {
	Next     *Guard
	Handlers *Handler
	// List is, for Handling, the guard whose handler runs; for Stepping, the guard for the loop's body.
	List *Guard
	// Subject depends on Kind; see there.
	Subject guest.Ref
	// Loop is the guard for the body that a Step runs from here. It is valid while
	// its Next is this guard, and compiled code then needs no search.
	Loop    *Guard
	Process *Process // the one that was current when the guard was made; for a base, its own
	// Boundary is the nearest InContext or ProcessBase, from this guard down. Lisp
	// can jump into any chain, and finds that chain's context there.
	Boundary *Guard
	Kind     uint8
	Ended    bool
	InBase   bool  // during Clone: it was made outside any Incontext of its process
	Context  int64 // the one that was current when the guard was made
}

// ExitAt is the address, in the header's spare word, of the code with which g's
// statement was abandoned, and so of the label at which a block goes on.
func (g *Guard) ExitAt() uint32 { return uint32(guest.RefOf(g)) + abi.AuxOffset }

// The kinds of guard, with what Subject is for each.
//
//telos:export
const (
	Guarding    = iota // TELOS's handlers, labels, or an overseer's activation
	Handling           // a handler or a loop's body runs, on top of the cause: the Handler or the body's closure
	Stepping           // a ForStep: the generator's parameter block, or its Process
	Continuing         // a Continue: the frame that waits
	InContext          // an Incontext: in Lisp, the context inside it
	ProcessBase        // the bottom of a process: in Lisp, the context of whoever continued it
	Catching           // an ERRORSET or a CATCH: what it catches
	Cleaning           // an UNWIND-PROTECT: its cleanup
	Barrier            // a break, which no error or THROW leaves
)

// A Handler is an item of a guard's list. Its closure takes the event's
// parameter block, and runs on top of the code that caused the event.
type Handler struct {
	Next    *Handler
	Event   int32
	Closure guest.Ref
	Team    *Team
}

// A Team is one call of a team, which adds its handlers to a guard's list.
type Team struct {
	Guard  *Guard
	ID     int32
	Parent *Team
}

// Where the running code is.
//
//telos:export
var (
	Top     *Guard
	Current *Process // nil in a task's root process
	Context int64    // the host's name for the current context; 0 is the root until one is chosen
)

// SetTop makes g, which may be nil, the top guard, and its process the current one.
//
//telos:inline
func SetTop(g *Guard) {
	Top, Current = g, nil
	if g != nil {
		Current = g.Process
	}
}

// NewGuard returns a guard for the top of the chain, not yet on it.
//
//telos:export
func NewGuard() *Guard { return &Guard{Next: Top, Process: Current, Context: Context} }

// Enter puts a new guard on the chain, until Leave.
//
//telos:export
func Enter() *Guard {
	Top = NewGuard()
	return Top
}

// Leave takes g, which is on top, off the chain.
//
//telos:export
func Leave(g *Guard) {
	g.Ended = true
	Top, Context = g.Next, g.Context
}

// Outer returns the next guard in which to look for a handler. A running handler
// sees the guards around its own list, and not those between that and the cause.
func (g *Guard) Outer() *Guard {
	guest.Charge(1)
	if g.Kind == Handling {
		return g.List.Next
	}
	return g.Next
}

// NearestBoundary is g.Boundary, where g may be nil for an empty chain.
//
//telos:inline
func (g *Guard) NearestBoundary() *Guard {
	if g == nil {
		return nil
	}
	return g.Boundary
}

// Handler returns g's first handler for an event, or nil.
func (g *Guard) Handler(event int32) *Handler {
	h := g.Handlers
	for h != nil && h.Event != event {
		h = h.Next
		guest.Charge(1)
	}
	return h
}

// Add puts a list of handlers after g's.
func (g *Guard) Add(h *Handler) {
	if g.Handlers == nil {
		g.Handlers = h
		return
	}
	last := g.Handlers
	for last.Next != nil {
		last = last.Next
	}
	last.Next = h
}

// EndGuards ends the overseers and processes under way from top down to bottom.
func EndGuards(top, bottom *Guard) {
	for g := top; g != bottom; {
		next := g.Next
		g.Ended = true
		if g.Kind == ProcessBase {
			g.Process.End()
		}
		g = next
	}
}
