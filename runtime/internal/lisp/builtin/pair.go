package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

func listArgument(v Value) Value {
	for !v.IsPair() && v != Nil {
		v = eval.Raise("NOT-LIST", "not a list", v)
	}
	return v
}

//telos:section Lists

// Car returns the first item of `list`, or NIL of NIL.
//
//telos:builtin CAR
//telos:parameters list
//telos:raises NOT-LIST
func Car(l Value) Value {
	if l.IsPair() {
		return l.Car()
	}
	return object.Car(listArgument(l))
}

// Cdr returns `list` without its first item, or NIL of NIL.
//
//telos:builtin CDR
//telos:parameters list
//telos:raises NOT-LIST
func Cdr(l Value) Value {
	if l.IsPair() {
		return l.Cdr()
	}
	return object.Cdr(listArgument(l))
}

// MakePair makes a pair, whose CAR is `first` and whose CDR is `rest`.
//
//telos:builtin CONS
//telos:parameters &optional first rest
func MakePair(head, tail Value) Value { return guest.Cons(head, tail) }

// replaceable checks the pair of an RPLACA or RPLACD. It gives NIL only when
// NIL is to be stored into NIL, which does nothing.
func replaceable(pair, v Value) Value {
	for !pair.IsPair() && (pair != Nil || v != Nil) {
		pair = eval.Raise("NOT-LIST", "not a pair, so it cannot be changed", pair)
	}
	return pair
}

// Rplaca makes `x` the CAR of `pair`, and returns the pair.
//
//telos:builtin RPLACA FRPLACA
//telos:parameters pair x
//telos:raises NOT-LIST
func Rplaca(pair, v Value) Value {
	if pair = replaceable(pair, v); pair != Nil {
		pair.SetCar(v)
	}
	return pair
}

// Rplacd makes `x` the CDR of `pair`, and returns the pair.
//
//telos:builtin RPLACD FRPLACD
//telos:parameters pair &optional x
//telos:raises NOT-LIST
func Rplacd(pair, v Value) Value {
	if pair = replaceable(pair, v); pair != Nil {
		pair.SetCdr(v)
	}
	return pair
}

// follow takes CARs and CDRs as the letters of a name say, from the right.
//
//telos:noinline
func follow(letters string, l Value) Value {
	for i := len(letters) - 1; i >= 0; i-- {
		if letters[i] == 'A' {
			l = Car(l)
		} else {
			l = Cdr(l)
		}
	}
	return l
}

// Caar returns `(CAR (CAR list))`.
//
//telos:builtin CAAR
//telos:parameters list
//telos:raises NOT-LIST
func Caar(l Value) Value { return follow("AA", l) }

// Cadr returns `(CAR (CDR list))`.
//
//telos:builtin CADR
//telos:parameters list
//telos:raises NOT-LIST
func Cadr(l Value) Value { return follow("AD", l) }

// Cdar returns `(CDR (CAR list))`.
//
//telos:builtin CDAR
//telos:parameters list
//telos:raises NOT-LIST
func Cdar(l Value) Value { return follow("DA", l) }

// Cddr returns `(CDR (CDR list))`.
//
//telos:builtin CDDR
//telos:parameters list
//telos:raises NOT-LIST
func Cddr(l Value) Value { return follow("DD", l) }

// Caaar returns `(CAR (CAR (CAR list)))`.
//
//telos:builtin CAAAR
//telos:parameters list
//telos:raises NOT-LIST
func Caaar(l Value) Value { return follow("AAA", l) }

// Caadr returns `(CAR (CAR (CDR list)))`.
//
//telos:builtin CAADR
//telos:parameters list
//telos:raises NOT-LIST
func Caadr(l Value) Value { return follow("AAD", l) }

// Cadar returns `(CAR (CDR (CAR list)))`.
//
//telos:builtin CADAR
//telos:parameters list
//telos:raises NOT-LIST
func Cadar(l Value) Value { return follow("ADA", l) }

// Caddr returns `(CAR (CDR (CDR list)))`.
//
//telos:builtin CADDR
//telos:parameters list
//telos:raises NOT-LIST
func Caddr(l Value) Value { return follow("ADD", l) }

// Cdaar returns `(CDR (CAR (CAR list)))`.
//
//telos:builtin CDAAR
//telos:parameters list
//telos:raises NOT-LIST
func Cdaar(l Value) Value { return follow("DAA", l) }

