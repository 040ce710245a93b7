package builtin

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/numeric"
)

const elementaryFuel = 4

func elementary(x float64) Value {
	guest.Charge(elementaryFuel)
	return data.MakeFloat(x)
}

//telos:section Numbers

// Expt returns `base` to a `power`. That is exact for integers, unless `power` is negative.
//
//telos:builtin EXPT
//telos:parameters base power
//telos:raises NOT-NUMBER BAD-ARGUMENT DIVIDE
func Expt(base, power Value) Value {
	base, power = data.NumberArgument(base), data.NumberArgument(power)
	if data.IsInteger(base) && data.IsInteger(power) && !Minusp(power) {
		return exactPower(base, power)
	}
	if Minusp(power) {
		base = divisorArgument(base)
	}
	x, y := data.FloatOf(base), data.FloatOf(power)
	if !numeric.Finite(x) || !numeric.Finite(y) || x < 0 && y != math.Floor(y) {
		return eval.Raise("BAD-ARGUMENT", "this power has no real value", object.List2(base, power))
	}
	return elementary(numeric.Pow(x, y))
}

//telos:busy
func exactPower(base, power Value) Value {
	n := power.Int()
	if !power.IsInt() { // only 0, 1 and -1 have such powers, and only its parity matters
		n = 1<<62 | Logand(power, guest.Int(1)).Int()
	}
	result := guest.Int(1)
	for n != 0 {
		guest.Poll()
		if n&1 != 0 {
			result = Times(result, base)
		}
		if n >>= 1; n != 0 {
			base = Times(base, base)
		}
	}
	return result
}

// Sqrt returns the square root of `number`, as a float.
//
//telos:builtin SQRT
//telos:parameters number
//telos:raises NOT-NUMBER BAD-ARGUMENT
func Sqrt(v Value) Value {
	for v = data.NumberArgument(v); Minusp(v); {
		v = data.NumberArgument(eval.Raise("BAD-ARGUMENT", "a negative number has no square root", v))
	}
	return data.MakeFloat(math.Sqrt(data.FloatOf(v)))
}

// Log returns the natural logarithm of `number`.
//
//telos:builtin LOG
//telos:parameters number
//telos:raises NOT-NUMBER BAD-ARGUMENT
func Log(v Value) Value {
	for v = data.NumberArgument(v); Leq(v, 0); {
		v = data.NumberArgument(eval.Raise("BAD-ARGUMENT", "only a positive number has a logarithm", v))
	}
	return elementary(numeric.Ln(data.FloatOf(v)))
}

// Antilog returns e to a `power`.
//
//telos:builtin ANTILOG EXP
//telos:parameters power
//telos:raises NOT-NUMBER
func Antilog(v Value) Value { return elementary(numeric.Exp(floatArgument(v))) }

// sine turns an angle in degrees on by so many right angles, and is exact at each of those.
func sine(degrees float64, quadrant int) float64 {
	if !numeric.Finite(degrees) {
		return numeric.Sin(degrees)
	}
	if math.Abs(degrees) > 1<<36 { // below that, every step is exact and k fits
		degrees = floatRemainder(degrees, 360)
	}
	k := math.RoundToEven(degrees / 90)
	rest := degrees - 90*k
	quadrant += int(k)
	y := numeric.Sin(rest * (math.Pi / 180))
	if quadrant&1 != 0 {
		y = numeric.Cos(rest * (math.Pi / 180))
	} else if math.Abs(rest) == 30 {
		y = rest / 60
	}
	if quadrant&2 != 0 {
		return 0 - y
	}
	return y
}

// Sin returns the sine of `angle`, which is in degrees unless `radians` is true.
//
//telos:builtin SIN
//telos:parameters angle &optional radians
//telos:raises NOT-NUMBER
func Sin(angle, radians Value) Value {
	if radians != Nil {
		return elementary(numeric.Sin(floatArgument(angle)))
	}
	return elementary(sine(floatArgument(angle), 0))
}

// Cos returns the cosine of `angle`, which is in degrees unless `radians` is true.
//
//telos:builtin COS
//telos:parameters angle &optional radians
//telos:raises NOT-NUMBER
func Cos(angle, radians Value) Value {
	if radians != Nil {
		return elementary(numeric.Cos(floatArgument(angle)))
	}
	return elementary(sine(floatArgument(angle), 1))
}

// Tan returns the tangent of `angle`, which is in degrees unless `radians` is true.
//
//telos:builtin TAN
//telos:parameters angle &optional radians
//telos:raises NOT-NUMBER
func Tan(angle, radians Value) Value {
	angle = data.NumberArgument(angle)
	return Fquotient(Sin(angle, radians), Cos(angle, radians))
}

// Arctan returns the angle that has a `tangent`, in degrees unless `radians` is true.
//
//telos:builtin ARCTAN
//telos:parameters tangent &optional radians
//telos:raises NOT-NUMBER
func Arctan(v, radians Value) Value {
	angle := numeric.Arctan(floatArgument(v))
	if radians == Nil {
		angle = angle / math.Pi * 180
	}
	return elementary(angle)
}
