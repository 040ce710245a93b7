package lisp

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// A number is a small integer, a Big, an unboxed float or a Flonum. Each has
// one form: what fits in a Value is never boxed.

// A Flonum is a float whose exponent does not fit in a Value.
type Flonum struct{ X float64 }

// MakeFloat returns x as a value. It does not spill.
func MakeFloat(x float64) Value {
	if v := guest.Float(x); v.IsFloat() {
		return v
	}
	return guest.Box(&Flonum{X: x})
}

// makeInt returns n as a value.
func makeInt(n int64) Value {
	if n >= guest.MinInt && n <= guest.MaxInt {
		return guest.Int(n)
	}
	return guest.Box(widen(n))
}

func isInteger(v Value) bool { return v.IsInt() || guest.Is[Big](v) }

func isFloat(v Value) bool { return v.IsFloat() || guest.Is[*Flonum](v) }

func isNumber(v Value) bool { return isInteger(v) || isFloat(v) }

// floatOf returns the float nearest to a number.
func floatOf(v Value) float64 {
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

func numberArgument(v Value) Value {
	if v.IsInt() || v.IsFloat() {
		return v
	}
	return otherNumber(v)
}

//telos:noinline
func otherNumber(v Value) Value {
	for !isNumber(v) {
		v = Raise("NOT-NUMBER", "not a number", v)
	}
	return v
}

func floatArgument(v Value) float64 { return floatOf(numberArgument(v)) }

// integerArgument drops a float's fraction.
func integerArgument(v Value) Value {
	if v.IsInt() {
		return v
	}
	return otherInteger(v)
}

//telos:noinline
func otherInteger(v Value) Value {
	for !isInteger(v) {
		switch {
		case !isFloat(v):
			v = numberArgument(v)
		case numeric.Finite(floatOf(v)):
			v = truncate(floatOf(v))
		default:
			v = Raise("BAD-ARGUMENT", "not a finite number", v)
		}
	}
	return v
}

// smallArgument is for a count or a position.
func smallArgument(v Value) int64 {
	if v.IsInt() {
		return v.Int()
	}
	return otherSmall(v)
}

//telos:noinline
func otherSmall(v Value) int64 {
	for v = otherInteger(v); !v.IsInt(); {
		v = otherInteger(Raise("BAD-ARGUMENT", "too large a number", v))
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

// Numberp returns its argument if that is a number.
//
//telos:builtin NUMBERP
func Numberp(v Value) Value { return itself(v, isNumber(v)) }

// Fixp returns its argument if that is an integer.
//
//telos:builtin FIXP
func Fixp(v Value) Value { return itself(v, isInteger(v)) }

// Smallp returns its argument if that is an integer that EQ can compare.
//
//telos:builtin SMALLP
func Smallp(v Value) Value { return itself(v, v.IsInt()) }

// Floatp returns its argument if that is a float.
//
//telos:builtin FLOATP
func Floatp(v Value) Value { return itself(v, isFloat(v)) }

// Fix drops a fraction.
//
//telos:builtin FIX
func Fix(v Value) Value { return integerArgument(v) }

// Fixr rounds to the nearest integer, or to the even one of two.
//
//telos:builtin FIXR
func Fixr(v Value) Value {
	if v = numberArgument(v); isFloat(v) {
		v = MakeFloat(math.RoundToEven(floatOf(v)))
	}
	return integerArgument(v)
}

// Float converts a number.
//
//telos:builtin FLOAT
func Float(v Value) Value { return MakeFloat(floatArgument(v)) }
