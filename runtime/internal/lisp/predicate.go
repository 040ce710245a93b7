package lisp

import "github.com/telos/telos/internal/guest"

// itself is the value of a predicate that returns its argument when true.
func itself(v Value, ok bool) Value {
	if ok {
		return v
	}
	return Nil
}

// Eq is identity.
//
//telos:builtin EQ
func Eq(a, b Value) bool { return a == b }

// Neq is the opposite of EQ.
//
//telos:builtin NEQ
func Neq(a, b Value) bool { return a != b }

// Null is true of NIL.
//
//telos:builtin NULL NOT
func Null(v Value) bool { return v == Nil }

// Atom is true of symbols and numbers.
//
//telos:builtin ATOM
func Atom(v Value) bool { return IsSymbol(v) || isNumber(v) }

// Litatom is true of symbols.
//
//telos:builtin LITATOM SYMBOLP
func Litatom(v Value) bool { return IsSymbol(v) }

// Listp returns its argument if that is a pair.
//
//telos:builtin LISTP
func Listp(v Value) Value { return itself(v, v.IsPair()) }

// Nlistp is true of anything but a pair.
//
//telos:builtin NLISTP
func Nlistp(v Value) bool { return !v.IsPair() }

// Eqp is EQ, and also true of equal numbers of any type and of pointers to one frame.
//
//telos:builtin EQP
func Eqp(a, b Value) bool {
	return a == b || isNumber(a) && isNumber(b) && compare(a, b) == 0 || sameFrame(a, b)
}

// Equal is EQ, and also true of equal numbers, of strings with the same text and of lists with equal parts.
//
//telos:builtin EQUAL
//telos:busy
func Equal(a, b Value) bool { return equal(a, b) }

//telos:inline
func equal(a, b Value) bool {
	return a == b || !(a|b).IsInt() && !guest.Is[*Symbol](a) && equalOthers(a, b)
}

//telos:noinline
//telos:busy
func equalOthers(a, b Value) bool {
	switch {
	case a.IsPair():
		return b.IsPair() && equalLists(a, b)
	case isString(a):
		return Strequal(a, b)
	}
	return isNumber(a) && isNumber(b) && compare(a, b) == 0
}

//telos:busy
func equalLists(a, b Value) bool {
	for n := 0; a.IsPair() && b.IsPair() && a != b; n++ {
		guest.Poll()
		if n&longList == longList && circles(n, b) {
			refuseCircle(n, a)
		}
		if !equal(a.Car(), b.Car()) {
			return false
		}
		a, b = a.Cdr(), b.Cdr()
	}
	return equal(a, b)
}

// Typename names the type of any value.
//
//telos:builtin TYPENAME
func Typename(v Value) Value {
	name := "OBJECT"
	switch {
	case v.IsPair():
		name = "LISTP"
	case IsSymbol(v):
		name = "LITATOM"
	case isInteger(v):
		name = "FIXP"
	case isFloat(v):
		name = "FLOATP"
	case isString(v):
		name = "STRINGP"
	case isArray(v):
		name = "ARRAYP"
	case guest.Is[*HashTable](v):
		name = "HARRAYP"
	case guest.Is[*File](v):
		name = "STREAM"
	case guest.Is[Record](v):
		return car(guest.As[Record](v)[0])
	}
	return Intern(name)
}
