package lisp

import "github.com/telos/telos/internal/guest"

// A built-in that walks a list counts its steps, so that it pays for them and never goes round for ever.

// longList is how many steps a walk takes between safe points, at each of which it may suspect a circle.
const longList = 1<<12 - 1

// step counts the work of a walk that has come n pairs along a list, to l.
//
//telos:inline
func step(n int, l Value) {
	guest.Charge(1)
	if n&longList == longList {
		refuseCircle(n, l)
	}
}

// refuseCircle spills, since wazero keeps a loop's variables in memory if any call returns into it.
//
//telos:spills
//telos:noinline
func refuseCircle(n int, l Value) {
	guest.Spill()
	if guest.Poll(); circles(n, l) {
		Raise("CIRCULAR", "the list is circular", l)
	}
}

// circles looks n pairs ahead for l itself, each time that n has doubled.
func circles(n int, l Value) bool {
	if n&(n+1) != 0 {
		return false
	}
	for ahead := cdr(l); ahead.IsPair() && n > 0; n-- {
		guest.Poll()
		if ahead == l {
			return true
		}
		ahead = ahead.Cdr()
	}
	return false
}

//telos:busy
func length(l Value) int32 {
	n := 0
	for ; l.IsPair(); n++ {
		step(n, l)
		l = l.Cdr()
	}
	return int32(n)
}

//telos:busy
func reversed(l Value) Value {
	done := Nil
	for n := 0; l.IsPair(); n++ {
		step(n, l)
		done, l = guest.Cons(l.Car(), done), l.Cdr()
	}
	return done
}

// reverseInPlace takes a list that nothing shares.
func reverseInPlace(list Value) Value {
	done := Nil
	for list.IsPair() {
		rest := list.Cdr()
		list.SetCdr(done)
		done, list = list, rest
	}
	return done
}

// extend adds v after last, and returns the new last pair. A list is built from
// a first pair that is no part of it.
func extend(last, v Value) Value {
	next := guest.Cons(v, Nil)
	last.SetCdr(next)
	return next
}
