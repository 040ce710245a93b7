package heap

import "github.com/telos/telos/internal/guest"

// The generator lowers Go's operations on strings to these.

// Concat is a + b.
//
//telos:noinline
func Concat(a, b string) string {
	both := make([]byte, len(a)+len(b))
	copy(both, a)
	copy(both[len(a):], b)
	return guest.From[string](guest.RefOf(both))
}

// CopyBytes makes a string of the n bytes at an offset in an object.
//
//telos:noinline
func CopyBytes(object guest.Ref, offset, n uint32) string {
	s := guest.From[string](guest.RefOf(make([]byte, n)))
	guest.Copy(guest.Data(s), uint32(object)+offset, n)
	return s
}

// Equal is a == b.
func Equal(a, b string) bool { return len(a) == len(b) && Compare(a, b) == 0 }

// Compare is negative if a < b, 0 if they are equal, and otherwise positive.
//
//telos:noinline
//telos:harmless
func Compare(a, b string) int {
	x, y, n := guest.Data(a), guest.Data(b), uint32(min(len(a), len(b)))
	i := uint32(0)
	for i+8 <= n && guest.Load64(x+i) == guest.Load64(y+i) {
		i += 8
	}
	for ; i < n; i++ {
		if difference := int(guest.Load8(x+i)) - int(guest.Load8(y+i)); difference != 0 {
			return difference
		}
	}
	return len(a) - len(b)
}
