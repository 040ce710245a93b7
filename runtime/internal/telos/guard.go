package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A Guard stands for a statement under way that an event or a goto must know
// of. The chain from Top mirrors the frames, and runs on from a process into
// whoever continued it.
type Guard struct {
	Next     *Guard
	handlers *Handler
	list     *Guard // handling: the guard whose handler runs; stepping: the one for its body
	// Subject is, if handling, the Handler or the closure for a loop's body; if
	// stepping, the generator's block or its Process; if continuing, the frame that waits.
	Subject guest.Ref
	// Loop is the guard for the body that a Step runs from here. It holds while
	// its Next is this guard, and compiled code then needs no search.
	Loop    *Guard
	process *Process // current when the guard was made; for a base, its own
	context int64    // likewise
	// Exit is the code with which the statement was abandoned, and so the label
	// at which a block goes on.
	Exit  int32
	kind  uint8
	ended bool
	based bool // during Clone: it was made in its process's base context
}

const (
	guarding    = iota // handlers, labels, or an overseer's activation
	handling           // a handler or a loop's body runs, on top of the cause
	stepping           // a ForStep
	continuing         // a Continue
	inContext          // an Incontext
	ProcessBase        // the bottom of a process
)

// The codes that a guarded statement, a handler or a loop's body ends with.
const (
	Finished = iota
	Resumed
	Left       // by a statement within a handler, which ends the handler
	FirstLabel // labels are numbered from here
)

// What a statement runs in.
var (
	Top     *Guard
	Current *Process // nil in the main process
	Context int64    // the current context; 0 until one is chosen
)

// NewGuard returns a guard for the top of the chain, not yet on it.
func NewGuard() *Guard { return &Guard{Next: Top, process: Current, context: Context} }

// Enter starts an overseer's activation, which Leave ends.
func Enter() *Guard {
	Top = NewGuard()
	return Top
}

// EnterContext makes a context current until Leave.
func EnterContext(context int64) *Guard {
	g := Enter()
	g.kind, Context = inContext, context
	return g
}

// Leave takes g, which is on top, off the chain.
func Leave(g *Guard) {
	g.ended = true
	Top, Context = g.Next, g.context
}

// call runs a guarded statement, a handler or a coroutine.
func call(closure, block guest.Ref) int32 {
	code := guest.Load32(uint32(closure) + abi.AuxOffset)
	return guest.Func[func(guest.Ref, guest.Ref) int32](code)(closure, block)
}

// Protect calls a closure under g, and returns the code that it ends with.
//
//telos:noinline
func Protect(g *Guard, closure, block guest.Ref) int32 {
	guest.Mark(guest.Box(g))
	Top = g
	code := call(closure, block)
	Top = g.Next
	if g.ended {
		g.ended = false
		return g.Exit
	}
	return code
}

// Goto abandons the block that g guards, which goes on at a label.
//
//telos:noreturn
func Goto(g *Guard, label int32) {
	for above := Top; above != nil; above = above.Next {
		if above == g {
			abandon(g, label)
		}
	}
	Raise("the block that holds the label is not running")
}

// abandon ends all that runs above g, and returns to the frame that waits under g.
//
//telos:noreturn
func abandon(g *Guard, code int32) {
	g.Exit = code
	stack.Then(unwind, guest.Box(g), 0, 0)
}

func unwind(target, _, _ guest.Value) guest.Value {
	g := guest.As[*Guard](target)
	frame := stack.Caller
	for above := Top; above != g; above = above.Next {
		if above.kind == ProcessBase {
			frame = above.process.continuer()
		}
	}
	endGuards(Top, g)
	for g.kind != continuing && frame.Mark() != target {
		frame = frame.Link()
	}
	g.ended, Pending = true, escaped
	Top, Current, Context = g, g.process, g.context
	stack.Caller = frame
	return 0
}
