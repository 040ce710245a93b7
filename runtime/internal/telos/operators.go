package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
)

// ProductOverflows reports whether x*y needs more than 64 bits.
func ProductOverflows(x, y int64) bool {
	if x == -1 {
		return y == math.MinInt64
	}
	return x != 0 && x*y/x != y
}

// Compare orders the strings of one size at two addresses, giving a number below, at or above 0.
func Compare(x, y, size uint32) int32 {
	i := uint32(0)
	for i+8 <= size && guest.Load64(x+i) == guest.Load64(y+i) {
		i += 8
	}
	guest.Charge(int64(i >> 5))
	for ; i < size; i++ {
		if d := int32(guest.Load8(x+i)) - int32(guest.Load8(y+i)); d != 0 {
			return d
		}
	}
	return 0
}
