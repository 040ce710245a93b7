package database

import (
	"iter"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// A table is the indexes of one type of object. It lists each version under
// everyKey and its own keys, in rising order of rank, so a search reads backwards.
type table struct {
	// The root's versions are kept apart, so that other contexts cost it nothing.
	tiers    [2]keyTable // to a version, or to many|a list
	versions uint32
	wholes   bool // its facts are listed as wholes
	// Each object whose value changes in any context is logged, for searches
	// under way. One that finds the log trimmed starts again.
	log     paged.Vector[uint32]
	trimmed uint64
}

const (
	rootTier = iota
	branchTier

	everyKey = 0
	many     = 1 << 31
)

func (t *table) changes() uint64 { return t.trimmed + uint64(t.log.Len()) }

func (t *table) touch(object uint32) {
	if t.log.Len() > 1024+t.versions {
		t.log, t.trimmed = paged.Vector[uint32]{}, t.changes()
	}
	t.log.Push(object)
}

// listed returns how many versions an entry of a keyTable stands for.
func (db *DB) listed(entry uint32) uint32 {
	if entry&many != 0 {
		return db.lists.At(entry &^ many).count
	}
	return min(entry, 1)
}

// listedUnder yields the versions that an entry stands for, highest first.
func (db *DB) listedUnder(entry uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		if entry&many == 0 {
			_ = entry != 0 && yield(entry)
			return
		}
		list := *db.lists.At(entry &^ many)
		for s := list.end(); list.back(&s); {
			if !yield(uint32(list.at(s))) {
				return
			}
		}
	}
}

// index lists version v, or takes it off its lists.
func (db *DB) index(v uint32, add bool) {
	version := db.versions.At(v)
	t := &db.tables[db.objects.At(version.object).typ]
	t.touch(version.object)
	if version.value == nil {
		return
	}
	tier, r := &t.tiers[branchTier], db.rankOf(v)
	if version.layer == rootLayer {
		tier = &t.tiers[rootTier]
	}
	edit, sign := (*DB).unlist, int64(-1)
	if add {
		edit, sign = (*DB).list, 1
	}
	keys := db.keysOf(version.value)
	tier.warm(keys)
	for _, key := range keys {
		db.bytes += sign * edit(db, tier, key, r, v)
	}
	db.work += 12 * int64(len(keys))
	t.versions += uint32(sign)
	if t == &db.tables[boundary.FactType] {
		db.bytes, db.work = db.bytes+sign*keySize, db.work+12
		if t.wholes {
			edit(db, tier, wholeKey(db.fact(v)), r, v)
		}
	}
}

// list puts v, of rank r, under a key, and returns the bytes that this takes.
func (db *DB) list(tier *keyTable, key uint32, r rank, v uint32) (size int64) {
	entry := tier.claim(key)
	if *entry == 0 {
		*entry = v
		return keySize
	}
	if *entry&many == 0 {
		only := itemOf(db.rankOf(*entry), *entry)
		*entry = many | db.lists.New()
		*db.lists.Edit(*entry &^ many) = ordered{owner: db.epoch, count: 1, items: append(make([]uint64, 0, 2), only)}
		size = listSize
	}
	list := db.lists.Edit(*entry &^ many)
	list.insert(list.seek(func(item uint64) bool { return db.below(item, r, v) }), itemOf(r, v), db.epoch)
	return size + itemSize
}

// unlist undoes list, and returns the bytes that this frees.
func (db *DB) unlist(tier *keyTable, key uint32, r rank, v uint32) (size int64) {
	entry := tier.get(key)
	if entry&many == 0 {
		tier.delete(key)
		return keySize
	}
	list := db.lists.Edit(entry &^ many)
	list.remove(list.seek(func(item uint64) bool { return db.below(item, r, v) }), db.epoch)
	if list.count == 1 {
		*tier.claim(key), *list = uint32(list.at(spot{})), ordered{}
		db.lists.Recycle(entry &^ many)
		size = listSize
	}
	return size + itemSize
}

// keysOf returns the distinct keys of a value, good until the next call.
func (db *DB) keysOf(value []byte) []uint32 {
	db.keys = append(db.keys[:0], everyKey)
	c := db.topOf(value)
	if c.typ.Kind == schema.Fact {
		db.keys = appendElementKeys(db.keys, c.bytes())
	} else if db.types[c.typ.ID].indexes {
		var w indexWalk
		db.addKeys(&w, c, topColumn(c.typ))
		for i := 0; i < len(w.queue); i++ { //nolint:intrange // it grows meanwhile
			part := db.part(value, w.queue[i])
			db.addKeys(&w, part, column{reached: true, indexed: true}.follow(part.typ))
		}
	}
	if c.typ.Triggers {
		db.keys = appendWantKeys(db.keys, wantsOf(value))
	}
	slices.Sort(db.keys)
	return slices.Compact(db.keys)
}

// An indexWalk holds the parts that indexed pointers lead to.
type indexWalk struct {
	queue []uint32
	seen  map[uint32]bool
}

func (db *DB) addKeys(w *indexWalk, c component, at column) {
	switch {
	case !at.indexed && !db.types[c.typ.ID].indexes:
	case c.typ.Kind == schema.Record:
		for i := range c.typ.Fields {
			if c.active(i) {
				db.addKeys(w, c.field(i), db.fieldColumn(at, c.typ, i))
			}
		}
	case simple(c.typ):
		if key, ok := at.key(db.atomOf(c)); ok {
			db.keys = append(db.keys, key)
		}
	case c.typ.Kind == schema.Array:
		for e, n := c.elements(); n > 0; e, n = e.next(), n-1 {
			db.work++
			db.addKeys(w, e, at)
		}
	case c.typ.Kind == schema.Pointer && c.inside() && !w.seen[c.word()]:
		if w.seen == nil {
			w.seen = map[uint32]bool{}
		}
		w.seen[c.word()], w.queue = true, append(w.queue, c.word())
	}
}

// bearsOnIndex reports whether the bytes from..to of a value of type t may
// decide a key or a rank.
func (db *DB) bearsOnIndex(t *schema.Type, from, to uint32) bool {
	for i := range t.Fields {
		if f := &t.Fields[i]; len(f.Labels) > 0 || from < f.Offset+f.Type.Size && f.Offset < to &&
			(f.Index || f.Sequencer || db.types[f.Type.ID].indexes) {
			return true
		}
	}
	return t.Kind != schema.Record && db.types[t.ID].indexes
}
