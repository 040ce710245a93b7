package builtin

import (
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// itself is the value of a predicate that returns its argument when true.
func itself(v Value, ok bool) Value {
	if ok {
		return v
	}
	return Nil
}

//telos:section Predicates

// Null is true of NIL.
//
//telos:builtin NULL NOT
//telos:parameters x
func Null(v Value) bool { return v == Nil }

// Atom is true of symbols and numbers, and so not of strings.
//
//telos:builtin ATOM
//telos:parameters x
func Atom(v Value) bool { return object.IsSymbol(v) || data.IsNumber(v) }

// Litatom is true of symbols, NIL and T among them.
//
//telos:builtin LITATOM SYMBOLP
//telos:parameters x
func Litatom(v Value) bool { return object.IsSymbol(v) }

// Listp returns `x` if it is a pair, and otherwise NIL. So it is not true of the empty list.
//
//telos:builtin LISTP
//telos:parameters x
func Listp(v Value) Value { return itself(v, v.IsPair()) }

// Nlistp is true of anything but a pair.
//
//telos:builtin NLISTP
//telos:parameters x
func Nlistp(v Value) bool { return !v.IsPair() }
