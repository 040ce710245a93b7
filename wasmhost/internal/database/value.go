package database

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/service"
)

var le = binary.LittleEndian

const (
	top        = boundary.PartHeader // the body of a value's top object
	boundsSize = 16
)

func padded(n uint32) uint32 { return (n + 7) &^ 7 }

// A component is a variable within a value, whose form ffi/boundary gives.
type component struct {
	value []byte
	typ   *schema.Type
	at    uint32
}

// part returns the part of a value whose body is at an offset. A value comes
// from the guest, so each part is checked whenever a pointer leads to it.
func (db *DB) part(value []byte, at uint32) component {
	if at >= top && at <= uint32(len(value)) {
		id, size := le.Uint32(value[at-8:]), le.Uint32(value[at-4:])
		if id < uint32(len(db.types)) && size <= uint32(len(value))-at {
			c := component{value, db.types[id].Type, at}
			if c.typ.Open && c.openSize(size) == int64(size) || c.typ.Kind == schema.Fact && at == top ||
				size == c.typ.Size && !c.typ.Open && c.typ.Kind != schema.Fact {
				return c
			}
		}
	}
	service.Faultf("a value for the database is malformed")
	return component{}
}

// topOf returns the top object of a value that has been checked.
func (db *DB) topOf(value []byte) component {
	return component{value, db.types[le.Uint32(value)].Type, top}
}

// openSize returns the size that an open array's bounds give it, or -1.
func (c component) openSize(room uint32) int64 {
	size, count, t := int64(0), int64(1), c.typ
	for ; t.Open; t = t.Elem {
		if size += boundsSize; size > int64(room) {
			return -1
		}
		low, high := c.bounds(int(size/boundsSize - 1))
		if uint64(high-low+1) > boundary.MaxValue {
			return -1
		}
		count = min(count*(high-low+1), boundary.MaxValue+1)
	}
	if count > boundary.MaxValue {
		return -1
	}
	return size + count*int64(t.Size)
}

func (c component) bounds(dimension int) (low, high int64) {
	at := c.at + uint32(dimension)*boundsSize
	return int64(le.Uint64(c.value[at:])), int64(le.Uint64(c.value[at+8:]))
}

func (c component) size() uint32 {
	if c.typ.Open || c.typ.Kind == schema.Fact {
		return le.Uint32(c.value[c.at-4:]) // these are always whole parts
	}
	return c.typ.Size
}

func (c component) bytes() []byte { return c.value[c.at:][:c.size()] }
func (c component) word() uint32  { return le.Uint32(c.value[c.at:]) }

// bits returns an ordinal's number, or the bits of a real, pointer or reference.
func (c component) bits() int64 {
	b, signed := c.value[c.at:], c.typ.Low < 0
	switch size := c.typ.Size; {
	case size >= 8:
		return int64(le.Uint64(b))
	case size == 4 && signed:
		return int64(int32(le.Uint32(b)))
	case size == 4:
		return int64(le.Uint32(b))
	case size == 2 && signed:
		return int64(int16(le.Uint16(b)))
	case size == 2:
		return int64(le.Uint16(b))
	case signed:
		return int64(int8(b[0]))
	default:
		return int64(b[0])
	}
}

func (c component) setBits(n int64) {
	if c.typ.Size == 4 {
		le.PutUint32(c.value[c.at:], uint32(n))
		return
	}
	for i := range c.typ.Size {
		c.value[c.at+i] = byte(n >> (8 * i))
	}
}

func (c component) field(i int) component {
	f := &c.typ.Fields[i]
	return component{c.value, f.Type, c.at + f.Offset}
}

// active reports whether a record's field is in no variant but the present ones.
func (c component) active(i int) bool {
	for f := &c.typ.Fields[i]; len(f.Labels) > 0; f = &c.typ.Fields[f.Tag] {
		if !slices.Contains(f.Labels, c.field(f.Tag).bits()) {
			return false
		}
	}
	return true
}

// elements returns an array's first element past all open dimensions, and how many there are.
func (c component) elements() (first component, count uint32) {
	if !c.typ.Open {
		return component{c.value, c.typ.Elem, c.at}, uint32(c.typ.Count())
	}
	first, count = c, 1
	for dimension := 0; first.typ.Open; dimension++ {
		low, high := c.bounds(dimension)
		first.typ, first.at, count = first.typ.Elem, first.at+boundsSize, count*uint32(high-low+1)
	}
	return first, count
}

