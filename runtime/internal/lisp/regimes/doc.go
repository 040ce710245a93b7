// Package regimes is the ways to pass control other than call and return:
// generators, backtracking, processes and contexts.
//
//telos:private
package regimes

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	Unbound = object.Unbound
)
