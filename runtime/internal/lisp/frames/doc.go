// Package frames is Bobrow and Wegbreit's model over package stack: basic frames,
// access links, environment descriptors, and ways to leave a frame.
//
// Compiled code keeps its variables in wasm locals, and gets basic frames only
// when something looks (promote.go). So it cannot be told from interpreted code.
//
//telos:private
package frames

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	Unbound = object.Unbound
)
