package heap

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A WeakTable gives a number to each of some pairs or objects, and keeps none of
// them alive: a collection drops the entries of those that it finds dead.
//
// The entries are sorted by address. Objects keep their order, so that holds
// for good, and a minor collection looks only at the end of the table.
//
// What a table holds depends on when the collector ran, so nothing here uses fuel.
type WeakTable struct {
	entries []uint64 // an address, then its number
	count   int
	next    *WeakTable
}

var weakTables *WeakTable

// NewWeakTable makes a table that lasts as long as the machine.
func NewWeakTable() *WeakTable {
	weakTables = &WeakTable{next: weakTables}
	return weakTables
}

// Len returns the number of entries, which a collection may lower.
func (t *WeakTable) Len() int { return t.count }

// Object returns the key of entry i, which is not a pair.
func (t *WeakTable) Object(i int) guest.Ref { return guest.Ref(t.address(i)) }

func (t *WeakTable) address(i int) uint32 { return uint32(t.entries[2*i]) }

// search returns the first entry whose key is at an address or above it.
//
//telos:noinline
func (t *WeakTable) search(at uint32) int {
	low, high := 0, t.count
	if high == 0 || t.address(high-1) < at {
		return high
	}
	for low < high {
		if middle := (low + high) / 2; t.address(middle) < at {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Get returns the number of what a pointer points to, or 0.
func (t *WeakTable) Get(key guest.Value) uint64 {
	if i := t.search(key.Address()); i < t.count && t.address(i) == key.Address() {
		return t.entries[2*i+1]
	}
	return 0
}

// Put gives a number to what a pointer points to. It is quickest for a new object, and may spill.
func (t *WeakTable) Put(key guest.Value, number uint64) {
	if 2*t.count == len(t.entries) || 16*t.count+1024 < len(t.entries) {
		t.resize()
	}
	i := t.search(key.Address())
	if i == t.count || t.address(i) != key.Address() {
		if i < t.count {
			at := guest.AddressOf(&t.entries[2*i])
			guest.Copy(at+16, at, uint32(t.count-i)*16)
		}
		t.count++
	}
	t.entries[2*i], t.entries[2*i+1] = uint64(key.Address()), number
}

//telos:noinline
func (t *WeakTable) resize() {
	entries := guest.From[[]uint64](NewUncharged(guest.LayoutOf[[]uint64](), uint32(4*t.count+32)))
	guest.Copy(uint32(guest.RefOf(entries))+abi.HeaderSize, uint32(guest.RefOf(t.entries))+abi.HeaderSize, uint32(t.count)*16)
	t.entries = entries
}

// Clear drops every entry.
func (t *WeakTable) Clear() { t.entries, t.count = nil, 0 }

// sweepWeakTables runs after marking, and before any pointer is updated.
func sweepWeakTables(from uint32) {
	for t := weakTables; t != nil; t = t.next {
		kept := t.search(from)
		if kept == t.count {
			continue
		}
		for i := kept; i < t.count; i++ {
			if to := survivor(t.address(i)); to != 0 {
				t.entries[2*kept], t.entries[2*kept+1] = uint64(to), t.entries[2*i+1]
				kept++
			}
		}
		t.count = kept
	}
}
