package eval

import "github.com/telos/telos/runtime/internal/lisp/object"

// What this package needs of those that import it. Package lispcore wires them.
//
//telos:hook
var (
	// CountCall counts a call by the interpreter, and reports whether f is worth compiling.
	CountCall func(f *object.Function) bool
	// CompileFrom compiles f, and reports whether it could.
	CompileFrom func(f *object.Function) bool
	// Unpack rebuilds a library function's tree from the base image.
	Unpack func(f *object.Function)
	// Princ gives a value's text, with no quoting.
	Princ func(v Value) string
	// PrintError shows the message of an error that was caught.
	PrintError func(message string)
	// IsGoFunction reports whether s names one of the embedder's functions.
	IsGoFunction func(s *object.Symbol) bool
	// CallGo is the Entry of a symbol that does.
	CallGo object.Entry
)
