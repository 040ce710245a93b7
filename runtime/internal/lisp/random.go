package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/system"
)

// Rand gives an integer from lower to upper, or a float between them if either
// is one. With no bounds it gives a float from 0 up to 1.
//
//telos:builtin RAND
//telos:busy
func Rand(lower, upper Value) Value {
	if lower == Nil && upper == Nil {
		lower, upper = MakeFloat(0), MakeFloat(1)
	}
	if lower, upper = numberArgument(lower), numberArgument(upper); isFloat(lower) || isFloat(upper) {
		fraction := float64(int64(system.Random()>>11)) * 0x1p-53
		return MakeFloat(floatOf(lower) + fraction*(floatOf(upper)-floatOf(lower)))
	}
	low, high := smallArgument(lower), smallArgument(upper)
	if low > high {
		return Raise("BAD-ARGUMENT", "no integer lies between these bounds", list2(lower, upper))
	}
	return guest.Int(low + int64(system.Below(uint64(high-low)+1)))
}

// Randset restarts RAND from an integer.
//
//telos:builtin RANDSET
func Randset(seed Value) Value {
	system.Reseed(uint64(smallArgument(seed)))
	return seed
}
