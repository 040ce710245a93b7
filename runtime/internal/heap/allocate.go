package heap

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

const (
	smallObject  = 256
	bytesPerFuel = 64
)

// New makes an object, all zero. Like all that follow, it may spill, and it
// ends the run if the object cannot fit.
func New(layout uint32) guest.Ref { return NewVector(layout, 0) }

// NewVector makes a vector of n elements, all zero.
//
//telos:noinline
func NewVector(layout, n uint32) guest.Ref {
	size := (uint64(guest.Load32(layout+abi.LayoutSize)) + uint64(n)*uint64(guest.Load32(layout+abi.LayoutStride)) + 7) &^ 7
	var at uint32
	if size <= smallObject {
		at = guest.Bump(uint32(size))
		for word := at + abi.HeaderSize; word < at+uint32(size); word += 8 {
			guest.Store64(word, 0)
		}
	} else {
		at = allocateLarge(size)
	}
	guest.Store64(at, uint64(n)<<32|uint64(layout|abi.HeaderTag))
	return guest.Ref(at)
}

// NewUncharged is NewVector at no cost in fuel, for a table whose growth depends on the collector.
func NewUncharged(layout, n uint32) guest.Ref {
	vector := NewVector(layout, n)
	if size := Size(vector); size > smallObject {
		guest.Charge(-int64(size / bytesPerFuel))
	}
	return vector
}

//telos:noinline
func allocateLarge(size uint64) uint32 {
	if top()+size > trigger {
		request(size, 0, false)
	}
	guest.Charge(int64(size / bytesPerFuel))
	// Memory that has just been added is zero already, and is best left untouched.
	fresh := uint64(guest.Pages()) * guest.PageSize
	at := guest.Bump(uint32(size))
	guest.Fill(at, 0, uint32(min(size, fresh-uint64(at))))
	return at
}

// StaticTop returns the address that the next call of Static will return.
func StaticTop() uint32 { return staticTop }

// MovedFor returns how many bytes of the heap Static(size) would move. It is more
// than any heap if those are a parent's, which a fork's limit leaves no room to copy.
func MovedFor(size uint32) int64 {
	switch {
	case (size+7)&^7 <= base-staticTop:
		return 0
	case pinned():
		return 1 << 62
	}
	return int64(top()) - int64(base)
}

// Static adds zeroed room to static space, moving the heap up if it must. The
// caller fills it with whole objects before anything spills.
func Static(size uint32) uint32 {
	size = (size + 7) &^ 7
	if size > base-staticTop {
		request(0, (uint64(size)+uint64(max(staticTop/4, 16<<10)))&^7, true)
	}
	at := staticTop
	staticTop += size
	guest.Fill(at, 0, size)
	return at
}

// NewStatic makes an object that never moves, is never freed, and is a root.
func NewStatic(layout uint32) guest.Ref {
	at := Static(guest.Load32(layout + abi.LayoutSize))
	guest.Store32(at, layout|abi.HeaderTag)
	return guest.Ref(at)
}

// StaticString returns a copy of s in static space.
func StaticString(s string) string {
	n := uint32(len(s))
	at := Static(abi.HeaderSize + n)
	guest.Store64(at, uint64(n)<<32|abi.BytesLayout|abi.HeaderTag)
	guest.Copy(at+abi.HeaderSize, guest.Data(s), n)
	return guest.From[string](guest.Ref(at))
}

// Size returns the bytes that an object takes, with its header.
func Size(r guest.Ref) uint32 { return sizeOf(uint32(r), r.Layout()) }

//telos:inline
func sizeOf(at, layout uint32) uint32 {
	size := guest.Load32(layout + abi.LayoutSize)
	if guest.Load8(layout+abi.LayoutClass) == abi.ClassVector {
		size += guest.Load32(at+abi.AuxOffset) * guest.Load32(layout+abi.LayoutStride)
	}
	return (size + 7) &^ 7
}
