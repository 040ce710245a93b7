package lisp

import "github.com/telos/telos/internal/guest"

// A cycleSearch that has gone on for long notes the lists that it has finished,
// since the paths through shared parts can be too many to follow.
type cycleSearch struct {
	steps    uint32
	finished *HashTable
}

func hasCycle(v Value) bool { return new(cycleSearch).finds(v, Nil, 0) }

// finds follows every path from v, by Brent's method: above is the ancestor at
// the last depth that was a power of two.
//
//telos:busy
func (s *cycleSearch) finds(v, above Value, depth uint32) bool {
	const long = 1 << 22
	for ; v.IsPair(); v = v.Cdr() {
		guest.Poll()
		if v == above {
			return true
		}
		if depth++; depth&(depth-1) == 0 {
			above = v
		}
		if s.steps++; s.steps == long {
			s.finished = NewHashTable(false)
		}
		part, before := v.Car(), s.steps
		if !part.IsPair() || s.finished != nil && s.finished.Get(part) != Nil {
			continue
		}
		if s.finds(part, above, depth) {
			return true
		}
		if s.finished != nil && s.steps-before > long>>8 {
			s.finished.Put(part, T)
		}
	}
	return false
}

func treeArgument(v Value) Value {
	for v.IsPair() && hasCycle(v) {
		v = Raise("CIRCULAR", "the list is circular", v)
	}
	return v
}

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
	first := list1(Nil)
	last := first
	for ; v.IsPair(); v = v.Cdr() {
		last = extend(last, copyTree(v.Car(), f, old, replacement))
	}
	if v != Nil {
		last.SetCdr(copyTree(v, f, old, replacement))
	}
	return first.Cdr()
}

func keepPart(_, _, _ Value) Value { return Unbound }

func replaceEqual(part, old, replacement Value) Value {
	if equal(part, old) {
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

// Copy copies all the pairs of a tree.
//
//telos:builtin COPY
func Copy(tree Value) Value { return copyTree(treeArgument(tree), keepPart, Nil, Nil) }

// Subst copies a tree, with a copy of replacement for each part EQUAL to old.
//
//telos:builtin SUBST
func Subst(replacement, old, tree Value) Value {
	return copyTree(treeArgument(tree), replaceEqual, old, treeArgument(replacement))
}

// Dsubst is SUBST that changes the tree.
//
//telos:builtin DSUBST
func Dsubst(replacement, old, tree Value) Value {
	return changeTree(treeArgument(tree), old, treeArgument(replacement))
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

// Sublis copies a tree, replacing each atom that is a key in a list of pairs.
//
//telos:builtin SUBLIS
func Sublis(pairs, tree Value) Value { return copyTree(treeArgument(tree), replaceByList, pairs, Nil) }

// Subpair is SUBLIS with keys and values in two lists. An atom that ends the
// keys stands for the rest of the values.
//
//telos:builtin SUBPAIR
func Subpair(keys, values, tree Value) Value {
	first := list1(Nil)
	last := first
	for n := 0; keys.IsPair(); n++ {
		step(n, keys)
		last = extend(last, guest.Cons(keys.Car(), car(values)))
		keys, values = keys.Cdr(), cdr(values)
	}
	if keys != Nil {
		extend(last, guest.Cons(keys, values))
	}
	return Sublis(first.Cdr(), tree)
}
