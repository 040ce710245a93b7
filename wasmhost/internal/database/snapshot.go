package database

import (
	"bytes"
	"math"
	"slices"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// A snapshot keeps every slot, since the guest's pointers hold them. Indexes and
// marks are made again.

func saveVector[T uint32 | uint64](w *codec.Writer, v *paged.Vector[T]) {
	w.Count(int(v.Len()))
	for i := range v.Len() {
		w.Int(int64(*v.At(i)))
	}
}

func loadVector[T uint32 | uint64](r *codec.Reader, limit int64) (v paged.Vector[T]) {
	for range r.Count() {
		v.Push(T(r.Below(limit)))
	}
	return v
}

func (db *DB) save(w *codec.Writer) {
	w.Bytes(db.schema.Encode())
	db.tree.Save(w)
	w.Int(int64(db.serial))
	w.Int(int64(db.shapes))
	w.Count(int(db.objects.Len()))
	for slot := range db.objects.Len() {
		o := db.objects.At(slot)
		w.Int(int64(o.id.Serial()))
		w.Int(int64(o.typ))
		w.Bool(o.filed)
	}
	w.Count(int(db.versions.Len()))
	for slot := range db.versions.Len() {
		w.Int(int64(db.versions.At(slot).generation))
	}
	for c := range db.tree.Subtree(contexts.Root) {
		var own []uint32
		for v := db.firstIn(c); v != 0; v = db.versions.At(v).next {
			own = append(own, v)
		}
		w.Bool(db.layerAt(c) != 0)
		w.Count(len(own))
		for _, slot := range slices.Backward(own) {
			v := db.versions.At(slot)
			w.Int(int64(slot))
			w.Int(int64(v.object))
			w.Int(int64(v.shape))
			w.Bytes(v.value)
		}
	}
	saveVector(w, &db.objects.Free)
	saveVector(w, &db.versions.Free)
	saveVector(w, &db.dirty)
	saveVector(w, &db.deleted)
	for _, t := range db.tables {
		w.Int(int64(t.trimmed))
		saveVector(w, &t.log)
	}
}

// restore reads what save wrote, or records a fault in r and returns nil.
func restore(r *codec.Reader) *DB {
	s, err := schema.Decode(r.Bytes())
	if !r.Check(err == nil) {
		return nil
	}
	db := New(s)
	db.tree.Load(r)
	db.bytes += int64(db.tree.Count()-1) * contexts.Size
	serial, shapes := uint64(r.Below(1<<(63-slotBits))), uint32(r.Int())
	db.objects.Extend(uint32(r.Count()))
	for slot := range db.objects.Len() {
		serial, typ, filed := r.Below(int64(serial)+1), r.Below(int64(len(db.types))), r.Bool()
		if serial != 0 && r.Check(slot != 0 && slot < 1<<slotBits) {
			*db.objects.Edit(slot) = object{id: ID(serial<<slotBits) | ID(slot), typ: uint32(typ), filed: filed, dirty: true}
			db.bytes += objectSize
		}
	}
	db.versions.Extend(uint32(r.Count()))
	for slot := range db.versions.Len() {
		db.versions.Edit(slot).generation = uint16(r.Below(1<<generationBits + 1))
	}
	for c := range db.tree.Subtree(contexts.Root) {
		if r.Bool() {
			db.layer(c)
		}
		for n := r.Count(); n > 0 && r.Err() == nil; n-- {
			db.restoreVersion(r, c)
		}
	}
	objects, versions := int64(db.objects.Len()), int64(db.versions.Len())
	db.objects.Free, db.versions.Free = loadVector[uint32](r, objects), loadVector[uint32](r, versions)
	db.dirty, db.deleted = loadVector[uint32](r, objects), loadVector[uint64](r, math.MaxInt64)
	for i := range db.tables {
		db.tables[i].trimmed, db.tables[i].log = uint64(r.Int()), loadVector[uint32](r, objects)
	}
	if !r.Check(db.objects.FreeAre(func(o *object) bool { return o.id == 0 }) && db.versions.FreeAre(func(v *version) bool { return v.object == 0 })) {
		return nil
	}
	for slot := range db.objects.Len() {
		db.objects.Edit(slot).dirty = false
	}
	for i := range db.dirty.Len() {
		db.objects.Edit(*db.dirty.At(i)).dirty = true
	}
	db.serial, db.shapes, db.work = serial, shapes, 0
	return db
}

func (db *DB) restoreVersion(r *codec.Reader, c contexts.Context) {
	slot, o := uint32(r.Below(int64(db.versions.Len()))), uint32(r.Below(int64(db.objects.Len())))
	shape, value := uint32(r.Int()), r.Bytes()
	if !r.Check(slot != 0 && o != 0) || !r.Check(db.versions.At(slot).object == 0 && db.objects.At(o).id != 0 && db.own(o, c) == 0) {
		return
	}
	v := db.versions.Edit(slot)
	v.object, v.shape, v.owner = o, shape, db.epoch
	if len(value) > 0 {
		v.value = bytes.Clone(value)
		part := db.part(value, top)
		if !r.Check(part.typ.ID == db.objects.At(o).typ && part.typ.Top && (part.typ.Kind != schema.Fact || isFact(part.bytes()))) ||
			part.typ.Triggers && !r.Check(le.Uint64(value[len(value)-trailerSize:]) <= uint64(len(value)-trailerSize) && soundWants(wantsOf(value))) {
			return
		}
	}
	if r.Check(len(value) > 0 || c != contexts.Root) {
		db.bytes += versionSize + int64(len(value))
		db.attach(slot, c)
	}
}

func saveRank(w *codec.Writer, r rank) {
	w.Int(int64(r.number))
	w.Bytes(r.text)
	w.Int(int64(r.id))
}

func loadRank(r *codec.Reader) rank {
	return rank{uint64(r.Int()), bytes.Clone(r.Bytes()), ID(r.Int())}
}

func (s *Search) save(w *codec.Writer) {
	if w.Bool(s.typ != nil); s.typ == nil {
		return
	}
	w.Int(int64(s.typ.ID))
	w.Int(int64(s.context))
	w.Bytes(s.query)
	w.Int(int64(s.changes))
	w.Bool(s.stale)
	w.Int(int64(s.offered))
	w.Count(len(s.streams))
	for _, st := range s.streams {
		w.Int(int64(st.key.index)<<32 | int64(st.key.key))
		w.Int(int64(st.tier))
		w.Int(int64(st.version))
		saveRank(w, st.last)
	}
	w.Count(len(s.due))
	for _, i := range s.due {
		w.Int(int64(i))
	}
	w.Count(len(s.ahead))
	for _, c := range s.ahead {
		saveRank(w, c.rank)
		w.Int(int64(c.stream + 1))
	}
	w.Count(len(s.taken))
	for _, id := range s.taken {
		w.Int(int64(id))
	}
	w.Bool(s.seen != nil)
}

func (db *DB) restoreSearch(r *codec.Reader) *Search {
	if !r.Bool() {
		return &Search{}
	}
	s := &Search{typ: db.types[r.Below(int64(len(db.types)))].Type, context: contexts.ID(r.Int()), query: bytes.Clone(r.Bytes())}
	s.terms = db.parse(nil, s.query, s.typ, topColumn(s.typ), 0)
	s.changes, s.stale, s.offered = uint64(r.Below(int64(db.tables[s.typ.ID].changes())+1)), r.Bool(), ID(r.Int())
	for range r.Count() {
		key := r.Below(int64(max(2*len(db.tables[s.typ.ID].indexes), 1)) << 32)
		s.streams = append(s.streams, stream{
			key: listKey{uint32(key >> 32), uint32(key)}, tier: uint8(r.Below(2)), version: uint32(r.Int()), last: loadRank(r), changes: math.MaxUint64,
		})
	}
	for range r.Count() {
		s.due = append(s.due, int(r.Below(int64(len(s.streams)))))
	}
	for range r.Count() {
		s.ahead = append(s.ahead, candidate{loadRank(r), int(r.Below(int64(len(s.streams)+1))) - 1})
	}
	for range r.Count() {
		s.taken = append(s.taken, ID(r.Int()))
	}
	if r.Bool() {
		s.see()
	}
	return s
}
