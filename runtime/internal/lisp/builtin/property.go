package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Getprop returns a property of a symbol, and NIL of anything else.
//
//telos:builtin GETPROP GETP GET
//telos:busy
func Getprop(symbol, key Value) Value {
	if !object.IsSymbol(symbol) {
		return Nil
	}
	return object.Car(valuePair(object.SymbolOf(symbol).Plist, key))
}

// Putprop sets a property, and returns its value.
//
//telos:builtin PUTPROP PUT
//telos:busy
func Putprop(symbol, key, v Value) Value {
	s := object.SymbolArgument(symbol)
	if pair := valuePair(s.OwnPlist(), key); pair != Nil {
		pair.SetCar(v)
	} else {
		s.SetPlist(Nconc2(s.Plist, object.List2(key, v)))
	}
	return v
}

// Addprop adds v to the list that is a property, at the end unless front is true.
//
//telos:builtin ADDPROP
func Addprop(symbol, key, v, front Value) Value {
	l := Getprop(symbol, key)
	if front != Nil {
		return Putprop(symbol, key, guest.Cons(v, l))
	}
	// Another context may share the list, so it is not changed.
	return Putprop(symbol, key, data.Append2(l, object.List1(v)))
}

// Remprop removes a property, and returns its name if it was there.
//
//telos:builtin REMPROP
func Remprop(symbol, key Value) Value {
	s := object.SymbolArgument(symbol)
	if valuePair(s.Plist, key) == Nil {
		return Nil
	}
	first := object.List1(Nil)
	for n, last, l := 0, first, s.Plist; l.IsPair(); n++ {
		object.CountStep(n, l)
		if l.Car() != key {
			last = object.Extend(object.Extend(last, l.Car()), object.Cadr(l))
		}
		l = object.Cddr(l)
	}
	s.SetPlist(first.Cdr())
	return key
}

// Getproplist returns a symbol's list of property names and values.
//
//telos:builtin GETPROPLIST
func Getproplist(symbol Value) Value { return object.SymbolArgument(symbol).OwnPlist() }

// Setproplist replaces that list.
//
//telos:builtin SETPROPLIST
func Setproplist(symbol, l Value) Value {
	object.SymbolArgument(symbol).SetPlist(l)
	return l
}
