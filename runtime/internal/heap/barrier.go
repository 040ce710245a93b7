package heap

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// Every slot of an old or static object that holds a young pointer is in the
// remembered list, unless it is a package variable. The entries lie among the
// young objects, so they hasten the collection that drops them.
var remembered uint32

const (
	entrySlot  = 0
	entryNext  = 4 // with what the slot holds in its low bits
	entrySaved = 8 // the slot's content, read before anything moves
	entrySize  = 16
)

// Remember is called before a young pointer is stored in an old slot.
//
//telos:noinline
//telos:harmless
func Remember(slot, holds uint32) {
	if !IsYoung(pointerIn(slot, holds)) {
		remember(slot, holds)
	}
}

// Replace stores a reference in a slot that mostly holds a young one, which needs no barrier.
//
//telos:inline
func Replace(slot uint32, r guest.Ref) {
	if IsYoung(guest.Load32(slot)) {
		guest.Store32(slot, uint32(r))
	} else {
		guest.Seldom()
		guest.StoreRef(slot, r)
	}
}

// WillHold is the barrier for a slot in which a spill is about to leave a frame.
func WillHold(slot uint32) {
	if !IsYoung(slot) {
		Remember(slot, abi.HoldsRef)
	}
}

//telos:inline
func remember(slot, holds uint32) {
	entry := guest.Bump(entrySize)
	guest.Store64(entry+entrySlot, uint64(remembered|holds)<<32|uint64(slot))
	remembered = entry
}

// pointerIn returns the address that a slot points to, or 0.
//
//telos:inline
func pointerIn(slot, holds uint32) uint32 {
	if holds == abi.HoldsRef {
		return guest.Load32(slot)
	}
	if v := guest.Value(guest.Load64(slot)); v.IsPointer() {
		return v.Address()
	}
	return 0
}

// Copied is the barrier after a raw copy to at, from where layout's runs apply.
func Copied(at, layout uint32) {
	if !IsYoung(at) {
		for startRuns(at, layout+abi.LayoutFirstRun, guest.Load32(layout+abi.LayoutRuns)); nextRun(); {
			CopiedRun(runAt, runCount, runStride, runHolds)
		}
	}
}

// CopiedRun is the barrier after a raw copy to count slots.
func CopiedRun(slot, count, stride, holds uint32) {
	if IsYoung(slot) {
		return
	}
	for range count {
		if IsYoung(pointerIn(slot, holds)) {
			remember(slot, holds)
		}
		slot += stride
	}
}
