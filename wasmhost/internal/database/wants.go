package database

import (
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/service"
)

// An object that PatternGet may find has wants: for each of its patterns, the
// atoms that whatever it matches must hold. They follow the value's parts, each
// list as a count and its atoms, and last their size; all are 8 bytes. With no
// list, nothing is known and the object is always a candidate. Otherwise it is
// listed under the first atom of each.
const (
	trailerSize = 8
	wantColumn  = 1 << 40
)

var alwaysKey = keyOf(wantColumn, 0)

func wantKey(a atom) uint32 { return keyOf(wantColumn, uint64(a)) }

func wantsOf(value []byte) []byte {
	end := uint64(len(value) - trailerSize)
	return value[end-le.Uint64(value[end:]) : end]
}

func appendWants(value, wants []byte) []byte {
	return le.AppendUint64(append(value, wants...), uint64(len(wants)))
}

// withoutWants returns just the parts of a value.
func (db *DB) withoutWants(value []byte) []byte {
	if !db.topOf(value).typ.Triggers {
		return value
	}
	return value[:len(value)-len(wantsOf(value))-trailerSize]
}

// nextWants splits off the atoms of the first list.
func nextWants(wants []byte) (atoms, rest []byte) {
	size := 8 * le.Uint64(wants)
	return wants[8:][:size], wants[8:][size:]
}

func appendWantKeys(keys []uint32, wants []byte) []uint32 {
	if len(wants) == 0 {
		return append(keys, alwaysKey)
	}
	for len(wants) > 0 {
		var atoms []byte
		atoms, wants = nextWants(wants)
		keys = append(keys, wantKey(atom(le.Uint64(atoms))))
	}
	return keys
}

// wants works them out for an object of type t from a row of TermWants. The
// atom under which the fewest objects are listed so far goes first.
func (db *DB) wants(t *schema.Type, query []byte) (wants []byte) {
	for len(query) > 0 {
		kind, id, body, rest := nextTerm(query)
		if kind != boundary.TermWants || id >= uint32(len(db.types)) {
			service.Faultf("a stored pattern's wants are malformed")
		}
		query = rest
		atoms := db.needs(db.parse(nil, body, db.types[id].Type, column{}, 0))
		if len(atoms) == 0 {
			return nil
		}
		rarest := slices.Index(atoms, slices.MinFunc(atoms, func(a, b atom) int {
			db.work += 8
			return int(db.candidates(t.ID, listKey{mainIndex, wantKey(a)}, true)) - int(db.candidates(t.ID, listKey{mainIndex, wantKey(b)}, true))
		}))
		atoms[0], atoms[rarest] = atoms[rarest], atoms[0]
		wants = le.AppendUint64(wants, uint64(len(atoms)))
		for _, a := range atoms {
			wants = le.AppendUint64(wants, uint64(a))
		}
	}
	return wants
}

// needs returns the atoms that anything which satisfies the terms must hold.
func (db *DB) needs(terms []term) (atoms []atom) {
	for i := 0; i < len(terms); i++ {
		switch t := &terms[i]; t.kind {
		case boundary.TermEqual:
			db.ownAtoms(t.value(), false, func(a atom) { atoms = append(atoms, a) })
		case boundary.TermWithin:
			atoms = append(atoms, t.atoms...)
		case boundary.TermEvery: // an array may be empty
			i += t.inner
		}
	}
	return atoms
}

// satisfied reports whether the sorted atoms hold all of some list of wants.
func satisfied(wants []byte, offered []atom) bool {
	if len(wants) == 0 {
		return true
	}
	for len(wants) > 0 {
		var atoms []byte
		for atoms, wants = nextWants(wants); len(atoms) > 0; atoms = atoms[8:] {
			if _, found := slices.BinarySearch(offered, atom(le.Uint64(atoms))); !found {
				break
			}
		}
		if len(atoms) == 0 {
			return true
		}
	}
	return false
}

// inPattern reports whether an offset in a value of t may lie in a parameter record.
func inPattern(t *schema.Type, offset uint32) bool {
	if t.Kind == schema.Array {
		return inPattern(t.Elem, offset%max(t.Elem.Size, 1)) || t.Open && t.Elem.Kind == schema.Record
	}
	return len(t.Fields) > 0 && t.Fields[0].Type.Kind == schema.Routine && t.Fields[0].Name == "Routine" ||
		slices.ContainsFunc(t.Fields, func(f schema.Field) bool {
			return offset-f.Offset < f.Type.Size && inPattern(f.Type, offset-f.Offset)
		})
}

// soundWants checks wants that come from a file or a snapshot.
func soundWants(wants []byte) bool {
	for len(wants) >= 16 && le.Uint64(wants) > 0 && le.Uint64(wants) < uint64(len(wants)/8) {
		_, wants = nextWants(wants)
	}
	return len(wants) == 0
}
