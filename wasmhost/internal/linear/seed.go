package linear

import (
	"unsafe"

	"github.com/telos/telos/internal/abi"
)

// A store remembers this many seeds.
const maxSeeds = 8

// A seed is the segments that several machines' data has started with: a core's,
// or the Lisp's base image. It gets a template when a second machine starts from it.
type seed struct {
	data     []abi.Segment
	template *template
}

func (s *seed) forget() {
	if s.template != nil {
		s.template.release()
	}
	*s = seed{}
}

// sharedWith counts the first segments of data that are the seed's own, not just equal to them.
func (s *seed) sharedWith(data []abi.Segment) (n int) {
	for ; n < min(len(s.data), len(data)); n++ {
		a, b := s.data[n], data[n]
		if a.Address != b.Address || len(a.Bytes) != len(b.Bytes) || unsafe.SliceData(a.Bytes) != unsafe.SliceData(b.Bytes) {
			break
		}
	}
	return n
}

// mapSeed maps into an empty memory what it can of data, and returns how many segments that was.
func (s *Store) mapSeed(m *Memory, data []abi.Segment, size int64) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := range s.seeds {
		known := &s.seeds[i]
		n := known.sharedWith(data)
		if n == 0 {
			continue
		}
		if known.template == nil || n < len(known.data) {
			known.forget()
			*known = seed{data[:n], s.newTemplate(data[:n], SizeOf(data[:n]))}
		}
		if known.template == nil || !known.template.mapInto(m, size) {
			return 0
		}
		return n
	}
	s.seeds[s.next].forget()
	s.seeds[s.next].data, s.next = data, (s.next+1)%maxSeeds
	return 0
}

// SizeOf returns the least size of a memory that holds data.
func SizeOf(data []abi.Segment) int64 {
	size := int64(PageSize)
	for _, segment := range data {
		size = max(size, WholePages(int64(segment.Address)+int64(len(segment.Bytes))))
	}
	return size
}

// WholePages rounds a size up.
func WholePages(size int64) int64 { return (size + PageSize - 1) &^ (PageSize - 1) }
