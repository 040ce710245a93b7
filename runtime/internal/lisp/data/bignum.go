package data

import (
	"math"
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/system"
)

// A Big is an integer beyond the small ones, encoded as for boundary.TagBig and
// with no leading zero. The host does the arithmetic.
//
//telos:export
type Big []byte

// bigResult is where the host leaves a result, until integerOf copies it.
var bigResult []byte

// widen encodes any integer.
//
//telos:busy
func widen(n int64) Big {
	magnitude := uint64(max(n, -n))
	zeros := uint32(bits.LeadingZeros64(magnitude)) / 8
	b := heap.NewShort(guest.LayoutOf[Big](), 9-zeros, 9-zeros)
	guest.Store8(uint32(b)+abi.HeaderSize, uint8(uint64(n)>>63))
	guest.Store64(uint32(b)+abi.HeaderSize+1, reverseBytes(magnitude<<uint64(8*zeros)))
	return guest.From[Big](b)
}

//telos:inline
func reverseBytes(x uint64) uint64 {
	x = x&0x00FF00FF00FF00FF<<8 | x>>8&0x00FF00FF00FF00FF
	x = x&0x0000FFFF0000FFFF<<16 | x>>16&0x0000FFFF0000FFFF
	return bits.RotateLeft64(x, 32)
}

func bigOf(v Value) Big {
	if v.IsInt() {
		return widen(v.Int())
	}
	return guest.As[Big](v)
}

// IntegerOf returns the integer that the first n bytes encode.
//
//telos:busy
func IntegerOf(encoded []byte, n int) Value {
	from := uint32(guest.RefOf(encoded)) + abi.HeaderSize
	if n == 1 {
		return 0
	}
	if n <= 9 {
		magnitude := reverseBytes(guest.Load64(from+1)) >> uint64(8*(9-n))
		if encoded[0] == 0 && magnitude <= guest.MaxInt {
			return guest.Int(int64(magnitude))
		}
		if encoded[0] != 0 && magnitude <= -guest.MinInt {
			return guest.Int(-int64(magnitude))
		}
	}
	if n <= heap.ShortText {
		b := heap.NewShort(guest.LayoutOf[Big](), uint32(n), uint32(n))
		heap.CopyWords(uint32(b)+abi.HeaderSize, from, uint32(n))
		return guest.Box(guest.From[Big](b))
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

func BigResultOf(n int) Value {
	if n == boundary.TooBig {
		return object.Raise("OVERFLOW", "the integer would have more than 1048576 bits", Unbound)
	}
	return IntegerOf(bigResult, n)
}

// BigOperation takes any two integers.
func BigOperation(op int32, a, b Value) Value {
	x, y := bigOf(a), bigOf(b)
	return BigResultOf(askIntegers(op, guest.RefOf(x), guest.RefOf(y)))
}

func bigToFloat(b Big) float64 {
	const longestFinite, infinity = 1 + 1024/8, 0x7FF << 52
	if len(b) > longestFinite {
		return math.Float64frombits(uint64(b[0])<<63 | infinity)
	}
	return math.Float64frombits(uint64(guest.Host(boundary.OpToFloat, span(guest.RefOf(b)), 0, 0, 0, 0)))
}

func BigToDecimal(b Big) string {
	n := askIntegers(boundary.OpToDecimal, guest.RefOf(b), 0)
	return string(bigResult[:n])
}

func BigFromDecimal(digits string) Value {
	return BigResultOf(askIntegers(boundary.OpFromDecimal, guest.RefOf(digits), 0))
}

// BigSide gives 0 for a small integer, and otherwise says which side of those v lies.
func BigSide(v Value) int {
	if v.IsInt() {
		return 0
	}
	return 1 - 2*int(guest.As[Big](v)[0])
}
