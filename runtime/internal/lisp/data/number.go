package data

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/numeric"
)

//telos:section Numbers

// Lsh returns `integer` shifted left by `distance` bits, or right if that is negative.
//
//telos:builtin LSH LLSH
//telos:parameters integer distance
//telos:raises NOT-NUMBER
func Lsh(v, distance Value) Value {
	if v, distance = IntegerArgument(v), IntegerArgument(distance); (v | distance).IsInt() {
		n, d := v.Int(), distance.Int()
		if d <= 0 {
			return guest.Int(n >> uint64(min(-d, 63)))
		}
		if d < 63 && n<<uint64(d)>>uint64(d) == n {
			return MakeInt(n << uint64(d))
		}
	}
	return BigOperation(boundary.OpShift, v, distance)
}

// A number is a small integer, a Big, an unboxed float or a Flonum. Each has
// one form: what fits in a Value is never boxed.

// A Flonum is a float whose exponent does not fit in a Value.
//
//telos:export
type Flonum struct{ X float64 }

// MakeFloat returns x as a value. It does not spill.
//
//telos:export
func MakeFloat(x float64) Value {
	if v := guest.Float(x); v.IsFloat() {
		return v
	}
	return guest.Box(&Flonum{X: x})
}

// MakeInt returns n as a value.
func MakeInt(n int64) Value {
	if n >= guest.MinInt && n <= guest.MaxInt {
		return guest.Int(n)
	}
	return guest.Box(widen(n))
}

func IsInteger(v Value) bool { return v.IsInt() || guest.Is[Big](v) }

func IsFloat(v Value) bool { return v.IsFloat() || guest.Is[*Flonum](v) }

func IsNumber(v Value) bool { return IsInteger(v) || IsFloat(v) }

// FloatOf returns the float nearest to a number.
func FloatOf(v Value) float64 {
	switch {
	case v.IsFloat():
		return v.Float()
	case v.IsInt():
		return float64(v.Int())
	case guest.Is[Big](v):
		return bigToFloat(guest.As[Big](v))
	}
	return guest.As[*Flonum](v).X
}

// Each function named for an argument checks one, and takes a handler's value
// in place of a bad one.

func NumberArgument(v Value) Value {
	if v.IsInt() || v.IsFloat() {
		return v
	}
	return otherNumber(v)
}

//telos:noinline
func otherNumber(v Value) Value {
	for !IsNumber(v) {
		v = object.Raise("NOT-NUMBER", "not a number", v)
	}
	return v
}

// IntegerArgument drops a float's fraction.
func IntegerArgument(v Value) Value {
	if v.IsInt() {
		return v
	}
	return otherInteger(v)
}

// otherInteger recurs at most once, for a float too large for a small integer.
//
//telos:noinline
//telos:unmetered
func otherInteger(v Value) Value {
	for !IsInteger(v) {
		switch {
		case !IsFloat(v):
			v = NumberArgument(v)
		case numeric.Finite(FloatOf(v)):
			v = truncate(FloatOf(v))
		default:
			v = object.Raise("BAD-ARGUMENT", "not a finite number", v)
		}
	}
	return v
}

// SmallArgument is for a count or a position.
func SmallArgument(v Value) int64 {
	if v.IsInt() {
		return v.Int()
	}
	return otherSmall(v)
}

//telos:noinline
func otherSmall(v Value) int64 {
	for v = otherInteger(v); !v.IsInt(); {
		v = otherInteger(object.Raise("BAD-ARGUMENT", "too large a number", v))
	}
	return v.Int()
}

// truncate returns the integer part of a finite float.
func truncate(x float64) Value {
	if math.Abs(x) < 1<<62 {
		return guest.Int(int64(x))
	}
	bits := math.Float64bits(x)
	m := int64(bits&(1<<52-1) | 1<<52)
	if x < 0 {
		m = -m
	}
	return Lsh(guest.Int(m), guest.Int(int64(bits>>52&0x7FF)-1075))
}
