package builtin

import (
	"math/bits"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section Numbers

// Rand returns a random integer from `low` to `high`, or a float between them if either is a float.
// With one integer it returns one from 0 up to but not including that. With no bounds
// it returns a float from 0 up to 1.
//
//telos:builtin RAND
//telos:parameters &optional low high
//telos:raises NOT-NUMBER BAD-ARGUMENT
//telos:busy
func Rand(lower, upper Value) Value {
	if lower == Nil && upper == Nil {
		lower, upper = data.MakeFloat(0), data.MakeFloat(1)
	}
	if upper == Nil && lower.IsInt() && lower.Int() > 0 {
		lower, upper = 0, guest.Int(lower.Int()-1)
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

// Randset restarts RAND from `seed`, which is an integer, a list of them, or T for the clock, and
// returns the seed. With NIL it changes nothing, and returns a seed from which RAND goes on as it now will.
//
//telos:builtin RANDSET
//telos:parameters &optional seed
//telos:raises NOT-NUMBER
func Randset(seed Value) Value {
	switch {
	case seed == Nil:
		return object.List2(guest.Int(int64(system.State()>>32)), guest.Int(int64(uint32(system.State()))))
	case seed == T:
		system.Reseed(uint64(system.Clock()))
	case seed.IsPair():
		state, l := uint64(0), seed
		for n := 0; l.IsPair(); n++ {
			object.CountStep(n, l)
			state, l = bits.RotateLeft64(state, 32)+uint64(data.SmallArgument(l.Car())), l.Cdr()
		}
		system.Reseed(state)
	default:
		system.Reseed(uint64(data.SmallArgument(seed)))
	}
	return seed
}

//telos:section What saved files hold

// RandInterlisp is RAND in saved files, where the bounds may come in either order.
//
//telos:builtin INTERLISP:RAND
//telos:parameters &optional low high
//telos:raises NOT-NUMBER BAD-ARGUMENT
func RandInterlisp(lower, upper Value) Value {
	if lower.IsInt() && upper.IsInt() && lower.Int() > upper.Int() {
		return Rand(upper, lower)
	}
	return Rand(lower, upper)
}
