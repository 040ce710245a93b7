package database

import (
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A DBC-> pointer is a version's generation and slot, and the offset of a part's body over 8.
const (
	partBits       = 24
	generationBits = 63 - slotBits - partBits
)

// An address is a part of a version, as a DB-> pointer in a context or a DBC-> pointer gives it.
type address struct{ version, at uint32 }

func (db *DB) componentPointer(a address) int64 {
	return (int64(db.versions.At(a.version).generation)<<slotBits|int64(a.version))<<partBits | int64(a.at/8)
}

// resolve takes a pointer and a context as the guest gives them.
func (db *DB) resolve(pointer, context int64) (address, error) {
	if context != boundary.Direct {
		c, err := db.context(contexts.ID(context))
		if err != nil {
			return address{}, err
		}
		v, err := db.valueIn(ID(pointer), c)
		return address{v, top}, err
	}
	a := address{uint32(pointer>>partBits) & (1<<slotBits - 1), uint32(pointer) & (1<<partBits - 1) * 8}
	switch {
	case pointer == 0:
		return a, errNil
	case a.version >= db.versions.Len() || db.versions.At(a.version).value == nil || db.componentPointer(a) != pointer:
		return a, errStale
	}
	return a, nil
}

// locate returns size bytes at a place (see ffi/boundary) in the part at a.
func (db *DB) locate(a address, place int64, size uint32) (component, error) {
	c := db.part(db.versions.At(a.version).value, a.at)
	if want := uint32(place >> 32); want != c.typ.ID {
		return c, fmt.Errorf("the database pointer leads to a value of another type, %s", c.typ.Name)
	}
	if uint64(uint32(place))+uint64(size) > uint64(c.size()) {
		service.Faultf("a place lies outside its database object")
	}
	c.at += uint32(place)
	return c, nil
}

// admit checks a value from outside, and returns a copy to keep, with its wants.
func (db *DB) admit(value, wants []byte) ([]byte, error) {
	switch {
	case len(value)+len(wants) >= boundary.MaxValue:
		return nil, fmt.Errorf("the value is too large to store: the limit is %d MiB", boundary.MaxValue>>20)
	case db.full():
		return nil, errFull
	}
	c := db.part(value, top)
	if !c.typ.Top || c.typ.Kind == schema.Fact {
		service.Faultf("%s is not a type of object", c.typ)
	}
	if err := db.storable(value); err != nil {
		return nil, err
	}
	kept := make([]byte, len(value))
	copy(kept, value)
	if c.typ.Triggers {
		kept = appendWants(kept, db.wants(c.typ, wants))
	}
	return kept, nil
}

// storable checks each part of a value from outside.
func (db *DB) storable(value []byte) error {
	for at := uint32(top); at <= uint32(len(value)); at = after(value, at) {
		db.work += 2
		if t := db.part(value, at).typ; t.Refusal != "" {
			return fmt.Errorf("cannot store %s: %s", t.Name, t.Refusal)
		}
	}
	return nil
}

// store makes an object with a value, which it keeps, in context c.
func (db *DB) store(c contexts.Context, value []byte) ID {
	db.serial++
	o := db.newObject(db.serial, le.Uint32(value))
	db.attach(db.newVersion(o, value), c)
	return db.objects.At(o).id
}

// conflicts returns the nearest descendants of c that gave an object a value.
func (db *DB) conflicts(o uint32, c contexts.Context) (names []byte) {
	db.nearestBelow(o, c, func(v uint32) { names = le.AppendUint64(names, uint64(db.tree.ID(db.contextOf(v)))) })
	return names
}

// replace gives an object a value, which it keeps, in context c.
func (db *DB) replace(id ID, c contexts.Context, value []byte) ([]byte, error) {
	o, err := db.object(id)
	if err != nil {
		return nil, err
	}
	if t := db.types[db.objects.At(o).typ]; t.ID != le.Uint32(value) {
		return nil, fmt.Errorf("the database pointer leads to a value of another type, %s", t.Name)
	}
	db.settle(db.newVersion(o, value), c)
	return db.conflicts(o, c), nil
}

// delete removes the value that context c gave an object, if it gave one.
func (db *DB) delete(id ID, c contexts.Context) ([]byte, error) {
	o, err := db.object(id)
	if err != nil {
		return nil, err
	}
	v := db.own(o, c)
	if v == 0 {
		return nil, nil
	}
	conflicts := db.conflicts(o, c)
	db.discard(v)
	return conflicts, nil
}

var errReshaped = errors.New("the component pointer leads into a value that its object does not have in this context")

// changed returns the version that a change through a, in context c, starts from.
func (db *DB) changed(a address, c contexts.Context) (uint32, error) {
	v, err := db.valueIn(db.idOf(a.version), c)
	switch {
	case err != nil:
		return 0, err
	case db.versions.At(v).shape != db.versions.At(a.version).shape:
		return 0, errReshaped
	case db.full():
		return 0, errFull
	}
	return v, nil
}

// change writes data at a place in the part at a, in its object's value in context c.
func (db *DB) change(a address, c contexts.Context, place int64, data []byte) ([]byte, error) {
	v, err := db.changed(a, c)
	if err != nil {
		return nil, err
	}
	target, err := db.locate(address{v, a.at}, place, uint32(len(data)))
	if err != nil {
		return nil, err
	}
	// A change beyond the top object's own fields may be to a stored pattern.
	wanted := db.topOf(target.value).typ.Triggers && (a.at != top || inPattern(target.typ, uint32(place)))
	listed := wanted || a.at != top || db.bearsOnIndex(target.typ, uint32(place), uint32(place)+uint32(len(data)))
	db.work += 4 + int64(len(data)/32)
	return db.edit(v, c, listed, func(value []byte) []byte {
		copy(value[target.at:], data)
		if wanted {
			return appendWants(db.withoutWants(value), nil)
		}
		return value
	}), nil
}

// edit gives v's object, in context c, the value that write makes of v's, which it
// may overwrite. listed says that the keys or the rank may change. It returns the conflicts.
func (db *DB) edit(v uint32, c contexts.Context, listed bool, write func(value []byte) []byte) []byte {
	old := *db.versions.At(v)
	if db.contextOf(v) != c {
		changed := db.newVersion(old.object, write(slices.Clone(old.value)))
		db.versions.Edit(changed).shape = old.shape
		db.attach(changed, c)
		return db.conflicts(old.object, c)
	}
	if listed {
		db.index(v, false)
	}
	version := db.versions.Edit(v)
	if version.owner != db.epoch {
		version.owner, version.value = db.epoch, slices.Clone(version.value)
	}
	version.value = write(version.value)
	db.bytes += int64(len(version.value) - len(old.value))
	if listed {
		db.index(v, true)
	} else {
		db.editTable(db.objects.At(old.object).typ).touch(old.object)
	}
	if c == contexts.Root {
		db.soil(old.object)
	}
	return db.conflicts(old.object, c)
}
