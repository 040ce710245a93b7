package database

import (
	"errors"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A String or an Array Of T keeps its elements in a part of its own, so to change
// one is to change the parts of a value.

// setString makes the String of type t at an offset lead to a new part that holds text.
func setString[T string | []byte](value []byte, t *schema.Type, at uint32, text T) []byte {
	if len(text) == 0 {
		return value
	}
	var padding [8]byte
	value = le.AppendUint32(le.AppendUint32(value, t.Contents().ID), uint32(boundsSize+len(text)))
	le.PutUint32(value[at:], uint32(len(value)))
	value = le.AppendUint64(le.AppendUint64(value, 1), uint64(len(text)))
	return append(append(value, text...), padding[:-len(text)&7]...)
}

var errChangeTooLarge = errors.New("the change would make the value too large to store")

// changeParts is change for a component that is given as a whole value. If that
// holds only Strings, the other parts stay where they are. If it holds an Array
// Of T the value is replaced, which makes component pointers into it invalid.
func (db *DB) changeParts(a address, c contexts.Context, place int64, data []byte) ([]byte, error) {
	v, err := db.changed(a, c)
	if err == nil {
		err = db.storable(data)
	}
	if err != nil {
		return nil, err
	}
	fresh := db.part(data, top)
	target, err := db.locate(address{v, a.at}, place, fresh.size())
	if err != nil {
		return nil, err
	}
	if len(target.value)+len(data) >= boundary.MaxValue {
		return nil, errChangeTooLarge
	}
	old := db.withoutWants(target.value)
	wants := target.value[len(old):]
	if len(wants) > 0 && (a.at != top || inPattern(target.typ, uint32(place))) {
		wants = appendWants(nil, nil)
	}
	target.value, target.typ = slices.Concat(old, data), fresh.typ
	onlyStrings := db.graft(target, uint32(len(old)))
	db.work += int64(len(target.value) / 16)
	if !onlyStrings {
		return db.replace(db.idOf(v), c, slices.Concat(db.closure(nil, db.topOf(target.value), true), wants))
	}
	return db.edit(v, c, true, func([]byte) []byte { return slices.Concat(db.packStrings(target.value), wants) }), nil
}

// graft makes target the top object of a value that has been appended to its own
// at start. It reports whether all the links in that are Strings.
func (db *DB) graft(target component, start uint32) (onlyStrings bool) {
	onlyStrings = true
	for at := start + top; at <= uint32(len(target.value)); at = after(target.value, at) {
		db.links(db.part(target.value, at), func(link component) {
			onlyStrings = onlyStrings && link.typ.IsString()
			if link.inside() {
				le.PutUint32(link.value[link.at:], link.word()+start)
			}
		})
	}
	source := db.part(target.value, start+top).bytes()
	copy(target.value[target.at:], source)
	return onlyStrings
}

// packStrings drops the unused text that follows a value's last other part. It overwrites the value.
func (db *DB) packStrings(value []byte) []byte {
	var end uint32
	var texts []component
	db.parts(value, func(part component) {
		if !db.types[part.typ.ID].text {
			end = max(end, after(value, part.at)-top)
		}
		db.links(part, func(link component) {
			if link.typ.IsString() {
				texts = append(texts, link)
			}
		})
	})
	packed := slices.Clone(value[:end])
	for _, s := range texts {
		if s.word() > end {
			packed = setString(packed, s.typ, s.at, s.text())
		}
	}
	return packed
}
