package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:section Lists

// List makes a list of `items`.
//
//telos:builtin LIST
//telos:parameters &rest items
//telos:nospread
func List(items Value) Value { return items }

// Mklist returns a list or NIL as it is, and makes a list of anything else.
//
//telos:builtin MKLIST
//telos:parameters x
func Mklist(v Value) Value {
	if v.IsPair() || v == Nil {
		return v
	}
	return object.List1(v)
}

// Length returns the number of items in a list or a vector, or of keys in an object. For anything else
// that is 0.
//
//telos:builtin LENGTH FLENGTH
//telos:parameters list
func Length(l Value) Value {
	switch {
	case guest.Is[*data.GrowingVector](l):
		return guest.Int(int64(guest.As[*data.GrowingVector](l).Used))
	case guest.Is[*data.Object](l):
		return guest.Int(int64(guest.As[*data.Object](l).Used / 2))
	}
	return guest.Int(int64(object.Length(l)))
}

// Last returns the last pair of `list`, or NIL.
//
//telos:builtin LAST FLAST
//telos:parameters list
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

// Nth returns the tail of `list` that starts with item `n`, counted from 1.
//
//telos:builtin NTH FNTH
//telos:parameters list n
//telos:raises NOT-NUMBER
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

// Append returns `lists` joined. It copies all but the last, or a single list.
//
//telos:builtin APPEND
//telos:parameters &rest lists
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

// Nconc returns `lists` joined, by changing their last pairs.
//
//telos:builtin NCONC
//telos:parameters &rest lists
//telos:nospread
func Nconc(lists Value) Value { return joinAll(Nconc2, lists) }

// Nconc1 adds `x` at the end of `list`, by changing it, and returns the list.
//
//telos:builtin NCONC1
//telos:parameters list x
func Nconc1(l, v Value) Value { return Nconc2(l, object.List1(v)) }

// Tconc adds `x` to `queue`, and returns that. A queue is a pair of a list and its last pair, and
// starts as NIL or `(NIL)`.
//
//telos:builtin TCONC
//telos:parameters queue x
//telos:raises NOT-LIST
func Tconc(queue, v Value) Value { return Lconc(queue, object.List1(v)) }

// Lconc adds all of `list` to `queue`, and returns that.
//
//telos:builtin LCONC
//telos:parameters queue list
//telos:raises NOT-LIST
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

// Attach puts `x` at the front of `list`, which keeps its first pair, and returns the list.
//
//telos:builtin ATTACH
//telos:parameters x list
//telos:raises NOT-LIST
func Attach(v, l Value) Value {
	if l = listArgument(l); l == Nil {
		return object.List1(v)
	}
	l.SetCdr(guest.Cons(l.Car(), l.Cdr()))
	l.SetCar(v)
	return l
}

// Reverse returns a new list with the items in the opposite order.
//
//telos:builtin REVERSE
//telos:parameters list
func Reverse(l Value) Value { return object.Reversed(data.AsList(l)) }

// Dreverse is REVERSE, but reuses the pairs of `list`.
//
//telos:builtin DREVERSE
//telos:parameters list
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

// Ldiff returns the items of `list` that come before one of its tails. If the list `front` is given, they are added to its end.
//
//telos:builtin LDIFF
//telos:parameters list tail &optional front
//telos:raises BAD-ARGUMENT
func Ldiff(l, tail, front Value) Value {
	if tail == Nil && front == Nil {
		return l
	}
	first := guest.Cons(Nil, front)
	for n, last := 0, Last(first); l != tail; n++ {
		if !l.IsPair() {
			return eval.Raise("BAD-ARGUMENT", "not a tail of the list", tail)
		}
		object.CountStep(n, l)
		last, l = object.Extend(last, l.Car()), l.Cdr()
	}
	return first.Cdr()
}
