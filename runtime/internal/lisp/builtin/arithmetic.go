package builtin

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
)

// Plus adds.
//
//telos:builtin PLUS +
//telos:fold 0
func Plus(a, b Value) Value {
	if (a | b).IsInt() {
		return data.MakeInt(a.Int() + b.Int())
	}
	if a, b = data.NumberArgument(a), data.NumberArgument(b); data.IsFloat(a) || data.IsFloat(b) {
		return data.MakeFloat(data.FloatOf(a) + data.FloatOf(b))
	}
	return data.BigOperation(boundary.OpAdd, a, b)
}

// Difference subtracts.
//
//telos:builtin DIFFERENCE
func Difference(a, b Value) Value {
	if (a | b).IsInt() {
		return data.MakeInt(a.Int() - b.Int())
	}
	if a, b = data.NumberArgument(a), data.NumberArgument(b); data.IsFloat(a) || data.IsFloat(b) {
		return data.MakeFloat(data.FloatOf(a) - data.FloatOf(b))
	}
	return data.BigOperation(boundary.OpSubtract, a, b)
}

// Subtract is DIFFERENCE of any number of arguments; it negates a single one.
//
//telos:builtin -
//telos:fold 0
func Subtract(a, b Value) Value { return Difference(a, b) }

// Times multiplies.
//
//telos:builtin TIMES *
//telos:fold 1
func Times(a, b Value) Value {
	// The estimate errs by far less than the room between 2^62 and 2^63.
	if (a | b).IsInt() && math.Abs(float64(a.Int())*float64(b.Int())) <= 1<<62 {
		return data.MakeInt(a.Int() * b.Int())
	}
	if a, b = data.NumberArgument(a), data.NumberArgument(b); data.IsFloat(a) || data.IsFloat(b) {
		return data.MakeFloat(data.FloatOf(a) * data.FloatOf(b))
	}
	return data.BigOperation(boundary.OpMultiply, a, b)
}

func divisorArgument(v Value) Value {
	for v = data.NumberArgument(v); Zerop(v); {
		v = data.NumberArgument(eval.Raise("DIVIDE", "division by zero", v))
	}
	return v
}

func integerDivisor(v Value) Value {
	for v = data.IntegerArgument(v); v == 0; {
		v = data.IntegerArgument(divisorArgument(v))
	}
	return v
}

// Quotient divides; two integers give an integer, rounded toward zero.
//
//telos:builtin QUOTIENT
func Quotient(a, b Value) Value {
	switch a, b = data.NumberArgument(a), divisorArgument(b); {
	case (a | b).IsInt():
		return data.MakeInt(a.Int() / b.Int())
	case data.IsFloat(a) || data.IsFloat(b):
		return data.MakeFloat(data.FloatOf(a) / data.FloatOf(b))
	}
	return data.BigOperation(boundary.OpQuotient, a, b)
}

// Divide is QUOTIENT of any number of arguments.
//
//telos:builtin /
//telos:fold 1
func Divide(a, b Value) Value { return Quotient(a, b) }

// Remainder has the sign of the dividend.
//
//telos:builtin REMAINDER
func Remainder(a, b Value) Value {
	switch a, b = data.NumberArgument(a), divisorArgument(b); {
	case (a | b).IsInt():
		return guest.Int(a.Int() % b.Int())
	case data.IsFloat(a) || data.IsFloat(b):
		return data.MakeFloat(floatRemainder(data.FloatOf(a), math.Abs(data.FloatOf(b))))
	}
	return data.BigOperation(boundary.OpRemainder, a, b)
}

// floatRemainder is long division in binary, in which every step is exact.
func floatRemainder(x, y float64) float64 {
	r := math.Abs(x)
	if r > math.MaxFloat64 {
		return x / r
	}
	part := y
	for part*2 <= r {
		part *= 2
	}
	for ; r >= y; part /= 2 {
		guest.Charge(1)
		if part <= r {
			r -= part
		}
	}
	return math.Copysign(r, x)
}

// Minus negates.
//
//telos:builtin MINUS
func Minus(v Value) Value {
	if data.IsFloat(v) {
		return data.MakeFloat(-data.FloatOf(v))
	}
	return Difference(0, v)
}

// Abs drops the sign.
//
//telos:builtin ABS
func Abs(v Value) Value {
	if v = data.NumberArgument(v); Minusp(v) {
		return Minus(v)
	}
	return v
}

// Add1 adds one.
//
//telos:builtin ADD1
func Add1(v Value) Value { return Plus(v, guest.Int(1)) }

// Sub1 subtracts one.
//
//telos:builtin SUB1
func Sub1(v Value) Value { return Difference(v, guest.Int(1)) }

// Iplus adds as integers.
//
//telos:builtin IPLUS
//telos:fold 0
func Iplus(a, b Value) Value { return Plus(data.IntegerArgument(a), data.IntegerArgument(b)) }

// Idifference subtracts as integers.
//
//telos:builtin IDIFFERENCE
func Idifference(a, b Value) Value {
	return Difference(data.IntegerArgument(a), data.IntegerArgument(b))
}

// Iminus negates as an integer.
//
//telos:builtin IMINUS
func Iminus(v Value) Value { return Idifference(0, v) }

// Itimes multiplies as integers.
//
//telos:builtin ITIMES
//telos:fold 1
func Itimes(a, b Value) Value { return Times(data.IntegerArgument(a), data.IntegerArgument(b)) }

// Iquotient divides as integers.
//
//telos:builtin IQUOTIENT
func Iquotient(a, b Value) Value { return Quotient(data.IntegerArgument(a), integerDivisor(b)) }

// Iremainder is REMAINDER of integers.
//
//telos:builtin IREMAINDER
func Iremainder(a, b Value) Value { return Remainder(data.IntegerArgument(a), integerDivisor(b)) }

// Imod is the remainder that is never negative.
//
//telos:builtin IMOD MOD
func Imod(a, b Value) Value {
	a, b = data.IntegerArgument(a), integerDivisor(b)
	r := Remainder(a, b)
	if Minusp(r) {
		return Plus(r, Abs(b))
	}
	return r
}

// Gcd gives the greatest common divisor.
//
//telos:builtin GCD
//telos:fold 0
//telos:busy
func Gcd(a, b Value) Value {
	for a, b = data.IntegerArgument(a), data.IntegerArgument(b); b != 0 && !(a | b).IsInt(); {
		a, b = b, Remainder(a, b)
	}
	for b != 0 {
		guest.Poll()
		a, b = b, guest.Int(a.Int()%b.Int())
	}
	return Abs(a)
}

// Fplus adds as floats.
//
//telos:builtin FPLUS
//telos:fold 0
func Fplus(a, b Value) Value { return data.MakeFloat(floatArgument(a) + floatArgument(b)) }

// Fdifference subtracts as floats.
//
//telos:builtin FDIFFERENCE
func Fdifference(a, b Value) Value { return data.MakeFloat(floatArgument(a) - floatArgument(b)) }

// Fminus negates as a float.
//
//telos:builtin FMINUS
func Fminus(v Value) Value { return data.MakeFloat(-floatArgument(v)) }

// Ftimes multiplies as floats.
//
//telos:builtin FTIMES
//telos:fold 1
func Ftimes(a, b Value) Value { return data.MakeFloat(floatArgument(a) * floatArgument(b)) }

// Fquotient divides as floats.
//
//telos:builtin FQUOTIENT
func Fquotient(a, b Value) Value {
	return data.MakeFloat(floatArgument(a) / data.FloatOf(divisorArgument(b)))
}
