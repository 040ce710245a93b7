package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// An objectTable numbers objects in the order met, so it is also a work list.
// Its index is by address, and is rebuilt after objects may have moved.
type objectTable struct {
	objects     []guest.Ref
	copies      []guest.Ref
	count       int
	index       []int32 // an object's number plus 1
	collections uint32
}

// fewObjects are searched with no index.
const fewObjects = 12

func newObjectTable() *objectTable {
	return &objectTable{objects: make([]guest.Ref, fewObjects), copies: make([]guest.Ref, fewObjects)}
}

func (t *objectTable) resize(room int) {
	objects, copies := make([]guest.Ref, room), make([]guest.Ref, room)
	for i := range t.count {
		objects[i], copies[i] = t.objects[i], t.copies[i]
	}
	t.objects, t.copies, t.index = objects, copies, make([]int32, 2*room)
	t.rehash()
}

func (t *objectTable) rehash() {
	clear(t.index)
	t.collections = heap.Collections
	for i := range t.count {
		t.index[t.probe(t.objects[i])] = int32(i + 1)
	}
}

func (t *objectTable) probe(r guest.Ref) uint32 {
	mask := uint32(len(t.index) - 1)
	i := uint32(uint64(r)*0x9e3779b97f4a7c15>>32) & mask
	for t.index[i] != 0 && t.objects[t.index[i]-1] != r {
		i = (i + 1) & mask
	}
	return i
}

// number returns r's number, adding r if it is new.
//
//telos:busy
func (t *objectTable) number(r guest.Ref) int {
	if t.index == nil {
		for i := range t.count {
			if t.objects[i] == r {
				return i
			}
		}
		if t.count < fewObjects {
			t.objects[t.count] = r
			t.count++
			return t.count - 1
		}
		t.resize(32)
	} else if t.count == len(t.objects) {
		t.resize(2 * t.count)
	}
	if t.collections != heap.Collections {
		t.rehash()
	}
	i := t.probe(r)
	if t.index[i] == 0 {
		t.objects[t.count] = r
		t.count++
		t.index[i] = int32(t.count)
	}
	return int(t.index[i] - 1)
}

// copyOf returns r's one copy, whose pointers are at first those of r.
func (t *objectTable) copyOf(r guest.Ref) guest.Ref {
	i := t.number(r)
	if t.copies[i] == 0 {
		twin := duplicate(r)
		t.copies[i] = twin
	}
	return t.copies[i]
}
