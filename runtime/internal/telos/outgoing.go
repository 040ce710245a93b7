package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/message"
)

// Values go to and from the database in the form that ffi/boundary gives. Only
// active fields that are stored are copied, so no stale address goes either way.

// The value being written. No code of the program runs meanwhile.
var (
	outgoing     []byte
	outgoingSize uint32
	topObject    guest.Ref    // the object whose whole value is the top object, if any
	reached      *objectTable // the other objects that are parts of it
	bodies       []uint32     // where each of those lies
	bindings     *binding
)

// A binding waits until it is known whether its variable is part of the value.
type binding struct {
	next       *binding
	object     guest.Ref
	offset, at uint32
}

// argumentPool owns the objects that only bindings lead to.
const argumentPool = noSubpool + 1

// Argument makes a new object part of the parameter record that is bound to it.
func Argument(r guest.Ref) guest.Ref {
	guest.Store32(ownerAt(r), argumentPool)
	return r
}

// body is where, in an object of type t, the body of its part starts.
func (t *Type) body() uint32 { return t.valueOffset() - t.Open*BoundsSize }

func outgoingAt(at uint32) uint32 { return database.Address(outgoing) + at }

// addPart makes room for n of t's elements, and returns the offset of the body.
func addPart(t *Type, n uint32) uint32 {
	size := uint64(t.Open*BoundsSize) + uint64(n)*uint64(t.Size)
	end := uint64(outgoingSize) + boundary.PartHeader + (size+7)&^7
	if end > uint64(len(outgoing)) {
		growOutgoing(end)
	}
	at := outgoingSize + boundary.PartHeader
	guest.Store64(outgoingAt(uint32(end)-8), 0)
	guest.Store64(outgoingAt(outgoingSize), size<<32|uint64(t.Stored))
	if !t.flat() {
		guest.Fill(outgoingAt(at), 0, uint32(size))
	}
	guest.Charge(int64(size >> 5))
	outgoingSize = uint32(end)
	return at
}

//telos:noinline
func growOutgoing(size uint64) {
	if size >= boundary.MaxValue {
		Raise("the value is too large to store: the limit is 128 MiB")
	}
	larger := make([]byte, min(max(size, 2*uint64(outgoingSize), 248), boundary.MaxValue-1))
	copy(larger, outgoing)
	outgoing = larger
}

// encode makes outgoing of the t at a place. If t is open, that is a whole object.
func encode(t *Type, object guest.Ref, offset uint32) {
	outgoingSize = 0
	if t.Open == 0 && t.flat() {
		at := addPart(t, 1)
		guest.Copy(outgoingAt(at), uint32(object)+offset, t.Size)
		return
	}
	beginOutgoing()
	if object != 0 && role(object) == RoleVariable && typeOf(object) == t {
		topObject = object
	}
	putPart(t, object, offset, addPart(t, t.elements(object)))
	for i := 0; reached != nil && i < reached.count; i++ {
		r := reached.objects[i]
		if role(r) == RoleOwned {
			putRow(typeOf(r).Elem, uint32(lengthOf(r)), r, DynamicElements, bodies[i]+BoundsSize)
		} else {
			putPart(typeOf(r), r, typeOf(r).valueOffset(), bodies[i])
		}
		guest.Poll()
	}
	for ; bindings != nil; bindings = bindings.next {
		bindings.resolve(t, object, offset)
	}
	topObject, reached, bodies = 0, nil, nil
}

func beginOutgoing() {
	outgoingSize, topObject, reached, bodies, bindings = 0, 0, nil, nil, nil
	sweepKept()
}

func putPart(t *Type, object guest.Ref, offset, at uint32) {
	bounds := t.Open * BoundsSize
	guest.Copy(outgoingAt(at), uint32(object)+offset-bounds, bounds)
	putRow(t.element(), t.elements(object), object, offset, at+bounds)
}

func putRow(t *Type, n uint32, object guest.Ref, offset, at uint32) {
	if t.flat() {
		guest.Copy(outgoingAt(at), uint32(object)+offset, n*t.Size)
		return
	}
	for i := range n {
		put(t, object, offset+i*t.Size, at+i*t.Size)
	}
}

