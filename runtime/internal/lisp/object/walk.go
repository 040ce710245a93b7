package object

import "github.com/telos/telos/internal/guest"

// A built-in that walks a list counts its steps, so that it pays for them and never goes round for ever.

// LongList is how many steps a walk takes between safe points, at each of which it may suspect a circle.
const LongList = 1<<12 - 1

// CountStep counts the work of a walk that has come n pairs along a list, to l.
//
//telos:inline
func CountStep(n int, l Value) {
	guest.Charge(1)
	if n&LongList == LongList {
		RefuseCircle(n, l)
	}
}

// RefuseCircle spills, since wazero keeps a loop's variables in memory if any call returns into it.
//
//telos:spills
//telos:noinline
func RefuseCircle(n int, l Value) {
	guest.Spill()
	if guest.Poll(); Circles(n, l) {
		Raise("CIRCULAR", "the list is circular", l)
	}
}

// Circles looks n pairs ahead for l itself, each time that n has doubled.
func Circles(n int, l Value) bool {
	if n&(n+1) != 0 {
		return false
	}
	for ahead := Cdr(l); ahead.IsPair() && n > 0; n-- {
		guest.Poll()
		if ahead == l {
			return true
		}
		ahead = ahead.Cdr()
	}
	return false
}

//telos:busy
func Length(l Value) int32 {
	n := 0
	for ; l.IsPair(); n++ {
		CountStep(n, l)
		l = l.Cdr()
	}
	return int32(n)
}

//telos:busy
func Reversed(l Value) Value {
	done := Nil
	for n := 0; l.IsPair(); n++ {
		CountStep(n, l)
		done, l = guest.Cons(l.Car(), done), l.Cdr()
	}
	return done
}

// ReverseInPlace takes a list that nothing shares.
func ReverseInPlace(list Value) Value {
	done := Nil
	for list.IsPair() {
		rest := list.Cdr()
		list.SetCdr(done)
		done, list = list, rest
	}
	return done
}

// Extend adds v after last, and returns the new last pair. A list is built from
// a first pair that is no part of it.
func Extend(last, v Value) Value {
	next := guest.Cons(v, Nil)
	last.SetCdr(next)
	return next
}
