package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/text"
)

// record looks for each key from the field after the last that it found, since
// keys mostly come in the order declared.
//
//telos:busy
func (r *jsonReader) record(t *Type, object guest.Ref, offset uint32) bool {
	if t.Intricate {
		return r.intricateRecord(t, object, offset)
	}
	seen, next := uint64(0), t.Fields
	for r.s.NextKey() {
		f := r.field(t, next)
		if f == nil {
			r.s.Skip(r.s.Value())
			continue
		}
		if !r.value(r.s.Value(), f.Type, object, offset+f.Offset) {
			return r.within("." + f.Name)
		}
		seen, next = seen|1<<uint64(f.Number), f.Next
	}
	for f := t.Fields; f != nil; f = f.Next {
		if seen>>uint64(f.Number)&1 == 0 && !r.absent(f, object, offset) {
			return false
		}
	}
	return true
}

// field returns the one that the latest key names, or nil. It tries those from first on, then the others.
//
//telos:busy
func (r *jsonReader) field(t *Type, first *Field) *Field {
	for f := first; f != nil; f = f.Next {
		guest.Charge(1)
		if r.s.IsFolded(f.Name) {
			return f
		}
	}
	for f := t.Fields; f != first; f = f.Next {
		guest.Charge(1)
		if r.s.IsFolded(f.Name) {
			return f
		}
	}
	return nil
}

// absent deals with a field that has no key, which only a pointer may lack.
//
//telos:noinline
func (r *jsonReader) absent(f *Field, object guest.Ref, offset uint32) bool {
	if f.Type.Kind == KindPointer {
		guest.StoreRef(uint32(object)+offset+f.Offset, 0)
		return true
	}
	r.problem = "the key is missing"
	return r.within("." + f.Name)
}

// intricateRecord reads a record with variants or very many fields. Variants share
// room, and a tag may come last, so each of their fields waits in a record of its own.
//
//telos:noinline
func (r *jsonReader) intricateRecord(t *Type, object guest.Ref, offset uint32) bool {
	count := 0
	for f := t.Fields; f != nil; f = f.Next {
		count++
	}
	guest.Charge(int64(count))
	seen, waiting, next := make([]bool, count), make([]guest.Ref, count), t.Fields
	for r.s.NextKey() {
		f := r.field(t, next)
		kind := r.s.Value()
		if f == nil || f.Variant != nil && kind == text.Null {
			r.s.Skip(kind)
			continue
		}
		to, start := object, offset
		if f.Variant != nil {
			to, start = heap.New(t.Layout), dataOffset
			waiting[f.Number] = to
		}
		if !r.value(kind, f.Type, to, start+f.Offset) {
			return r.within("." + f.Name)
		}
		seen[f.Number], next = true, f.Next
	}
	for f := t.Fields; f != nil; f = f.Next {
		switch {
		case !f.active(uint32(object) + offset):
		case waiting[f.Number] != 0:
			moveRow(f.Type, 1, object, offset+f.Offset, waiting[f.Number], dataOffset+f.Offset)
		case !seen[f.Number] && (f.Variant == nil || f.Variant.Tag != nil) && !r.absent(f, object, offset):
			return false
		}
	}
	return true
}
