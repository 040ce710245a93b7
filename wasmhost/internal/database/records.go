package database

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// Objects as Lisp and Go see them.

// topType returns the type of object that has a name.
func (db *DB) topType(name string) (*schema.Type, error) {
	if t := db.schema.Lookup(name); t != nil && t.Top {
		return t, nil
	}
	return nil, fmt.Errorf("the database has no type of object %s%s", name, source.Suggest(name, func(yield func(string) bool) {
		for _, t := range db.schema.Types {
			if t.Top && !yield(t.Name) {
				return
			}
		}
	}))
}

// Read calls visit for each object of a type in the root context, in the order of retrieval.
// Pointers are followed, and a cycle is an error. An object may take only about so many bytes.
func (db *DB) Read(typeName string, bytes int64, visit func(serial uint64, v wire.Value) error) error {
	t, err := db.topType(typeName)
	if err != nil {
		return err
	}
	e := exporter{db: db, to: forGo, most: int(min(bytes/4, math.MaxInt))}
	return db.each(contexts.Root, t, nil, func(id ID, value []byte) error {
		var v wire.Value
		e.out = e.out[:0]
		err := e.tree(db.topOf(value))
		if err == nil {
			v, err = wire.DecodeWithin(e.out, bytes)
		}
		if errors.Is(err, errTooLarge) || errors.Is(err, wire.ErrTooLarge) {
			err = ErrNoRoom
		}
		if err != nil {
			return fmt.Errorf("object %d: %w", id.Serial(), err)
		}
		return visit(id.Serial(), v)
	})
}

// lookup returns a function from serial numbers to pointers. It sets *missing
// to one that no object has.
func (db *DB) lookup(missing *uint64) func(uint64) ID {
	var ids map[uint64]ID
	return func(serial uint64) ID {
		if serial == 0 {
			return 0
		}
		if ids == nil {
			ids = map[uint64]ID{}
			for slot := range db.objects.Len() {
				ids[db.objects.At(slot).id.Serial()] = db.objects.At(slot).id
				db.spend(16)
			}
		}
		if ids[serial] == 0 {
			*missing = serial
		}
		return ids[serial]
	}
}

// Write stores count values of a type in the root context, or after an error
// none, and returns their serial numbers. fits says whether it may grow by so many bytes.
func (db *DB) Write(typeName string, count int, item func(i int) (wire.Value, error), fits func(bytes int64) bool) ([]uint64, error) {
	t, err := db.topType(typeName)
	if err != nil {
		return nil, err
	}
	var missing uint64
	m, before, bytes := importer{db: db, pointer: db.lookup(&missing)}, db.serial, db.bytes
	ids := make([]ID, 0, count)
	for i := 0; i < count && err == nil; i++ {
		var v wire.Value
		var id ID
		if v, err = item(i); err == nil {
			id, err = db.write(&m, t, v)
		}
		switch {
		case err != nil:
			err = fmt.Errorf("item %d: %w", i, err)
		case missing != 0:
			err = fmt.Errorf("item %d: the database has no object %d", i, missing)
		case !fits(db.bytes - bytes):
			err = ErrNoRoom
		}
		ids = append(ids, id)
	}
	serials := make([]uint64, len(ids))
	for i, id := range ids {
		if o, gone := db.object(id); err != nil && gone == nil && id.Serial() > before {
			db.discard(db.objects.At(o).root)
		}
		serials[i] = id.Serial()
	}
	if err != nil {
		return nil, err
	}
	return serials, nil
}

func (db *DB) write(m *importer, t *schema.Type, v wire.Value) (ID, error) {
	if t.Kind == schema.Fact {
		id, _, err := db.assert(contexts.Root, wire.Append(nil, AsLisp(v)))
		return id, err
	}
	value, err := m.object(t, &v)
	if err == nil {
		value, err = db.admit(value, nil)
	}
	if err != nil {
		return 0, err
	}
	return db.store(contexts.Root, value), nil
}

// AsLisp makes lists of arrays and property lists of records, as Lisp itself would send them.
func AsLisp(v wire.Value) wire.Value {
	switch v.Kind {
	case wire.False:
		v.Kind = wire.Nil
	case wire.Array, wire.Map, wire.List:
		if v.Kind, v.Note = wire.List, 0; len(v.Items) == 0 {
			v.Kind = wire.Nil
		}
	default:
	}
	for i := range v.Items {
		v.Items[i] = AsLisp(v.Items[i])
	}
	return v
}

func appendTerm(query []byte, kind uint8, argument uint32, body []byte) []byte {
	query = le.AppendUint32(le.AppendUint32(query, uint32(kind)|argument<<8), uint32(len(body)))
	return append(append(query, body...), make([]byte, -len(body)&7)...)
}

// records answers (type field value …) with the property lists of the records that match.
func (db *DB) records(c contexts.Context, question wire.Value) ([][]byte, error) {
	request := question.Items
	if len(request)%2 == 0 {
		return nil, errors.New("RECORDS takes a type, and then fields each with a value")
	}
	var answer batches
	t, err := db.topType(request[0].Text)
	switch {
	case len(db.types) == 1: // nothing has been stored yet
		return answer.all(), nil
	case err != nil:
		return nil, err
	}
	var query []byte
	others := map[int][]byte{} // by field, the values that are compared as Lisp would see them
	for pair := range slices.Chunk(request[1:], 2) {
		i := slices.IndexFunc(t.Fields, func(f schema.Field) bool { return fields.Key(f.Name) == fields.Key(pair[0].Text) })
		if i < 0 {
			return nil, fmt.Errorf("the type %s has no field %s%s", t.Name, pair[0].Text, suggestField(t, pair[0].Text))
		}
		var missing uint64
		f := t.Fields[i]
		m := importer{db: db, pointer: db.lookup(&missing)}
		if db.spend(int64(len(t.Fields))); simple(f.Type) {
			m.value = make([]byte, f.Type.Size)
			db.held += int64(f.Type.Size)
			db.spend(int64(f.Type.Size / 8))
		}
		switch {
		case !simple(f.Type) || pair[1].Kind == wire.Nil || pair[1].Kind == wire.String && pair[1].Text == "":
			others[i] = wire.Append(nil, pair[1])
		case m.fill(f.Type, 0, &pair[1]) != nil || missing != 0:
			return answer.all(), nil // no record can hold such a value
		case f.Type.IsString():
			query = appendTerm(query, boundary.TermField, uint32(i), appendTerm(nil, boundary.TermEqual, 0, []byte(pair[1].Text)))
		default:
			query = appendTerm(query, boundary.TermField, uint32(i), appendTerm(nil, boundary.TermEqual, 0, m.value))
		}
	}
	compared := slices.Sorted(maps.Keys(others))
	e := exporter{db: db, to: forLisp}
	err = db.each(c, t, query, func(_ ID, value []byte) error {
		e.out, e.besides = answer.room(), answer.bytes
		record, start := db.topOf(value), len(e.out)
		for _, i := range compared {
			if !record.active(i) {
				return nil
			}
			err := e.tree(record.field(i))
			same := bytes.Equal(e.out[start:], others[i])
			if e.out = e.out[:start]; err != nil || !same {
				return err
			}
		}
		err := e.tree(record)
		answer.add(e.out)
		return err
	})
	return answer.all(), err
}

func suggestField(t *schema.Type, name string) string {
	return source.Suggest(name, func(yield func(string) bool) {
		for _, f := range t.Fields {
			if !yield(f.Name) {
				return
			}
		}
	})
}
