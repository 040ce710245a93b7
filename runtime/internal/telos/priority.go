package telos

import "github.com/telos/telos/internal/guest"

// A Heap is a binary heap: the item at i is not above those at 2i+1 and 2i+2.

// HeapPush adds the item at a place.
//
//telos:busy
func HeapPush(h guest.Ref, t *Type, object guest.Ref, offset uint32) guest.Ref {
	hole := lengthOf(h)
	h = Grow(h, t)
	for ; hole > 0 && Order(t.Elem, object, offset, h, t.offsetOf((hole-1)>>1)) < 0; hole = (hole - 1) >> 1 {
		guest.Charge(1)
		moveElement(t, h, hole, h, (hole-1)>>1)
	}
	copyRow(t.Elem, 1, h, t.offsetOf(hole), object, offset)
	return h
}

// HeapTop returns the position of the least item.
func HeapTop(h guest.Ref) int {
	if lengthOf(h) == 0 {
		Raise("the heap is empty")
	}
	return 0
}

// HeapPop takes away the least item of a heap that has one.
//
//telos:busy
func HeapPop(h guest.Ref, t *Type) guest.Ref {
	last := lengthOf(h) - 1
	h = withRoom(h, t, last+1)
	hole := 0
	for hole < last>>1 {
		guest.Charge(2)
		child := 2*hole + 1
		if child+1 < last && Order(t.Elem, h, t.offsetOf(child+1), h, t.offsetOf(child)) < 0 {
			child++
		}
		if Order(t.Elem, h, t.offsetOf(child), h, t.offsetOf(last)) >= 0 {
			break
		}
		moveElement(t, h, hole, h, child)
		hole = child
	}
	moveElement(t, h, hole, h, last)
	return SetLength(h, t, last)
}
