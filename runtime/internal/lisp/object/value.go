package object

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

func Car(v Value) Value {
	if v.IsPair() {
		return v.Car()
	}
	return Nil
}

func Cdr(v Value) Value {
	if v.IsPair() {
		return v.Cdr()
	}
	return Nil
}

func Cadr(v Value) Value { return Car(Cdr(v)) }

func Cddr(v Value) Value { return Cdr(Cdr(v)) }

func Caddr(v Value) Value { return Car(Cddr(v)) }

func List1(a Value) Value { return guest.Cons(a, Nil) }

func List2(a, b Value) Value { return guest.Cons(a, List1(b)) }

func List3(a, b, c Value) Value { return guest.Cons(a, List2(b, c)) }

// ArgumentAt returns element i of a list of arguments, or Unbound if it was omitted.
func ArgumentAt(args Value, i int32) Value {
	for ; args.IsPair(); args = args.Cdr() {
		if i == 0 {
			return args.Car()
		}
		i--
	}
	return Unbound
}
