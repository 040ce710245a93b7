package builtin

import (
	"math"

	"github.com/telos/telos/runtime/internal/lisp/data"
)

func floatArgument(v Value) float64 { return data.FloatOf(data.NumberArgument(v)) }

// Numberp returns its argument if that is a number.
//
//telos:builtin NUMBERP
func Numberp(v Value) Value { return itself(v, data.IsNumber(v)) }

// Fixp returns its argument if that is an integer.
//
//telos:builtin FIXP
func Fixp(v Value) Value { return itself(v, data.IsInteger(v)) }

// Smallp returns its argument if that is an integer that EQ can compare.
//
//telos:builtin SMALLP
func Smallp(v Value) Value { return itself(v, v.IsInt()) }

// Floatp returns its argument if that is a float.
//
//telos:builtin FLOATP
func Floatp(v Value) Value { return itself(v, data.IsFloat(v)) }

// Fix drops a fraction.
//
//telos:builtin FIX
func Fix(v Value) Value { return data.IntegerArgument(v) }

// Fixr rounds to the nearest integer, or to the even one of two.
//
//telos:builtin FIXR
func Fixr(v Value) Value {
	if v = data.NumberArgument(v); data.IsFloat(v) {
		v = data.MakeFloat(math.RoundToEven(data.FloatOf(v)))
	}
	return data.IntegerArgument(v)
}

// Float converts a number.
//
//telos:builtin FLOAT
func Float(v Value) Value { return data.MakeFloat(floatArgument(v)) }
