package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Member is MEMB by EQUAL.
//
//telos:builtin MEMBER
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

// Assoc returns the first pair in a list whose CAR is EQ to key.
//
//telos:builtin ASSOC FASSOC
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

// Sassoc is ASSOC by EQUAL.
//
//telos:builtin SASSOC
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

// Putassoc changes key's pair in a list that is not empty, or adds one at the end.
//
//telos:builtin PUTASSOC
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

// Listget returns key's value in a list of keys and values.
//
//telos:builtin LISTGET
//telos:busy
func Listget(l, key Value) Value { return object.Car(valuePair(l, key)) }

// Listput changes key's value in a list that is not empty, or adds both at the end.
//
//telos:builtin LISTPUT
func Listput(l, key, v Value) Value {
	l = replaceable(l, T)
	if pair := valuePair(l, key); pair != Nil {
		pair.SetCar(v)
	} else {
		Nconc2(l, object.List2(key, v))
	}
	return v
}
