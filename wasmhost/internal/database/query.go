package database

import (
	"bytes"
	"math"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A term is one of a query's, checked against its type. Its inner terms follow it.
type term struct {
	kind     uint8
	argument uint32
	inner    int
	value    component // of TermEqual and TermElement; for the others, just the type
	atoms    []atom    // of TermWithin and TermOffered, sorted
	column   column
}

// maxNesting bounds the depth of a query. The guest leaves out what is deeper.
const maxNesting = 1000

func nextTerm(query []byte) (kind uint8, argument uint32, body, rest []byte) {
	if len(query) < 8 || (uint64(le.Uint32(query[4:]))+7)&^7 > uint64(len(query)-8) {
		service.Faultf("a query is cut short")
	}
	size := le.Uint32(query[4:])
	return query[0], le.Uint32(query) >> 8, query[8:][:size], query[8+padded(size):]
}

// parse adds the terms of a query about a component of type t. They share its bytes.
func (db *DB) parse(terms []term, query []byte, t *schema.Type, at column, depth int) []term {
	for len(query) > 0 {
		kind, argument, body, rest := nextTerm(query)
		query = rest
		db.work += 2
		terms = append(terms, term{kind: kind, argument: argument, value: component{body, t, 0}, column: at})
		i := len(terms) - 1
		switch {
		case depth > maxNesting:
			service.Faultf("a query is nested too deep")
		case kind == boundary.TermEqual && simple(t) && !t.Open && uint32(len(body)) == t.Size:
		case kind == boundary.TermField && argument < uint32(len(t.Fields)):
			terms = db.parse(terms, body, t.Fields[argument].Type, db.fieldColumn(at, t, int(argument)), depth+1)
		case kind == boundary.TermFollow && t.Kind == schema.Pointer && argument < uint32(len(db.types)):
			terms = db.parse(terms, body, db.types[argument].Type, at.follow(db.types[argument].Type), depth+1)
		case kind == boundary.TermEvery && t.Kind == schema.Array:
			elem, inner := t.Elem, at
			for elem.Open {
				elem = elem.Elem
			}
			inner.reached = inner.reached && !t.Open && !t.Text() // there may be no element, or no key for one
			terms = db.parse(terms, body, elem, inner, depth+1)
		case kind == boundary.TermWithin && t.Kind != schema.Fact, kind == boundary.TermOffered && t.Triggers && depth == 0:
			var atoms []atom
			db.atoms(db.part(body, top), kind == boundary.TermOffered, func(a atom) { atoms = append(atoms, a) })
			slices.Sort(atoms)
			terms[i].atoms = slices.Compact(atoms)
		case (kind == boundary.TermLength || kind == boundary.TermElement) && t.Kind == schema.Fact && depth == 0:
		case kind == boundary.TermEqual && t.Kind == schema.Fact && depth == 0:
		default:
			service.Faultf("a query does not fit its type")
		}
		terms[i].inner = len(terms) - i - 1
	}
	return terms
}

// holds reports whether all the terms are true of c.
func (db *DB) holds(terms []term, c component) bool {
	for len(terms) > 0 {
		t := &terms[0]
		if db.work++; !db.test(t, terms[1:1+t.inner], c) {
			return false
		}
		terms = terms[1+t.inner:]
	}
	return true
}

func (db *DB) test(t *term, inner []term, c component) bool {
	switch t.kind {
	case boundary.TermEqual:
		if c.typ.Kind == schema.Real {
			return math.Float64frombits(uint64(c.bits())) == math.Float64frombits(uint64(t.value.bits()))
		}
		db.work += int64(c.size() / 64)
		return bytes.Equal(c.bytes(), t.value.value)
	case boundary.TermField:
		return c.active(int(t.argument)) && db.holds(inner, c.field(int(t.argument)))
	case boundary.TermFollow:
		if !c.inside() {
			return false
		}
		target := db.part(c.value, c.word())
		return target.typ.ID == t.argument && db.holds(inner, target)
	case boundary.TermEvery:
		for e, n := c.elements(); n > 0; e, n = e.next(), n-1 {
			if !db.holds(inner, e) {
				return false
			}
		}
		return true
	case boundary.TermWithin:
		found, missing := make([]bool, len(t.atoms)), len(t.atoms)
		db.atoms(c, true, func(a atom) {
			if i, ok := slices.BinarySearch(t.atoms, a); ok && !found[i] {
				found[i], missing = true, missing-1
			}
		})
		return missing == 0
	case boundary.TermOffered:
		return satisfied(wantsOf(c.value), t.atoms)
	case boundary.TermLength:
		return factLength(c.bytes()) == t.argument
	default:
		db.work += int64(c.size() / 16)
		return bytes.Equal(factElement(c.bytes(), t.argument), t.value.value)
	}
}

// candidates returns how many versions of type t are listed under a key.
func (db *DB) candidates(t *schema.Type, key uint32, branches bool) uint32 {
	tiers := &db.tables[t.ID].tiers
	n := db.listed(tiers[rootTier].get(key))
	if branches {
		n += db.listed(tiers[branchTier].get(key))
	}
	return n
}

// plan appends to keys those of the shortest lists that together hold every match.
func (db *DB) plan(keys []uint32, t *schema.Type, terms []term, branches bool) []uint32 {
	keys = append(keys, everyKey)
	fewest := uint64(db.tables[t.ID].versions) + 1
	consider := func(union ...uint32) {
		var n uint64
		for _, key := range union {
			db.work += 4
			n += uint64(db.candidates(t, key, branches))
		}
		if n < fewest {
			keys, fewest = append(keys[:0], union...), n
		}
	}
	for i := 0; i < len(terms) && fewest > 1; i++ {
		switch term := &terms[i]; {
		case term.kind == boundary.TermEqual && t.Kind == schema.Fact:
			consider(factKey(term.value.value))
		case term.kind == boundary.TermElement:
			consider(elementKey(term.argument, term.value.value))
		case term.kind == boundary.TermEqual && term.column.reached && term.column.indexed:
			if key, ok := term.column.key(db.atomOf(term.value)); ok {
				consider(key)
			}
		case term.kind == boundary.TermWithin && term.column.reached:
			for _, a := range term.atoms {
				h := holders{db: db, atom: a, seen: map[holderVisit]bool{}}
				if h.add(term.value.typ, term.column) {
					consider(h.keys...)
				}
			}
		case term.kind == boundary.TermOffered:
			union := []uint32{alwaysKey}
			for _, a := range term.atoms {
				union = append(union, wantKey(a))
			}
			consider(union...)
		}
	}
	return keys
}

// holders finds the key of an atom in each column that may hold it.
type holders struct {
	db   *DB
	atom atom
	keys []uint32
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
	case simple(t): // the members of a set and the characters of a string have no keys
		return t.Elem == nil || classOf(t.Elem) != h.atom.class()
	case t.Kind == schema.Array:
		for t = t.Elem; t.Open; {
			t = t.Elem
		}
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
