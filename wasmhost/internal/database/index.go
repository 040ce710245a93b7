package database

import (
	"iter"
	"slices"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// A table is the indexes of one type of object. Each lists versions under keys, in
// rising order of rank, so a search reads backwards.
//
// The main index lists every version under everyKey, and under the keys of its nested
// values. Each column has an index of its own, as facts have one of their wholes. Those
// are built when first needed; but they are paid for, in fuel and memory, as each
// version is stored, so no run can tell when they came.
type table struct {
	owner    uint32 // the epoch that may change it
	indexes  []index
	orders   []order
	shared   *sharedOrders // since it was last forked, unless it has changed
	versions uint32
	// Each object whose value changes in any context is logged, for searches
	// under way. One that finds the log trimmed starts again.
	log     paged.Vector[uint32]
	trimmed uint64
}

type index struct {
	// The root's versions are kept apart, so that other contexts cost it nothing.
	tiers [2]keyTable // to a version, or to many|a list
	built bool
}

// A listKey names the versions that one of a table's indexes has under a key.
type listKey struct{ index, key uint32 }

const (
	rootTier = iota
	branchTier

	mainIndex  = 0
	wholeIndex = 1 // of facts
	everyKey   = 0
	many       = 1 << 31
)

func (db *DB) newTable(info *typeInfo) *table {
	t := &table{owner: db.epoch}
	if info.Top {
		t.indexes = make([]index, 1+len(info.columns)+int(truth(info.Kind == schema.Fact)))
		t.indexes[mainIndex].built = true
	}
	return t
}

// editTable returns a type's table, to be changed.
func (db *DB) editTable(typ uint32) *table {
	t := db.tables[typ]
	if t.owner == db.epoch {
		return t
	}
	own := *t
	own.owner, own.log, own.indexes, own.orders = db.epoch, t.log.Copy(), slices.Clone(t.indexes), slices.Clone(t.orders)
	for i := range own.indexes {
		for j := range own.indexes[i].tiers {
			own.indexes[i].tiers[j].slots = t.indexes[i].tiers[j].slots.Copy()
		}
	}
	db.tables[typ] = &own
	return &own
}

func (t *table) changes() uint64 { return t.trimmed + uint64(t.log.Len()) }

func (t *table) touch(object uint32) {
	if t.log.Len() > 1024+t.versions {
		t.log, t.trimmed = paged.Vector[uint32]{}, t.changes()
	}
	t.log.Push(object)
}

// entry returns what one tier of a type's index has under a key.
func (db *DB) entry(typ uint32, k listKey, tier uint8) uint32 {
	if db.tables[typ].versions == 0 {
		return 0
	}
	return db.builtIndex(typ, int(k.index)).tiers[tier].get(k.key)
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
	typ := db.objects.At(version.object).typ
	t := db.editTable(typ)
	t.touch(version.object)
	if version.value == nil {
		return
	}
	tier, r, value := branchTier, db.rankOf(v), version.value
	if version.layer == rootLayer {
		tier = rootTier
	}
	edit, sign := (*DB).unlist, int64(-1)
	if add {
		edit, sign = (*DB).list, 1
	}
	keys, main := db.keysOf(value), &t.indexes[mainIndex].tiers[tier]
	if len(keys) > 1 {
		main.warm(keys)
	}
	for _, key := range keys {
		db.bytes += sign * edit(db, main, key, r, v)
	}
	t.versions += uint32(sign)
	others := int64(len(t.indexes) - 1)
	work := db.work + 12*(int64(len(keys))+others)
	if db.types[typ].lengthy {
		work += others * int64(len(value)/16)
	}
	for n := 1; n < len(t.indexes); n++ {
		if t.indexes[n].built {
			if key, ok := db.keyIn(n, value); ok {
				edit(db, &t.indexes[n].tiers[tier], key, r, v)
			}
		}
	}
	if t.shared != nil {
		t.unshare()
	}
	for i := range t.orders {
		db.reorder(&t.orders[i], tier, r, v, add)
	}
	db.bytes, db.work = db.bytes+sign*others*keySize, work
}

// keyIn returns the key of a value in an index other than the main one, if it has one.
func (db *DB) keyIn(n int, value []byte) (uint32, bool) {
	c := db.topOf(value)
	if c.typ.Kind == schema.Fact {
		return wholeKey(c.bytes()).key, true
	}
	info := &db.types[c.typ.ID]
	i := info.columns[n-1]
	if !c.active(i) {
		return 0, false
	}
	k, ok := info.keyed[n-1].key(db.atomOf(c.field(i)))
	return k.key, ok
}

// list puts v, of rank r, under a key, and returns the bytes that this takes.
func (db *DB) list(tier *keyTable, key uint32, r rank, v uint32) (size int64) {
	if tier.crowded() {
		db.resize(tier)
	}
	entry := tier.claim(key)
	if *entry == 0 {
		*entry = v
		return keySize
	}
	if *entry&many == 0 {
		db.startList(entry)
		size = listSize
	}
	list := db.lists.Edit(*entry &^ many)
	list.insert(list.seek(func(item uint64) bool { return db.below(item, r, v) }), itemOf(r, v), db.epoch)
	return size + itemSize
}

// startList makes a list of the one version that an entry stands for.
func (db *DB) startList(entry *uint32) {
	only := itemOf(db.rankOf(*entry), *entry)
	*entry = many | db.lists.New()
	*db.lists.Edit(*entry &^ many) = ordered{owner: db.epoch, count: 1, items: append(make([]uint64, 0, 2), only)}
}

// unlist undoes list, and returns the bytes that this frees.
func (db *DB) unlist(tier *keyTable, key uint32, r rank, v uint32) (size int64) {
	entry := tier.get(key)
	if entry&many == 0 {
		if tier.delete(key); tier.sparse() {
			db.resize(tier)
		}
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

// resize fits a key table to its count. A large one can wait for a chore.
func (db *DB) resize(tier *keyTable) {
	if db.brief && tier.canWait() {
		db.crowded = tier
		return
	}
	tier.resize(db.toil)
}

// keysOf returns the distinct keys of a value in the main index, good until the next call.
func (db *DB) keysOf(value []byte) []uint32 {
	db.keys = append(db.keys[:0], everyKey)
	c := db.topOf(value)
	if c.typ.Kind == schema.Fact {
		db.keys = appendElementKeys(db.keys, c.bytes())
	} else if db.types[c.typ.ID].nested {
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
	if len(db.keys) == 1 {
		return db.keys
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
	case !at.indexed && !db.types[c.typ.ID].indexes, at.index != mainIndex:
	case c.typ.Kind == schema.Record:
		for i := range c.typ.Fields {
			if c.active(i) {
				db.addKeys(w, c.field(i), db.fieldColumn(at, c.typ, i))
			}
		}
	case simple(c.typ):
		if key, ok := at.key(db.atomOf(c)); ok {
			db.keys = append(db.keys, key.key)
		}
	case c.typ.Kind == schema.Array:
		at.top = false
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
