package database

import (
	"math/rand/v2"

	"github.com/telos/telos/wasmhost/internal/paged"
)

// A keyTable maps keys to numbers other than 0. It is open-addressed in pages,
// so that it takes 8 bytes a slot and a fork shares it.
type keyTable struct {
	slots paged.Vector[keySlot] // a power of two
	count uint32
}

type keySlot struct{ key, value uint32 }

// scatter keeps a program from aiming its keys at one slot. No result depends on it.
var scatter = rand.Uint64() | 1

// Keys that differ only in their low nearBits have their homes in one cache line. Those of
// consecutive integers and objects do, which saves most of their cache misses.
const (
	nearBits = 3
	nearMask = 1<<nearBits - 1
)

// near hashes y under x, keeping its low bits.
func near(x, y uint64) uint64 { return mix(x, y>>nearBits)<<nearBits | y&nearMask }

func (t *keyTable) home(key uint32) uint32 {
	return (uint32(uint64(key>>nearBits)*scatter>>32) ^ key&nearMask) & (t.slots.Len() - 1)
}

// find returns the slot that has key, or the empty one where it belongs.
func (t *keyTable) find(key uint32) uint32 {
	for i := t.home(key); ; i &= t.slots.Len() - 1 {
		for _, s := range t.slots.Run(i) { // neighbouring keys make long runs
			if s.value == 0 || s.key == key {
				return i
			}
			i++
		}
	}
}

func (t *keyTable) get(key uint32) uint32 {
	if t.count == 0 {
		return 0
	}
	return t.slots.At(t.find(key)).value
}

// warm reads the first two cache lines of each key together, so that their cache misses overlap.
//
//go:noinline
func (t *keyTable) warm(keys []uint32) (sum uint32) {
	for i := 0; t.count > 0 && i < len(keys); i++ {
		home := t.home(keys[i])
		sum += t.slots.At(home).key + t.slots.At((home+1<<nearBits)&(t.slots.Len()-1)).key
	}
	return sum
}

// claim returns the value of key, to be made other than 0 if it is new.
func (t *keyTable) claim(key uint32) *uint32 {
	if t.count >= t.slots.Len()/8*5 {
		t.grow()
	}
	s := t.slots.Edit(t.find(key))
	if s.value == 0 {
		s.key = key
		t.count++
	}
	return &s.value
}

// delete closes the gap, so that no search need pass a dead slot.
func (t *keyTable) delete(key uint32) {
	gap, mask := t.find(key), t.slots.Len()-1
	for i := (gap + 1) & mask; t.slots.At(i).value != 0; i = (i + 1) & mask {
		if s := *t.slots.At(i); (i-t.home(s.key))&mask >= (i-gap)&mask {
			*t.slots.Edit(gap), gap = s, i
		}
	}
	*t.slots.Edit(gap) = keySlot{}
	if t.count--; t.slots.Len() > 1024 && t.count < t.slots.Len()/8 {
		t.shrink()
	}
}

// grow doubles the table in place. Taken in order, a key moves only into room
// that has been dealt with, or into the new half; but the first run of slots may
// have wrapped round from the end, so it waits until last.
func (t *keyTable) grow() {
	size := t.slots.Len()
	t.slots.Extend(max(2*size, 16))
	var first []keySlot
	for i := range size {
		s := *t.slots.At(i)
		if s.value == 0 {
			continue
		}
		if *t.slots.Edit(i) = (keySlot{}); i == uint32(len(first)) {
			first = append(first, s)
		} else {
			t.put(s)
		}
	}
	for _, s := range first {
		t.put(s)
	}
}

func (t *keyTable) shrink() {
	old := t.slots
	t.slots = paged.Vector[keySlot]{}
	t.slots.Extend(old.Len() / 4)
	for i := range old.Len() {
		if s := old.At(i); s.value != 0 {
			t.put(*s)
		}
	}
}

func (t *keyTable) put(s keySlot) { *t.slots.Edit(t.find(s.key)) = s }

func (t *keyTable) fork() keyTable { return keyTable{t.slots.Fork(), t.count} }
