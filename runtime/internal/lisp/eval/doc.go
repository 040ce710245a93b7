// Package eval expands, interprets and calls Lisp functions, and raises errors.
//
// A definition is expanded once, at its first call, into a tree of nodes. The
// interpreter runs that tree until package compile replaces it.
//
//telos:private
package eval

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	T       = object.T
	Unbound = object.Unbound
)
