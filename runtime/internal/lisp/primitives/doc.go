// Package primitives is the functions by which a program reaches its own frames: Bobrow
// and Wegbreit's primitives, and Interlisp's stack functions.
//
//telos:private
package primitives

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	T       = object.T
	Unbound = object.Unbound
)
