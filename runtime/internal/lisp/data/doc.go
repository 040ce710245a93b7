// Package data is the Lisp's numbers, strings, hash tables and equality, as far as
// the engine itself needs them. The functions that programs call are in builtin.
//
//telos:private
package data

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	T       = object.T
	Unbound = object.Unbound
)
