package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/heap"
)

// An incoming is a value being copied into the working space. Once a part has
// its object, the type in its header gives way to that object's number.
type incoming struct {
	value   []byte
	objects []guest.Ref
	subpool int32
}

func (in *incoming) at(at uint32) uint32 { return database.Address(in.value) + at }
func (in *incoming) next(at uint32) uint32 {
	return at + (guest.Load32(in.at(at-4))+7)&^7 + boundary.PartHeader
}

func (in *incoming) object(word uint32) guest.Ref {
	if word == 0 || word&1 == 1 {
		return keptAs(word)
	}
	return in.objects[guest.Load32(in.at(word-boundary.PartHeader))]
}

func (in *incoming) pointee(word uint32) guest.Ref {
	r := in.object(word)
	if r != 0 {
		guest.Store32(ownerAt(r), uint32(in.subpool))
	}
	return r
}

// decode copies a value into a subpool, and returns its top object.
func decode(value []byte, subpool int32) guest.Ref {
	in, count := &incoming{value: value, subpool: subpool}, 0
	for at := uint32(boundary.PartHeader); at <= uint32(len(value)); at = in.next(at) {
		count++
	}
	in.objects = make([]guest.Ref, count)
	at := uint32(boundary.PartHeader)
	for i := range count {
		r := in.allocate(at)
		if role(r) == RoleVariable {
			guest.Store32(ownerAt(r), argumentPool) // until a pointer is found to lead to it
		}
		guest.Store32(in.at(at-boundary.PartHeader), uint32(i))
		in.objects[i], at = r, in.next(at)
	}
	at = boundary.PartHeader
	for _, r := range in.objects {
		if t := typeOf(r); role(r) == RoleVariable {
			in.getRow(t.element(), t.elements(r), r, t.valueOffset(), at+t.Open*BoundsSize)
		} else if role(r) == RoleOwned {
			in.getRow(t.Elem, uint32(lengthOf(r)), r, DynamicElements, at+BoundsSize)
		}
		at = in.next(at)
		guest.Poll()
	}
	return in.pointee(boundary.PartHeader)
}

func (in *incoming) allocate(at uint32) guest.Ref {
	t := guest.From[*Type](guest.Ref(guest.Load32(StoredTypes + 4*guest.Load32(in.at(at-boundary.PartHeader)))))
	if t.Open == 0 {
		return heap.New(t.Layout)
	}
	bounds := t.Open * BoundsSize
	n := (guest.Load32(in.at(at-4)) - bounds) / t.Size
	switch {
	case t.Holder != nil && t.Holder.Kind == KindString:
		return guest.RefOf(heap.CopyBytes(guest.RefOf(in.value), abi.HeaderSize+at+bounds, n))
	case t.Holder != nil:
		a := newDynamic(t.Holder, int(n), int(n))
		share(KindList, a) // several parts may lead to it
		return a
	}
	r := heap.NewVector(t.Layout, n)
	guest.Copy(uint32(r)+VectorBounds, in.at(at), bounds)
	return r
}

func (in *incoming) getRow(t *Type, n uint32, object guest.Ref, offset, at uint32) {
	if t.flat() {
		guest.Copy(uint32(object)+offset, in.at(at), n*t.Size)
		return
	}
	for i := range n {
		in.get(t, object, offset+i*t.Size, at+i*t.Size)
	}
}

func (in *incoming) get(t *Type, object guest.Ref, offset, at uint32) {
	switch t.Kind {
	case KindArray:
		in.getRow(t.Elem, t.Index.count(), object, offset, at)
	case KindRecord:
		for f := t.Fields; f != nil; f = f.Next {
			guest.Charge(1)
			if f.Bound {
				in.getBinding(f.Type, object, offset+f.Offset, at+f.Offset)
			} else if !f.Unstored && f.active(in.at(at)) {
				in.getRow(f.Type, 1, object, offset+f.Offset, at+f.Offset)
			}
		}
	case KindPointer, KindPattern:
		guest.StoreRef(uint32(object)+offset, in.pointee(guest.Load32(in.at(at))))
	case KindProcess, KindString, KindList, KindTable, KindHeap:
		guest.StoreRef(uint32(object)+offset, in.object(guest.Load32(in.at(at))))
	case KindRoutine:
		guest.Store32(uint32(object)+offset, guest.Load32(in.at(at)))
	}
}

func (in *incoming) getBinding(t *Type, object guest.Ref, offset, at uint32) {
	word, within := guest.Load32(in.at(at)), guest.Load32(in.at(at+4))
	target := in.object(word)
	if word != 0 && word&1 == 0 {
		within += typeOf(target).body()
	}
	guest.Copy(uint32(object)+offset+8, in.at(at+8), t.bindingSize()-8)
	guest.Store32(uint32(object)+offset+4, within)
	guest.StoreRef(uint32(object)+offset, target)
}

// StoredTypes is the address of the Type of each number in the program's schema.
var StoredTypes uint32
