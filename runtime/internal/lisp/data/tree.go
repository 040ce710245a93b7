package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A cycleSearch that has gone on for long notes the parts that it has finished,
// since the paths through shared parts can be too many to follow.
type cycleSearch struct {
	slotsOf  func(Value) []Value
	steps    uint32
	finished *HashTable
}

// HasCycle reports whether v contains itself. It looks into pairs, and into
// whatever else slotsOf gives slots for.
func HasCycle(v Value, slotsOf func(Value) []Value) bool {
	return (&cycleSearch{slotsOf: slotsOf}).finds(v, Nil, 0)
}

// finds follows every path from v, by Brent's method: above is the ancestor at
// the last depth that was a power of two.
//
//telos:busy
func (s *cycleSearch) finds(v, above Value, depth uint32) bool {
	for ; v.IsPair() || s.hasSlots(v); v = v.Cdr() {
		guest.Poll()
		if v == above {
			return true
		}
		if depth++; depth&(depth-1) == 0 {
			above = v
		}
		if s.steps++; s.steps == longSearch {
			s.finished = NewHashTable(false)
		}
		if !v.IsPair() {
			return s.findsInSlots(v, above, depth)
		}
		if s.findsInPart(v.Car(), above, depth) {
			return true
		}
	}
	return false
}

const longSearch = 1 << 22

//telos:inline
func (s *cycleSearch) hasSlots(v Value) bool {
	return v.IsPointer() && v != Nil && !guest.Is[*object.Symbol](v) && s.slotsOf(v) != nil
}

//telos:noinline
func (s *cycleSearch) findsInSlots(v, above Value, depth uint32) bool {
	for _, part := range s.slotsOf(v) {
		guest.Charge(1)
		if s.findsInPart(part, above, depth) {
			return true
		}
	}
	return false
}

//telos:inline
func (s *cycleSearch) findsInPart(part, above Value, depth uint32) bool {
	if !part.IsPair() && !s.hasSlots(part) || s.finished != nil && s.finished.Get(part) != Nil {
		return false
	}
	before := s.steps
	if s.finds(part, above, depth) {
		return true
	}
	if s.finished != nil && s.steps-before > longSearch>>8 {
		s.finished.Put(part, T)
	}
	return false
}

// TreeArgument takes a value with no cycle through pairs, objects or vectors.
func TreeArgument(v Value) Value {
	for (v.IsPair() || IsContainer(v)) && HasCycle(v, ContainerSlots) {
		v = object.Raise("CIRCULAR", "the list is circular", v)
	}
	return v
}
