package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
)

// A dynamic array, a table or a heap is a vector of its elements, or 0 if it is
// empty. The vector may be longer than the value, and is zero beyond it.
//
// While one variable has the vector, its room is the vector's length, and the
// value may grow or be rearranged in place. When it is given to another, the
// room becomes 0, so that each makes a copy first. The elements of an array are
// assigned in place regardless: two variables may share them.
const (
	DynamicLength   = 16 // follows the owner and the serial number that any vector has
	DynamicRoom     = 20
	DynamicIndex    = 24 // of a table: its keyIndex, or nil
	DynamicElements = 32
)

//telos:inline
func lengthOf(a guest.Ref) int { return int(guest.Load32(uint32(a) + DynamicLength)) }

//telos:inline
func roomOf(a guest.Ref) int { return int(guest.Load32(uint32(a) + DynamicRoom)) }

//telos:inline
func setCount(a guest.Ref, n int) { guest.Store32(uint32(a)+DynamicLength, uint32(n)) }

// offsetOf is where element i lies in a value of the dynamic type t.
//
//telos:inline
func (t *Type) offsetOf(i int) uint32 { return DynamicElements + uint32(i)*t.Elem.Size }

func stringAt(object guest.Ref, offset uint32) string {
	return guest.From[string](refAt(object, offset))
}

func storeString(object guest.Ref, offset uint32, s string) {
	guest.StoreRef(uint32(object)+offset, guest.RefOf(s))
}

// newDynamic makes a value of n elements, all zero, with room for more.
//
//telos:noinline
//telos:busy
func newDynamic(t *Type, n, room int) guest.Ref {
	a := heap.NewVector(t.Elements, uint32(room))
	guest.Store32(uint32(a)+VectorOwner, uint32(guest.RefOf(control.Current)))
	guest.Store64(uint32(a)+DynamicLength, uint64(room)<<32|uint64(n))
	return a
}

// ElementError reports an index outside a value whose length is n.
//
//telos:noreturn
func ElementError(index, low, n int) {
	if n == 0 {
		RaiseAs(rangeError, "index "+decimal(int64(index))+" is out of range: the length is 0")
	}
	RaiseAs(rangeError, "index "+decimal(int64(index))+" is out of range "+decimal(int64(low))+".."+decimal(int64(low+n-1)))
}

//telos:noreturn
func lengthError(n int) { Raise("a length cannot be " + decimal(int64(n))) }

// Share marks as shared all that grows within the n values of type t at a place.
//
//telos:busy
func Share(t *Type, n uint32, object guest.Ref, offset uint32) {
	switch {
	case !t.Dynamic:
	case t.Kind == KindArray:
		Share(t.Elem, n*t.Index.count(), object, offset)
	case t.Kind == KindRecord:
		for i := range n {
			for f := t.Fields; f != nil; f = f.Next {
				guest.Charge(1)
				if at := offset + i*t.Size + f.Offset; f.Type.Kind >= KindString && !f.Bound {
					share(f.Type.Kind, refAt(object, at))
				} else if f.Type.Dynamic && !f.Bound {
					Share(f.Type, 1, object, at)
				}
			}
		}
	default:
		guest.Charge(int64(n >> 2))
		for i := range n {
			share(t.Kind, refAt(object, offset+i*t.Size))
		}
	}
}

//telos:inline
func share(kind int32, r guest.Ref) {
	if kind != KindString && roomOf(r) != 0 {
		guest.Store32(uint32(r)+DynamicRoom, 0)
	} else if kind == KindString && isBuffer(guest.From[string](r)) {
		Freeze(guest.From[string](r))
	}
}

// moveRow copies n values of type t from one place to another, which may overlap.
// It is for values that the first place gives up.
//
//telos:busy
func moveRow(t *Type, n int, to guest.Ref, toOffset uint32, from guest.Ref, fromOffset uint32) {
	size := uint32(n) * t.Size
	guest.Charge(int64(size >> 5))
	if n == 1 { // so they do not partly overlap
		message.Copy(uint32(to)+toOffset, uint32(from)+fromOffset, size)
	} else {
		guest.Copy(uint32(to)+toOffset, uint32(from)+fromOffset, size)
	}
	if t.Runs != 0 && !heap.IsYoung(uint32(to)+toOffset) {
		CopiedRow(uint32(to)+toOffset, uint32(n), t.Size, t.Runs)
	}
}

// moveElement is moveRow for one element of the dynamic type t.
//
//telos:inline
func moveElement(t *Type, to guest.Ref, i int, from guest.Ref, j int) {
	if t.Elem.Size == 4 && t.Elem.Runs == 0 {
		guest.Store32(uint32(to)+t.offsetOf(i), guest.Load32(uint32(from)+t.offsetOf(j)))
	} else {
		moveRow(t.Elem, 1, to, t.offsetOf(i), from, t.offsetOf(j))
	}
}

