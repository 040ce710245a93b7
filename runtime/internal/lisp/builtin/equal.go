package builtin

import (
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
)

// Eq is identity.
//
//telos:builtin EQ
func Eq(a, b Value) bool { return a == b }

// Neq is the opposite of EQ.
//
//telos:builtin NEQ
func Neq(a, b Value) bool { return a != b }

// Eqp is EQ, and also true of equal numbers of any type and of pointers to one frame.
//
//telos:builtin EQP
func Eqp(a, b Value) bool {
	return a == b || data.IsNumber(a) && data.IsNumber(b) && data.Compare(a, b) == 0 || primitives.SameFrame(a, b)
}

// Equal is EQ, and also true of equal numbers, of strings with the same text and of lists with equal parts.
//
//telos:builtin EQUAL
//telos:busy
func Equal(a, b Value) bool { return data.Equal(a, b) }
