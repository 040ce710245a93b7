// Package database is the associative database and its contexts, as a service
// of the host. It never calls the guest: a search gives candidates, and a change
// gives its conflicts, and the guest runs matchroutines and handlers.
//
// An object has a version for each context that gave it a value. All tables are
// paged, so a fork copies only what it changes. Work and memory are counted by
// formula, the same on every engine and after a snapshot.
package database

import (
	"errors"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// An ID is a DB-> pointer: an object's serial number above its slot. Serial
// numbers rise, and are never used again.
type ID uint64

const slotBits = boundary.SerialShift

// Serial returns the number by which the object is known outside the machine.
func (id ID) Serial() uint64 { return uint64(id) >> slotBits }

func (id ID) slot() uint32 { return uint32(id) & (1<<slotBits - 1) }

type object struct {
	id       ID // 0 in a free slot
	typ      uint32
	root     uint32 // its version in the root context, or 0
	branches uint32 // the list of its other versions' marks, or 0
	dirty    bool   // the slot is in DB.dirty
	filed    bool   // the file has the object
}

type version struct {
	value          []byte // nil in a tombstone
	object         uint32 // 0 in a free slot
	layer          uint32
	previous, next uint32 // in the layer
	outer          uint32 // the object's nearest version above this one, unless that is the root's
	shape          uint32 // the same in versions whose parts lie alike
	owner          uint32 // the epoch that may change value in place
	generation     uint16
}

// A layer is the versions of one context. It is apart from the context so that
// a dropped context can hand it to its child whole.
type layer struct {
	context      contexts.Context
	first, count uint32
}

const rootLayer = 1

// What things are accounted as, in bytes.
const (
	objectSize  = 24 + 4     // with its place among the dirty
	versionSize = 56 + 4 + 8 // with its place in the log, and the allocator's rounding
	layerSize   = 16
	keySize     = 20
	listSize    = 52
	itemSize    = 12
)

// A DB is a database with its context tree.
type DB struct {
	schema *schema.Schema
	types  []typeInfo
	tree   *contexts.Tree

	objects  paged.Pool[object]
	versions paged.Pool[version]
	lists    paged.Pool[ordered]
	layers   paged.Pool[layer]
	layerOf  paged.Vector[uint32] // by context; 0 until it has a version
	tables   []*table             // by type

	serial  uint64               // the last given
	shapes  uint32               // likewise
	dirty   paged.Vector[uint32] // objects whose value in the root may not be the file's
	deleted paged.Vector[uint64] // serial numbers that only the file still has
	epoch   uint32               // rises at each fork, on both sides

	pace
	bytes    int64 // accounted
	patience int64 // the most work in one step of a search

	keys   []uint32 // scratch
	warmth uint32   // takes what is read only to bring it into the cache
	finder Search   // scratch
}

// New returns an empty database for values of the given types.
func New(s *schema.Schema) *DB {
	db := &DB{schema: s, tree: contexts.New(), epoch: 1, patience: maxWork}
	db.prepare()
	db.layer(contexts.Root)
	return db
}

// Fork returns an independent copy. It first builds the indexes of records, which
// each fork would otherwise have to build for itself.
func (db *DB) Fork() *DB {
	for typ, t := range db.tables {
		for n := 1; typ != boundary.FactType && t.versions > 0 && n < len(t.indexes); n++ {
			db.builtIndex(uint32(typ), n)
		}
		if t = db.tables[typ]; t.owner == db.epoch && t.shared == nil && t.versions > 0 {
			t.shared = &sharedOrders{}
		}
	}
	db.epoch++
	db.crowded = nil
	c := *db
	c.tree, c.objects, c.versions, c.lists = db.tree.Fork(), db.objects.Fork(), db.versions.Fork(), db.lists.Fork()
	c.layers, c.layerOf, c.dirty, c.deleted = db.layers.Fork(), db.layerOf.Fork(), db.dirty.Fork(), db.deleted.Fork()
	c.tables, c.keys, c.finder, c.pace = slices.Clone(db.tables), nil, Search{}, pace{}
	return &c
}

// Schema returns the types of the values.
func (db *DB) Schema() *schema.Schema { return db.schema }

// Tree returns the context tree, to be read.
func (db *DB) Tree() *contexts.Tree { return db.tree }

var (
	errNil       = errors.New("the database pointer is Nil")
	errDeleted   = errors.New("the database object has been deleted")
	errUndefined = errors.New("the database object is undefined in this context")
	errStale     = errors.New("the component pointer is invalid: its object's value has been replaced or removed")
	errFull      = errors.New("the database has too many objects")
)

// object returns the slot of the object that id names.
func (db *DB) object(id ID) (uint32, error) {
	switch {
	case id == 0:
		return 0, errNil
	case id.slot() >= db.objects.Len() || db.objects.At(id.slot()).id != id:
		return 0, errDeleted
	}
	return id.slot(), nil
}

func (db *DB) idOf(v uint32) ID { return db.objects.At(db.versions.At(v).object).id }

// valueIn returns the version that is an object's value in a context.
func (db *DB) valueIn(id ID, c contexts.Context) (uint32, error) {
	o, err := db.object(id)
	if err != nil {
		return 0, err
	}
	if v := db.visible(o, c); v != 0 && db.versions.At(v).value != nil {
		return v, nil
	}
	return 0, errUndefined
}

func (db *DB) full() bool {
	return db.versions.Len() >= 1<<slotBits && db.versions.Free.Len() == 0 ||
		db.objects.Len() >= 1<<slotBits && db.objects.Free.Len() == 0 || db.serial >= 1<<(63-slotBits)-1
}

func (db *DB) newObject(serial uint64, typ uint32) uint32 {
	slot := db.objects.New()
	o := db.objects.Edit(slot)
	*o = object{id: ID(serial<<slotBits) | ID(slot), typ: typ, dirty: o.dirty}
	db.bytes += objectSize
	return slot
}

// newVersion returns a version that is in no context yet, and owns value.
func (db *DB) newVersion(o uint32, value []byte) uint32 {
	slot := db.versions.New()
	v := db.versions.Edit(slot)
	db.shapes++
	*v = version{value: value, object: o, shape: db.shapes, owner: db.epoch, generation: v.generation}
	db.bytes += versionSize + int64(len(value))
	db.work += 16 + int64(len(value)/32)
	return slot
}

// free disposes of a version that is in no context.
func (db *DB) free(slot uint32) {
	v := db.versions.Edit(slot)
	db.bytes -= versionSize + int64(len(v.value))
	db.work += 8
	if *v = (version{generation: v.generation + 1}); v.generation < 1<<generationBits { // else the slot retires
		db.versions.Recycle(slot)
	}
}

// reap removes an object if it has no version left.
func (db *DB) reap(slot uint32) {
	if o := db.objects.At(slot); o.id == 0 || o.root != 0 || o.branches != 0 {
		return
	}
	o := db.objects.Edit(slot)
	if o.filed {
		db.deleted.Push(o.id.Serial())
	}
	*o = object{dirty: o.dirty}
	db.objects.Recycle(slot)
	db.bytes -= objectSize
}

// soil notes that an object's value in the root has changed.
func (db *DB) soil(slot uint32) {
	if !db.objects.At(slot).dirty {
		db.objects.Edit(slot).dirty = true
		db.dirty.Push(slot)
	}
}