// copyRow is moveRow for values that both places go on to hold.
func copyRow(t *Type, n int, to guest.Ref, toOffset uint32, from guest.Ref, fromOffset uint32) {
	moveRow(t, n, to, toOffset, from, fromOffset)
	if t.Dynamic {
		Share(t, uint32(n), to, toOffset)
	}
}

// withRoom returns a, or a copy, that no other variable has and that has room for n elements.
//
//telos:inline
func withRoom(a guest.Ref, t *Type, n int) guest.Ref {
	if uint32(n-1) < uint32(roomOf(a)) {
		return a
	}
	return reallocate(a, t, n)
}

//telos:noinline
func reallocate(a guest.Ref, t *Type, n int) guest.Ref {
	if n < 0 || n == math.MaxInt32 {
		Raise("the array would have too many elements")
	}
	const fewest = 4
	room, kept := max(n, 1), min(lengthOf(a), n)
	if n > lengthOf(a) {
		room = max(n, fewest, int(min(2*int64(lengthOf(a)), math.MaxInt32-1)))
	}
	b := newDynamic(t, kept, room)
	switch {
	case kept == 0:
	case roomOf(a) == 0:
		copyRow(t.Elem, kept, b, DynamicElements, a, DynamicElements)
	default:
		moveRow(t.Elem, kept, b, DynamicElements, a, DynamicElements)
	}
	return b
}

// Grow adds an element to the end of a, for its caller to assign.
//
//telos:busy
func Grow(a guest.Ref, t *Type) guest.Ref {
	n := lengthOf(a) + 1
	a = withRoom(a, t, n)
	setCount(a, n)
	return a
}

// SetLength makes a dynamic array n long.
func SetLength(a guest.Ref, t *Type, n int) guest.Ref {
	if n < 0 {
		lengthError(n)
	}
	if n == 0 {
		return 0
	}
	if n < roomOf(a)/4 {
		a = reallocate(a, t, n)
	}
	a = withRoom(a, t, n)
	old := lengthOf(a)
	clearElements(a, t, min(old, n), max(old, n))
	setCount(a, n)
	return a
}

// clearElements makes zero those from one position up to another.
func clearElements(a guest.Ref, t *Type, from, to int) {
	size := uint32(to-from) * t.Elem.Size
	guest.Charge(int64(size >> 6))
	if size > heap.ShortText || size%4 != 0 {
		guest.Fill(uint32(a)+t.offsetOf(from), 0, size)
		return
	}
	for at := uint32(a) + t.offsetOf(from); size > 0; size -= 4 { // the engine's own fill is slow to start
		guest.Store32(at+size-4, 0)
	}
}

// ArrayFrom makes a dynamic array of the n elements at a place.
func ArrayFrom(t *Type, object guest.Ref, offset uint32, n int) guest.Ref {
	if n <= 0 {
		return 0
	}
	a := newDynamic(t, n, n)
	copyRow(t.Elem, n, a, DynamicElements, object, offset)
	return a
}

// CopyArray is Copy for a dynamic array.
func CopyArray(t *Type, a guest.Ref, index, count int) guest.Ref {
	from := min(max(index, 0), lengthOf(a))
	return ArrayFrom(t, a, t.offsetOf(from), min(max(count, 0)+min(index, 0), lengthOf(a)-from))
}

// JoinArrays is a + b.
func JoinArrays(t *Type, a, b guest.Ref) guest.Ref {
	return InsertArray(CopyArray(t, a, 0, lengthOf(a)), t, b, lengthOf(a))
}

// InsertArray puts the elements of b into a, before an index.
func InsertArray(a guest.Ref, t *Type, b guest.Ref, index int) guest.Ref {
	old, n := lengthOf(a), lengthOf(b)
	if n == 0 {
		return a
	}
	a, index = withRoom(a, t, old+n), min(max(index, 0), old)
	moveRow(t.Elem, old-index, a, t.offsetOf(index+n), a, t.offsetOf(index))
	copyRow(t.Elem, n, a, t.offsetOf(index), b, DynamicElements)
	setCount(a, old+n)
	return a
}

// DeleteElements is Delete for a dynamic array.
func DeleteElements(a guest.Ref, t *Type, index, count int) guest.Ref {
	old := lengthOf(a)
	if index < 0 || index >= old || count <= 0 {
		return a
	}
	a, count = withRoom(a, t, old), min(count, old-index)
	moveRow(t.Elem, old-index-count, a, t.offsetOf(index), a, t.offsetOf(index+count))
	return SetLength(a, t, old-count)
}

// CopyBack gives the n elements of a plain array, at a place, the values that its copy a has come to have.
func CopyBack(a guest.Ref, t *Type, object guest.Ref, offset uint32, n int) {
	if lengthOf(a) != n {
		Raise("the array's length is fixed, but the routine changed it")
	}
	copyRow(t.Elem, n, object, offset, a, DynamicElements)
}
