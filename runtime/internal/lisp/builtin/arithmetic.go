package builtin

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
)

//telos:section Numbers

// Plus returns the sum of `numbers`, or 0 for none.
//
//telos:builtin PLUS +
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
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

// Difference returns `a` minus `b`.
//
//telos:builtin DIFFERENCE
//telos:parameters a b
//telos:raises NOT-NUMBER
func Difference(a, b Value) Value {
	if (a | b).IsInt() {
		return data.MakeInt(a.Int() - b.Int())
	}
	if a, b = data.NumberArgument(a), data.NumberArgument(b); data.IsFloat(a) || data.IsFloat(b) {
		return data.MakeFloat(data.FloatOf(a) - data.FloatOf(b))
	}
	return data.BigOperation(boundary.OpSubtract, a, b)
}

// Subtract subtracts the later `numbers` from the first, or negates a single one.
//
//telos:builtin -
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:fold 0
func Subtract(a, b Value) Value { return Difference(a, b) }

// Times returns the product of `numbers`, or 1 for none.
//
//telos:builtin TIMES *
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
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

// Quotient returns `a` divided by `b`. Two integers give an integer, rounded toward zero.
//
//telos:builtin QUOTIENT
//telos:parameters a b
//telos:raises NOT-NUMBER DIVIDE
func Quotient(a, b Value) Value {
	switch a, b = data.NumberArgument(a), divisorArgument(b); {
	case (a | b).IsInt():
		return data.MakeInt(a.Int() / b.Int())
	case data.IsFloat(a) || data.IsFloat(b):
		return data.MakeFloat(data.FloatOf(a) / data.FloatOf(b))
	}
	return data.BigOperation(boundary.OpQuotient, a, b)
}

// Divide divides the first of `numbers` by the others as QUOTIENT does, or 1 by a single one.
//
//telos:builtin /
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER DIVIDE
//telos:fold 1
func Divide(a, b Value) Value { return Quotient(a, b) }

// Remainder returns what is left after dividing `a` by `b`. It has the sign of `a`.
//
//telos:builtin REMAINDER
//telos:parameters a b
//telos:raises NOT-NUMBER DIVIDE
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

// Minus returns `number` negated.
//
//telos:builtin MINUS
//telos:parameters number
//telos:raises NOT-NUMBER
func Minus(v Value) Value {
	if data.IsFloat(v) {
		return data.MakeFloat(-data.FloatOf(v))
	}
	return Difference(0, v)
}

// Abs returns `number` without its sign.
//
//telos:builtin ABS
//telos:parameters number
//telos:raises NOT-NUMBER
func Abs(v Value) Value {
	if v = data.NumberArgument(v); Minusp(v) {
		return Minus(v)
	}
	return v
}

// Add1 returns `number` plus one.
//
//telos:builtin ADD1
//telos:parameters number
//telos:raises NOT-NUMBER
func Add1(v Value) Value { return Plus(v, guest.Int(1)) }

// Sub1 returns `number` minus one.
//
//telos:builtin SUB1
//telos:parameters number
//telos:raises NOT-NUMBER
func Sub1(v Value) Value { return Difference(v, guest.Int(1)) }

// Iplus is PLUS of `numbers` without their fractions.
//
//telos:builtin IPLUS
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:fold 0
func Iplus(a, b Value) Value { return Plus(data.IntegerArgument(a), data.IntegerArgument(b)) }

// Idifference is DIFFERENCE of `a` and `b` without their fractions.
//
//telos:builtin IDIFFERENCE
//telos:parameters a b
//telos:raises NOT-NUMBER
func Idifference(a, b Value) Value {
	return Difference(data.IntegerArgument(a), data.IntegerArgument(b))
}

// Iminus is MINUS of `number` without its fraction.
//
//telos:builtin IMINUS
//telos:parameters number
//telos:raises NOT-NUMBER
func Iminus(v Value) Value { return Idifference(0, v) }

// Itimes is TIMES of `numbers` without their fractions.
//
//telos:builtin ITIMES
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:fold 1
func Itimes(a, b Value) Value { return Times(data.IntegerArgument(a), data.IntegerArgument(b)) }

// Iquotient is QUOTIENT of `a` and `b` without their fractions.
//
//telos:builtin IQUOTIENT
//telos:parameters a b
//telos:raises NOT-NUMBER DIVIDE
func Iquotient(a, b Value) Value { return Quotient(data.IntegerArgument(a), integerDivisor(b)) }

// Iremainder is REMAINDER of `a` and `b` without their fractions.
//
//telos:builtin IREMAINDER
//telos:parameters a b
//telos:raises NOT-NUMBER DIVIDE
func Iremainder(a, b Value) Value { return Remainder(data.IntegerArgument(a), integerDivisor(b)) }

// Imod returns the remainder of the integer `a` by `b` that is never negative.
//
//telos:builtin IMOD MOD
//telos:parameters a b
//telos:raises NOT-NUMBER DIVIDE
func Imod(a, b Value) Value {
	a, b = data.IntegerArgument(a), integerDivisor(b)
	r := Remainder(a, b)
	if Minusp(r) {
		return Plus(r, Abs(b))
	}
	return r
}

// Gcd returns the greatest common divisor of `integers`.
//
//telos:builtin GCD
//telos:parameters &rest integers
//telos:raises NOT-NUMBER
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

// Fplus is PLUS of `numbers` as floats.
//
//telos:builtin FPLUS
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:fold 0
func Fplus(a, b Value) Value { return data.MakeFloat(floatArgument(a) + floatArgument(b)) }

// Fdifference is DIFFERENCE of `a` and `b` as floats.
//
//telos:builtin FDIFFERENCE
//telos:parameters a b
//telos:raises NOT-NUMBER
func Fdifference(a, b Value) Value { return data.MakeFloat(floatArgument(a) - floatArgument(b)) }

// Fminus is MINUS of `number` as a float.
//
//telos:builtin FMINUS
//telos:parameters number
//telos:raises NOT-NUMBER
func Fminus(v Value) Value { return data.MakeFloat(-floatArgument(v)) }

// Ftimes is TIMES of `numbers` as floats.
//
//telos:builtin FTIMES
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:fold 1
func Ftimes(a, b Value) Value { return data.MakeFloat(floatArgument(a) * floatArgument(b)) }

// Fquotient is QUOTIENT of `a` and `b` as floats.
//
//telos:builtin FQUOTIENT
//telos:parameters a b
//telos:raises NOT-NUMBER DIVIDE
func Fquotient(a, b Value) Value {
	return data.MakeFloat(floatArgument(a) / data.FloatOf(divisorArgument(b)))
}
