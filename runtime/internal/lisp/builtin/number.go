package builtin

import (
	"math"

	"github.com/telos/telos/runtime/internal/lisp/data"
)

func floatArgument(v Value) float64 { return data.FloatOf(data.NumberArgument(v)) }

//telos:section Predicates

// Numberp returns `x` if it is a number, and otherwise NIL.
//
//telos:builtin NUMBERP
//telos:parameters x
func Numberp(v Value) Value { return itself(v, data.IsNumber(v)) }

// Fixp returns `x` if it is an integer, and otherwise NIL.
//
//telos:builtin FIXP
//telos:parameters x
func Fixp(v Value) Value { return itself(v, data.IsInteger(v)) }

// Smallp returns `x` if it is an integer that EQ can compare, and otherwise NIL.
//
//telos:builtin SMALLP
//telos:parameters x
func Smallp(v Value) Value { return itself(v, v.IsInt()) }

// Floatp returns `x` if it is a float, and otherwise NIL.
//
//telos:builtin FLOATP
//telos:parameters x
func Floatp(v Value) Value { return itself(v, data.IsFloat(v)) }

//telos:section Numbers

// Fix returns `number` as an integer, rounded toward zero.
//
//telos:builtin FIX
//telos:parameters number
//telos:raises NOT-NUMBER
func Fix(v Value) Value { return data.IntegerArgument(v) }

// Fixr returns the integer nearest to `number`, or the even one of two.
//
//telos:builtin FIXR
//telos:parameters number
//telos:raises NOT-NUMBER
func Fixr(v Value) Value {
	if v = data.NumberArgument(v); data.IsFloat(v) {
		v = data.MakeFloat(math.RoundToEven(data.FloatOf(v)))
	}
	return data.IntegerArgument(v)
}

// Float returns the float nearest to `number`.
//
//telos:builtin FLOAT
//telos:parameters number
//telos:raises NOT-NUMBER
func Float(v Value) Value { return data.MakeFloat(floatArgument(v)) }
