package database

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/dbfile"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// A Backing is the file in which a database's root context lasts.
type Backing struct {
	*dbfile.File
	partial map[*schema.Type]bool // the types that lack fields which the file keeps
}

// ErrNoRoom says that a file holds more than may be loaded.
var ErrNoRoom = errors.New("it does not fit in the memory limit")

func (b *Backing) reconcile(program *schema.Schema) (err error) {
	if b.partial, err = schema.Reconcile(program, b.Schema); err != nil {
		return b.Refuse(err)
	}
	return nil
}

// Open loads a file as a program sees it, and adds the file's other types to the
// program's. fits says whether the database may take so many bytes.
func Open(path string, write bool, program *schema.Schema, fits func(bytes int64) bool) (*DB, *Backing, error) {
	file, err := dbfile.Open(path, write)
	if err != nil {
		return nil, nil, err
	}
	b := &Backing{File: file}
	if err := b.reconcile(program); err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	db := New(program)
	if err := db.load(file, fits); err != nil {
		return nil, nil, errors.Join(file.Refuse(err), file.Close())
	}
	return db, b, nil
}

// load gives the objects their slots first, so that any may refer to any other.
func (db *DB) load(file *dbfile.File, fits func(bytes int64) bool) error {
	db.serial = uint64(file.State.Serial)
	err := file.Serials(func(serial uint64) error {
		if db.full() || !fits(db.bytes) {
			return ErrNoRoom
		}
		o := db.objects.Edit(db.newObject(serial, 0))
		o.filed, o.dirty = true, true // so that attach does not list it as dirty
		return nil
	})
	if err != nil {
		return err
	}
	m := importer{db: db, pointer: func(serial uint64) ID {
		slot := uint32(sort.Search(int(db.objects.Len()), func(i int) bool { return db.objects.At(uint32(i)).id.Serial() >= serial }))
		if slot < db.objects.Len() && db.objects.At(slot).id.Serial() == serial {
			return db.objects.At(slot).id
		}
		return ID(serial << slotBits) // an invalid pointer, as it was
	}}
	slot := uint32(0)
	return file.Objects(func(filed *dbfile.Object) error {
		slot++
		value, err := m.object(filed.Parts)
		if err != nil {
			return fmt.Errorf("in object %d, %w", db.objects.At(slot).id.Serial(), err)
		}
		t := db.topOf(value).typ
		if !t.Top || !soundWants(filed.Wants) {
			return dbfile.ErrDamaged
		}
		if value = slices.Clone(value); t.Triggers {
			value = appendWants(value, filed.Wants)
		}
		db.objects.Edit(slot).typ = t.ID
		db.attach(db.newVersion(slot, value), contexts.Root)
		if db.objects.Edit(slot).dirty = false; !fits(db.bytes) {
			return ErrNoRoom
		}
		return nil
	})
}

// Commit writes what has changed in the root context, in one transaction.
func (db *DB) Commit(b *Backing) error {
	type change struct {
		serial  uint64
		version uint32 // 0 to delete
		filed   bool
	}
	changes := make([]change, 0, db.deleted.Len()+db.dirty.Len())
	for i := range db.deleted.Len() {
		changes = append(changes, change{serial: *db.deleted.At(i)})
	}
	for i := range db.dirty.Len() {
		if o := db.objects.At(*db.dirty.At(i)); o.root != 0 || o.filed {
			changes = append(changes, change{o.id.Serial(), o.root, o.filed})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.serial, b.serial) })
	write := func(t *dbfile.Transaction) (err error) {
		for i := 0; i < len(changes) && err == nil; i++ {
			var o *dbfile.Object
			if c := changes[i]; c.version != 0 {
				value := db.versions.At(c.version).value
				if o, err = db.export(value); err == nil && c.filed && b.partial[db.topOf(value).typ] {
					var old *dbfile.Object
					if old, err = t.Get(c.serial); err == nil {
						db.keepFields(o, old)
					}
				}
			}
			if db.work += 100; err == nil {
				err = t.Put(changes[i].serial, o)
			}
		}
		return err
	}
	if len(changes) > 0 {
		db.work += 100_000 // waiting for the disk
		if err := b.Commit(db.serial, write); err != nil {
			return err
		}
	}
	for i := range db.dirty.Len() {
		o := db.objects.Edit(*db.dirty.At(i))
		o.dirty, o.filed = false, o.root != 0
	}
	db.dirty, db.deleted = paged.Vector[uint32]{}, paged.Vector[uint64]{}
	return nil
}

// unfile makes the next commit write every object.
func (db *DB) unfile() {
	db.deleted = paged.Vector[uint64]{}
	for slot := range db.objects.Len() {
		if db.objects.At(slot).id != 0 {
			db.objects.Edit(slot).filed = false
			db.soil(slot)
		}
	}
}
