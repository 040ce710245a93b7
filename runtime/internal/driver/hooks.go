package driver

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// Main starts a computation, which is done when it has no frame to return to.
//
//telos:hook
var Main func(entry int32)

// What else a language may wire. Only Preempt and Arguments may spill.
//
//telos:hook optional
var (
	// Flush runs before the host is asked for fuel or returned to.
	Flush func()
	// Abandon runs when a computation ends other than by being done.
	Abandon func()
	// SetAside returns the language's state, before another computation starts on top of the running one.
	SetAside func() guest.Ref
	// Restore is given that state when the other has ended.
	Restore func(guest.Ref)
	// Preempt runs when a quantum ends, with stack.Caller the interrupted frame.
	Preempt stack.Action
	// Break hears of boundary.FlagBreak, after which Preempt runs at the first safe point.
	Break func()
	// Describe calls Report for a frame that has no scope, such as an interpreter's,
	// if it is to be shown, and says whether it was.
	Describe func(stack.Frame) bool
	// Arguments tells the host of the arguments in the backtrace of a failure.
	Arguments func(innermost stack.Frame)
)
