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
	columns   []int            // its simple indexed fields, each of which has an index of its own
	keyed     []column         // for each of columns, how its keys are made
	indexOf   []uint32         // for each field, the number of that index in a table, or 0
	nested    bool             // it holds other indexed values too
	lengthy   bool             // some column's values may be long
}

// prepare describes the schema's types, and gives tables to those that are new.
func (db *DB) prepare() {
	db.types = make([]typeInfo, len(db.schema.Types))
	for i, t := range db.schema.Types {
		if info := db.describe(t); i == len(db.tables) {
			db.tables = append(db.tables, db.newTable(info))
		} else if t.Top && db.tables[i].indexes == nil {
			db.tables[i] = db.newTable(info)
		}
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
		info.nested = info.indexes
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
	info.indexOf = make([]uint32, len(t.Fields))
	for i, f := range t.Fields {
		if (f.Index || f.Sequencer) && simple(f.Type) {
			info.columns, info.indexOf[i] = append(info.columns, i), uint32(1+len(info.columns))
			info.lengthy = info.lengthy || f.Type.Size > 8 || f.Type.Dynamic
		} else {
			info.nested = info.nested || f.Index || db.describe(f.Type).indexes
		}
		inner := db.describe(f.Type)
		info.linked = info.linked || inner.linked
		info.indexes = info.indexes || inner.indexes || f.Index || f.Sequencer
		var except []atom
		for _, bits := range f.Except {
			except = append(except, db.atomOfBits(f.Type, bits))
		}
		info.except = append(info.except, except)
	}
	for _, i := range info.columns {
		info.keyed = append(info.keyed, db.fieldColumn(topColumn(t), t, i))
	}
	return info
}

// A column is where a simple value lies in a part, but for array indexes, and
// whether values there are indexed.
type column struct {
	hash    uint64
	reached bool // every pointer on the way from the top object is indexed
	indexed bool // a field on the way from the part's start is
	top     bool // it is the top object itself
	index   uint32
	except  []atom
}

func topColumn(t *schema.Type) column { return column{hash: uint64(t.ID), reached: true, top: true} }

func (db *DB) fieldColumn(c column, record *schema.Type, i int) column {
	f := &record.Fields[i]
	inner := column{hash: mix(c.hash, uint64(i)), reached: c.reached, indexed: c.indexed || f.Index || f.Sequencer, except: db.types[record.ID].except[i]}
	if c.top {
		inner.index = db.types[record.ID].indexOf[i]
	}
	return inner
}

// follow returns the column of a part that a pointer in c leads to.
func (c column) follow(target *schema.Type) column {
	return column{hash: ^uint64(target.ID), reached: c.reached && c.indexed, indexed: target.Kind != schema.Record}
}

// key returns the key under which objects with a in column c are listed, if they are.
func (c *column) key(a atom) (key listKey, ok bool) {
	return listKey{c.index, keyOf(c.hash, uint64(a>>classBits))}, c.reached && c.indexed && !slices.Contains(c.except, a)
}

// Keys may collide, which costs only time: every candidate is tested. A snapshot
// holds those of the searches under way, so they are part of its format.
func keyOf(x, y uint64) uint32 { return uint32(near(x, y)) }

// amend has add give more types to a copy of the schema, which forks may share, and takes that up.
func (db *DB) amend(add func(*schema.Schema) error) error {
	amended, err := schema.Decode(db.schema.Encode())
	if err == nil {
		err = add(amended)
	}
	if err == nil {
		db.schema = amended
		db.prepare()
	}
	return err
}
