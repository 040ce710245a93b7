//go:build !js

package engine

import (
	"math"
	"sync"

	"github.com/tetratelabs/wazero/experimental"
)

// Memory up to this size is a recycled Go slice, which is quick to make and to
// copy. Larger memory moves once, to reserved address space, so that growth
// copies nothing and leaves no garbage.
const smallMemory = 4 << 20

// spare holds the slices that small memories have given up, by their size in pages.
var spare [smallMemory/PageSize + 1]sync.Pool

// A linearMemory is an instance's one memory, and its allocator.
type linearMemory struct {
	bytes    []byte
	limit    uint64
	claimed  bool
	reserved bool // bytes lies at the start of reserved address space
}

func (m *linearMemory) Allocate(_, _ uint64) experimental.LinearMemory {
	if m.claimed {
		panic("a second memory")
	}
	m.claimed = true
	return m
}

func (m *linearMemory) Reallocate(size uint64) []byte {
	if size > m.limit || size > math.MaxInt {
		return nil
	}
	old := len(m.bytes)
	if m.bytes == nil || size > uint64(cap(m.bytes)) {
		room, reserved := m.makeRoom(size)
		if reserved && !commit(room[:size]) {
			unreserve(room)
			return nil
		}
		copy(room, m.bytes)
		m.release()
		m.bytes, m.reserved = room, reserved
	} else if m.reserved && !commit(m.bytes[:size]) {
		return nil
	}
	if m.bytes = m.bytes[:size]; cap(m.bytes) <= smallMemory {
		clear(m.bytes[old:]) // it may have been another machine's
	}
	return m.bytes
}

func (m *linearMemory) makeRoom(size uint64) (room []byte, reserved bool) {
	if size > smallMemory && m.limit <= math.MaxInt {
		if room = reserve(int(m.limit)); room != nil {
			return room, true
		}
	}
	pages := min(max(size, uint64(len(m.bytes))*3/2), m.limit, math.MaxInt) / PageSize
	if pages < uint64(len(spare)) {
		if recycled, ok := spare[pages].Get().(*[]byte); ok {
			return *recycled, false
		}
	}
	return make([]byte, pages*PageSize), false
}

// Free does nothing: wazero calls it when any module that imports the memory
// closes, even one that failed to link while the guest runs.
func (m *linearMemory) Free() {}

func (m *linearMemory) release() {
	room := m.bytes[:cap(m.bytes)]
	if m.reserved {
		unreserve(room)
	} else if len(room) > 0 && len(room) <= smallMemory {
		spare[len(room)/PageSize].Put(&room)
	}
	m.bytes, m.reserved = nil, false
}
