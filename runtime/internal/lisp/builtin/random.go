package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section Numbers

// Rand returns a random integer from `low` to `high`, or a float between them if either is a float.
// With no bounds it returns a float from 0 up to 1.
//
//telos:builtin RAND
//telos:parameters &optional low high
//telos:raises NOT-NUMBER BAD-ARGUMENT
//telos:busy
func Rand(lower, upper Value) Value {
	if lower == Nil && upper == Nil {
		lower, upper = data.MakeFloat(0), data.MakeFloat(1)
	}
	if lower, upper = data.NumberArgument(lower), data.NumberArgument(upper); data.IsFloat(lower) || data.IsFloat(upper) {
		fraction := float64(int64(system.Random()>>11)) * 0x1p-53
		return data.MakeFloat(data.FloatOf(lower) + fraction*(data.FloatOf(upper)-data.FloatOf(lower)))
	}
	low, high := data.SmallArgument(lower), data.SmallArgument(upper)
	if low > high {
		return eval.Raise("BAD-ARGUMENT", "no integer lies between these bounds", object.List2(lower, upper))
	}
	return guest.Int(low + int64(system.Below(uint64(high-low)+1)))
}

// Randset restarts RAND from the integer `seed`.
//
//telos:builtin RANDSET
//telos:parameters seed
//telos:raises NOT-NUMBER
func Randset(seed Value) Value {
	system.Reseed(uint64(data.SmallArgument(seed)))
	return seed
}
