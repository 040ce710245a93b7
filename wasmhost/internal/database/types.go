package database

import (
	"slices"

	"github.com/telos/telos/internal/schema"
)

// A typeInfo is what is worked out once about a type. Forks share it.
type typeInfo struct {
	*schema.Type
	linked    bool             // it holds a pointer, a binding or a process
	text      bool             // it is the contents of a String
	indexes   bool             // it holds a field that is marked Index or Sequencer
	sequencer int              // its field that is one, or -1
	names     map[int64]uint64 // the hashes of its constants' or routines' names
	except    [][]atom         // for each field
}

func (db *DB) prepare() {
	db.types = make([]typeInfo, len(db.schema.Types))
	for _, t := range db.schema.Types {
		db.describe(t)
	}
	for _, t := range db.schema.Types {
		if t.IsString() {
			db.types[t.Contents().ID].text = true
		}
	}
}

func (db *DB) describe(t *schema.Type) *typeInfo {
	info := &db.types[t.ID]
	if info.Type != nil {
		return info
	}
	*info = typeInfo{Type: t, sequencer: slices.IndexFunc(t.Fields, func(f schema.Field) bool { return f.Sequencer })}
	info.linked = t.Kind == schema.Pointer || t.Kind == schema.Bound || t.Kind == schema.Process
	if t.Kind == schema.Array {
		info.linked, info.indexes = db.describe(t.Elem).linked, db.describe(t.Elem).indexes
	}
	if len(t.Names)+len(t.Routines) > 0 {
		info.names = map[int64]uint64{}
		for i, name := range t.Names {
			info.names[int64(i)] = hashName(name)
		}
		for _, r := range t.Routines {
			info.names[int64(r.Bits)] = hashName(r.Name)
		}
	}
	for _, f := range t.Fields {
		inner := db.describe(f.Type)
		info.linked = info.linked || inner.linked
		info.indexes = info.indexes || inner.indexes || f.Index || f.Sequencer
		var except []atom
		for _, bits := range f.Except {
			except = append(except, db.atomOfBits(f.Type, bits))
		}
		info.except = append(info.except, except)
	}
	return info
}

// A column is where a simple value lies in a part, but for array indexes, and
// whether values there are indexed.
type column struct {
	hash    uint64
	reached bool // every pointer on the way from the top object is indexed
	indexed bool // a field on the way from the part's start is
	except  []atom
}

func topColumn(t *schema.Type) column { return column{hash: uint64(t.ID), reached: true} }

func (db *DB) fieldColumn(c column, record *schema.Type, i int) column {
	f := &record.Fields[i]
	return column{mix(c.hash, uint64(i)), c.reached, c.indexed || f.Index || f.Sequencer, db.types[record.ID].except[i]}
}

// follow returns the column of a part that a pointer in c leads to.
func (c column) follow(target *schema.Type) column {
	return column{hash: ^uint64(target.ID), reached: c.reached && c.indexed, indexed: target.Kind != schema.Record}
}

// key returns the key under which objects with a in column c are listed, if they are.
func (c column) key(a atom) (key uint32, ok bool) {
	return keyOf(c.hash, uint64(a>>classBits)), c.reached && c.indexed && !slices.Contains(c.except, a)
}

// Keys may collide, which costs only time: every candidate is tested. A snapshot
// holds those of the searches under way, so they are part of its format.
func keyOf(x, y uint64) uint32 { return uint32(near(x, y)) }
