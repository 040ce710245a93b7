// Package boot starts each of the Lisp's computations, and builds the base image.
//
//telos:private
package boot

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil = object.Nil
)
