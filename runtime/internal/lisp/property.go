package lisp

import "github.com/telos/telos/internal/guest"

func symbolArgument(v Value) *Symbol {
	for !IsSymbol(v) {
		v = Raise("NOT-SYMBOL", "not a symbol", v)
	}
	return SymbolOf(v)
}

// Getprop returns a property of a symbol, and NIL of anything else.
//
//telos:builtin GETPROP GETP GET
//telos:busy
func Getprop(symbol, key Value) Value {
	if !IsSymbol(symbol) {
		return Nil
	}
	return car(valuePair(SymbolOf(symbol).Plist, key))
}

// Putprop sets a property, and returns its value.
//
//telos:builtin PUTPROP PUT
//telos:busy
func Putprop(symbol, key, v Value) Value {
	s := symbolArgument(symbol)
	if pair := valuePair(s.ownPlist(), key); pair != Nil {
		pair.SetCar(v)
	} else {
		s.setPlist(Nconc2(s.Plist, list2(key, v)))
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
	return Putprop(symbol, key, Append2(l, list1(v)))
}

// Remprop removes a property, and returns its name if it was there.
//
//telos:builtin REMPROP
func Remprop(symbol, key Value) Value {
	s := symbolArgument(symbol)
	if valuePair(s.Plist, key) == Nil {
		return Nil
	}
	first := list1(Nil)
	for n, last, l := 0, first, s.Plist; l.IsPair(); n++ {
		step(n, l)
		if l.Car() != key {
			last = extend(extend(last, l.Car()), cadr(l))
		}
		l = cddr(l)
	}
	s.setPlist(first.Cdr())
	return key
}

// Getproplist returns a symbol's list of property names and values.
//
//telos:builtin GETPROPLIST
func Getproplist(symbol Value) Value { return symbolArgument(symbol).ownPlist() }

// Setproplist replaces that list.
//
//telos:builtin SETPROPLIST
func Setproplist(symbol, l Value) Value {
	symbolArgument(symbol).setPlist(l)
	return l
}
