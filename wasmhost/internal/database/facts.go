package database

import (
	"bytes"
	"errors"
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A fact is a list, held as a message. It is listed under each element with its
// position. The index of wholes serves to find a fact whose every element is common.
const (
	listHead = 5
	common   = 8 // the most candidates that are tested in place of using the whole
)

// datumSize returns the bytes of the datum that starts a message, or 0 if it
// is cut short or holds anything but lists, symbols, numbers and strings.
func datumSize(message []byte) int {
	at := int64(0)
	for pending := int64(1); pending > 0; pending-- {
		if at >= int64(len(message)) {
			return 0
		}
		switch tag := message[at]; tag {
		case boundary.TagNil, boundary.TagTrue:
			at++
		case boundary.TagInt, boundary.TagFloat:
			at += 9
		case boundary.TagBig, boundary.TagString, boundary.TagSymbol, boundary.TagList, boundary.TagDotted:
			if at += listHead; at > int64(len(message)) {
				return 0
			}
			switch n := int64(le.Uint32(message[at-4:])); {
			case tag == boundary.TagDotted && n < 2, tag == boundary.TagBig && n == 0:
				return 0
			case tag == boundary.TagList || tag == boundary.TagDotted:
				pending += n
			default:
				at += n
			}
		default:
			return 0
		}
	}
	if at > int64(len(message)) {
		return 0
	}
	return int(at)
}

func isFact(message []byte) bool {
	return len(message) > listHead && message[0] == boundary.TagList && datumSize(message) == len(message)
}

func factLength(fact []byte) uint32 { return le.Uint32(fact[1:]) }

// factElement returns element i, or nil if there is none.
func factElement(fact []byte, i uint32) []byte {
	for fact = fact[listHead:]; i > 0 && len(fact) > 0; i-- {
		fact = fact[datumSize(fact):]
	}
	return fact[:datumSize(fact)]
}

func wholeKey(fact []byte) listKey { return listKey{wholeIndex, keyOf(1<<41, hashBytes(fact))} }

func elementKey(i uint32, element []byte) uint32 {
	if len(element) == 9 && element[0] == boundary.TagInt {
		return keyOf(uint64(i), le.Uint64(element[1:]))
	}
	return keyOf(uint64(i), hashBytes(element))
}

func appendElementKeys(keys []uint32, fact []byte) []uint32 {
	for i, rest := uint32(0), fact[listHead:]; len(rest) > 0; i++ {
		size := datumSize(rest)
		keys, rest = append(keys, elementKey(i, rest[:size])), rest[size:]
	}
	return keys
}

// rarestKey returns a key of a fact under which few are listed, and how many are.
func (db *DB) rarestKey(fact []byte, branches bool) (key listKey, n uint32) {
	db.keys = appendElementKeys(db.keys[:0], fact)
	db.work += 4*int64(len(db.keys)) + int64(len(fact)/8)
	db.tables[boundary.FactType].indexes[mainIndex].tiers[rootTier].warm(db.keys)
	for _, element := range db.keys {
		key = listKey{mainIndex, element}
		if n = db.candidates(boundary.FactType, key, branches); n <= common {
			return key, n
		}
	}
	key = wholeKey(fact)
	return key, db.candidates(boundary.FactType, key, branches)
}

func (db *DB) fact(v uint32) []byte { return db.topOf(db.versions.At(v).value).bytes() }

var errNoFact = errors.New("a fact is a list of symbols, numbers, strings and lists")

func (db *DB) factValue(fact []byte) ([]byte, error) {
	switch {
	case !isFact(fact):
		return nil, errNoFact
	case len(fact) >= boundary.MaxValue-2*top:
		return nil, errors.New("the fact is too large to store")
	case db.full():
		return nil, errFull
	}
	value := make([]byte, top+padded(uint32(len(fact))))
	le.PutUint32(value, boundary.FactType)
	le.PutUint32(value[4:], uint32(len(fact)))
	copy(value[top:], fact)
	return value, nil
}

// assert stores a fact in c unless c has it, and returns its object and whether it is new.
func (db *DB) assert(c contexts.Context, fact []byte) (ID, bool, error) {
	value, err := db.factValue(fact)
	if err != nil {
		return 0, false, err
	}
	if id := db.factIn(c, fact); id != 0 {
		return id, false, nil
	}
	db.eraseBelow(c, fact) // descendants now inherit it, and must not have it twice
	return db.store(c, value), true, nil
}

// factIn returns the object that is a fact in c, or 0.
func (db *DB) factIn(c contexts.Context, fact []byte) ID {
	if _, n := db.rarestKey(fact, c != contexts.Root); n == 0 {
		return 0
	}
	s := &db.finder
	s.typ, s.terms = db.types[boundary.FactType].Type, append(s.terms[:0], term{kind: boundary.TermEqual, body: fact})
	var found ID
	db.glance(c, math.MaxInt64, true, func(v uint32) bool {
		found = db.idOf(v)
		return false
	})
	return found
}

// allFacts adds to a message a list of the facts that satisfy a query, or
// returns nil if that takes too long.
func (db *DB) allFacts(message []byte, c contexts.Context, query []byte) []byte {
	message = append(message, boundary.TagList, 0, 0, 0, 0)
	db.pose(&db.finder, db.types[boundary.FactType].Type, query)
	if !db.glance(c, db.work+db.patience, false, func(v uint32) bool {
		fact := db.fact(v)
		message = append(message, fact...)
		le.PutUint32(message[1:], factLength(message)+1)
		db.work += int64(len(fact) / 16)
		return true
	}) {
		return nil
	}
	return message
}

// erase removes a fact that c has, there and below.
func (db *DB) erase(id ID, c contexts.Context) error {
	v, err := db.valueIn(id, c)
	switch {
	case err != nil:
		return err
	case db.objects.At(id.slot()).typ != boundary.FactType:
		return errNoFact
	case db.full():
		return errFull
	}
	fact := db.fact(v)
	if db.tree.FirstChild(c) != 0 {
		db.rarestKey(fact, true) // any chore must come before the change
	}
	db.clearBelow(id.slot(), c)
	db.settle(db.newVersion(id.slot(), nil), c)
	db.eraseBelow(c, fact)
	return nil
}

// clearBelow removes an object's tombstones in the descendants of c.
func (db *DB) clearBelow(o uint32, c contexts.Context) {
	var tombstones []uint32
	db.nearestBelow(o, c, func(v uint32) { tombstones = append(tombstones, v) })
	for _, v := range tombstones {
		db.discard(v)
	}
}

// eraseBelow removes the fact wherever a descendant of c asserted it.
func (db *DB) eraseBelow(c contexts.Context, fact []byte) {
	if db.tree.FirstChild(c) == 0 {
		return
	}
	var found []uint32
	key, _ := db.rarestKey(fact, true)
	for v := range db.listedUnder(db.entry(boundary.FactType, key, branchTier)) {
		db.work += 4 + int64(len(fact)/64)
		if home := db.contextOf(v); home != c && db.tree.Contains(c, home) && bytes.Equal(db.fact(v), fact) {
			found = append(found, v)
		}
	}
	for _, v := range found {
		db.clearBelow(db.versions.At(v).object, db.contextOf(v))
		db.discard(v)
	}
}
