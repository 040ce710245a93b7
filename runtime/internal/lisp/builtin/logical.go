package builtin

import (
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
)

// The logical functions see an integer in two's complement, as wide as need be.

//telos:section Numbers

// Logand returns the bits that all `integers` have, in two's complement of any width.
//
//telos:builtin LOGAND
//telos:parameters &rest integers
//telos:raises NOT-NUMBER
//telos:fold -1
func Logand(a, b Value) Value {
	if a, b = data.IntegerArgument(a), data.IntegerArgument(b); (a | b).IsInt() {
		return a & b
	}
	return data.BigOperation(boundary.OpAnd, a, b)
}

// Logor returns the bits that any of `integers` has.
//
//telos:builtin LOGOR
//telos:parameters &rest integers
//telos:raises NOT-NUMBER
//telos:fold 0
func Logor(a, b Value) Value {
	if a, b = data.IntegerArgument(a), data.IntegerArgument(b); (a | b).IsInt() {
		return a | b
	}
	return data.BigOperation(boundary.OpOr, a, b)
}

// Logxor returns the bits that an odd number of `integers` have.
//
//telos:builtin LOGXOR
//telos:parameters &rest integers
//telos:raises NOT-NUMBER
//telos:fold 0
func Logxor(a, b Value) Value {
	if a, b = data.IntegerArgument(a), data.IntegerArgument(b); (a | b).IsInt() {
		return a ^ b
	}
	return data.BigOperation(boundary.OpXor, a, b)
}

// Lognot returns `integer` with every bit inverted.
//
//telos:builtin LOGNOT
//telos:parameters integer
//telos:raises NOT-NUMBER
func Lognot(v Value) Value { return Logxor(v, guest.Int(-1)) }

// Rsh returns `integer` shifted right by `distance` bits, with its sign kept.
//
//telos:builtin RSH
//telos:parameters integer distance
//telos:raises NOT-NUMBER
func Rsh(v, distance Value) Value { return data.Lsh(v, Iminus(distance)) }

// Lrsh is RSH, but takes a negative `integer` of 32 bits as unsigned.
//
//telos:builtin LRSH
//telos:parameters integer distance
//telos:raises NOT-NUMBER
func Lrsh(v, distance Value) Value {
	if v = data.IntegerArgument(v); v.IsInt() && v.Int() < 0 && v.Int() >= -1<<31 {
		v = guest.Int(v.Int() + 1<<32)
	}
	return Rsh(v, distance)
}

// MaskOnes returns `size` one-bits, shifted left by `position`.
//
//telos:builtin MASK.1'S
//telos:parameters position size
//telos:raises NOT-NUMBER
func MaskOnes(position, size Value) Value {
	return data.Lsh(Sub1(data.Lsh(guest.Int(1), size)), position)
}

// Integerlength returns the number of bits in the magnitude of `integer`.
//
//telos:builtin INTEGERLENGTH
//telos:parameters integer
//telos:raises NOT-NUMBER
func Integerlength(v Value) Value {
	if v = data.IntegerArgument(v); v.IsInt() {
		return guest.Int(int64(64 - bits.LeadingZeros64(uint64(max(v.Int(), -v.Int())))))
	}
	b := guest.As[data.Big](v)
	return guest.Int(int64(8*(len(b)-2) + 32 - bits.LeadingZeros32(uint32(b[1]))))
}

// Poweroftwop is true of 1, 2, 4 and so on.
//
//telos:builtin POWEROFTWOP
//telos:parameters x
func Poweroftwop(v Value) bool { return data.IsInteger(v) && Greaterp(v, 0) && Logand(v, Sub1(v)) == 0 }

// Oddp is true if `integer` is odd. Given a `modulus` as well, it is true if that does not divide it.
//
//telos:builtin ODDP
//telos:parameters integer
//telos:raises NOT-NUMBER
//telos:busy
func Oddp(v Value) bool {
	if v = data.IntegerArgument(v); v.IsInt() {
		return v.Int()&1 != 0
	}
	b := guest.As[data.Big](v)
	return b[len(b)-1]&1 != 0
}

// Evenp is true if `integer` is even, or given a `modulus` as well, if that divides it.
//
//telos:builtin EVENP
//telos:parameters integer
//telos:raises NOT-NUMBER
//telos:busy
func Evenp(v Value) bool { return !Oddp(v) }

// Indivisible is ODDP with a modulus.
//
//telos:builtin ODDP/2
func Indivisible(v, modulus Value) bool { return !Divisible(v, modulus) }

// Divisible is EVENP with a modulus.
//
//telos:builtin EVENP/2
func Divisible(v, modulus Value) bool {
	if modulus == Nil {
		return Evenp(v)
	}
	return Iremainder(v, modulus) == 0
}
