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
	own     *mappings             // to the database's types
	filed   *mappings             // and to the file's own,
	layouts *DB                   // which this has
}

// ErrNoRoom says that the database would hold more than it may.
var ErrNoRoom = errors.New("it does not fit in the memory limit")

// reconcile gives the file and a program each other's types.
func (b *Backing) reconcile(program *schema.Schema) (err error) {
	if b.partial, err = schema.Reconcile(program, b.Schema); err != nil {
		return err
	}
	b.NoteSchema()
	b.own, b.filed, b.layouts = newMappings(b.File, program), newMappings(b.File, b.Schema), New(b.Schema)
	return nil
}

// An Opener opens files.
type Opener struct {
	Write bool
	Fits  func(bytes int64) bool // says whether a database may take so many
	Check func() error           // is called every millisecond or so, and an error ends the opening
}

// refusal is the panic with which Check ends an opening.
type refusal struct{ error }

// open opens a file, and calls use. If that fails, it closes the file again.
func (o Opener) open(path string, use func(*Backing) error) (b *Backing, err error) {
	pace := pace{pause: func() {
		if err := o.Check(); err != nil {
			panic(refusal{err})
		}
	}}
	sound := false
	defer func() {
		r := recover()
		if !sound && b != nil {
			err, b = errors.Join(err, b.Close()), nil
		}
		if stopped, ok := r.(refusal); ok {
			err = stopped.error
		} else if r != nil {
			panic(r)
		}
	}()
	file, err := dbfile.Open(path, o.Write, pace.toil)
	if err != nil {
		return nil, err
	}
	b = &Backing{File: file}
	if err = use(b); err != nil {
		return b, file.Refuse(err)
	}
	sound, file.Toil = true, nil
	return b, nil
}

// Open loads a file as a program sees it, and adds the file's other types to the program's.
func (o Opener) Open(path string, program *schema.Schema) (db *DB, b *Backing, err error) {
	b, err = o.open(path, func(b *Backing) error {
		if err := b.reconcile(program); err != nil {
			return err
		}
		db = New(program)
		return db.load(b, o.Fits)
	})
	return db, b, err
}

// load gives the objects their slots first, so that any may refer to any other.
func (db *DB) load(b *Backing, fits func(bytes int64) bool) error {
	db.serial = uint64(b.State.Serial)
	err := b.Serials(func(serial uint64) error {
		if b.Toil(4); db.full() || !fits(db.bytes) {
			return ErrNoRoom
		}
		o := db.objects.Edit(db.newObject(serial, 0))
		o.filed, o.dirty = true, true // so that attach does not list it as dirty
		return nil
	})
	if err != nil {
		return err
	}
	d := decoder{db: db, mappings: b.own, pointer: db.loaded, toil: b.Toil, fits: func(bytes int64) bool { return fits(db.bytes + bytes) }}
	slot := uint32(0)
	return b.Objects(func(serial uint64, body []byte) error {
		if slot++; slot >= db.objects.Len() {
			return dbfile.ErrDamaged
		}
		value, wants, err := d.decode(body)
		if errors.Is(err, dbfile.ErrDamaged) || errors.Is(err, ErrNoRoom) {
			return err
		} else if err != nil {
			return fmt.Errorf("in object %d, %w", serial, err)
		}
		t := db.topOf(value).typ
		if !t.Top || !soundWants(wants) {
			return dbfile.ErrDamaged
		}
		if len(value) > maxScratch && cap(value) < len(value)+len(value)/16 {
			d.value = nil
		} else {
			value = append(make([]byte, 0, len(value)), value...)
		}
		if t.Triggers {
			value = appendWants(value, wants)
		}
		db.objects.Edit(slot).typ = t.ID
		db.attach(db.newVersion(slot, value), contexts.Root)
		b.Toil(db.work)
		if db.objects.Edit(slot).dirty, db.work = false, 0; !fits(db.bytes) {
			return ErrNoRoom
		}
		return nil
	})
}

// loaded returns the pointer to an object that load has given a slot.
func (db *DB) loaded(serial uint64) ID {
	slot := uint32(min(serial, uint64(db.objects.Len()-1))) // which it is, unless some have been deleted
	if db.objects.At(slot).id.Serial() != serial {
		slot = uint32(sort.Search(int(slot), func(i int) bool { return db.objects.At(uint32(i)).id.Serial() >= serial }))
	}
	if id := db.objects.At(slot).id; id.Serial() == serial {
		return id
	}
	return ID(serial << slotBits) // an invalid pointer, as it was
}

// A change is one to the file.
type change struct {
	serial  uint64
	version uint32 // 0 to delete
	filed   bool
}

// changes lists what has changed in the root context, in order of serial number.
func (db *DB) changes() []change {
	changes := make([]change, 0, db.deleted.Len()+db.dirty.Len())
	for i := range db.deleted.Len() {
		changes = append(changes, change{serial: *db.deleted.At(i)})
		db.spend(1)
	}
	for i := range db.dirty.Len() {
		if o := db.objects.At(*db.dirty.At(i)); o.root != 0 || o.filed {
			changes = append(changes, change{o.id.Serial(), o.root, o.filed})
		}
		db.toil(4)
	}
	slices.SortFunc(changes, func(a, b change) int {
		db.toil(2)
		return cmp.Compare(a.serial, b.serial)
	})
	return changes
}

// Commit writes what has changed in the root context, all or nothing.
func (db *DB) Commit(b *Backing) error {
	if changes := db.changes(); len(changes) > 0 {
		b.Toil = db.toil
		err := b.Commit(db.serial, func(t *dbfile.Transaction) error { return db.writeChanges(b, t, changes) })
		if db.work += 100_000; err != nil { // for the wait for the disk
			return err
		}
	}
	db.indivisibly(func() {
		for i := range db.dirty.Len() {
			o := db.objects.Edit(*db.dirty.At(i))
			o.dirty, o.filed = false, o.root != 0
			db.toil(2)
		}
		db.dirty, db.deleted = paged.Vector[uint32]{}, paged.Vector[uint64]{}
	})
	return nil
}

func (db *DB) writeChanges(b *Backing, t *dbfile.Transaction, changes []change) error {
	e := encoder{db: db, fresh: origin{db: db, mappings: b.own}}
	e.old = origin{db: b.layouts, mappings: b.filed}
	d := decoder{
		db: b.layouts, mappings: b.filed, toil: db.spend,
		pointer: func(serial uint64) ID { return ID(serial << slotBits) }, fits: func(int64) bool { return true },
	}
	for _, c := range changes {
		var body, old []byte
		var err error
		if c.version != 0 {
			value := db.versions.At(c.version).value
			if c.filed && len(b.partial) > 0 && b.partial[db.topOf(value).typ] {
				if old, err = t.Old(c.serial); old != nil {
					old, _, err = d.decode(old)
				}
			}
			if e.recall(value, old); err == nil {
				body, err = e.encode(value)
			}
		}
		if db.work += 100; err == nil {
			err = t.Put(c.serial, body)
		}
		if err != nil {
			return err
		}
		db.spend(0)
	}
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