// Cdadr returns `(CDR (CAR (CDR list)))`.
//
//telos:builtin CDADR
//telos:parameters list
//telos:raises NOT-LIST
func Cdadr(l Value) Value { return follow("DAD", l) }

// Cddar returns `(CDR (CDR (CAR list)))`.
//
//telos:builtin CDDAR
//telos:parameters list
//telos:raises NOT-LIST
func Cddar(l Value) Value { return follow("DDA", l) }

// Cdddr returns `(CDR (CDR (CDR list)))`.
//
//telos:builtin CDDDR
//telos:parameters list
//telos:raises NOT-LIST
func Cdddr(l Value) Value { return follow("DDD", l) }

// Caaaar returns `(CAR (CAR (CAR (CAR list))))`.
//
//telos:builtin CAAAAR
//telos:parameters list
//telos:raises NOT-LIST
func Caaaar(l Value) Value { return follow("AAAA", l) }

// Caaadr returns `(CAR (CAR (CAR (CDR list))))`.
//
//telos:builtin CAAADR
//telos:parameters list
//telos:raises NOT-LIST
func Caaadr(l Value) Value { return follow("AAAD", l) }

// Caadar returns `(CAR (CAR (CDR (CAR list))))`.
//
//telos:builtin CAADAR
//telos:parameters list
//telos:raises NOT-LIST
func Caadar(l Value) Value { return follow("AADA", l) }

// Caaddr returns `(CAR (CAR (CDR (CDR list))))`.
//
//telos:builtin CAADDR
//telos:parameters list
//telos:raises NOT-LIST
func Caaddr(l Value) Value { return follow("AADD", l) }

// Cadaar returns `(CAR (CDR (CAR (CAR list))))`.
//
//telos:builtin CADAAR
//telos:parameters list
//telos:raises NOT-LIST
func Cadaar(l Value) Value { return follow("ADAA", l) }

// Cadadr returns `(CAR (CDR (CAR (CDR list))))`.
//
//telos:builtin CADADR
//telos:parameters list
//telos:raises NOT-LIST
func Cadadr(l Value) Value { return follow("ADAD", l) }

// Caddar returns `(CAR (CDR (CDR (CAR list))))`.
//
//telos:builtin CADDAR
//telos:parameters list
//telos:raises NOT-LIST
func Caddar(l Value) Value { return follow("ADDA", l) }

// Cadddr returns `(CAR (CDR (CDR (CDR list))))`.
//
//telos:builtin CADDDR
//telos:parameters list
//telos:raises NOT-LIST
func Cadddr(l Value) Value { return follow("ADDD", l) }

// Cdaaar returns `(CDR (CAR (CAR (CAR list))))`.
//
//telos:builtin CDAAAR
//telos:parameters list
//telos:raises NOT-LIST
func Cdaaar(l Value) Value { return follow("DAAA", l) }

// Cdaadr returns `(CDR (CAR (CAR (CDR list))))`.
//
//telos:builtin CDAADR
//telos:parameters list
//telos:raises NOT-LIST
func Cdaadr(l Value) Value { return follow("DAAD", l) }

// Cdadar returns `(CDR (CAR (CDR (CAR list))))`.
//
//telos:builtin CDADAR
//telos:parameters list
//telos:raises NOT-LIST
func Cdadar(l Value) Value { return follow("DADA", l) }

// Cdaddr returns `(CDR (CAR (CDR (CDR list))))`.
//
//telos:builtin CDADDR
//telos:parameters list
//telos:raises NOT-LIST
func Cdaddr(l Value) Value { return follow("DADD", l) }

// Cddaar returns `(CDR (CDR (CAR (CAR list))))`.
//
//telos:builtin CDDAAR
//telos:parameters list
//telos:raises NOT-LIST
func Cddaar(l Value) Value { return follow("DDAA", l) }

// Cddadr returns `(CDR (CDR (CAR (CDR list))))`.
//
//telos:builtin CDDADR
//telos:parameters list
//telos:raises NOT-LIST
func Cddadr(l Value) Value { return follow("DDAD", l) }

// Cdddar returns `(CDR (CDR (CDR (CAR list))))`.
//
//telos:builtin CDDDAR
//telos:parameters list
//telos:raises NOT-LIST
func Cdddar(l Value) Value { return follow("DDDA", l) }

// Cddddr returns `(CDR (CDR (CDR (CDR list))))`.
//
//telos:builtin CDDDDR
//telos:parameters list
//telos:raises NOT-LIST
func Cddddr(l Value) Value { return follow("DDDD", l) }
