package database

import (
	"math"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// glance is for a search that ends within one operation, and so need not be live.
// It calls visit for each match of db.finder's query, in order, until that returns
// false. It reports whether it got so far before db.work reached limit.
func (db *DB) glance(c contexts.Context, limit int64, first bool, visit func(v uint32) bool) bool {
	s := &db.finder
	s.keys = db.plan(s.keys[:0], s.typ, s.terms, c != contexts.Root, first)
	if len(s.keys) == 1 && !db.isRange(s.typ.ID, s.keys[0]) && (c == contexts.Root || db.entry(s.typ.ID, s.keys[0], branchTier) == 0) { // there is nothing to merge
		for v := range db.listedUnder(db.entry(s.typ.ID, s.keys[0], rootTier)) {
			// An object mostly has the slot of its first version. If so, this read overlaps the version's cache miss.
			db.warmth = db.objects.At(min(v, db.objects.Len()-1)).typ
			if db.spend(0); db.work >= limit {
				return false
			}
			if db.matches(s, v, c) && !visit(v) {
				break
			}
		}
		return true
	}
	for db.openStreams(s, c); db.work < limit; db.spend(0) {
		if id := db.next(s, c, false); id == 0 || id != unfinished && !visit(db.visible(id.slot(), c)) {
			return true
		}
	}
	return false
}

// find returns the first match, 0 or unfinished.
func (db *DB) find(c contexts.Context, t *schema.Type, query []byte) (found ID) {
	db.pose(&db.finder, t, query)
	if !db.glance(c, db.work+db.patience, true, func(v uint32) bool {
		found = db.idOf(v)
		return false
	}) {
		return unfinished
	}
	return found
}

// each calls visit for every match, in order, however long that takes.
func (db *DB) each(c contexts.Context, t *schema.Type, query []byte, visit func(ID, []byte) error) (err error) {
	db.pose(&db.finder, t, query)
	db.glance(c, math.MaxInt64, false, func(v uint32) bool {
		err = visit(db.idOf(v), db.versions.At(v).value)
		return err == nil
	})
	return err
}
