package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A cycleSearch that has gone on for long notes the lists that it has finished,
// since the paths through shared parts can be too many to follow.
type cycleSearch struct {
	steps    uint32
	finished *HashTable
}

func HasCycle(v Value) bool { return new(cycleSearch).finds(v, Nil, 0) }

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

func TreeArgument(v Value) Value {
	for v.IsPair() && HasCycle(v) {
		v = object.Raise("CIRCULAR", "the list is circular", v)
	}
	return v
}
