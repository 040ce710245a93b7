package database

import (
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A fact is a list, held as a message. It is listed under each element with
// its position, and as a whole.
const listHead = 5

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

func factKey(fact []byte) uint32                 { return keyOf(1<<41, hashBytes(fact)) }
func elementKey(i uint32, element []byte) uint32 { return keyOf(uint64(i), hashBytes(element)) }

func appendFactKeys(keys []uint32, fact []byte) []uint32 {
	keys = append(keys, factKey(fact))
	for i, rest := uint32(0), fact[listHead:]; len(rest) > 0; i++ {
		size := datumSize(rest)
		keys, rest = append(keys, elementKey(i, rest[:size])), rest[size:]
	}
	return keys
}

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
	value := appendPart(make([]byte, 0, top+padded(uint32(len(fact)))), db.types[boundary.FactType].Type, uint32(len(fact))).value
	copy(value[top:], fact)
	return value, nil
}

// assert stores a fact in c unless c has it, and returns its object and whether it is new.
func (db *DB) assert(c contexts.Context, fact []byte) (ID, bool, error) {
	value, err := db.factValue(fact)
	if err != nil {
		return 0, false, err
	}
	s, part := &db.finder, db.topOf(value)
	db.tables[boundary.FactType].tiers[rootTier].warm(db.keysOf(value))
	s.typ, s.terms = part.typ, append(s.terms[:0], term{kind: boundary.TermEqual, value: component{part.bytes(), part.typ, 0}})
	db.restart(s, c)
	if id := db.finish(s, c); id != 0 {
		return id, false, nil
	}
	db.eraseBelow(c, fact) // descendants now inherit it, and must not have it twice
	return db.store(c, value), true, nil
}

// allFacts adds to a message a list of the facts that satisfy a query, or
// returns nil if that takes too long.
func (db *DB) allFacts(message []byte, c contexts.Context, query []byte) []byte {
	message = append(message, boundary.TagList, 0, 0, 0, 0)
	db.begin(&db.finder, c, db.types[boundary.FactType].Type, query)
	for id := db.next(&db.finder, c, false); id != 0; id = db.next(&db.finder, c, false) {
		if id == unfinished || db.work+int64(len(message)/16) > db.patience {
			return nil
		}
		message = append(message, db.topOf(db.versions.At(db.visible(id.slot(), c)).value).bytes()...)
		le.PutUint32(message[1:], factLength(message)+1)
	}
	db.work += int64(len(message) / 16)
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
	fact := db.topOf(db.versions.At(v).value).bytes()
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
	db.eachListed(db.tables[boundary.FactType].tiers[branchTier].get(factKey(fact)), func(v uint32) {
		db.work += 4
		if home := db.contextOf(v); home != c && db.tree.Contains(c, home) && string(db.topOf(db.versions.At(v).value).bytes()) == string(fact) {
			found = append(found, v)
		}
	})
	for _, v := range found {
		db.clearBelow(db.versions.At(v).object, db.contextOf(v))
		db.discard(v)
	}
}

func (db *DB) eachListed(entry uint32, visit func(v uint32)) {
	if entry&many == 0 {
		if entry != 0 {
			visit(entry)
		}
		return
	}
	list := db.lists.At(entry &^ many)
	for s := list.end(); list.back(&s); {
		visit(uint32(list.at(s)))
	}
}
