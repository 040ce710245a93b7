package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
)

// A String is one of the core's strings, which never change, or 0 for the empty
// one. A variable that is changed a byte at a time gets a buffer instead. That
// has its length and bytes where a string has them, so whatever reads one reads
// the other, but its layout gives it room to spare. Only one variable has a
// buffer: before its value goes anywhere else, Freeze makes it a string.

// The sizes of buffers, with their headers, double from one of these to the other.
const (
	SmallestBuffer = 32
	LargestBuffer  = 1 << 30
)

// Buffers is the layout of the smallest buffer, in a program that needs them.
var Buffers uint32

//telos:inline
func isBuffer(s string) bool {
	return guest.Load32(uint32(guest.RefOf(s))) > abi.BytesLayout|abi.HeaderTag
}

// capacity is how many bytes fit in s without a copy, or -1 if it may not be changed.
//
//telos:inline
func capacity(s string) int {
	if !isBuffer(s) {
		return -1
	}
	return int(guest.Load32(guest.RefOf(s).Layout()+abi.LayoutSize)) - abi.HeaderSize
}

//telos:inline
func setLength(s string, n int) { guest.Store32(uint32(guest.RefOf(s))+abi.AuxOffset, uint32(n)) }

// Freeze turns a buffer into a string where it lies. The spare room becomes
// another string, to which nothing refers.
//
//telos:noinline
func Freeze(s string) {
	at, size := uint32(guest.RefOf(s)), uint32(capacity(s))+abi.HeaderSize
	used := (abi.HeaderSize + uint32(len(s)) + 7) &^ 7
	guest.Store32(at, abi.BytesLayout|abi.HeaderTag)
	if used < size {
		guest.Store64(at+used, uint64(size-used-abi.HeaderSize)<<32|abi.BytesLayout|abi.HeaderTag)
	}
}

func checkStringLength(n int64) {
	if n > LargestBuffer-abi.HeaderSize {
		Raise("the string would be longer than 1 GiB")
	}
}

// buffered copies s into a new buffer that has room for n bytes.
//
//telos:noinline
func buffered(s string, n int64) string {
	checkStringLength(n)
	layout := Buffers
	for int64(guest.Load32(layout+abi.LayoutSize)) < n+abi.HeaderSize {
		layout = guest.Load32(layout+abi.LayoutInfo) &^ RoleMask
	}
	b := guest.From[string](heap.NewVector(layout, uint32(len(s))))
	message.Copy(guest.Data(b), guest.Data(s), uint32(len(s)))
	return b
}

// Unshare returns s in a buffer, so that its bytes may be changed.
func Unshare(s string) string {
	if isBuffer(s) {
		return s
	}
	return buffered(s, int64(len(s)))
}

// Extend is s := s + more.
//
//telos:busy
func Extend(s, more string) string {
	n := int64(len(s)) + int64(len(more))
	if n > int64(capacity(s)) {
		if n <= 2*SmallestBuffer {
			return s + more
		}
		s = buffered(s, n)
	}
	guest.Charge(int64(len(more) >> 5))
	message.Copy(guest.Data(s)+uint32(len(s)), guest.Data(more), uint32(len(more)))
	setLength(s, int(n))
	return s
}

// SetStringLength is SetLength for a string. A buffer never shrinks, since a Var
// parameter may still refer to one of its bytes.
func SetStringLength(s string, n int) string {
	switch {
	case n < 0:
		lengthError(n)
	case n < len(s):
		return CopyString(s, 1, n)
	case n > capacity(s):
		s = buffered(s, int64(n))
	}
	setLength(s, n)
	return s
}
