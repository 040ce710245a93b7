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

// Car gives a list's first element, or NIL of NIL.
//
//telos:builtin CAR
func Car(l Value) Value {
	if l.IsPair() {
		return l.Car()
	}
	return object.Car(listArgument(l))
}

// Cdr gives the rest of a list, or NIL of NIL.
//
//telos:builtin CDR
func Cdr(l Value) Value {
	if l.IsPair() {
		return l.Cdr()
	}
	return object.Cdr(listArgument(l))
}

// MakePair is CONS.
//
//telos:builtin CONS
func MakePair(head, tail Value) Value { return guest.Cons(head, tail) }

// replaceable checks the pair of an RPLACA or RPLACD. It gives NIL only when
// NIL is to be stored into NIL, which does nothing.
func replaceable(pair, v Value) Value {
	for !pair.IsPair() && (pair != Nil || v != Nil) {
		pair = eval.Raise("NOT-LIST", "not a pair, so it cannot be changed", pair)
	}
	return pair
}

// Rplaca changes a pair's CAR.
//
//telos:builtin RPLACA FRPLACA
func Rplaca(pair, v Value) Value {
	if pair = replaceable(pair, v); pair != Nil {
		pair.SetCar(v)
	}
	return pair
}

// Rplacd changes a pair's CDR.
//
//telos:builtin RPLACD FRPLACD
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

// Caar is a compound of CAR and CDR.
//
//telos:builtin CAAR
func Caar(l Value) Value { return follow("AA", l) }

// Cadr is a compound of CAR and CDR.
//
//telos:builtin CADR
func Cadr(l Value) Value { return follow("AD", l) }

// Cdar is a compound of CAR and CDR.
//
//telos:builtin CDAR
func Cdar(l Value) Value { return follow("DA", l) }

// Cddr is a compound of CAR and CDR.
//
//telos:builtin CDDR
func Cddr(l Value) Value { return follow("DD", l) }

// Caaar is a compound of CAR and CDR.
//
//telos:builtin CAAAR
func Caaar(l Value) Value { return follow("AAA", l) }

// Caadr is a compound of CAR and CDR.
//
//telos:builtin CAADR
func Caadr(l Value) Value { return follow("AAD", l) }

// Cadar is a compound of CAR and CDR.
//
//telos:builtin CADAR
func Cadar(l Value) Value { return follow("ADA", l) }

// Caddr is a compound of CAR and CDR.
//
//telos:builtin CADDR
func Caddr(l Value) Value { return follow("ADD", l) }

// Cdaar is a compound of CAR and CDR.
//
//telos:builtin CDAAR
func Cdaar(l Value) Value { return follow("DAA", l) }

// Cdadr is a compound of CAR and CDR.
//
//telos:builtin CDADR
func Cdadr(l Value) Value { return follow("DAD", l) }

// Cddar is a compound of CAR and CDR.
//
//telos:builtin CDDAR
func Cddar(l Value) Value { return follow("DDA", l) }

// Cdddr is a compound of CAR and CDR.
//
//telos:builtin CDDDR
func Cdddr(l Value) Value { return follow("DDD", l) }

// Caaaar is a compound of CAR and CDR.
//
//telos:builtin CAAAAR
func Caaaar(l Value) Value { return follow("AAAA", l) }

// Caaadr is a compound of CAR and CDR.
//
//telos:builtin CAAADR
func Caaadr(l Value) Value { return follow("AAAD", l) }

// Caadar is a compound of CAR and CDR.
//
//telos:builtin CAADAR
func Caadar(l Value) Value { return follow("AADA", l) }

// Caaddr is a compound of CAR and CDR.
//
//telos:builtin CAADDR
func Caaddr(l Value) Value { return follow("AADD", l) }

// Cadaar is a compound of CAR and CDR.
//
//telos:builtin CADAAR
func Cadaar(l Value) Value { return follow("ADAA", l) }

// Cadadr is a compound of CAR and CDR.
//
//telos:builtin CADADR
func Cadadr(l Value) Value { return follow("ADAD", l) }

// Caddar is a compound of CAR and CDR.
//
//telos:builtin CADDAR
func Caddar(l Value) Value { return follow("ADDA", l) }

// Cadddr is a compound of CAR and CDR.
//
//telos:builtin CADDDR
func Cadddr(l Value) Value { return follow("ADDD", l) }

// Cdaaar is a compound of CAR and CDR.
//
//telos:builtin CDAAAR
func Cdaaar(l Value) Value { return follow("DAAA", l) }

// Cdaadr is a compound of CAR and CDR.
//
//telos:builtin CDAADR
func Cdaadr(l Value) Value { return follow("DAAD", l) }

// Cdadar is a compound of CAR and CDR.
//
//telos:builtin CDADAR
func Cdadar(l Value) Value { return follow("DADA", l) }

// Cdaddr is a compound of CAR and CDR.
//
//telos:builtin CDADDR
func Cdaddr(l Value) Value { return follow("DADD", l) }

// Cddaar is a compound of CAR and CDR.
//
//telos:builtin CDDAAR
func Cddaar(l Value) Value { return follow("DDAA", l) }

// Cddadr is a compound of CAR and CDR.
//
//telos:builtin CDDADR
func Cddadr(l Value) Value { return follow("DDAD", l) }

// Cdddar is a compound of CAR and CDR.
//
//telos:builtin CDDDAR
func Cdddar(l Value) Value { return follow("DDDA", l) }

// Cddddr is a compound of CAR and CDR.
//
//telos:builtin CDDDDR
func Cddddr(l Value) Value { return follow("DDDD", l) }
