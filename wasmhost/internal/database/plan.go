package database

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
)

// candidates returns how many versions of a type are listed under a key.
func (db *DB) candidates(typ uint32, key listKey, branches bool) uint32 {
	n := db.listed(db.entry(typ, key, rootTier))
	if branches {
		n += db.listed(db.entry(typ, key, branchTier))
	}
	return n
}

// plan appends to keys those of the shortest lists that together hold every match,
// or that of a range. first says that only the first match is wanted.
func (db *DB) plan(keys []listKey, t *schema.Type, terms []term, branches, first bool) []listKey {
	keys = append(keys, listKey{mainIndex, everyKey})
	fewest := uint64(db.tables[t.ID].versions) + 1
	consider := func(union ...listKey) {
		var n uint64
		for _, key := range union {
			db.work += 4
			n += uint64(db.candidates(t.ID, key, branches))
		}
		if n < fewest {
			keys, fewest = append(keys[:0], union...), n
		}
	}
	for i := 0; i < len(terms) && fewest > 1; i++ {
		switch term := &terms[i]; {
		case term.kind == boundary.TermEqual && t.Kind == schema.Fact:
			key, _ := db.rarestKey(term.body, branches)
			return append(keys[:0], key)
		case term.kind == boundary.TermElement:
			consider(listKey{mainIndex, elementKey(term.argument, term.body)})
		case term.kind == boundary.TermEqual && term.column.reached && term.column.indexed:
			if key, ok := term.column.key(db.atomOf(term.value())); ok {
				consider(key)
			}
		case term.kind == boundary.TermWithin && term.column.reached:
			for _, a := range term.atoms {
				h := holders{db: db, atom: a, seen: map[holderVisit]bool{}}
				if h.add(term.typ, term.column) {
					consider(h.keys...)
				}
			}
		case term.kind == boundary.TermOffered:
			union := []listKey{{mainIndex, alwaysKey}}
			for _, a := range term.atoms {
				union = append(union, listKey{mainIndex, wantKey(a)})
			}
			consider(union...)
		}
	}
	// Ranges come last, since to count one is to build its order.
	const few = 16
	for i := 0; i < len(terms) && fewest > few; i++ {
		if term := &terms[i]; isBound(term.kind) && term.column.index != mainIndex {
			key := db.rangeKey(t.ID, term.column.index)
			if cost := db.rangeCost(t.ID, terms, key, branches, first); cost < fewest {
				keys, fewest = append(keys[:0], key), cost
			}
		}
	}
	return keys
}

// holders finds the key of an atom in each column that may hold it.
type holders struct {
	db   *DB
	atom atom
	keys []listKey
	seen map[holderVisit]bool
}

type holderVisit struct {
	part    *schema.Type
	reached bool
}

// add reports whether every such column within t is indexed.
func (h *holders) add(t *schema.Type, at column) bool {
	h.db.work++
	switch {
	case simple(t) && classOf(t) == h.atom.class():
		key, ok := at.key(h.atom)
		h.keys = append(h.keys, key)
		return ok
	case t.IsString():
		return h.atom.class() != characters
	case simple(t): // the members of a set and the characters of a string have no keys
		return t.Elem == nil || classOf(t.Elem) != h.atom.class()
	case t.Kind == schema.Array:
		for t = t.Elem; t.Open; {
			t = t.Elem
		}
		at.top = false
		return h.add(t, at)
	case t.Kind == schema.Bound:
		return false
	}
	for i, f := range t.Fields {
		if !h.add(f.Type, h.db.fieldColumn(at, t, i)) {
			return false
		}
	}
	for _, target := range t.Targets {
		if inner := at.follow(target); !h.seen[holderVisit{target, inner.reached}] {
			if h.seen[holderVisit{target, inner.reached}] = true; !h.add(target, inner) {
				return false
			}
		}
	}
	return true
}
