package telos

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

//telos:section Numbers and ordinals

// finite checks the result of a function of reals.
func finite(x float64) float64 {
	if !numeric.Finite(x) {
		Raise("the function has no finite value for this argument")
	}
	return x
}

// Min gives the lesser of two numbers.
//
//telos:builtin Function Min(a, b: Integer): Integer
func Min(a, b int) int { return min(a, b) }

// Min64 is Min for 64 bits.
//
//telos:builtin Function Min(a, b: Int64): Int64
func Min64(a, b int64) int64 { return min(a, b) }

// MinReal is Min for reals.
//
//telos:builtin Function Min(a, b: Real): Real
func MinReal(a, b float64) float64 { return ChooseReal(a < b, a, b) }

// Max gives the greater of two numbers.
//
//telos:builtin Function Max(a, b: Integer): Integer
func Max(a, b int) int { return max(a, b) }

// Max64 is Max for 64 bits.
//
//telos:builtin Function Max(a, b: Int64): Int64
func Max64(a, b int64) int64 { return max(a, b) }

// MaxReal is Max for reals.
//
//telos:builtin Function Max(a, b: Real): Real
func MaxReal(a, b float64) float64 { return ChooseReal(a > b, a, b) }

// ChooseInteger gives `yes` if `b` is true, and otherwise `no`.
//
//telos:builtin Function IfThen(b: Boolean; yes, no: Int64): Int64
func ChooseInteger(b bool, yes, no int64) int64 {
	if b {
		return yes
	}
	return no
}

// ChooseReal is IfThen for reals.
//
//telos:builtin Function IfThen(b: Boolean; yes, no: Real): Real
func ChooseReal(b bool, yes, no float64) float64 {
	if b {
		return yes
	}
	return no
}

// Sign gives -1, 0 or 1, as `x` is negative, zero or positive.
//
//telos:builtin Function Sign(x: Real): Integer
func Sign(x float64) int { return int(ChooseInteger(x < 0, -1, ChooseInteger(x > 0, 1, 0))) }

// InRange tells whether `x` lies from `low` to `high`.
//
//telos:builtin Function InRange(x, low, high: Real): Boolean
func InRange(x, low, high float64) bool { return low <= x && x <= high }

// EnsureRange gives the integer from `low` to `high` that is nearest to `n`.
//
//telos:builtin Function EnsureRange(n, low, high: Int64): Int64
func EnsureRange(n, low, high int64) int64 { return min(max(n, low), high) }

// EnsureRealRange is EnsureRange for reals.
//
//telos:builtin Function EnsureRange(x, low, high: Real): Real
func EnsureRealRange(x, low, high float64) float64 { return MinReal(MaxReal(x, low), high) }

// Floor gives the greatest integer that is not above `x`. One beyond 64 bits is a RunError.
//
//telos:builtin Function Floor(x: Real): Int64
func Floor(x float64) int64 {
	if math.Abs(x) >= 1<<63 {
		Raise("the real number is too large for Int64")
	}
	return int64(math.Floor(x))
}

// Ceil gives the least integer that is not below `x`.
//
//telos:builtin Function Ceil(x: Real): Int64
func Ceil(x float64) int64 { return -Floor(-x) }

// Int gives `x` without its fraction.
//
//telos:builtin Function Int(x: Real): Real
func Int(x float64) float64 { return math.Trunc(x) }

// Frac gives the fraction of `x`, with its sign.
//
//telos:builtin Function Frac(x: Real): Real
func Frac(x float64) float64 { return x - math.Trunc(x) }

// RoundTo gives the multiple of 10 to the power `digit` that is nearest to `x`, or of two the even one.
//
//telos:builtin Function RoundTo(x: Real; digit: Integer): Real
func RoundTo(x float64, digit int) float64 {
	unit := Power(10, math.Abs(float64(digit)))
	if digit < 0 {
		return finite(math.RoundToEven(x*unit) / unit)
	}
	return finite(math.RoundToEven(x/unit) * unit)
}

// Power gives `x` to the power `y`. Here and below, a result that is not a finite real is a RunError.
//
//telos:builtin Function Power(x, y: Real): Real
//telos:builtin Function IntPower(x, y: Real): Real
func Power(x, y float64) float64 {
	if x < 0 && y != math.Trunc(y) {
		Raise("a negative number has only whole powers")
	}
	guest.Charge(elementaryFuel)
	return finite(numeric.Pow(x, y))
}

// elementaryFuel is the cost of a power, a logarithm or an angle.
const elementaryFuel = 8

// LogN gives the logarithm of `x` to a `base`.
//
//telos:builtin Function LogN(base, x: Real): Real
func LogN(base, x float64) float64 {
	if x <= 0 || base <= 0 {
		Raise("a logarithm needs positive numbers")
	}
	guest.Charge(elementaryFuel)
	y := finite(numeric.Ln(x) / numeric.Ln(base))
	whole := math.RoundToEven(y)
	return ChooseReal(numeric.Pow(base, whole) == x, whole, y)
}

// Log10 gives the logarithm of `x` to base 10.
//
//telos:builtin Function Log10(x: Real): Real
func Log10(x float64) float64 { return LogN(10, x) }

