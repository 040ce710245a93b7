// Package idea is the built-ins that IDEA's translation into Lisp calls.
//
//telos:private
package idea

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	T       = object.T
	Unbound = object.Unbound
)
