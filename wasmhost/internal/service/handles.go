package service

import (
	"slices"

	"github.com/telos/telos/internal/codec"
)

// A handle is its owner's ID above an index, so that it is never small or 0.
const indexBits = 28

// Owner returns the service that gave out a handle.
func Owner(handle uint32) ID { return ID(handle >> indexBits) }

// Handles is one service's part of the table of host objects that the guest holds.
type Handles[T any] struct {
	owner ID
	slots []slot[T]
	free  []uint32
}

type slot[T any] struct {
	object T
	used   bool
}

// NewHandles returns an empty table.
func NewHandles[T any](owner ID) *Handles[T] { return &Handles[T]{owner: owner} }

// Add returns a new handle for object.
func (h *Handles[T]) Add(object T) int64 {
	index := uint32(len(h.slots))
	if last := len(h.free) - 1; last >= 0 {
		index, h.free = h.free[last], h.free[:last]
	} else {
		h.slots = append(h.slots, slot[T]{})
	}
	h.slots[index] = slot[T]{object, true}
	return int64(h.owner)<<indexBits | int64(index)
}

// Get returns the object of a handle, and faults if there is none.
func (h *Handles[T]) Get(handle int64) T { return h.slots[h.index(handle)].object }

// Remove is Get, and frees the handle.
func (h *Handles[T]) Remove(handle int64) T {
	index := h.index(handle)
	object := h.slots[index].object
	h.slots[index], h.free = slot[T]{}, append(h.free, index)
	return object
}

func (h *Handles[T]) index(handle int64) uint32 {
	index := uint32(handle) & (1<<indexBits - 1)
	if Owner(uint32(handle)) != h.owner || int(index) >= len(h.slots) || !h.slots[index].used {
		faultHandle(handle)
	}
	return index
}

func faultHandle(handle int64) { Faultf("no object has the handle %#x", handle) }

// All yields each object.
func (h *Handles[T]) All(yield func(T) bool) {
	for _, s := range h.slots {
		if s.used && !yield(s.object) {
			return
		}
	}
}

// Clone returns a table with the same handles, for copies of the objects.
func (h *Handles[T]) Clone(clone func(T) T) *Handles[T] {
	c := &Handles[T]{h.owner, slices.Clone(h.slots), slices.Clone(h.free)}
	for i, s := range c.slots {
		if s.used {
			c.slots[i].object = clone(s.object)
		}
	}
	return c
}

// Save writes the table, with save for each object.
func (h *Handles[T]) Save(w *codec.Writer, save func(T)) {
	w.Count(len(h.slots))
	for _, s := range h.slots {
		if w.Bool(s.used); s.used {
			save(s.object)
		}
	}
}

// Load fills an empty table from what Save wrote.
func (h *Handles[T]) Load(r *codec.Reader, load func() T) {
	for i := range r.Count() {
		if r.Bool() {
			h.slots = append(h.slots, slot[T]{load(), true})
		} else {
			h.slots, h.free = append(h.slots, slot[T]{}), append(h.free, uint32(i))
		}
	}
}
