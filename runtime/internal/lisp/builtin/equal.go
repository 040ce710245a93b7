package builtin

import (
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
)

//telos:section Predicates

// Eq is true if `a` and `b` are the same object. Integers of up to 63 bits are EQ when equal.
//
//telos:builtin EQ
//telos:parameters a b
func Eq(a, b Value) bool { return a == b }

// Neq is true unless `a` and `b` are EQ.
//
//telos:builtin NEQ
//telos:parameters a b
func Neq(a, b Value) bool { return a != b }

// Eqp is EQ, and also true of equal numbers of any type and of pointers to one frame.
//
//telos:builtin EQP
//telos:parameters a b
func Eqp(a, b Value) bool {
	return a == b || data.IsNumber(a) && data.IsNumber(b) && data.Compare(a, b) == 0 || primitives.SameFrame(a, b)
}

// Equal is EQ, and also true of equal numbers, of strings with the same text, and of lists, vectors
// and objects with EQUAL parts. The order of an object's keys does not matter.
//
//telos:builtin EQUAL
//telos:parameters a b
//telos:busy
func Equal(a, b Value) bool { return data.Equal(a, b) }
