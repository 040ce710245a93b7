package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Append2 is APPEND of two.
//
//telos:builtin APPEND/2
//telos:busy
func Append2(l, tail Value) Value {
	l, tail = AsList(l), AsList(tail)
	if !l.IsPair() {
		return tail
	}
	first := guest.Cons(l.Car(), tail)
	for n, last := 0, first; l.Cdr().IsPair(); n++ {
		l = l.Cdr()
		object.CountStep(n, l)
		next := guest.Cons(l.Car(), tail)
		last.SetCdr(next)
		last = next
	}
	return first
}

//telos:section Lists

// Memb returns the tail of `list` that starts with an item EQ to `x`, or NIL.
//
//telos:builtin MEMB FMEMB
//telos:parameters x list
//telos:busy
func Memb(v, l Value) Value {
	l = AsList(l)
	for n := 0; l.IsPair(); n++ {
		if l.Car() == v {
			return l
		}
		object.CountStep(n, l)
		l = l.Cdr()
	}
	return Nil
}
