package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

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
	return object.List1(v)
}

// Length counts a list's pairs.
//
//telos:builtin LENGTH FLENGTH
func Length(l Value) Value {
	switch {
	case guest.Is[*data.GrowingVector](l):
		return guest.Int(int64(guest.As[*data.GrowingVector](l).Used))
	case guest.Is[*data.Object](l):
		return guest.Int(int64(guest.As[*data.Object](l).Used / 2))
	}
	return guest.Int(int64(object.Length(l)))
}

// Last returns a list's last pair.
//
//telos:builtin LAST FLAST
//telos:busy
func Last(l Value) Value {
	l = data.AsList(l)
	last := Nil
	for n := 0; l.IsPair(); n++ {
		object.CountStep(n, l)
		last, l = l, l.Cdr()
	}
	return last
}

// Nth returns the tail that starts with element n, counted from 1.
//
//telos:builtin NTH FNTH
//telos:busy
func Nth(l, position Value) Value {
	l = data.AsList(l)
	n := data.SmallArgument(position)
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

// Append joins lists, copying all but the last; a single list is copied.
//
//telos:builtin APPEND
//telos:nospread
func Append(lists Value) Value {
	if l := data.AsList(object.Car(lists)); l.IsPair() && object.Cdr(lists) == Nil {
		return data.Append2(l, Last(l).Cdr())
	}
	return joinAll(data.Append2, lists)
}

func joinAll(join func(l, tail Value) Value, lists Value) Value {
	lists = object.Reversed(lists)
	result := object.Car(lists)
	for l := object.Cdr(lists); l.IsPair(); l = l.Cdr() {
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
func Nconc1(l, v Value) Value { return Nconc2(l, object.List1(v)) }

// Tconc adds an element to a queue: a pair of a list and its last pair.
//
//telos:builtin TCONC
func Tconc(queue, v Value) Value { return Lconc(queue, object.List1(v)) }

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
		return object.List1(v)
	}
	l.SetCdr(guest.Cons(l.Car(), l.Cdr()))
	l.SetCar(v)
	return l
}

// Reverse returns a new list.
//
//telos:builtin REVERSE
func Reverse(l Value) Value { return object.Reversed(data.AsList(l)) }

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
	first := object.List1(Nil)
	for n, last := 0, first; l != tail; n++ {
		if !l.IsPair() {
			return eval.Raise("BAD-ARGUMENT", "not a tail of the list", tail)
		}
		object.CountStep(n, l)
		last, l = object.Extend(last, l.Car()), l.Cdr()
	}
	return first.Cdr()
}
