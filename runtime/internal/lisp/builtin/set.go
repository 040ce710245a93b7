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

// Remove returns a copy of a list without the elements EQUAL to v.
//
//telos:builtin REMOVE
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

// Dremove takes out the elements EQ to v. Unless none is left, the list keeps its first pair.
//
//telos:builtin DREMOVE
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

// Union returns the elements of a that are not in b, followed by b.
//
//telos:builtin UNION
func Union(a, b Value) Value { return Nconc2(sift(a, b, false), data.AsList(b)) }

// Ldifference returns the elements of a that are not in b.
//
//telos:builtin LDIFFERENCE
func Ldifference(a, b Value) Value { return sift(a, b, false) }

// Intersection returns the elements of a that are in b, each once.
//
//telos:builtin INTERSECTION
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
