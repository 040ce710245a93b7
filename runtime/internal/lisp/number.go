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

// MakeInt returns n as a value.
func MakeInt(n int64) Value {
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

// unordered is what compare gives if either number is a NaN.
const unordered = 2

// compare gives -1, 0 or 1, exactly, even between an integer and a float.
//
//telos:busy
func compare(a, b Value) int {
	if (a | b).IsInt() {
		return order(int64(a), int64(b))
	}
	if a, b = numberArgument(a), numberArgument(b); isInteger(a) && isInteger(b) {
		return compareIntegers(a, b)
	}
	x, y := floatOf(a), floatOf(b)
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	case x != y:
		return unordered
	case isFloat(a) && isFloat(b):
		return 0
	case numeric.Finite(x):
		return compareIntegers(integerArgument(a), integerArgument(b))
	case isFloat(a) == (x > 0):
		return 1
	}
	return -1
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

// Lessp compares numbers.
//
//telos:builtin LESSP <
//telos:chain
func Lessp(a, b Value) bool {
	if (a | b).IsInt() {
		return int64(a) < int64(b)
	}
	return compare(a, b) == -1
}

// Greaterp compares numbers.
//
//telos:builtin GREATERP >
//telos:chain
func Greaterp(a, b Value) bool {
	if (a | b).IsInt() {
		return int64(a) > int64(b)
	}
	return compare(a, b) == 1
}

// Leq compares numbers.
//
//telos:builtin LEQ <=
//telos:chain
func Leq(a, b Value) bool { return compare(a, b) <= 0 }

// Geq compares numbers.
//
//telos:builtin GEQ >=
//telos:chain
func Geq(a, b Value) bool { return uint32(compare(a, b)) <= 1 }

// NumberEqual compares numbers.
//
//telos:builtin =
//telos:chain
func NumberEqual(a, b Value) bool { return compare(a, b) == 0 }

// Ilessp compares as integers.
//
//telos:builtin ILESSP
func Ilessp(a, b Value) bool { return compareFixed(a, b) < 0 }

// Igreaterp compares as integers.
//
//telos:builtin IGREATERP
func Igreaterp(a, b Value) bool { return compareFixed(a, b) > 0 }

// Ileq compares as integers.
//
//telos:builtin ILEQ
func Ileq(a, b Value) bool { return compareFixed(a, b) <= 0 }

// Igeq compares as integers.
//
//telos:builtin IGEQ
func Igeq(a, b Value) bool { return compareFixed(a, b) >= 0 }

// Ieqp compares as integers.
//
//telos:builtin IEQP
func Ieqp(a, b Value) bool { return compareFixed(a, b) == 0 }

func compareFixed(a, b Value) int { return compareIntegers(integerArgument(a), integerArgument(b)) }

// Flessp compares as floats.
//
//telos:builtin FLESSP
func Flessp(a, b Value) bool { return floatArgument(a) < floatArgument(b) }

// Fgreaterp compares as floats.
//
//telos:builtin FGREATERP
func Fgreaterp(a, b Value) bool { return floatArgument(a) > floatArgument(b) }

// Zerop is true of 0 and 0.0, and false of anything else.
//
//telos:builtin ZEROP
func Zerop(v Value) bool { return v == 0 || isFloat(v) && floatOf(v) == 0 }

// Minusp is true of a number below 0.
//
//telos:builtin MINUSP
func Minusp(v Value) bool { return Lessp(v, 0) }

// Max2 is MAX of two.
//
//telos:builtin MAX/2
func Max2(a, b Value) Value {
	if a, b = numberArgument(a), numberArgument(b); Lessp(a, b) {
		return b
	}
	return a
}

// Min2 is MIN of two.
//
//telos:builtin MIN/2
func Min2(a, b Value) Value {
	if a, b = numberArgument(a), numberArgument(b); Lessp(b, a) {
		return b
	}
	return a
}

// Max returns the greatest of one or more numbers.
//
//telos:builtin MAX
//telos:nospread
func Max(numbers Value) Value { return combine(Max2, numbers) }

// Min returns the least of one or more numbers.
//
//telos:builtin MIN
//telos:nospread
func Min(numbers Value) Value { return combine(Min2, numbers) }

func combine(f func(a, b Value) Value, numbers Value) Value {
	result := numberArgument(car(numbers))
	for l := cdr(numbers); l.IsPair(); l = l.Cdr() {
		guest.Poll()
		result = f(result, l.Car())
	}
	return result
}
