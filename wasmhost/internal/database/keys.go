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

// claim returns the value of key, to be made other than 0 if it is new. There must be room.
func (t *keyTable) claim(key uint32) *uint32 {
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
	t.count--
}

func (t *keyTable) crowded() bool { return t.count >= t.slots.Len()/8*5 }
func (t *keyTable) sparse() bool  { return t.slots.Len() > 1024 && t.count < t.slots.Len()/8 }

// canWait reports whether resizing would take long, and is not yet urgent.
func (t *keyTable) canWait() bool { return t.slots.Len() >= 1<<16 && t.count < t.slots.Len()/4*3 }

// resize grows or shrinks the table if that is due, and reports its work to toil.
func (t *keyTable) resize(toil func(int64)) {
	if t.crowded() {
		t.grow(toil)
	} else if t.sparse() {
		t.shrink(toil)
	}
}

const slotsAtOnce = 4096

func (t *keyTable) extend(size uint32, toil func(int64)) {
	for t.slots.Len() < size {
		t.slots.Extend(min(t.slots.Len()+slotsAtOnce, size))
		toil(slotsAtOnce)
	}
}

// grow doubles the table in place. Taken in order, a key moves only into room
// that has been dealt with, or into the new half; but the first run of slots may
// have wrapped round from the end, so it waits until last.
func (t *keyTable) grow(toil func(int64)) {
	size := t.slots.Len()
	t.extend(max(2*size, 16), toil)
	var first []keySlot
	for i := range size {
		if i%slotsAtOnce == 0 {
			toil(2 * slotsAtOnce)
		}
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

func (t *keyTable) shrink(toil func(int64)) {
	old := t.slots
	t.slots = paged.Vector[keySlot]{}
	t.extend(old.Len()/4, toil)
	for i := range old.Len() {
		if i%slotsAtOnce == 0 {
			toil(slotsAtOnce)
		}
		if s := old.At(i); s.value != 0 {
			t.put(*s)
		}
	}
}

func (t *keyTable) put(s keySlot) { *t.slots.Edit(t.find(s.key)) = s }
