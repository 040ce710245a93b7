// Package heap is the guest's memory: allocation, the write barrier and the
// collector.
//
//	| static ... | frozen | old       | young | free |
//	0            base     frozenTop   Young   HeapTop
//
// Allocation never collects. It bumps HeapTop, grows memory if it must, and past
// the trigger makes the next safe point spill; the driver loop then collects.
package heap

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

const (
	restingNursery = 32 << 10  // see BetweenCalls
	firstNursery   = 128 << 10 // so that a small machine stays small
	cachedNursery  = 512 << 10
	largestNursery = 16 << 20

	// Between full collections the old objects may grow by what was live, and by as much again up to ampleGrowth.
	leastGrowth = 4 << 20
	ampleGrowth = 32 << 20

	addressSpace = 1<<32 - 1<<20
)

var (
	staticTop uint32
	base      uint32
	trigger   uint64 // HeapTop past this wants a collection
	room      uint64 // what the limit allows linear memory to be
	nursery   uint64

	savedTop, savedYoung uint32 // the registers, between entries
)

// Open makes the heap ready at each entry, the first included.
func Open() {
	if base == 0 {
		staticTop = guest.Load32(abi.StaticEndAt)
		base, savedTop, savedYoung, nursery = staticTop, staticTop, staticTop, firstNursery
		trigger = uint64(base) + nursery
		frozenTop, afterFull, nextFull = base, uint64(base), uint64(base)+leastGrowth
	}
	guest.Set(abi.HeapTop, savedTop)
	guest.Set(abi.Young, savedYoung)
	room = min(guest.Load64(boundary.MailRoom), addressSpace)
	if top() > end() {
		reach(top())
	}
	setLimit()
}

// Close leaves all the heap's state in memory, where a snapshot finds it.
func Close() { savedTop, savedYoung = guest.Get(abi.HeapTop), guest.Get(abi.Young) }

func askRoom() { room = min(uint64(guest.Host(boundary.OpRoom, 0, 0, 0, 0, 0)), addressSpace) }

func top() uint64 { return uint64(guest.Get(abi.HeapTop)) }

// end is where usable memory ends. The slack beyond lets compiled code check
// one bound for several fields.
func end() uint64 { return uint64(guest.Pages())*guest.PageSize - abi.Slack }

func setLimit() {
	limit := end()
	if !wanted {
		limit = min(limit, trigger)
	}
	guest.Set(abi.HeapLimit, uint32(limit))
}

// reach grows memory up to at. Between safe points it may pass the limit by a
// margin; past that the machine cannot go on.
func reach(at uint64) {
	if at <= end() {
		return
	}
	ahead := max(at, min(at+at/8, trigger, room)) + abi.Slack
	pages := uint32((ahead+guest.PageSize-1)/guest.PageSize) - guest.Pages()
	if at > min(room+room/4+4<<20, addressSpace) || guest.Grow(pages) < 0 {
		guest.Host(boundary.OpExhausted, 0, 0, 0, 0, 0)
		panic("memory is exhausted")
	}
}

// Overflow is called when HeapTop has passed HeapLimit.
//
//telos:noinline
//telos:harmless
func Overflow() {
	if top() > trigger {
		askSoon()
	}
	reach(top())
	setLimit()
}

// askSoon makes the next safe point spill, for a collection.
func askSoon() {
	wanted = true
	if m := guest.Meter(); m > -abi.Attention/2 {
		guest.SetMeter(m - abi.Attention)
	}
}

// IsYoung reports whether the next collection, even a minor one, may move an address.
func IsYoung(address uint32) bool { return address >= guest.Get(abi.Young) }
