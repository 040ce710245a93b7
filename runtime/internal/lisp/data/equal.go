package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:inline
func Equal(a, b Value) bool { return equalAt(a, b, 0) }

// equalAt compares parts that lie within so many lists.
//
//telos:inline
func equalAt(a, b Value, depth int) bool {
	return a == b || !(a|b).IsInt() && !guest.Is[*object.Symbol](a) && equalOthers(a, b, depth)
}

// equalOthers charges nothing for an atom, which compiled code may compare inline.
//
//telos:noinline
//telos:busy
//telos:unmetered
func equalOthers(a, b Value, depth int) bool {
	switch {
	case a.IsPair():
		return b.IsPair() && equalLists(a, b, depth)
	case IsString(a):
		return Strequal(a, b)
	}
	return IsNumber(a) && IsNumber(b) && Compare(a, b) == 0
}

//telos:busy
func equalLists(a, b Value, depth int) bool {
	if depth&object.LongList == object.LongList {
		refuseCycles(depth, a, b)
	}
	for n := 0; a.IsPair() && b.IsPair() && a != b; n++ {
		guest.Poll()
		if n&object.LongList == object.LongList {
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
	if object.Circles(n, b) {
		object.RefuseCircle(n, a)
	}
}

// refuseCycles looks for trees that hold themselves, each time that depth has doubled.
//
//telos:noinline
func refuseCycles(depth int, a, b Value) {
	if depth&(depth+1) == 0 && HasCycle(b) {
		TreeArgument(a)
	}
}
