package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:section Lists

// Member returns the tail of `list` that starts with an item EQUAL to `x`, or NIL.
//
//telos:builtin MEMBER
//telos:parameters x list
//telos:busy
func Member(v, l Value) Value {
	l = data.AsList(l)
	if object.IsSymbol(v) {
		return data.Memb(v, l)
	}
	for n := 0; l.IsPair(); n++ {
		if data.Equal(v, l.Car()) {
			return l
		}
		object.CountStep(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Assoc returns the first of `pairs` whose CAR is EQ to `key`, or NIL.
//
//telos:builtin ASSOC FASSOC
//telos:parameters key pairs
//telos:busy
func Assoc(key, l Value) Value {
	l = data.AsList(l)
	for n := 0; l.IsPair(); n++ {
		if entry := l.Car(); entry.IsPair() && entry.Car() == key {
			return entry
		}
		object.CountStep(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Sassoc returns the first of `pairs` whose CAR is EQUAL to `key`, or NIL.
//
//telos:builtin SASSOC
//telos:parameters key pairs
//telos:busy
func Sassoc(key, l Value) Value {
	l = data.AsList(l)
	for n := 0; l.IsPair(); n++ {
		if entry := l.Car(); entry.IsPair() && data.Equal(key, entry.Car()) {
			return entry
		}
		object.CountStep(n, l)
		l = l.Cdr()
	}
	return Nil
}

// Putassoc makes `x` the CDR of the pair for `key`, or adds such a pair at the end, and returns `x`.
// The list may not be empty.
//
//telos:builtin PUTASSOC
//telos:parameters key x pairs
//telos:raises NOT-LIST
func Putassoc(key, v, l Value) Value {
	l = replaceable(l, T)
	if entry := Assoc(key, l); entry != Nil {
		entry.SetCdr(v)
	} else {
		Nconc1(l, guest.Cons(key, v))
	}
	return v
}

// valuePair returns the pair that holds key's value in a list of keys and values, or NIL.
//
//telos:inline
func valuePair(l, key Value) Value {
	for n := 0; l.IsPair() && l.Cdr().IsPair(); n++ {
		next := l.Cdr()
		if l.Car() == key {
			return next
		}
		if n >= lispcode.InlineProperties {
			object.CountStep(n, l)
		}
		l = next.Cdr()
	}
	return Nil
}

// Listget returns the value of `key` in a list of keys and values, or NIL.
//
//telos:builtin LISTGET
//telos:parameters list key
//telos:busy
func Listget(l, key Value) Value { return object.Car(valuePair(l, key)) }

// Listput makes `x` the value of `key`, or adds both at the end, and returns `x`. The list may not be
// empty.
//
//telos:builtin LISTPUT
//telos:parameters list key x
//telos:raises NOT-LIST
func Listput(l, key, v Value) Value {
	l = replaceable(l, T)
	if pair := valuePair(l, key); pair != Nil {
		pair.SetCar(v)
	} else {
		Nconc2(l, object.List2(key, v))
	}
	return v
}