// Log2 gives the logarithm of `x` to base 2.
//
//telos:builtin Function Log2(x: Real): Real
func Log2(x float64) float64 { return LogN(2, x) }

// Hypot gives the distance from the origin to a point.
//
//telos:builtin Function Hypot(x, y: Real): Real
func Hypot(x, y float64) float64 { return finite(math.Sqrt(x*x + y*y)) }

// Tan gives the tangent of `x`, which like every angle is in radians.
//
//telos:builtin Function Tan(x: Real): Real
func Tan(x float64) float64 {
	guest.Charge(elementaryFuel)
	return finite(numeric.Sin(x) / numeric.Cos(x))
}

// ArcSin gives the angle whose sine is `x`.
//
//telos:builtin Function ArcSin(x: Real): Real
func ArcSin(x float64) float64 { return ArcTan2(x, finite(math.Sqrt((1-x)*(1+x)))) }

// ArcCos gives the angle whose cosine is `x`.
//
//telos:builtin Function ArcCos(x: Real): Real
func ArcCos(x float64) float64 { return ArcTan2(finite(math.Sqrt((1-x)*(1+x))), x) }

// ArcTan2 gives the angle of a point from the x axis, between -Pi and Pi.
//
//telos:builtin Function ArcTan2(y, x: Real): Real
func ArcTan2(y, x float64) float64 {
	guest.Charge(elementaryFuel)
	if x == 0 || !numeric.Finite(y/x) {
		return float64(Sign(y)) * math.Pi / 2
	}
	return numeric.Arctan(y/x) + ChooseReal(x > 0, 0, ChooseReal(y < 0, -math.Pi, math.Pi))
}

// Sinh gives the hyperbolic sine of `x`.
//
//telos:builtin Function Sinh(x: Real): Real
func Sinh(x float64) float64 { return finite((numeric.Exp(x) - numeric.Exp(-x)) / 2) }

// Cosh gives the hyperbolic cosine of `x`.
//
//telos:builtin Function Cosh(x: Real): Real
func Cosh(x float64) float64 { return finite((numeric.Exp(x) + numeric.Exp(-x)) / 2) }

// Tanh gives the hyperbolic tangent of `x`.
//
//telos:builtin Function Tanh(x: Real): Real
func Tanh(x float64) float64 { return 1 - 2/(numeric.Exp(2*x)+1) }

// DegToRad gives an angle in radians.
//
//telos:builtin Function DegToRad(degrees: Real): Real
func DegToRad(degrees float64) float64 { return degrees * (math.Pi / 180) }

// RadToDeg gives an angle in degrees.
//
//telos:builtin Function RadToDeg(radians: Real): Real
func RadToDeg(radians float64) float64 { return finite(radians * (180 / math.Pi)) }

// SinCos gives `sine` and `cosine` those of an angle.
//
//telos:builtin Procedure SinCos(x: Real; Var sine, cosine: Real)
func SinCos(x float64, sine guest.Ref, sineOffset uint32, cosine guest.Ref, cosineOffset uint32) {
	s, c := numeric.Sin(x), numeric.Cos(x)
	guest.Store64(uint32(sine)+sineOffset, math.Float64bits(s))
	guest.Store64(uint32(cosine)+cosineOffset, math.Float64bits(c))
}

// Sum gives the sum of the elements of `a`.
//
//telos:builtin Function Sum(a: Array Of Real): Real
func Sum(a guest.Ref) float64 {
	total := 0.0
	for i := range uint32(lengthOf(a)) {
		guest.Poll()
		total += realAt(a, DynamicElements+8*i)
	}
	return finite(total)
}

// Mean gives the mean of the elements of `a`.
//
//telos:builtin Function Mean(a: Array Of Real): Real
func Mean(a guest.Ref) float64 { return finite(Sum(a) / float64(lengthOf(a))) }

// Lo gives the low byte of `n`.
//
//telos:builtin Function Lo(n: Word): Integer
func Lo(n int) int { return n & 0xFF }

// Hi gives the high byte of `n`.
//
//telos:builtin Function Hi(n: Word): Integer
func Hi(n int) int { return n >> 8 }

// PopCnt gives the number of bits that are set in `n`.
//
//telos:builtin Function PopCnt(n: QWord): Integer
func PopCnt(n uint64) int { return bits.OnesCount64(n) }

// HighestBit gives the number of the highest bit that is set in `n`, from 0, or 255 if none is.
//
//telos:builtin Function BsrDWord(n: LongWord): Integer
//telos:builtin Function BsrQWord(n: QWord): Integer
func HighestBit(n uint64) int { return (63 - bits.LeadingZeros64(n)) & 0xFF }

// WholePower is x ** n for integers. As in Free Pascal, a negative n gives 0.
func WholePower(x, n int64) int64 {
	result := ChooseInteger(n < 0, 0, 1)
	for ; n > 0; n >>= 1 {
		guest.Charge(4)
		if n&1 == 1 && ProductOverflows(result, x) || n > 1 && ProductOverflows(x, x) {
			Overflow()
		}
		if n&1 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}
