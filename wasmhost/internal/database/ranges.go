package database

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A search may read a range of a column's order in place of a list. That is not in order of rank,
// so all its matches go in the search's heap before any is given. Its listKey has the number of the
// column's index, plus the number of the table's indexes.

func isBound(kind uint8) bool { return kind == boundary.TermAtLeast || kind == boundary.TermAtMost }

// compareComponents orders two ordinals, reals or strings of one type, as TELOS does.
func (db *DB) compareComponents(a, b component) int {
	switch {
	case a.typ.Ordinal():
		return cmp.Compare(a.bits(), b.bits())
	case a.typ.Kind == schema.Real:
		return cmp.Compare(math.Float64frombits(uint64(a.bits())), math.Float64frombits(uint64(b.bits())))
	}
	db.work += int64(len(b.text()) / 64)
	return bytes.Compare(a.text(), b.text())
}

func (db *DB) rangeKey(typ, index uint32) listKey {
	return listKey{index: index + uint32(len(db.tables[typ].indexes))}
}

func (db *DB) isRange(typ uint32, k listKey) bool { return int(k.index) >= len(db.tables[typ].indexes) }

// boundKey returns a key that leaves out no value which a term allows. Keys lack the blanks that
// fill an array of characters, which matters to a lower bound that has a character below a blank.
func boundKey(t *term) *sortKey {
	c := t.value()
	if c.typ.Kind != schema.Array {
		return new(keyOfComponent(c))
	}
	text := c.text()
	if t.kind == boundary.TermAtLeast {
		if end := slices.IndexFunc(text, func(b byte) bool { return b < ' ' }); end >= 0 {
			text = text[:end]
		}
		text = trimmed(text)
	}
	return new(textKey(text))
}

// rangeOf returns the versions in one tier that lie within the terms' bounds on a column.
func (db *DB) rangeOf(typ uint32, terms []term, k listKey, tier int) span {
	var low, high *sortKey
	index, info := k.index-uint32(len(db.tables[typ].indexes)), &db.types[typ]
	for i := range terms {
		if t := &terms[i]; t.column.index == index && t.kind == boundary.TermAtLeast {
			low = boundKey(t)
		} else if t.column.index == index && t.kind == boundary.TermAtMost {
			high = boundKey(t)
		}
	}
	position := info.columns[index-1]
	return db.between(typ, orderID{position, isText(info.Fields[position].Type)}, tier, low, high)
}

// rangeCost returns the cost of reading a range, as the number of a list's items that cost as much.
// If only the first match is wanted, a list may soon give one.
func (db *DB) rangeCost(typ uint32, terms []term, k listKey, branches, first bool) uint64 {
	var n uint64
	for tier := range 1 + int(truth(branches)) {
		s := db.rangeOf(typ, terms, k, tier)
		n += uint64(s.count())
	}
	if db.work += int64(n / maxRun); first {
		return n * n
	}
	return 2 * n
}

// advanceRange is advance for a range. The stream's version counts the items that it has read.
func (db *DB) advanceRange(s *Search, c contexts.Context) {
	st := &s.streams[s.due[len(s.due)-1]]
	all, skip := db.rangeOf(s.typ.ID, s.terms, st.key, int(st.tier)), int(st.version)
	for items := range all.runs {
		passed := min(skip, len(items))
		skip -= passed
		db.warmValues(items[passed:])
		for _, item := range items[passed:] {
			if v := uint32(item); db.matches(s, v, c) {
				db.work += 16
				s.push(db.rankOf(v), noStream)
			}
			if st.version++; db.work >= s.limit {
				return
			}
		}
	}
	s.due = s.due[:len(s.due)-1]
}
