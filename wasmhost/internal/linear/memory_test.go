package linear

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/telos/telos/internal/abi"
)

const testLimit = 16 << 20

// A modelled memory is held to a plain slice.
type modelled struct {
	Memory
	model []byte
}

// exercise starts, copies, writes, grows and releases memories at random, and
// returns how many of the copies were mapped.
func exercise(t *testing.T, seed uint64) (mapped int) {
	r, s := rand.New(rand.NewPCG(seed, 0)), NewStore()
	data := []abi.Segment{{Address: 5000, Bytes: bytes.Repeat([]byte{1, 2, 3}, worthSharing/2)}, {Address: 4999, Bytes: []byte{4, 5}}}
	const firstSize = 8 * PageSize
	var live []*modelled
	add := func(m Memory, ok bool, model []byte) {
		if !ok || !bytes.Equal(m.Bytes, model) {
			t.Fatalf("seed %d: a new memory is wrong", seed)
		}
		live = append(live, &modelled{m, bytes.Clone(model)})
	}
	for range 300 {
		if len(live) == 0 || r.IntN(12) == 0 {
			if r.IntN(3) == 0 { // another program, on the same core
				data = []abi.Segment{data[0], {Address: uint32(r.IntN(firstSize)), Bytes: []byte{6}}}
			}
			first := make([]byte, firstSize)
			for _, segment := range data {
				copy(first[segment.Address:], segment.Bytes)
			}
			m, ok := s.New(data, firstSize, testLimit, true)
			add(m, ok, first)
		}
		i := r.IntN(len(live))
		switch m, action := live[i], r.IntN(10); {
		case action < 3 && len(live) < 6:
			copied, ok := s.Copy(&m.Memory, testLimit)
			if add(copied, ok, m.model); copied.mapping != nil {
				mapped++
			}
		case action < 6:
			for range 1 << r.IntN(9) {
				at, b := r.IntN(len(m.model)), byte(r.IntN(3))
				m.Bytes[at], m.model[at] = b, b
			}
			m.Changed()
		case action < 7:
			size := len(m.model) + []int{1, 1, 2, 3, 70}[r.IntN(5)]*PageSize
			if m.Grow(int64(size)) != (size <= testLimit) {
				t.Fatalf("seed %d: growing to %d", seed, size)
			}
			m.model = append(m.model, make([]byte, len(m.Bytes)-len(m.model))...)
		default:
			if !bytes.Equal(m.Bytes, m.model) {
				t.Fatalf("seed %d: a memory has changed by itself", seed)
			}
			m.Release()
			live = slices.Delete(live, i, i+1)
		}
	}
	s.Close()
	for _, m := range live {
		m.Release()
	}
	if templates.Load() != 0 || mappings.Load() != 0 {
		t.Fatalf("seed %d: %d templates and %d mappings remain", seed, templates.Load(), mappings.Load())
	}
	return mapped
}

func TestMemoriesAreIndependent(t *testing.T) {
	for seed := range uint64(3) {
		exercise(t, seed)
	}
}
