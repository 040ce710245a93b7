package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/stack"
)

// The codes that a guarded statement, a handler or a loop's body ends with.
const (
	Finished = iota
	Resumed
	Left       // by a statement within a handler, which ends the handler
	FirstLabel // labels are numbered from here
)

// EnterContext makes a context current until Leave.
func EnterContext(context int64) *control.Guard {
	g := control.Enter()
	g.Kind, control.Context = control.InContext, context
	return g
}

// call runs a guarded statement, a handler or a coroutine. It must have no frame
// of its own, or a process could not end without a spill; see stack.Nestable.
//
//telos:inline
func call(closure, block guest.Ref) int32 {
	code := guest.Load32(uint32(closure) + abi.AuxOffset)
	return guest.Func[func(guest.Ref, guest.Ref) int32](code)(closure, block)
}

// Protect calls a closure under g, and returns the code that it ends with.
//
//telos:noinline
func Protect(g *control.Guard, closure, block guest.Ref) int32 {
	guest.Mark(guest.Box(g))
	control.Top = g
	code := call(closure, block)
	control.Top = g.Next
	if g.Ended {
		g.Ended = false
		return int32(guest.Load32(g.ExitAt()))
	}
	return code
}

// Goto abandons the block that g guards, which goes on at a label.
//
//telos:noreturn
func Goto(g *control.Guard, label int32) {
	for above := control.Top; above != nil; above = above.Next {
		if above == g {
			abandon(g, label)
		}
		guest.Charge(1)
	}
	Raise("the block that holds the label is not running")
}

// abandon ends all that runs above g, and returns to the frame that waits under g.
//
//telos:noreturn
func abandon(g *control.Guard, code int32) {
	guest.Store32(g.ExitAt(), uint32(code))
	stack.Then(unwind, guest.Box(g), 0, 0)
}

func unwind(target, _, _ guest.Value) guest.Value {
	g := guest.As[*control.Guard](target)
	frame := stack.Caller
	if g.Kind == control.Continuing {
		frame = stack.Frame(g.Subject)
	} else if continuing := outermostContinue(g); continuing != nil {
		frame = stack.Frame(continuing.Subject)
	}
	control.EndGuards(control.Top, g)
	for g.Kind != control.Continuing && frame.Mark() != target {
		frame = frame.Link()
	}
	g.Ended, Pending = true, escaped
	control.Top, control.Current, control.Context = g, g.Process, g.Context
	stack.Caller = frame
	return 0
}
