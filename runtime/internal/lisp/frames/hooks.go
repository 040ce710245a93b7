package frames

import "github.com/telos/telos/runtime/internal/lisp/object"

// What this package needs of those that import it. Package lispcore wires them.
//
//telos:hook
var (
	// Apply calls a function with a list of arguments.
	Apply func(fn, args Value) Value
	// Call1 calls an exit function.
	Call1 func(fn, a Value) Value
	// Interpret is the entry of a function that is not compiled.
	Interpret object.Entry
	// Halt ends the running process with a value.
	Halt func(_, v Value) Value
	// Show gives a value's text for a message.
	Show func(v Value) string
)
