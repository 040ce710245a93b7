package heap

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// The generator lowers Go's operations on strings to these.

// ShortText is the most that is quicker to copy by words than by wazero's call of Go.
const ShortText = 96

// CopyWords copies n bytes, and may spoil the 7 that follow them.
//
//telos:inline
func CopyWords(to, from, n uint32) {
	for i := uint32(0); i < n; i += 8 {
		guest.Store64(to+i, guest.Load64(from+i))
	}
}

// NewShort makes a small vector of n elements, which take size bytes and are not
// cleared. Nothing lies beyond it yet.
//
//telos:inline
func NewShort(layout, n, size uint32) guest.Ref {
	at := guest.Bump((abi.HeaderSize + size + 7) &^ 7)
	guest.Store64(at, uint64(n)<<32|uint64(layout|abi.HeaderTag))
	return guest.Ref(at)
}

//telos:inline
func newShort(n uint32) string { return guest.From[string](NewShort(abi.BytesLayout, n, n)) }

// NewBuffer makes a short vector of bytes that are not cleared.
//
//telos:inline
func NewBuffer(n uint32) []byte { return guest.From[[]byte](NewShort(abi.BytesLayout, n, n)) }

// Concat is a + b.
//
//telos:noinline
//telos:busy
func Concat(a, b string) string {
	n := uint32(len(a) + len(b))
	if n <= 8 && len(b) > 0 { // one store, since a load that spans two recent ones stalls
		both, shift := newShort(n), 8*uint64(len(a))
		guest.Store64(guest.Data(both), guest.Load64(guest.Data(a))&(1<<shift-1)|guest.Load64(guest.Data(b))<<shift)
		return both
	}
	if n <= ShortText {
		both := newShort(n)
		CopyWords(guest.Data(both), guest.Data(a), uint32(len(a)))
		CopyWords(guest.Data(both)+uint32(len(a)), guest.Data(b), uint32(len(b)))
		return both
	}
	both := make([]byte, len(a)+len(b))
	copy(both, a)
	copy(both[len(a):], b)
	return guest.From[string](guest.RefOf(both))
}

// CopyBytes makes a string of the n bytes at an offset in an object.
//
//telos:noinline
//telos:busy
func CopyBytes(object guest.Ref, offset, n uint32) string {
	if n <= ShortText {
		s := newShort(n)
		CopyWords(guest.Data(s), uint32(object)+offset, n)
		return s
	}
	s := guest.From[string](guest.RefOf(make([]byte, n)))
	guest.Copy(guest.Data(s), uint32(object)+offset, n)
	return s
}

// Equal is a == b.
//
//telos:busy
//telos:harmless
func Equal(a, b string) bool {
	n := uint32(len(a))
	if n != uint32(len(b)) {
		return false
	}
	x, y := guest.Data(a), guest.Data(b)
	for ; n > 8; x, y, n = x+8, y+8, n-8 {
		if guest.Load64(x) != guest.Load64(y) {
			return false
		}
	}
	return n == 0 || (guest.Load64(x)^guest.Load64(y))<<(64-8*uint64(n)) == 0
}

// Compare is negative if a < b, 0 if they are equal, and otherwise positive.
//
//telos:noinline
//telos:harmless
func Compare(a, b string) int {
	x, y, n := guest.Data(a), guest.Data(b), uint32(min(len(a), len(b)))
	for i := uint32(0); i < n; i += 8 {
		if differing := guest.Load64(x+i) ^ guest.Load64(y+i); differing != 0 {
			if i += uint32(bits.TrailingZeros64(differing)) >> 3; i < n {
				return int(guest.Load8(x+i)) - int(guest.Load8(y+i))
			}
		}
	}
	return len(a) - len(b)
}