// next returns the element after c.
func (c component) next() component { return component{c.value, c.typ, c.at + c.typ.Size} }

// text returns the characters of a String, or of an array of them.
func (c component) text() []byte {
	if c.typ.Dynamic {
		if c.word() == 0 {
			return nil
		}
		return c.value[c.word():][boundsSize:le.Uint32(c.value[c.word()-4:])]
	}
	first, count := c.elements()
	return c.value[first.at:][:count]
}

func trimmed(text []byte) []byte { return bytes.TrimRight(text, " ") }

// members yields the members of a set.
func (c component) members(yield func(int64) bool) {
	for i, b := range c.bytes() {
		for bit := int64(0); b != 0; bit, b = bit+1, b>>1 {
			if b&1 == 1 && !yield(c.typ.Elem.Low&^63+int64(i)*8+bit) {
				return
			}
		}
	}
}

// links calls visit for each pointer, binding and process in c. It follows none.
func (db *DB) links(c component, visit func(component)) {
	if !db.types[c.typ.ID].linked {
		return
	}
	db.work++
	switch c.typ.Kind {
	case schema.Record:
		for i := range c.typ.Fields {
			if c.active(i) {
				db.links(c.field(i), visit)
			}
		}
	case schema.Array:
		for e, n := c.elements(); n > 0; e, n = e.next(), n-1 {
			db.links(e, visit)
		}
	default:
		visit(c)
	}
}

// inside reports whether a link leads to a part of its own value.
func (c component) inside() bool {
	return c.typ.Kind != schema.Process && c.word() != 0 && c.word()&1 == 0
}

// appendPart adds a part of zeros to a value, and returns it.
func appendPart(value []byte, t *schema.Type, size uint32) component {
	value = le.AppendUint32(le.AppendUint32(value, t.ID), size)
	at := uint32(len(value))
	return component{append(value, make([]byte, padded(size))...), t, at}
}

// closure returns a value whose top object is a copy of c, with all that c leads to.
func (db *DB) closure(value []byte, c component, whole bool) []byte {
	copies := map[uint32]uint32{}
	add := func(c component) uint32 {
		part := appendPart(value, c.typ, c.size())
		value = part.value
		copy(value[part.at:], c.bytes())
		return part.at
	}
	if at := add(c); whole {
		copies[c.at] = at
	}
	for at := uint32(top); at <= uint32(len(value)); at = after(value, at) {
		db.links(db.part(value, at), func(link component) {
			if !link.inside() {
				return
			}
			from := link.word()
			if link.typ.Kind == schema.Bound && !whole {
				// A binding to a sibling follows the copy.
				if offset := from + le.Uint32(link.value[link.at+4:]) - c.at; offset < c.size() {
					le.PutUint64(value[link.at:], uint64(offset)<<32|top)
					return
				}
			}
			if copies[from] == 0 {
				copies[from] = add(db.part(c.value, from))
			}
			le.PutUint32(value[link.at:], copies[from])
		})
	}
	db.work += int64(len(value)/16 + 8*len(copies))
	return value
}

// after returns the offset of the body of the part that follows the one at an offset.
func after(value []byte, at uint32) uint32 { return at + padded(le.Uint32(value[at-4:])) + top }

// parts yields each part that the top object of a value leads to, and first itself.
func (db *DB) parts(value []byte, visit func(component)) {
	db.reach(db.topOf(value), visit)
}

// reach calls visit for c, and once for each part that c leads to.
func (db *DB) reach(c component, visit func(component)) {
	if !db.types[c.typ.ID].linked {
		visit(c)
		return
	}
	seen := map[uint32]bool{}
	if c.at == top && c.typ == db.topOf(c.value).typ {
		seen[top] = true
	}
	for queue := []component{c}; len(queue) > 0; queue = queue[1:] {
		visit(queue[0])
		db.work += 8
		db.links(queue[0], func(link component) {
			if link.inside() && !seen[link.word()] {
				seen[link.word()] = true
				queue = append(queue, db.part(c.value, link.word()))
			}
		})
	}
}
