// Package guest is the bottom of the Go subset in which the guest core is
// written; docs/architecture.md describes the subset. The generator turns each
// function marked "intrinsic" into instructions, and compiles the rest as it
// does any other. Natively, memory is a slice and objects are not available.
package guest

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/abi"
)

// A Value is a tagged value, traced by the collector. Its zero is the integer 0.
type Value uint64

// A Ref is the address of an object with a header, or 0. It is traced.
type Ref uint32

// The range of integers that a Value holds directly.
const (
	MaxInt = 1<<62 - 1
	MinInt = -1 << 62
)

// Int makes a value of n, which lies between MinInt and MaxInt.
func Int(n int64) Value { return Value(n << 1) }

// IsInt reports whether v is a small integer.
func (v Value) IsInt() bool { return v&1 == 0 }

// Int returns the small integer in v.
func (v Value) Int() int64 { return int64(v) >> 1 }

// Float makes a value of x. Unless IsFloat holds of it, x must be boxed instead.
func Float(x float64) Value {
	return Value(bits.RotateLeft64(math.Float64bits(x)+abi.FloatBias, abi.FloatTurn))
}

// IsFloat reports whether v is an unboxed float.
func (v Value) IsFloat() bool { return v&abi.FloatTag == abi.FloatTag }

// Float returns the unboxed float in v.
func (v Value) Float() float64 {
	return math.Float64frombits(bits.RotateLeft64(uint64(v), -abi.FloatTurn) - abi.FloatBias)
}

// IsPointer reports whether v points to a pair or an object.
func (v Value) IsPointer() bool { return v&abi.TagMask == abi.PointerTag }

// IsPair reports whether v points to a pair.
func (v Value) IsPair() bool { return uint32(v) == abi.PairWord }

// Layout returns the layout of what the pointer v points to.
func (v Value) Layout() uint32 { return uint32(v) - abi.PointerTag }

// Address returns where the pointer v points, until the next spill.
func (v Value) Address() uint32 { return uint32(v >> 32) }

// Ref returns the object that v points to, which is not a pair.
func (v Value) Ref() Ref { return Ref(v >> 32) }

// Layout returns the layout in r's header.
func (r Ref) Layout() uint32 { return Load32(uint32(r)) - abi.HeaderTag }

// Value returns a pointer to r, or 0 if r is.
func (r Ref) Value() Value {
	if r == 0 {
		return 0
	}
	return Value(uint64(r)<<32 | uint64(r.Layout()+abi.PointerTag))
}

// Cons makes a pair.
func Cons(car, cdr Value) Value {
	at := Bump(abi.PairSize)
	Store64(at+8, uint64(cdr))
	Store64(at, uint64(car))
	return Value(uint64(at)<<32 | abi.PairWord)
}

// Car returns the first half of the pair v.
func (v Value) Car() Value { return Value(Load64(v.Address())) }

// Cdr returns the second half of the pair v.
func (v Value) Cdr() Value { return Value(Load64(v.Address() + 8)) }

// SetCar changes the first half of the pair v.
func (v Value) SetCar(x Value) { StoreValue(v.Address(), x) }

// SetCdr changes the second half of the pair v.
func (v Value) SetCdr(x Value) { StoreValue(v.Address()+8, x) }
