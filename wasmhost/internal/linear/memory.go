// Package linear holds machines' linear memories, and makes copies of them cheap.
//
// A memory lies in one of three places:
//
//	a Go slice         while it is small, and shares nothing
//	reserved space     once it is large, so that growth copies nothing
//	a mapping          of a template, whose pages it shares until it writes them
//
// A template never changes. One is made of the data that many machines start
// from, and of a large memory that is copied again and again. A copy of a mapped
// memory is another mapping of its template, with the pages that it has written,
// so the cost of a copy does not depend on the size. Templates need Linux;
// elsewhere, and whenever the system refuses one, memories are copied whole.
package linear

import (
	"math"
	"os"
	"sync"
)

// PageSize is the unit in which a memory grows.
const PageSize = 1 << 16

// Memory up to this size may be a Go slice.
const smallMemory = 4 << 20

// spare holds the slices that small memories have given up, by their size in pages.
var spare [smallMemory/PageSize + 1]sync.Pool

// A Memory is used by one goroutine at a time.
type Memory struct {
	// Bytes moves when the memory grows, and when it is copied.
	Bytes []byte
	// Limit is the size that Grow will not pass.
	Limit int64

	reserved bool     // Bytes lies at the start of reserved address space
	mapping  *mapping // or of this
	scanned  bool     // mapping.written is up to date
	copied   int64    // bytes that copies have taken since it was last made a template
}

// Changed must be called between writing to Bytes and copying or releasing the memory.
func (m *Memory) Changed() { m.scanned = false }

// Grow adds zeros up to size bytes, and reports whether it could.
func (m *Memory) Grow(size int64) bool {
	old := len(m.Bytes)
	if !m.extend(size) {
		return false
	}
	if !m.reserved && m.mapping == nil && cap(m.Bytes) <= smallMemory {
		clear(m.Bytes[old:]) // it may have been another machine's
	}
	return true
}

// extend is Grow, but what it adds to a small slice may hold anything.
func (m *Memory) extend(size int64) bool {
	if size > m.Limit || size > math.MaxInt {
		return false
	}
	if size > int64(cap(m.Bytes)) {
		room, reserved := m.makeRoom(size)
		if room == nil {
			return false
		}
		if reserved && !commit(room[:size]) {
			unreserve(room)
			return false
		}
		copy(room, m.Bytes)
		m.Release()
		m.Bytes, m.reserved = room, reserved
	} else if m.reserved && !commit(m.Bytes[:size]) {
		return false
	}
	m.Bytes = m.Bytes[:size]
	return true
}

func (m *Memory) makeRoom(size int64) (room []byte, reserved bool) {
	if size > smallMemory && m.Limit <= math.MaxInt {
		if room = reserve(int(m.Limit)); room != nil {
			return room, true
		}
		if canReserve {
			return reserveSparingly(int(min(2*size, m.Limit))), true
		}
	}
	pages := min(max(size, int64(len(m.Bytes))*3/2), m.Limit, math.MaxInt) / PageSize
	if pages < int64(len(spare)) {
		if recycled, ok := spare[pages].Get().(*[]byte); ok {
			return *recycled, false
		}
	}
	return make([]byte, pages*PageSize), false
}

// reserveSparingly is for a process that is short of address space, as under "ulimit -v".
// It leaves some to Go, whose heap cannot fail to grow without ending the process.
func reserveSparingly(size int) []byte {
	const forGo = 256 << 20
	left := reserve(forGo)
	if left == nil {
		return nil
	}
	defer unreserve(left)
	return reserve(size)
}

// Discard gives the system the pages past an offset, if that is easy. They may then hold what its template does, or zeros.
func (m *Memory) Discard(offset int64) {
	if page := int64(os.Getpagesize()); m.mapping != nil {
		discard(m.Bytes[min((offset+page-1)&^(page-1), int64(len(m.Bytes))):])
		m.Changed()
	}
}

// Release gives up the memory's bytes.
func (m *Memory) Release() {
	switch room := m.Bytes[:cap(m.Bytes)]; {
	case m.mapping != nil:
		m.mapping.release(m.scan())
	case m.reserved:
		unreserve(room)
	case len(room) > 0 && len(room) <= smallMemory:
		spare[len(room)/PageSize].Put(&room)
	}
	m.Bytes, m.reserved, m.mapping, m.scanned = nil, false, nil, false
}

// scan brings the mapping's list of written pages up to date, and reports whether it could.
func (m *Memory) scan() bool {
	if !m.scanned {
		m.scanned = m.mapping.scan(len(m.Bytes))
	}
	return m.scanned
}
