package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:section Properties

// Getprop returns a property of `symbol`, or NIL if it has none or is no symbol.
//
//telos:builtin GETPROP GETP GET
//telos:parameters symbol key
//telos:busy
func Getprop(symbol, key Value) Value {
	if !object.IsSymbol(symbol) {
		return Nil
	}
	return object.Car(valuePair(object.SymbolOf(symbol).Plist, key))
}

// Putprop makes `x` a property of `symbol`, and returns it.
//
//telos:builtin PUTPROP PUT
//telos:parameters symbol key x
//telos:raises NOT-SYMBOL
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

// Addprop adds `x` to the list that is a property, at the end unless `front` is true, and returns the
// list.
//
//telos:builtin ADDPROP
//telos:parameters symbol key x &optional front
//telos:raises NOT-SYMBOL
func Addprop(symbol, key, v, front Value) Value {
	l := Getprop(symbol, key)
	if front != Nil {
		return Putprop(symbol, key, guest.Cons(v, l))
	}
	// Another context may share the list, so it is not changed.
	return Putprop(symbol, key, data.Append2(l, object.List1(v)))
}

// Remprop removes a property. It returns `key` if that was there, and otherwise NIL.
//
//telos:builtin REMPROP
//telos:parameters symbol key
//telos:raises NOT-SYMBOL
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

// Getproplist returns the list of the keys and values of the properties of `symbol`.
//
//telos:builtin GETPROPLIST
//telos:parameters symbol
//telos:raises NOT-SYMBOL
func Getproplist(symbol Value) Value { return object.SymbolArgument(symbol).OwnPlist() }

// Setproplist makes `list` the property list of `symbol`, and returns it.
//
//telos:builtin SETPROPLIST
//telos:parameters symbol list
//telos:raises NOT-SYMBOL
func Setproplist(symbol, l Value) Value {
	object.SymbolArgument(symbol).SetPlist(l)
	return l
}
