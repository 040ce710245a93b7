// Package lisp is the guest's side of the Lisp.
//
// A definition is expanded once, at its first call, into a tree of nodes. The
// interpreter runs that tree, and when the function proves busy the host
// compiles the same tree. Both kinds of code keep their variables in basic
// frames whenever anything looks, so neither can be told from the other.
//
// A function that is exported with the directive "telos:builtin NAME…" is a
// built-in; lang/lisp/internal/batch/builtin.go describes the directives.
package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// A Value is any Lisp object. Its zero is the integer 0, not NIL.
type Value = guest.Value

// The constant values. Unbound is never the value of an expression.
const (
	Nil     Value = lispcode.Nil
	T       Value = lispcode.T
	Unbound Value = lispcode.Unbound
)

// Bool returns T or NIL.
func Bool(b bool) Value {
	if b {
		return T
	}
	return Nil
}

func car(v Value) Value {
	if v.IsPair() {
		return v.Car()
	}
	return Nil
}

func cdr(v Value) Value {
	if v.IsPair() {
		return v.Cdr()
	}
	return Nil
}

func cadr(v Value) Value  { return car(cdr(v)) }
func cddr(v Value) Value  { return cdr(cdr(v)) }
func caddr(v Value) Value { return car(cddr(v)) }

func list1(a Value) Value       { return guest.Cons(a, Nil) }
func list2(a, b Value) Value    { return guest.Cons(a, list1(b)) }
func list3(a, b, c Value) Value { return guest.Cons(a, list2(b, c)) }

// argumentAt returns element i of a list of arguments, or Unbound if it was omitted.
func argumentAt(args Value, i int32) Value {
	for ; args.IsPair(); args = args.Cdr() {
		if i == 0 {
			return args.Car()
		}
		i--
	}
	return Unbound
}
