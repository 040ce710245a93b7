package data

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// An Object is what JSON calls one: values under keys that are strings, in the
// order in which the keys arrived.
type Object struct {
	// Slots holds each key and then its value, with room for more. A key is always
	// the core's own string, even if it is not ASCII.
	Slots []Value
	Used  int // twice the number of keys
	// index finds the keys of a large object. It is an open hash table of their
	// places in Slots plus one, by a hash that ignores letter case.
	index []int32
}

// An object with no more slots in use than this is searched from end to end.
const smallObject = 32

// NewObject makes an empty object with room for so many keys.
//
//telos:inline
func NewObject(room int) *Object { return &Object{Slots: newSlots(2 * room)} }

// newSlots is make, with no call if the vector is short.
//
//telos:inline
func newSlots(n int) []Value {
	if n > smallObject {
		return make([]Value, n)
	}
	slots := heap.NewShort(guest.LayoutOf[[]Value](), uint32(n), uint32(n)*abi.SlotSize)
	for i := range uint32(n) {
		guest.Store64(uint32(slots)+abi.HeaderSize+i*abi.SlotSize, 0)
	}
	return guest.From[[]Value](slots)
}

// doubled returns the first used slots in a vector with as much room again.
//
//telos:noinline
//telos:busy
func doubled(slots []Value, used int) []Value {
	larger := newSlots(max(2*used, 8))
	guest.Charge(int64(used >> 2))
	for i := range used {
		larger[i] = slots[i]
	}
	return larger
}

// Key returns the key in a slot.
//
//telos:inline
func (o *Object) Key(slot int) string { return guest.As[string](o.Slots[slot]) }

// Find returns the slot of a key, or -1.
//
//telos:busy
func (o *Object) Find(key string) int {
	if o.index != nil {
		return o.probe(key, false)
	}
	guest.Charge(int64(o.Used>>3 + len(key)>>3))
	slots, used := uint32(guest.RefOf(o.Slots))+abi.HeaderSize, o.Used
	for slot := 0; slot < used; slot += 2 {
		other := guest.As[string](Value(guest.Load64(slots + uint32(slot)*abi.SlotSize)))
		if len(other) == len(key) && text.HoldsAt(other, 0, key) {
			return slot
		}
	}
	return -1
}

// FindFolded is Find, with no regard to the case of the letters A to Z.
func (o *Object) FindFolded(key string) int {
	if o.index != nil {
		return o.probe(key, true)
	}
	guest.Charge(int64(o.Used>>2 + len(key)>>3))
	for slot := 0; slot < o.Used; slot += 2 {
		if text.EqualFolded(o.Key(slot), key) {
			return slot
		}
	}
	return -1
}

//telos:noinline
//telos:busy
func (o *Object) probe(key string, folded bool) int {
	mask := len(o.index) - 1
	for at := foldedHash(key) & mask; o.index[at] != 0; at = (at + 1) & mask {
		guest.Charge(int64(1 + len(key)>>4))
		slot := int(o.index[at]) - 1
		if other := o.Key(slot); other == key || folded && text.EqualFolded(other, key) {
			return slot
		}
	}
	return -1
}

// foldedHash leaves out the bit of each byte that tells upper case from lower.
func foldedHash(key string) int {
	guest.Charge(int64(1 + len(key)>>4))
	h := uint64(len(key))
	for at := 0; at < len(key); at += 8 {
		h = (h ^ h>>29 ^ text.WordAt(key, at)&^0x2020202020202020) * 0x9E3779B97F4A7C15
	}
	return int(object.Scatter(h))
}

// Add gives a value to a key that the object does not have.
//
//telos:inline
func (o *Object) Add(key string, v Value) {
	slot := o.Used
	if slot == len(o.Slots) {
		o.Slots = doubled(o.Slots, slot)
	}
	slots := o.Slots
	slots[slot], slots[slot+1], o.Used = guest.Box(key), v, slot+2
	if slot >= smallObject {
		o.indexLast()
	}
}

// indexLast enters the newest key, and keeps the index at most half full.
//
//telos:noinline
func (o *Object) indexLast() {
	if o.index == nil || o.Used > len(o.index) {
		o.reindex()
	} else {
		o.enter(o.index, o.Used-2)
	}
}

// reindex leaves the object whole at each safe point, since the run may be dropped there.
func (o *Object) reindex() {
	o.index = nil
	if o.Used <= smallObject {
		return
	}
	index := make([]int32, 1<<uint32(32-bits.LeadingZeros32(uint32(o.Used))))
	for slot := 0; slot < o.Used; slot += 2 {
		guest.Poll()
		o.enter(index, slot)
	}
	o.index = index
}

func (o *Object) enter(index []int32, slot int) {
	mask := len(index) - 1
	at := foldedHash(o.Key(slot)) & mask
	for index[at] != 0 {
		guest.Charge(1)
		at = (at + 1) & mask
	}
	index[at] = int32(slot + 1)
}

// Put sets a key's value. A key that is there already keeps its place.
//
//telos:noinline
//telos:busy
func (o *Object) Put(key string, v Value) {
	if slot := o.Find(key); slot >= 0 {
		o.Slots[slot+1] = v
	} else {
		o.Add(key, v)
	}
}

// Remove takes out the key in a slot, in time that grows with the object.
func (o *Object) Remove(slot int) {
	guest.Charge(int64(o.Used-slot) >> 2)
	o.Used -= 2
	for ; slot < o.Used; slot++ {
		o.Slots[slot] = o.Slots[slot+2]
	}
	o.Slots[slot], o.Slots[slot+1] = 0, 0
	o.reindex()
}

// Keys lists the keys.
func (o *Object) Keys() Value {
	keys := Nil
	for slot := o.Used - 2; slot >= 0; slot -= 2 {
		guest.Poll()
		keys = guest.Cons(NewString(o.Key(slot)), keys)
	}
	return keys
}
