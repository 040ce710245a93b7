// Package picture describes the Lisp's frames, closures, processes and contexts for the
// playground's pictures.
//
//telos:private
package picture

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	Unbound = object.Unbound
)
