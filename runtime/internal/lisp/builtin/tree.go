package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A rewrite gives what stands for a part of a tree, or Unbound to leave it.
type rewrite func(part, old, replacement Value) Value

// copyTree copies pairs, and rewrites elements and any final atom but NIL.
//
//telos:busy
func copyTree(v Value, f rewrite, old, replacement Value) Value {
	if r := f(v, old, replacement); r != Unbound {
		return r
	}
	if !v.IsPair() {
		return v
	}
	first := object.List1(Nil)
	last := first
	for ; v.IsPair(); v = v.Cdr() {
		last = object.Extend(last, copyTree(v.Car(), f, old, replacement))
	}
	if v != Nil {
		last.SetCdr(copyTree(v, f, old, replacement))
	}
	return first.Cdr()
}

func keepPart(_, _, _ Value) Value { return Unbound }

func replaceEqual(part, old, replacement Value) Value {
	if data.Equal(part, old) {
		return copyTree(replacement, keepPart, Nil, Nil)
	}
	return Unbound
}

func replaceByList(part, list, _ Value) Value {
	if !part.IsPair() {
		if entry := Assoc(part, list); entry != Nil {
			return entry.Cdr()
		}
	}
	return Unbound
}

//telos:section Lists

// Copy returns a copy of all the pairs, objects and vectors in `tree`.
//
//telos:builtin COPY
//telos:parameters tree
func Copy(tree Value) Value { return copyTree(data.TreeArgument(tree), copyContainer, Nil, Nil) }

// copyContainer is the rewrite that copies objects and vectors.
func copyContainer(v, _, _ Value) Value {
	switch {
	case guest.Is[*data.GrowingVector](v):
		from := guest.As[*data.GrowingVector](v)
		to := data.NewGrowingVector(from.Used)
		for i := range from.Used {
			to.Push(copyTree(from.Slots[i], copyContainer, Nil, Nil))
		}
		return guest.Box(to)
	case guest.Is[*data.Object](v):
		from := guest.As[*data.Object](v)
		to := data.NewObject(from.Used / 2)
		for slot := 0; slot < from.Used; slot += 2 {
			to.Add(from.Key(slot), copyTree(from.Slots[slot+1], copyContainer, Nil, Nil))
		}
		return guest.Box(to)
	}
	return Unbound
}

// Subst returns a copy of `tree`, with a copy of `new` for each part EQUAL to `old`.
//
//telos:builtin SUBST
//telos:parameters new old tree
func Subst(replacement, old, tree Value) Value {
	return copyTree(data.TreeArgument(tree), replaceEqual, old, data.TreeArgument(replacement))
}

// Dsubst is SUBST, but changes `tree`.
//
//telos:builtin DSUBST
//telos:parameters new old tree
func Dsubst(replacement, old, tree Value) Value {
	return changeTree(data.TreeArgument(tree), old, data.TreeArgument(replacement))
}

func changeTree(v, old, replacement Value) Value {
	if r := replaceEqual(v, old, replacement); r != Unbound {
		return r
	}
	for l := v; l.IsPair(); l = l.Cdr() {
		l.SetCar(changeTree(l.Car(), old, replacement))
		if tail := l.Cdr(); !tail.IsPair() && tail != Nil {
			l.SetCdr(changeTree(tail, old, replacement))
			break
		}
	}
	return v
}

// Sublis returns a copy of `tree`, in which each atom that is the CAR of one of `pairs` becomes its
// CDR.
//
//telos:builtin SUBLIS
//telos:parameters pairs tree
func Sublis(pairs, tree Value) Value {
	return copyTree(data.TreeArgument(tree), replaceByList, pairs, Nil)
}

// Subpair is SUBLIS with the two halves in two lists. An atom that ends `olds` stands for the rest of
// `news`.
//
//telos:builtin SUBPAIR
//telos:parameters olds news tree
func Subpair(keys, values, tree Value) Value {
	first := object.List1(Nil)
	last := first
	for n := 0; keys.IsPair(); n++ {
		object.CountStep(n, keys)
		last = object.Extend(last, guest.Cons(keys.Car(), object.Car(values)))
		keys, values = keys.Cdr(), object.Cdr(values)
	}
	if keys != Nil {
		object.Extend(last, guest.Cons(keys, values))
	}
	return Sublis(first.Cdr(), tree)
}
