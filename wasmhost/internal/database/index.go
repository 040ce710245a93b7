package database

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// A table is the indexes of one type of object. It lists each version under
// everyKey and its own keys, in rising order of rank, so a search reads backwards.
type table struct {
	// The root's versions are kept apart, so that other contexts cost it nothing.
	tiers    [2]keyTable // to a version, or to many|a list
	versions uint32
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

// A rank places an object in the order of retrieval; the highest comes first.
type rank struct {
	number uint64
	text   []byte // of a string sequencer, in which the lowest comes first
	id     ID
}

func (r rank) compare(s rank) int {
	if r.number != s.number {
		return cmp.Compare(r.number, s.number)
	}
	if c := bytes.Compare(s.text, r.text); c != 0 {
		return c
	}
	return cmp.Compare(r.id, s.id)
}

// rankOf returns a version's rank, whose text is good until the version changes.
// The top half of its number tells most ranks apart.
func (db *DB) rankOf(v uint32) rank {
	version := db.versions.At(v)
	r, c := rank{id: db.objects.At(version.object).id}, db.topOf(version.value)
	i := db.types[c.typ.ID].sequencer
	if i < 0 {
		r.number = min(r.id.Serial(), math.MaxUint32) << 32
		return r
	}
	if !c.active(i) {
		return r
	}
	switch c = c.field(i); {
	case c.typ.Kind == schema.Array:
		var start [4]byte
		r.text = c.text()
		copy(start[:], r.text)
		r.number = ^(uint64(start[0])<<56 | uint64(start[1])<<48 | uint64(start[2])<<40 | uint64(start[3])<<32)
	case c.typ.Kind == schema.Real:
		if r.number = uint64(c.bits()); r.number > 1<<63 {
			r.number = ^r.number
		} else {
			r.number |= 1 << 63
		}
	case c.typ.Size == 8:
		r.number = uint64(c.bits()) ^ 1<<63
	default:
		r.number = uint64(c.bits()-min(c.typ.Low, 0)) << 32
	}
	return r
}

// An item of a list is the top half of a rank's number above a version.
func itemOf(r rank, v uint32) uint64 { return r.number>>32<<32 | uint64(v) }

// below reports whether an item comes before version v, of rank r.
func (db *DB) below(item uint64, r rank, v uint32) bool {
	if item>>32 != r.number>>32 {
		return item>>32 < r.number>>32
	}
	if c := db.rankOf(uint32(item)).compare(r); c != 0 {
		return c < 0
	}
	return uint32(item) < v
}

// listed returns how many versions an entry of a keyTable stands for.
func (db *DB) listed(entry uint32) uint32 {
	if entry&many != 0 {
		return db.lists.At(entry &^ many).count
	}
	return min(entry, 1)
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
	keys := db.keysOf(version.value)
	tier.warm(keys)
	for _, key := range keys {
		db.work += 12
		if add {
			db.list(tier, key, r, v)
		} else {
			db.unlist(tier, key, r, v)
		}
	}
	if add {
		t.versions++
	} else {
		t.versions--
	}
}

func (db *DB) list(tier *keyTable, key uint32, r rank, v uint32) {
	entry := tier.claim(key)
	if *entry == 0 {
		*entry = v
		db.bytes += keySize
		return
	}
	if *entry&many == 0 {
		only := itemOf(db.rankOf(*entry), *entry)
		*entry = many | db.lists.New()
		*db.lists.Edit(*entry &^ many) = ordered{owner: db.epoch, count: 1, items: append(make([]uint64, 0, 2), only)}
		db.bytes += listSize
	}
	list := db.lists.Edit(*entry &^ many)
	list.insert(list.seek(func(item uint64) bool { return db.below(item, r, v) }), itemOf(r, v), db.epoch)
	db.bytes += itemSize
}

func (db *DB) unlist(tier *keyTable, key uint32, r rank, v uint32) {
	entry := tier.get(key)
	if entry&many == 0 {
		tier.delete(key)
		db.bytes -= keySize
		return
	}
	list := db.lists.Edit(entry &^ many)
	list.remove(list.seek(func(item uint64) bool { return db.below(item, r, v) }), db.epoch)
	db.bytes -= itemSize
	if list.count == 1 {
		*tier.claim(key), *list = uint32(list.at(spot{})), ordered{}
		db.lists.Recycle(entry &^ many)
		db.bytes -= listSize
	}
}

// keysOf returns the distinct keys of a value, good until the next call.
func (db *DB) keysOf(value []byte) []uint32 {
	db.keys = append(db.keys[:0], everyKey)
	c := db.topOf(value)
	if c.typ.Kind == schema.Fact {
		db.keys = appendFactKeys(db.keys, c.bytes())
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
