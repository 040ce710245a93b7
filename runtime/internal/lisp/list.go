package lisp

import "github.com/telos/telos/internal/guest"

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

// extend adds v after last, and returns the new last pair. A list is built from
// a first pair that is no part of it.
func extend(last, v Value) Value {
	next := guest.Cons(v, Nil)
	last.SetCdr(next)
	return next
}

// List makes a list of its arguments.
//
//telos:builtin LIST
//telos:nospread
func List(items Value) Value { return items }

// Mklist returns a list as it is, and makes a list of anything else.
//
//telos:builtin MKLIST
func Mklist(v Value) Value {
	if v.IsPair() || v == Nil {
		return v
	}
	return list1(v)
}

// Length counts a list's pairs.
//
//telos:builtin LENGTH FLENGTH
//telos:busy
func Length(l Value) Value {
	n := 0
	for ; l.IsPair(); n++ {
		step(n, l)
		l = l.Cdr()
	}
	return guest.Int(int64(n))
}

// Last returns a list's last pair.
//
//telos:builtin LAST FLAST
//telos:busy
func Last(l Value) Value {
	last := Nil
	for n := 0; l.IsPair(); n++ {
		step(n, l)
		last, l = l, l.Cdr()
	}
	return last
}

// Nth returns the tail that starts with element n, counted from 1.
//
//telos:builtin NTH FNTH
//telos:busy
func Nth(l, position Value) Value {
	n := smallArgument(position)
	if n < 1 {
		return guest.Cons(Nil, l)
	}
	for ; n > 1; n-- {
		guest.Poll()
		if !l.IsPair() {
			return Nil
		}
		l = l.Cdr()
	}
	return l
}

// Append2 is APPEND of two.
//
//telos:builtin APPEND/2
//telos:busy
func Append2(l, tail Value) Value {
	if !l.IsPair() {
		return tail
	}
	first := guest.Cons(l.Car(), tail)
	for n, last := 0, first; l.Cdr().IsPair(); n++ {
		l = l.Cdr()
		step(n, l)
		next := guest.Cons(l.Car(), tail)
		last.SetCdr(next)
		last = next
	}
	return first
}

// Append joins lists, copying all but the last; a single list is copied.
//
//telos:builtin APPEND
//telos:nospread
func Append(lists Value) Value {
	if l := car(lists); l.IsPair() && cdr(lists) == Nil {
		return Append2(l, Last(l).Cdr())
	}
	return joinAll(Append2, lists)
}

func joinAll(join func(l, tail Value) Value, lists Value) Value {
	lists = Reverse(lists)
	result := car(lists)
	for l := cdr(lists); l.IsPair(); l = l.Cdr() {
		guest.Poll()
		result = join(l.Car(), result)
	}
	return result
}

// Nconc2 is NCONC of two.
//
//telos:builtin NCONC/2
//telos:busy
func Nconc2(l, tail Value) Value {
	if !l.IsPair() {
		return tail
	}
	Last(l).SetCdr(tail)
	return l
}

// Nconc joins lists by changing their last pairs.
//
//telos:builtin NCONC
//telos:nospread
func Nconc(lists Value) Value { return joinAll(Nconc2, lists) }

// Nconc1 adds an element at the end of a list.
//
//telos:builtin NCONC1
func Nconc1(l, v Value) Value { return Nconc2(l, list1(v)) }

// Tconc adds an element to a queue: a pair of a list and its last pair.
//
//telos:builtin TCONC
func Tconc(queue, v Value) Value { return Lconc(queue, list1(v)) }

// Lconc adds a whole list to a queue.
//
//telos:builtin LCONC
//telos:busy
func Lconc(queue, l Value) Value {
	queue, l = listArgument(queue), listArgument(l)
	last := Last(l)
	switch {
	case l == Nil:
		return queue
	case queue == Nil:
		return guest.Cons(l, last)
	case queue.Cdr().IsPair():
		queue.Cdr().SetCdr(l)
	default:
		queue.SetCar(Nconc2(queue.Car(), l))
	}
	queue.SetCdr(last)
	return queue
}

// Attach puts v at the front of a list, which keeps its first pair.
//
//telos:builtin ATTACH
func Attach(v, l Value) Value {
	if l = listArgument(l); l == Nil {
		return list1(v)
	}
	l.SetCdr(guest.Cons(l.Car(), l.Cdr()))
	l.SetCar(v)
	return l
}

// Reverse returns a new list.
//
//telos:builtin REVERSE
//telos:busy
func Reverse(l Value) Value {
	result := Nil
	for n := 0; l.IsPair(); n++ {
		step(n, l)
		result, l = guest.Cons(l.Car(), result), l.Cdr()
	}
	return result
}

// Dreverse reuses the list's pairs.
//
//telos:builtin DREVERSE
//telos:busy
func Dreverse(l Value) Value {
	result := Nil
	for l.IsPair() {
		guest.Poll()
		next := l.Cdr()
		l.SetCdr(result)
		result, l = l, next
	}
	return result
}

// Ldiff returns the part of a list that comes before one of its tails.
//
//telos:builtin LDIFF
func Ldiff(l, tail Value) Value {
	if tail == Nil {
		return l
	}
	first := list1(Nil)
	for n, last := 0, first; l != tail; n++ {
		if !l.IsPair() {
			return Raise("BAD-ARGUMENT", "not a tail of the list", tail)
		}
		step(n, l)
		last, l = extend(last, l.Car()), l.Cdr()
	}
	return first.Cdr()
}
