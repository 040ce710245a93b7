package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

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

func compareIntegers(a, b Value) int {
	side := bigSide(a)
	switch {
	case side != bigSide(b):
		return order(int64(side), int64(bigSide(b)))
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

// Alphorder is true unless b goes before a. Numbers come first, by size; then
// symbols and strings, by their text; then all else.
//
//telos:builtin ALPHORDER
//telos:busy
func Alphorder(a, b Value) bool {
	rank := alphabetRank(a)
	switch {
	case rank != alphabetRank(b):
		return rank < alphabetRank(b)
	case rank == 0:
		return Leq(a, b)
	case rank == 1:
		x, y := Princ(a), Princ(b)
		guest.Charge(int64(min(len(x), len(y)) / 16))
		return x <= y
	}
	return true
}

func alphabetRank(v Value) int {
	switch {
	case isNumber(v):
		return 0
	case IsSymbol(v) || isString(v):
		return 1
	}
	return 2
}
