package lisp

import (
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
)

// The logical functions see an integer in two's complement, as wide as need be.

// Logand is bitwise and.
//
//telos:builtin LOGAND
//telos:fold -1
func Logand(a, b Value) Value {
	if a, b = integerArgument(a), integerArgument(b); (a | b).IsInt() {
		return a & b
	}
	return bigOperation(boundary.OpAnd, a, b)
}

// Logor is bitwise or.
//
//telos:builtin LOGOR
//telos:fold 0
func Logor(a, b Value) Value {
	if a, b = integerArgument(a), integerArgument(b); (a | b).IsInt() {
		return a | b
	}
	return bigOperation(boundary.OpOr, a, b)
}

// Logxor is bitwise exclusive or.
//
//telos:builtin LOGXOR
//telos:fold 0
func Logxor(a, b Value) Value {
	if a, b = integerArgument(a), integerArgument(b); (a | b).IsInt() {
		return a ^ b
	}
	return bigOperation(boundary.OpXor, a, b)
}

// Lognot inverts every bit.
//
//telos:builtin LOGNOT
func Lognot(v Value) Value { return Logxor(v, guest.Int(-1)) }

// Lsh shifts left, or right by a negative distance.
//
//telos:builtin LSH LLSH
func Lsh(v, distance Value) Value {
	if v, distance = integerArgument(v), integerArgument(distance); (v | distance).IsInt() {
		n, d := v.Int(), distance.Int()
		if d <= 0 {
			return guest.Int(n >> uint64(min(-d, 63)))
		}
		if d < 63 && n<<uint64(d)>>uint64(d) == n {
			return makeInt(n << uint64(d))
		}
	}
	return bigOperation(boundary.OpShift, v, distance)
}

// Rsh shifts right, keeping the sign.
//
//telos:builtin RSH
func Rsh(v, distance Value) Value { return Lsh(v, Iminus(distance)) }

// Lrsh is RSH, but takes a negative number of 32 bits as unsigned.
//
//telos:builtin LRSH
func Lrsh(v, distance Value) Value {
	if v = integerArgument(v); v.IsInt() && v.Int() < 0 && v.Int() >= -1<<31 {
		v = guest.Int(v.Int() + 1<<32)
	}
	return Rsh(v, distance)
}

// MaskOnes gives size one-bits, shifted left by position.
//
//telos:builtin MASK.1'S
func MaskOnes(position, size Value) Value { return Lsh(Sub1(Lsh(guest.Int(1), size)), position) }

// Integerlength counts the bits of an integer's magnitude.
//
//telos:builtin INTEGERLENGTH
func Integerlength(v Value) Value {
	if v = integerArgument(v); v.IsInt() {
		return guest.Int(int64(64 - bits.LeadingZeros64(uint64(max(v.Int(), -v.Int())))))
	}
	b := guest.As[Big](v)
	return guest.Int(int64(8*(len(b)-2) + 32 - bits.LeadingZeros32(uint32(b[1]))))
}

// Poweroftwop is true of 1, 2, 4 and so on.
//
//telos:builtin POWEROFTWOP
func Poweroftwop(v Value) bool { return isInteger(v) && Greaterp(v, 0) && Logand(v, Sub1(v)) == 0 }

// Oddp is true of an odd integer.
//
//telos:builtin ODDP
//telos:busy
func Oddp(v Value) bool {
	if v = integerArgument(v); v.IsInt() {
		return v.Int()&1 != 0
	}
	b := guest.As[Big](v)
	return b[len(b)-1]&1 != 0
}

// Evenp is true of an even integer.
//
//telos:builtin EVENP
//telos:busy
func Evenp(v Value) bool { return !Oddp(v) }
