package database

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/telos/telos/internal/schema"
)

// A rank places an object in the order of retrieval; the highest comes first.
type rank struct {
	number uint64
	text   []byte // of a string sequencer, in which the lowest comes first
	id     ID
}

func (r rank) compare(s rank) int {
	if r.number != s.number {
		return cmp.Compare(r.number, s.number)
	}
	if c := bytes.Compare(s.text, r.text); c != 0 {
		return c
	}
	return cmp.Compare(r.id, s.id)
}

// kept returns r in a form that outlasts its version.
func (r rank) kept() rank { return rank{r.number, slices.Clone(r.text), r.id} }

// rankOf returns a version's rank, whose text is good until the version changes.
// The top half of its number tells most ranks apart.
func (db *DB) rankOf(v uint32) rank {
	version := db.versions.At(v)
	r, c := rank{id: db.objects.At(version.object).id}, db.topOf(version.value)
	i := db.types[c.typ.ID].sequencer
	if i < 0 {
		r.number = min(r.id.Serial(), math.MaxUint32) << 32
		return r
	}
	if !c.active(i) {
		return r
	}
	switch c = c.field(i); {
	case c.typ.Kind == schema.Array, c.typ.Dynamic:
		var start [4]byte
		r.text = c.text()
		copy(start[:], r.text)
		r.number = ^(uint64(start[0])<<56 | uint64(start[1])<<48 | uint64(start[2])<<40 | uint64(start[3])<<32)
	case c.typ.Kind == schema.Real:
		if r.number = uint64(c.bits()); r.number > 1<<63 {
			r.number = ^r.number
		} else {
			r.number |= 1 << 63
		}
	case c.typ.Size == 8:
		r.number = uint64(c.bits()) ^ 1<<63
	default:
		r.number = uint64(c.bits()-min(c.typ.Low, 0)) << 32
	}
	return r
}

// An item of a list is the top half of a rank's number above a version.
func itemOf(r rank, v uint32) uint64 { return r.number>>32<<32 | uint64(v) }

// below reports whether an item comes before version v, of rank r.
func (db *DB) below(item uint64, r rank, v uint32) bool {
	if item>>32 != r.number>>32 {
		return item>>32 < r.number>>32
	}
	if c := db.rankOf(uint32(item)).compare(r); c != 0 {
		return c < 0
	}
	return uint32(item) < v
}
