package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:section Numbers

// Lessp is true if each of `numbers` is less than the next.
//
//telos:builtin LESSP <
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:chain
func Lessp(a, b Value) bool {
	if (a | b).IsInt() {
		return int64(a) < int64(b)
	}
	return data.Compare(a, b) == -1
}

// Greaterp is true if each of `numbers` is greater than the next.
//
//telos:builtin GREATERP >
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:chain
func Greaterp(a, b Value) bool {
	if (a | b).IsInt() {
		return int64(a) > int64(b)
	}
	return data.Compare(a, b) == 1
}

// Leq is true if none of `numbers` is greater than the next.
//
//telos:builtin LEQ <=
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:chain
func Leq(a, b Value) bool { return data.Compare(a, b) <= 0 }

// Geq is true if none of `numbers` is less than the next.
//
//telos:builtin GEQ >=
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:chain
func Geq(a, b Value) bool { return uint32(data.Compare(a, b)) <= 1 }

// NumberEqual is true if all `numbers` are equal, whether integers or floats.
//
//telos:builtin =
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:chain
func NumberEqual(a, b Value) bool { return data.Compare(a, b) == 0 }

// Ilessp is true if `a` is less than `b`, without their fractions.
//
//telos:builtin ILESSP
//telos:parameters a b
//telos:raises NOT-NUMBER
func Ilessp(a, b Value) bool { return compareFixed(a, b) < 0 }

// Igreaterp is true if `a` is greater than `b`, without their fractions.
//
//telos:builtin IGREATERP
//telos:parameters a b
//telos:raises NOT-NUMBER
func Igreaterp(a, b Value) bool { return compareFixed(a, b) > 0 }

// Ileq is true if `a` is at most `b`, without their fractions.
//
//telos:builtin ILEQ
//telos:parameters a b
//telos:raises NOT-NUMBER
func Ileq(a, b Value) bool { return compareFixed(a, b) <= 0 }

// Igeq is true if `a` is at least `b`, without their fractions.
//
//telos:builtin IGEQ
//telos:parameters a b
//telos:raises NOT-NUMBER
func Igeq(a, b Value) bool { return compareFixed(a, b) >= 0 }

// Ieqp is true if `a` equals `b`, without their fractions.
//
//telos:builtin IEQP
//telos:parameters a b
//telos:raises NOT-NUMBER
func Ieqp(a, b Value) bool { return compareFixed(a, b) == 0 }

func compareFixed(a, b Value) int {
	return data.CompareIntegers(data.IntegerArgument(a), data.IntegerArgument(b))
}

// Flessp is true if `a` is less than `b`, as floats.
//
//telos:builtin FLESSP
//telos:parameters a b
//telos:raises NOT-NUMBER
func Flessp(a, b Value) bool { return floatArgument(a) < floatArgument(b) }

// Fgreaterp is true if `a` is greater than `b`, as floats.
//
//telos:builtin FGREATERP
//telos:parameters a b
//telos:raises NOT-NUMBER
func Fgreaterp(a, b Value) bool { return floatArgument(a) > floatArgument(b) }

// Zerop is true of 0 and 0.0, and false of anything else.
//
//telos:builtin ZEROP
//telos:parameters x
func Zerop(v Value) bool { return v == 0 || data.IsFloat(v) && data.FloatOf(v) == 0 }

// Minusp is true if `number` is below 0.
//
//telos:builtin MINUSP
//telos:parameters number
//telos:raises NOT-NUMBER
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

// Max returns the greatest of one or more `numbers`.
//
//telos:builtin MAX
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
//telos:nospread
func Max(numbers Value) Value { return combine(Max2, numbers) }

// Min returns the least of one or more `numbers`.
//
//telos:builtin MIN
//telos:parameters &rest numbers
//telos:raises NOT-NUMBER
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

//telos:section Strings and symbols

// Alphorder is true unless `b` goes before `a`. Numbers come first, by size; then symbols and strings,
// by their text; then all else.
//
//telos:builtin ALPHORDER
//telos:parameters a b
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
