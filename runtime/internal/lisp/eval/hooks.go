package eval

import "github.com/telos/telos/runtime/internal/lisp/object"

// What this package needs of those that import it. Package lispcore wires them.
//
//telos:hook
var (
	// Busy hears now and then of f's calls and the turns of its loops, and reports whether f has compiled code.
	Busy func(f *object.Function, looping bool) bool
	// Unpack rebuilds a library function's tree from the base image.
	Unpack func(f *object.Function)
	// FailProcess ends the running process, which has no frames left, with a Failure.
	FailProcess func(failure, _ Value) Value
	// Princ gives a value's text, with no quoting.
	Princ func(v Value) string
	// PrintError shows the message of an error that was caught.
	PrintError func(message string)
	// IsGoFunction reports whether s names one of the embedder's functions.
	IsGoFunction func(s *object.Symbol) bool
	// CallGo is the Entry of a symbol that does.
	CallGo object.Entry
)
