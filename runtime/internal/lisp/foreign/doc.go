// Package foreign carries calls from Go to Lisp, and from Lisp to the embedder's functions.
//
//telos:private
package foreign

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	Unbound = object.Unbound
)
