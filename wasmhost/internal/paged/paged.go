// Package paged has tables that grow without moving, and fork by sharing their
// pages until one side writes.
package paged

import (
	"slices"
	"unsafe"

	"github.com/telos/telos/internal/hugepages"
)

const (
	pageBits = 8
	pageSize = 1 << pageBits
)

// A Vector is a table of T. The zero Vector is empty.
type Vector[T any] struct {
	pages []*[pageSize]T
	owned []bool // whether no fork shares each page; nil while the list of pages is shared too
	spare [][pageSize]T
	added int32 // pages, since it was made or copied
	n     uint32
}

// Len returns the number of entries.
func (v *Vector[T]) Len() uint32 { return v.n }

// Extend adds zero entries until there are at least n.
func (v *Vector[T]) Extend(n uint32) {
	for uint32(len(v.pages))<<pageBits < n {
		v.addPage()
	}
	v.n = max(v.n, n)
}

// addPage writes to the page at once: fresh memory that is first read faults twice.
func (v *Vector[T]) addPage() {
	v.ownList()
	if len(v.spare) == 0 {
		v.spare = newPages[T](int(v.added))
	}
	v.added++
	clear(v.spare[0][:])
	v.pages, v.owned, v.spare = append(v.pages, &v.spare[0]), append(v.owned, true), v.spare[1:]
}

// newPages returns one page, or for a table that has already grown by so many, a slab
// that the system can back with huge pages.
func newPages[T any](has int) [][pageSize]T {
	const slabSize = 4 * hugepages.Size
	n := slabSize / int(unsafe.Sizeof([pageSize]T{}))
	if has < n/2 {
		return make([][pageSize]T, 1)
	}
	slab := make([][pageSize]T, n)
	hugepages.Advise(unsafe.Slice((*byte)(unsafe.Pointer(&slab[0])), n*int(unsafe.Sizeof(slab[0]))))
	return slab
}

// Push adds an entry at the end.
func (v *Vector[T]) Push(x T) {
	if int(v.n>>pageBits) == len(v.pages) {
		v.addPage()
	}
	v.n++
	*v.Edit(v.n - 1) = x
}

// At returns entry i, only to be read, and only until the next Edit.
func (v *Vector[T]) At(i uint32) *T { return &v.pageOf(i)[i%pageSize] }

func (v *Vector[T]) pageOf(i uint32) *[pageSize]T {
	page := v.pages[i>>pageBits]
	if page == nil { // Go's own check would read the start of the page, which is one more cache miss
		panic("paged: no page")
	}
	return page
}

// Run returns the entries from i to the end of their page or of v, to be read as At's is.
func (v *Vector[T]) Run(i uint32) []T {
	return v.pageOf(i)[i%pageSize : min(v.n-i&^(pageSize-1), pageSize)]
}

// Edit returns entry i, to be changed before the next Fork.
func (v *Vector[T]) Edit(i uint32) *T {
	if page := int(i >> pageBits); page >= len(v.owned) || !v.owned[page] {
		v.own(page)
	}
	return v.At(i)
}

func (v *Vector[T]) own(page int) {
	v.ownList()
	private := *v.pages[page]
	v.pages[page], v.owned[page] = &private, true
}

func (v *Vector[T]) ownList() {
	if v.owned == nil {
		v.pages, v.owned = slices.Clone(v.pages), make([]bool, len(v.pages))
	}
}

// Fork returns an independent copy, in constant time. What entries point to is still shared.
func (v *Vector[T]) Fork() Vector[T] {
	v.owned = nil
	return v.Copy()
}

// Copy is Fork for a Vector that will never be changed again, and that others may be reading.
func (v *Vector[T]) Copy() Vector[T] { return Vector[T]{pages: v.pages, n: v.n} }

// A Pool is a Vector whose slots are used again. Slot 0 is never given out.
type Pool[T any] struct {
	Vector[T]
	Free Vector[uint32] // a stack
}

// New returns a slot, which holds what it held when it was given back.
func (p *Pool[T]) New() uint32 {
	if p.Free.n > 0 {
		p.Free.n--
		return *p.Free.At(p.Free.n)
	}
	p.Extend(max(p.n, 1) + 1)
	return p.n - 1
}

// Recycle gives a slot back.
func (p *Pool[T]) Recycle(slot uint32) { p.Free.Push(slot) }

// Fork returns an independent copy.
func (p *Pool[T]) Fork() Pool[T] { return Pool[T]{p.Vector.Fork(), p.Free.Fork()} }

// FreeAre reports whether the free slots are all different, and all pass a test.
func (p *Pool[T]) FreeAre(unused func(*T) bool) bool {
	seen := make([]bool, p.n)
	for i := range p.Free.n {
		slot := *p.Free.At(i)
		if slot == 0 || slot >= p.n || seen[slot] || !unused(p.At(slot)) {
			return false
		}
		seen[slot] = true
	}
	return true
}
