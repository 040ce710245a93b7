package lisp

import (
	"math"
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/system"
)

// A Big is an integer beyond the small ones, encoded as for boundary.TagBig and
// with no leading zero. The host does the arithmetic.
type Big []byte

// bigResult is where the host leaves a result, until integerOf copies it.
var bigResult []byte

// widen encodes any integer.
func widen(n int64) Big {
	magnitude := uint64(max(n, -n))
	b := make(Big, 9-bits.LeadingZeros64(magnitude)/8)
	if n < 0 {
		b[0] = 1
	}
	for i := len(b) - 1; i > 0; i-- {
		b[i], magnitude = byte(magnitude), magnitude>>8
	}
	return b
}

func bigOf(v Value) Big {
	if v.IsInt() {
		return widen(v.Int())
	}
	return guest.As[Big](v)
}

// integerOf returns the integer that the first n bytes encode.
func integerOf(encoded []byte, n int) Value {
	if n <= 9 {
		magnitude := uint64(0)
		for i := 1; i < n; i++ {
			magnitude = magnitude<<8 | uint64(encoded[i])
		}
		if encoded[0] == 0 && magnitude <= guest.MaxInt {
			return guest.Int(int64(magnitude))
		}
		if encoded[0] != 0 && magnitude <= -guest.MinInt {
			return guest.Int(-int64(magnitude))
		}
	}
	b := make(Big, n)
	copy(b, encoded)
	return guest.Box(b)
}

func span(bytes guest.Ref) int64 {
	return int64(uint32(bytes)+abi.HeaderSize)<<32 | int64(guest.Load32(uint32(bytes)+abi.AuxOffset))
}

// askIntegers has the host leave a result in bigResult, and returns its length.
func askIntegers(op int32, x, y guest.Ref) int {
	guest.Poll()
	for {
		switch n := guest.Host(op, span(x), span(y), span(guest.RefOf(bigResult)), 0, 0); {
		case n == boundary.Again:
			system.Wait()
		case n <= int64(len(bigResult)):
			return int(n)
		default:
			bigResult = make([]byte, 2*n)
		}
	}
}

func bigResultOf(n int) Value {
	if n == boundary.TooBig {
		return Raise("OVERFLOW", "the integer would have more than 1048576 bits", Unbound)
	}
	return integerOf(bigResult, n)
}

// bigOperation takes any two integers.
func bigOperation(op int32, a, b Value) Value {
	x, y := bigOf(a), bigOf(b)
	return bigResultOf(askIntegers(op, guest.RefOf(x), guest.RefOf(y)))
}

func bigToFloat(b Big) float64 {
	return math.Float64frombits(uint64(guest.Host(boundary.OpToFloat, span(guest.RefOf(b)), 0, 0, 0, 0)))
}

func bigToDecimal(b Big) string {
	n := askIntegers(boundary.OpToDecimal, guest.RefOf(b), 0)
	return string(bigResult[:n])
}

func bigFromDecimal(digits string) Value {
	return bigResultOf(askIntegers(boundary.OpFromDecimal, guest.RefOf(digits), 0))
}

// bigSide gives 0 for a small integer, and otherwise says which side of those v lies.
func bigSide(v Value) int {
	if v.IsInt() {
		return 0
	}
	return 1 - 2*int(guest.As[Big](v)[0])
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