func put(t *Type, object guest.Ref, offset, at uint32) {
	word := uint32(0)
	switch t.Kind {
	case KindArray:
		putRow(t.Elem, t.Index.count(), object, offset, at)
		return
	case KindRecord:
		putFields(t, object, offset, at)
		return
	case KindPointer, KindPattern:
		word = partOf(refAt(object, offset))
	case KindString:
		if s := stringAt(object, offset); len(s) > 0 {
			word = addContents(t, len(s))
			message.Copy(outgoingAt(word+BoundsSize), guest.Data(s), uint32(len(s)))
		}
	case KindList, KindTable, KindHeap:
		if a := refAt(object, offset); lengthOf(a) > 0 {
			word = partOf(a)
		}
	case KindProcess:
		if r := refAt(object, offset); r != 0 {
			word = keep(r)
		}
	case KindRoutine:
		word = uint32(refAt(object, offset))
	}
	guest.Store32(outgoingAt(at), word)
}

// bindingSize is the bytes of a binding to a t: an object, an offset and any bounds.
func (t *Type) bindingSize() uint32 {
	size := uint32(8)
	for ; t.Open > 0; t = t.Elem {
		if t.Index.Size == 8 {
			size += 8
		}
		size += 8
	}
	return size
}

func putFields(t *Type, object guest.Ref, offset, at uint32) {
	for f := t.Fields; f != nil; f = f.Next {
		guest.Charge(1)
		from := offset + f.Offset
		if f.Bound {
			guest.Copy(outgoingAt(at+f.Offset), uint32(object)+from, f.Type.bindingSize())
			if r := refAt(object, from); r != 0 && role(r) == RoleVariable && guest.Load32(ownerAt(r)) == argumentPool {
				partOf(r)
			}
			bindings = &binding{bindings, refAt(object, from), guest.Load32(uint32(object) + from + 4), at + f.Offset}
		} else if !f.Unstored && f.active(uint32(object)+offset) {
			putRow(f.Type, 1, object, from, at+f.Offset)
		}
	}
}

// partOf returns the body of the part for what a pointer leads to, or for the elements of a dynamic array.
func partOf(r guest.Ref) uint32 {
	switch {
	case r == 0:
		return 0
	case r == topObject:
		return boundary.PartHeader
	case role(r) == RoleDisposed:
		Raise("the structure has a pointer to an object that has been disposed")
	case reached == nil:
		reached = newObjectTable()
	}
	known := reached.count
	i := reached.number(r)
	if i == known {
		if i == len(bodies) {
			more := make([]uint32, 2*i+8)
			copy(more, bodies)
			bodies = more
		}
		var at uint32
		if role(r) == RoleOwned {
			at = addContents(typeOf(r), lengthOf(r))
		} else {
			at = addPart(typeOf(r), typeOf(r).elements(r))
		}
		bodies[i] = at
	}
	return bodies[i]
}

// addContents is addPart for the n elements of a value of type t, which grows. It writes their bounds.
func addContents(t *Type, n int) uint32 {
	at, low := addPart(t.Index, uint32(n)), t.Index.Index.Low
	guest.Store64(outgoingAt(at), uint64(low))
	guest.Store64(outgoingAt(at+8), uint64(low+int64(n)-1))
	return at
}

// resolve finishes a binding in the value made of the t at a place.
func (b *binding) resolve(t *Type, object guest.Ref, offset uint32) {
	word, within := uint32(0), b.offset
	if b.object == object && b.offset-offset < t.Size*t.elements(object) {
		word, within = boundary.PartHeader, b.offset-offset+t.Open*BoundsSize
	} else if b.object != 0 && reached != nil && role(b.object) == RoleVariable {
		if i := reached.number(b.object); i < len(bodies) && bodies[i] != 0 {
			word, within = bodies[i], b.offset-typeOf(b.object).body()
		}
	}
	if word == 0 && (b.object != 0 || b.offset != 0) {
		word = keep(b.object)
	}
	guest.Store64(outgoingAt(b.at), uint64(within)<<32|uint64(word))
}
