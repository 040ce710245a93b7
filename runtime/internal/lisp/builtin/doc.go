// Package builtin is the Lisp's library of data, reading, printing and files, with a
// file for each subject.
//
// In any of the Lisp's packages, an exported function under the directive
// "telos:builtin NAME…" is a built-in; lang/lisp/internal/batch/builtin.go
// describes the directives.
//
//telos:private
package builtin

import "github.com/telos/telos/runtime/internal/lisp/object"

// A Value is any Lisp object.
type Value = object.Value

// The constant values.
const (
	Nil     = object.Nil
	T       = object.T
	Unbound = object.Unbound
)
