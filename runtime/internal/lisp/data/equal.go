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
	case IsContainer(a):
		return b.IsPointer() && a.Layout() == b.Layout() && equalContainers(a, b, depth)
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

// equalContainers takes two vectors or two objects. The order of keys does not matter.
//
//telos:noinline
func equalContainers(a, b Value, depth int) bool {
	if depth&object.LongList == object.LongList {
		refuseCycles(depth, a, b)
	}
	if guest.Is[*GrowingVector](a) {
		x, y := guest.As[*GrowingVector](a), guest.As[*GrowingVector](b)
		for i := 0; i < x.Used && x.Used == y.Used; i++ {
			guest.Poll()
			if !equalAt(x.Slots[i], y.Slots[i], depth+1) {
				return false
			}
		}
		return x.Used == y.Used
	}
	x, y := guest.As[*Object](a), guest.As[*Object](b)
	for slot := 0; slot < x.Used && x.Used == y.Used; slot += 2 {
		other := y.Find(x.Key(slot))
		if other < 0 || !equalAt(x.Slots[slot+1], y.Slots[other+1], depth+1) {
			return false
		}
		guest.Poll()
	}
	return x.Used == y.Used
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
	if depth&(depth+1) == 0 && HasCycle(b, ContainerSlots) {
		TreeArgument(a)
	}
}
