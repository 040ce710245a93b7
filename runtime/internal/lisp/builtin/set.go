package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Lists as sets.

// sift lists the elements of l that are, or are not, MEMBERs of others.
//
//telos:busy
func sift(l, others Value, members bool) Value {
	l, others = data.AsList(l), data.AsList(others)
	first := object.List1(Nil)
	for n, last := 0, first; l.IsPair(); n++ {
		object.CountStep(n, l)
		guest.Poll()
		if (Member(l.Car(), others) != Nil) == members {
			last = object.Extend(last, l.Car())
		}
		l = l.Cdr()
	}
	return first.Cdr()
}

//telos:section Lists

// Remove returns a copy of `list` without the items EQUAL to `x`.
//
//telos:builtin REMOVE
//telos:parameters x list
//telos:busy
func Remove(v, l Value) Value {
	l = data.AsList(l)
	first := object.List1(Nil)
	for n, last := 0, first; l.IsPair(); n++ {
		if object.CountStep(n, l); !data.Equal(v, l.Car()) {
			last = object.Extend(last, l.Car())
		}
		l = l.Cdr()
	}
	return first.Cdr()
}

// Dremove takes the items EQ to `x` out of `list`, and returns it. Unless none is left, the list keeps
// its first pair.
//
//telos:builtin DREMOVE
//telos:parameters x list
func Dremove(v, l Value) Value {
	first := guest.Cons(Nil, l)
	for n, last, rest := 0, first, l; rest.IsPair(); n++ {
		object.CountStep(n, rest)
		if rest.Car() == v {
			last.SetCdr(rest.Cdr())
		} else {
			last = rest
		}
		rest = rest.Cdr()
	}
	kept := first.Cdr()
	if !kept.IsPair() {
		return Nil
	}
	l.SetCar(kept.Car())
	l.SetCdr(kept.Cdr())
	return l
}

// Union returns the items of the list `a` that are not in `b` by EQUAL, followed by `b`.
//
//telos:builtin UNION
//telos:parameters a b
func Union(a, b Value) Value { return Nconc2(sift(a, b, false), data.AsList(b)) }

// Ldifference lists the items of the list `a` that are not in `b` by EQUAL.
//
//telos:builtin LDIFFERENCE
//telos:parameters a b
func Ldifference(a, b Value) Value { return sift(a, b, false) }

// Intersection lists the items of the list `a` that are in `b` by EQUAL, each once.
//
//telos:builtin INTERSECTION
//telos:parameters a b
func Intersection(a, b Value) Value {
	first := object.List1(Nil)
	for last, l := first, sift(a, b, true); l.IsPair(); l = l.Cdr() {
		guest.Poll()
		if Member(l.Car(), first.Cdr()) == Nil {
			last = object.Extend(last, l.Car())
		}
	}
	return first.Cdr()
}
