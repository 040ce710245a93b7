package database

import (
	"github.com/telos/telos/internal/schema"
)

// A keeper carries over, from the file's value of an object to its new one, the
// fields that this program lacks. Records correspond if the same fields,
// indexes and pointers lead to them.
type keeper struct {
	old origin // laid out by the file's own types; it has no value if the object is new
	// The parts that correspond, by their offsets.
	successors, predecessors map[uint32]uint32
	unpaired                 []queuedPart
	zeros                    []byte
	kept                     bool // some field has been carried over
}

// recall makes old the value that the next object written had, or with nil gives it none.
func (e *encoder) recall(fresh, old []byte) {
	if e.old.value, e.successors, e.predecessors = old, nil, nil; old == nil {
		return
	}
	e.successors, e.predecessors = map[uint32]uint32{top: top}, map[uint32]uint32{top: top}
	e.unpaired = append(e.unpaired[:0], queuedPart{mapping: e.fresh.ofOwn(e.db.topOf(fresh).typ), at: top})
	for i := 0; i < len(e.unpaired); i++ { //nolint:intrange // it grows meanwhile
		p := e.unpaired[i]
		e.pairParts(p.mapping, e.db.part(fresh, p.at), e.counterpart(p.at))
	}
}

// counterpart returns the old part that corresponds to a fresh one, which has no type if there is none.
func (k *keeper) counterpart(at uint32) component {
	if k.predecessors == nil || k.predecessors[at] == 0 {
		return component{}
	}
	return k.old.db.part(k.old.value, k.predecessors[at])
}

// pairParts notes the parts that the same pointers in c and old lead to.
func (e *encoder) pairParts(m *mapping, c, old component) {
	if e.db.spend(2); old.typ == nil || !e.db.types[c.typ.ID].linked {
		return
	}
	switch c.typ.Kind {
	case schema.Record:
		for i, f := range m.fields {
			if f.index >= 0 && c.active(f.index) && old.active(i) {
				e.pairParts(f.mapping, c.field(f.index), old.field(i))
			}
		}
	case schema.Array:
		for m = m.elem; m.filed.Open; {
			m = m.elem
		}
		element, count := c.elements()
		for i := range count {
			e.pairParts(m, element, sameElement(c, old, i))
			element = element.next()
		}
	case schema.Pointer:
		if c.typ.IsString() || !c.inside() || !old.inside() || e.predecessors[c.word()] != 0 || e.successors[old.word()] != 0 {
			return
		}
		if m = m.elem; m == nil {
			m = e.fresh.ofOwn(e.db.part(c.value, c.word()).typ)
		}
		if m != nil && m.filed == e.old.db.part(old.value, old.word()).typ {
			e.predecessors[c.word()], e.successors[old.word()] = old.word(), c.word()
			e.unpaired = append(e.unpaired, queuedPart{mapping: m, at: c.word()})
		}
	default:
	}
}

// sameElement returns the element of old that has the subscripts of element i of c, if there is one.
func sameElement(c, old component, i uint32) component {
	if old.typ == nil {
		return old
	}
	index := int64(i)
	if c.typ.Open {
		index = 0
		for dimension, rest, stride := dimensions(c.typ)-1, int64(i), int64(1); dimension >= 0; dimension-- {
			low, high := c.bounds(dimension)
			oldLow, oldHigh := old.bounds(dimension)
			subscript := low + rest%(high-low+1)
			if subscript < oldLow || subscript > oldHigh {
				return component{}
			}
			index, rest, stride = index+(subscript-oldLow)*stride, rest/(high-low+1), stride*(oldHigh-oldLow+1)
		}
	}
	element, _ := old.elements()
	element.at += uint32(index) * element.typ.Size
	return element
}

// keep returns what a field that the program lacks is to hold: what it held before, or zero.
func (k *keeper) keep(t *schema.Type, before component) component {
	if before.typ != nil {
		k.kept = true
		return before
	}
	if len(k.zeros) < int(t.Size) {
		k.zeros = make([]byte, t.Size)
	}
	return component{k.zeros, t, 0}
}
