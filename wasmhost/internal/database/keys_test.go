package database

import (
	"math/rand/v2"
	"testing"
)

func TestKeyTableAgainstMap(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	for range 30 {
		var table keyTable
		want := map[uint32]uint32{}
		for range 3000 {
			key := keyOf(r.Uint64N(3), r.Uint64N(2000))
			want[key] = 1 + r.Uint32N(9)
			table.resize(func(int64) {})
			*table.claim(key) = want[key]
		}
		for key, value := range want { // it shrinks on the way
			if got := table.get(key); got != value {
				t.Fatalf("key %d has %d, want %d", key, got, value)
			}
			table.delete(key)
			table.resize(func(int64) {})
		}
		if table.count != 0 {
			t.Fatalf("%d keys are left", table.count)
		}
	}
}
