package linear

import (
	"sync"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/wasmhost/internal/pool"
)

const (
	// worthSharing is the least that a template of a memory must spare each copy. Less is
	// quicker to copy, and not worth a file descriptor.
	worthSharing = 256 << 10
	// The mappings that it keeps for later use may hold this many bytes.
	maxIdleBytes = 16 << 20
)

// A Store makes one engine's memories. It is safe for concurrent use.
type Store struct {
	idle *pool.Pool[*mapping]

	mu    sync.Mutex
	seeds [maxSeeds]seed
	next  int // the seed to replace
}

// NewStore returns a store, which must be closed.
func NewStore() *Store { return &Store{idle: pool.New(maxIdleBytes, (*mapping).unmap)} }

// Close frees all but the memories that are in use.
func (s *Store) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := range s.seeds {
		s.seeds[i].forget()
	}
	s.idle.Close()
}

// New returns a memory of size bytes, a whole number of pages, that is zero but
// for data, unless there is no room. If again is set, later memories may be given
// the same segments, unchanged, or the first few of them.
func (s *Store) New(data []abi.Segment, size, limit int64, again bool) (m Memory, ok bool) {
	m.Limit = limit
	if again && size <= limit {
		data = data[s.mapSeed(&m, data, size):]
	}
	if !m.Grow(size) {
		return m, false
	}
	for _, segment := range data {
		copy(m.Bytes[segment.Address:], segment.Bytes)
	}
	return m, true
}

// Copy returns a copy of parent, unless there is no room. It may move the parent.
func (s *Store) Copy(parent *Memory, limit int64) (m Memory, ok bool) {
	m.Limit = limit
	size := int64(len(parent.Bytes))
	if size > limit {
		return m, false
	}
	// Making a template costs about as much as two whole copies, so it waits until copying has cost that.
	own := parent.ownBytes()
	if parent.copied += own; own >= worthSharing && parent.copied > size {
		s.makeTemplate(parent)
	}
	if parent.mapping != nil && parent.scan() && parent.mapping.template.mapInto(&m, size) {
		for _, pages := range parent.mapping.written {
			copy(m.Bytes[pages.start:pages.end], parent.Bytes[pages.start:pages.end])
		}
		return m, true
	}
	if !m.extend(size) {
		return m, false
	}
	copy(m.Bytes, parent.Bytes)
	return m, true
}

// ownBytes returns how much of the memory a copy would have to take.
func (m *Memory) ownBytes() int64 {
	if m.mapping != nil && m.scan() {
		return m.mapping.writtenBytes()
	}
	return int64(len(m.Bytes))
}

// makeTemplate moves a memory to a mapping of a new template that holds it, if it can.
func (s *Store) makeTemplate(m *Memory) {
	m.copied = 0
	size := int64(len(m.Bytes))
	t := s.newTemplate(image.Segments(m.Bytes), size)
	if t == nil {
		return
	}
	defer t.release()
	if moved := (Memory{Limit: m.Limit}); t.mapInto(&moved, size) {
		m.Release()
		*m = moved
	}
}
