// Package eval expands, interprets and calls Lisp functions, and raises errors.
//
// A definition is expanded once into a tree of nodes (ahead.go says when), which
// also says what fuel it costs (meter.go). The interpreter runs that tree until
// package compile replaces it, and hands over what is still running (handover.go).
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
