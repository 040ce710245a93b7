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

// Null is true of NIL.
//
//telos:builtin NULL NOT
func Null(v Value) bool { return v == Nil }

// Atom is true of symbols and numbers.
//
//telos:builtin ATOM
func Atom(v Value) bool { return object.IsSymbol(v) || data.IsNumber(v) }

// Litatom is true of symbols.
//
//telos:builtin LITATOM SYMBOLP
func Litatom(v Value) bool { return object.IsSymbol(v) }

// Listp returns its argument if that is a pair.
//
//telos:builtin LISTP
func Listp(v Value) Value { return itself(v, v.IsPair()) }

// Nlistp is true of anything but a pair.
//
//telos:builtin NLISTP
func Nlistp(v Value) bool { return !v.IsPair() }
