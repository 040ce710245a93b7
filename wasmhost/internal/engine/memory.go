//go:build !js

package engine

import (
	"math"

	"github.com/tetratelabs/wazero/experimental"
)

// Memory up to this size is a Go slice, which is quick to make and to copy.
// Larger memory moves once, to reserved address space, so growth copies nothing
// and leaves no garbage.
const smallMemory = 4 << 20

// A linearMemory is an instance's one memory, and its allocator.
type linearMemory struct {
	bytes    []byte
	limit    uint64
	claimed  bool
	reserved []byte // the address space that holds bytes, or nil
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
	if m.reserved == nil && size > smallMemory && m.limit <= math.MaxInt {
		if m.reserved = reserve(int(m.limit)); m.reserved != nil {
			if !commit(m.reserved[:size]) {
				unreserve(m.reserved)
				m.reserved = nil
				return nil
			}
			m.bytes = m.reserved[:copy(m.reserved, m.bytes)]
		}
	}
	if m.reserved != nil && !commit(m.reserved[:size]) {
		return nil
	}
	if size > uint64(cap(m.bytes)) || m.bytes == nil {
		room := min(max(size, uint64(len(m.bytes))*3/2), m.limit)
		m.bytes = append(make([]byte, 0, room), m.bytes...)
	}
	m.bytes = m.bytes[:size]
	return m.bytes
}

// Free does nothing: wazero calls it when any module that imports the memory
// closes, even one that failed to link while the guest runs.
func (m *linearMemory) Free() {}

func (m *linearMemory) release() {
	if m.reserved != nil {
		unreserve(m.reserved)
	}
	m.bytes, m.reserved = nil, nil
}
