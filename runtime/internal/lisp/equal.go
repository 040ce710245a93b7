package lisp

import "github.com/telos/telos/internal/guest"

// Eq is identity.
//
//telos:builtin EQ
func Eq(a, b Value) bool { return a == b }

// Neq is the opposite of EQ.
//
//telos:builtin NEQ
func Neq(a, b Value) bool { return a != b }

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
func equal(a, b Value) bool { return equalAt(a, b, 0) }

// equalAt compares parts that lie within so many lists.
//
//telos:inline
func equalAt(a, b Value, depth int) bool {
	return a == b || !(a|b).IsInt() && !guest.Is[*Symbol](a) && equalOthers(a, b, depth)
}

//telos:noinline
//telos:busy
func equalOthers(a, b Value, depth int) bool {
	switch {
	case a.IsPair():
		return b.IsPair() && equalLists(a, b, depth)
	case isString(a):
		return Strequal(a, b)
	}
	return isNumber(a) && isNumber(b) && compare(a, b) == 0
}

//telos:busy
func equalLists(a, b Value, depth int) bool {
	if depth&longList == longList {
		refuseCycles(depth, a, b)
	}
	for n := 0; a.IsPair() && b.IsPair() && a != b; n++ {
		guest.Poll()
		if n&longList == longList {
			refuseCircles(n, a, b)
		}
		if !equalAt(a.Car(), b.Car(), depth+1) {
			return false
		}
		a, b = a.Cdr(), b.Cdr()
	}
	return equalAt(a, b, depth)
}

//telos:noinline
func refuseCircles(n int, a, b Value) {
	if circles(n, b) {
		refuseCircle(n, a)
	}
}

// refuseCycles looks for trees that hold themselves, each time that depth has doubled.
//
//telos:noinline
func refuseCycles(depth int, a, b Value) {
	if depth&(depth+1) == 0 && hasCycle(b) {
		treeArgument(a)
	}
}
