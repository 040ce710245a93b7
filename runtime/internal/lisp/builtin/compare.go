package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Lessp compares numbers.
//
//telos:builtin LESSP <
//telos:chain
func Lessp(a, b Value) bool {
	if (a | b).IsInt() {
		return int64(a) < int64(b)
	}
	return data.Compare(a, b) == -1
}

// Greaterp compares numbers.
//
//telos:builtin GREATERP >
//telos:chain
func Greaterp(a, b Value) bool {
	if (a | b).IsInt() {
		return int64(a) > int64(b)
	}
	return data.Compare(a, b) == 1
}

// Leq compares numbers.
//
//telos:builtin LEQ <=
//telos:chain
func Leq(a, b Value) bool { return data.Compare(a, b) <= 0 }

// Geq compares numbers.
//
//telos:builtin GEQ >=
//telos:chain
func Geq(a, b Value) bool { return uint32(data.Compare(a, b)) <= 1 }

// NumberEqual compares numbers.
//
//telos:builtin =
//telos:chain
func NumberEqual(a, b Value) bool { return data.Compare(a, b) == 0 }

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

func compareFixed(a, b Value) int {
	return data.CompareIntegers(data.IntegerArgument(a), data.IntegerArgument(b))
}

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
func Zerop(v Value) bool { return v == 0 || data.IsFloat(v) && data.FloatOf(v) == 0 }

// Minusp is true of a number below 0.
//
//telos:builtin MINUSP
func Minusp(v Value) bool { return Lessp(v, 0) }

// Max2 is MAX of two.
//
//telos:builtin MAX/2
func Max2(a, b Value) Value {
	if a, b = data.NumberArgument(a), data.NumberArgument(b); Lessp(a, b) {
		return b
	}
	return a
}

// Min2 is MIN of two.
//
//telos:builtin MIN/2
func Min2(a, b Value) Value {
	if a, b = data.NumberArgument(a), data.NumberArgument(b); Lessp(b, a) {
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
	result := data.NumberArgument(object.Car(numbers))
	for l := object.Cdr(numbers); l.IsPair(); l = l.Cdr() {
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
	case data.IsNumber(v):
		return 0
	case object.IsSymbol(v) || data.IsString(v):
		return 1
	}
	return 2
}
