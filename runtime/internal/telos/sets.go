package telos

import (
	"math/bits"

	"github.com/telos/telos/internal/guest"
)

// These take the addresses of sets, and do not spill. Compiled code
// does the same in line for sets of a few words.

// Span returns the bits low..high of a word; either may lie outside it.
func Span(low, high int64) uint64 {
	if low > high || high < 0 || low > 63 {
		return 0
	}
	return ^uint64(0) << uint64(max(low, 0)) & (^uint64(0) >> uint64(63-min(high, 63)))
}

// Include adds the bits low..high to a set that has room for them.
func Include(set uint32, low, high int64) {
	for word := low >> 6; word <= high>>6; word++ {
		at := set + 8*uint32(word)
		guest.Store64(at, guest.Load64(at)|Span(low-64*word, high-64*word))
		guest.Charge(1)
	}
}

// Union stores x + y.
func Union(to, x, y, size uint32) {
	guest.Charge(int64(size >> 5))
	for i := uint32(0); i < size; i += 8 {
		guest.Store64(to+i, guest.Load64(x+i)|guest.Load64(y+i))
	}
}

// Difference stores x - y.
func Difference(to, x, y, size uint32) {
	guest.Charge(int64(size >> 5))
	for i := uint32(0); i < size; i += 8 {
		guest.Store64(to+i, guest.Load64(x+i)&^guest.Load64(y+i))
	}
}

// Intersection stores x * y.
func Intersection(to, x, y, size uint32) {
	guest.Charge(int64(size >> 5))
	for i := uint32(0); i < size; i += 8 {
		guest.Store64(to+i, guest.Load64(x+i)&guest.Load64(y+i))
	}
}

// Subset reports whether x <= y.
func Subset(x, y, size uint32) bool {
	guest.Charge(int64(size >> 5))
	for i := uint32(0); i < size; i += 8 {
		if guest.Load64(x+i)&^guest.Load64(y+i) != 0 {
			return false
		}
	}
	return true
}

// Rebase copies a set of type from into an empty one of type t. A member that
// does not fit is an error.
func Rebase(to uint32, t *Type, x uint32, from *Type) {
	guest.Charge(int64(from.Size >> 5))
	for i := uint32(0); i < from.Size; i += 8 {
		word := guest.Load64(x + i)
		first := from.Index.Low&^63 + 8*int64(i)
		if stray := word &^ Span(t.Index.Low-first, t.Index.High-first); stray != 0 {
			StrayError(stray, first, t.Index)
		}
		if word != 0 {
			guest.Store64(to+uint32((first-t.Index.Low&^63)>>3), word)
		}
	}
}

// StrayError reports the least member in a word whose bit 0 stands for first.
//
//telos:noreturn
func StrayError(word uint64, first int64, t *Type) {
	MemberError(first+int64(bits.TrailingZeros64(word)), t)
}
