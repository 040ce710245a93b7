package database

import (
	"math"
	"strings"

	"github.com/telos/telos/internal/schema"
)

// An atom is the hash of a simple value, with its class in the low bits. Equal
// values have equal atoms in every program, since files hold some.
type atom uint64

// A class is the values that may equal each other.
type class uint8

const (
	numbers class = iota
	booleans
	characters
	constants
	texts
	sets
	objects
	routines
	others
	classBits = 4
)

func (a atom) class() class { return class(a & (1<<classBits - 1)) }

func classOf(t *schema.Type) class {
	switch t.Kind {
	case schema.Integer, schema.Real:
		return numbers
	case schema.Boolean:
		return booleans
	case schema.Char:
		return characters
	case schema.Enumeration:
		return constants
	case schema.Array, schema.Pointer:
		return texts
	case schema.Set:
		return sets
	case schema.Object:
		return objects
	case schema.Routine:
		return routines
	default:
		return others
	}
}

func mix(x, y uint64) uint64 {
	z := x*0x9e3779b97f4a7c15 + y + 1
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func hashBytes(b []byte) uint64 {
	h := uint64(len(b))
	for ; len(b) >= 8; b = b[8:] {
		h = mix(h, le.Uint64(b))
	}
	var tail uint64
	for i, x := range b {
		tail |= uint64(x) << (8 * i & 63)
	}
	return mix(h, tail)
}

func hashName(name string) uint64 { return hashBytes([]byte(strings.ToLower(name))) }

func newAtom(c class, bits uint64) atom {
	if c == numbers || c == objects {
		return atom(near(uint64(c), bits))<<classBits | atom(c)
	}
	return atom(mix(uint64(c), bits))<<classBits | atom(c)
}

// simple reports whether a value of t is one atom.
func simple(t *schema.Type) bool {
	switch t.Kind {
	case schema.Array:
		return t.Text()
	case schema.Pointer:
		return t.IsString()
	case schema.Record, schema.Bound, schema.Process, schema.Fact:
		return false
	default:
		return true
	}
}

// atomOf returns the atom of a simple component.
func (db *DB) atomOf(c component) atom {
	switch c.typ.Kind {
	case schema.Array, schema.Pointer:
		text := c.text()
		db.work += int64(len(text) / 8)
		return newAtom(texts, hashBytes(trimmed(text)))
	case schema.Set:
		db.work += int64(c.size() / 8)
		return newAtom(sets, hashBytes(c.bytes()))
	default:
		return db.atomOfBits(c.typ, c.bits())
	}
}

func (db *DB) atomOfBits(t *schema.Type, bits int64) atom {
	switch t.Kind {
	case schema.Real:
		if x := math.Float64frombits(uint64(bits)); x == math.Trunc(x) && math.Abs(x) < 1<<63 {
			bits = int64(x)
		}
	case schema.Enumeration, schema.Routine:
		bits = int64(db.types[t.ID].names[bits])
	case schema.Object:
		bits = int64(ID(bits).Serial())
	default:
	}
	return newAtom(classOf(t), uint64(bits))
}

// atoms calls visit for each simple value in c and what it leads to. A set
// stands for its members. Characters in a string count if it is searched.
func (db *DB) atoms(c component, searched bool, visit func(atom)) {
	db.reach(c, func(part component) { db.ownAtoms(part, searched, visit) })
}

func (db *DB) ownAtoms(c component, searched bool, visit func(atom)) {
	db.work++
	switch {
	case c.typ.Kind == schema.Set:
		for member := range c.members {
			db.work++
			visit(db.atomOfBits(c.typ.Elem, member))
		}
		return
	case simple(c.typ):
		if visit(db.atomOf(c)); !searched {
			return
		}
	}
	if c.typ.Kind == schema.Array {
		for e, n := c.elements(); n > 0; e, n = e.next(), n-1 {
			db.ownAtoms(e, searched, visit)
		}
	}
	for i := range c.typ.Fields {
		if c.active(i) {
			db.ownAtoms(c.field(i), searched, visit)
		}
	}
}
