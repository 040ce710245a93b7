package database

import (
	"math/bits"
	"math/rand/v2"

	"github.com/telos/telos/wasmhost/internal/paged"
)

// A keyTable maps keys to numbers other than 0. It is open-addressed in pages,
// so that it takes 8 bytes a slot and a fork shares it.
type keyTable struct {
	slots paged.Vector[keySlot] // a power of two
	count uint32
	shift uint8
}

type keySlot struct{ key, value uint32 }

// scatter keeps a program from aiming its keys at one slot. No result depends on it.
var scatter = rand.Uint64() | 1

func (t *keyTable) home(key uint32) uint32 { return uint32(uint64(key) * scatter >> t.shift) }

// find returns the slot that has key, or the empty one where it belongs.
func (t *keyTable) find(key uint32) uint32 {
	for i := t.home(key); ; i = (i + 1) & (t.slots.Len() - 1) {
		if s := t.slots.At(i); s.value == 0 || s.key == key {
			return i
		}
	}
}

func (t *keyTable) get(key uint32) uint32 {
	if t.count == 0 {
		return 0
	}
	return t.slots.At(t.find(key)).value
}

// warm reads the slots of keys together, so that their cache misses overlap.
//
//go:noinline
func (t *keyTable) warm(keys []uint32) (sum uint32) {
	for i := 0; t.count > 0 && i < len(keys); i++ {
		sum += t.slots.At(t.home(keys[i])).key
	}
	return sum
}

// claim returns the value of key, to be made other than 0 if it is new.
func (t *keyTable) claim(key uint32) *uint32 {
	if t.count >= t.slots.Len()/4*3 {
		t.resize(max(2*t.slots.Len(), 16))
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
		t.resize(t.slots.Len() / 4)
	}
}

func (t *keyTable) resize(size uint32) {
	old := t.slots
	t.slots, t.shift = paged.Vector[keySlot]{}, uint8(64-bits.TrailingZeros32(size))
	t.slots.Extend(size)
	for i := range old.Len() {
		if s := old.At(i); s.value != 0 {
			*t.slots.Edit(t.find(s.key)) = *s
		}
	}
}

func (t *keyTable) fork() keyTable { return keyTable{t.slots.Fork(), t.count, t.shift} }
