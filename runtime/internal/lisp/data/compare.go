package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// unordered is what compare gives if either number is a NaN.
const unordered = 2

// Compare gives -1, 0 or 1, exactly, even between an integer and a float.
//
//telos:busy
func Compare(a, b Value) int {
	if (a | b).IsInt() {
		return order(int64(a), int64(b))
	}
	if a, b = NumberArgument(a), NumberArgument(b); IsInteger(a) && IsInteger(b) {
		return CompareIntegers(a, b)
	}
	x, y := FloatOf(a), FloatOf(b)
	switch {
	case x < y:
		return -1
	case x > y:
		return 1
	case x != y:
		return unordered
	case IsFloat(a) && IsFloat(b):
		return 0
	case numeric.Finite(x):
		return CompareIntegers(IntegerArgument(a), IntegerArgument(b))
	case IsFloat(a) == (x > 0):
		return 1
	}
	return -1
}

func CompareIntegers(a, b Value) int {
	side := BigSide(a)
	switch {
	case side != BigSide(b):
		return order(int64(side), int64(BigSide(b)))
	case side == 0:
		return order(int64(a), int64(b))
	}
	x, y := guest.As[Big](a), guest.As[Big](b)
	if len(x) != len(y) {
		return side * order(int64(len(x)), int64(len(y)))
	}
	guest.Charge(int64(len(x) / 8))
	for i := range x {
		if x[i] != y[i] {
			return side * order(int64(x[i]), int64(y[i]))
		}
	}
	return 0
}

func order(a, b int64) int {
	switch {
	case a < b:
		return -1
	case a > b:
		return 1
	}
	return 0
}
