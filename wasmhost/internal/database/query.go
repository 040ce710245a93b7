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
	typ      *schema.Type // of the component that it is about
	body     []byte
	atoms    []atom // of TermWithin and TermOffered, sorted
	column   column
}

// value returns what a TermEqual compares with.
func (t *term) value() component { return component{t.body, t.typ, 0} }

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
	for len(query) > 0 && t.Refusal == "" { // a refused type has no values to ask about
		kind, argument, body, rest := nextTerm(query)
		query = rest
		db.work += 2 + int64(len(body)/64)
		i := len(terms)
		terms = append(terms, term{})
		added := &terms[i] // filled in place, which is far quicker than a copy
		added.kind, added.argument, added.typ, added.body, added.column = kind, argument, t, body, at
		switch {
		case depth > maxNesting:
			service.Faultf("a query is nested too deep")
		case (kind == boundary.TermEqual || isBound(kind)) && t.IsString():
			added.body = setString(make([]byte, top), t, 0, body)
		case kind == boundary.TermEqual && simple(t) && !t.Open && uint32(len(body)) == t.Size:
		case isBound(kind) && ordersValues(t) && !t.Open && uint32(len(body)) == t.Size:
		case kind == boundary.TermField && argument < uint32(len(t.Fields)):
			terms = db.parse(terms, body, t.Fields[argument].Type, db.fieldColumn(at, t, int(argument)), depth+1)
		case kind == boundary.TermFollow && t.Kind == schema.Pointer && argument < uint32(len(db.types)):
			terms = db.parse(terms, body, db.types[argument].Type, at.follow(db.types[argument].Type), depth+1)
		case kind == boundary.TermEvery && t.Kind == schema.Array:
			elem, inner := t.Elem, at
			inner.top = false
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
		case kind == boundary.TermEqual && t.Kind == schema.Fact && depth == 0 && isFact(body):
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
			return math.Float64frombits(uint64(c.bits())) == math.Float64frombits(uint64(t.value().bits()))
		}
		if c.typ.Dynamic {
			db.work += int64(len(t.body) / 64)
			return bytes.Equal(c.text(), t.value().text())
		}
		db.work += int64(c.size() / 64)
		return bytes.Equal(c.bytes(), t.body)
	case boundary.TermAtLeast:
		return db.compareComponents(c, t.value()) >= 0
	case boundary.TermAtMost:
		return db.compareComponents(c, t.value()) <= 0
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
		db.work += 8 + int64(len(t.atoms)/64)
		found, missing := make([]bool, len(t.atoms)), len(t.atoms)
		db.atoms(c, true, func(a atom) {
			if i, ok := slices.BinarySearch(t.atoms, a); ok && !found[i] {
				found[i], missing = true, missing-1
			}
		})
		return missing == 0
	case boundary.TermOffered:
		db.work += int64(len(wantsOf(c.value)) / 8)
		return satisfied(wantsOf(c.value), t.atoms)
	case boundary.TermLength:
		return factLength(c.bytes()) == t.argument
	default:
		db.work += int64(c.size() / 16)
		return bytes.Equal(factElement(c.bytes(), t.argument), t.body)
	}
}
