package text

import (
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/system"
)

// swapLetters changes the case of those bytes of word that are among the 26 letters from first on.
//
//telos:inline
func swapLetters(word uint64, first byte) uint64 {
	low := word &^ HighBits
	// The top bit of each byte says whether it lies in the range.
	letters := (low + uint64(0x80-first)*eachByte) &^ (low + uint64(0x80-26-first)*eachByte) &^ word & HighBits
	return word ^ letters>>2
}

// holdsFoldedAt is HoldsAt, with no regard to the case of the letters A to Z.
//
//telos:busy
func holdsFoldedAt(s string, at int, part string) bool {
	for i := 0; i < len(part); i += 8 {
		x, y := guest.Load64(guest.Data(s)+uint32(at+i)), guest.Load64(guest.Data(part)+uint32(i))
		if x == y {
			continue
		}
		if differing := swapLetters(x, 'A') ^ swapLetters(y, 'A'); differing != 0 {
			return i+bits.TrailingZeros64(differing)>>3 >= len(part)
		}
	}
	return true
}

// EqualFolded reports whether a and b differ only in the case of the letters A to Z.
//
//telos:inline
func EqualFolded(a, b string) bool { return len(a) == len(b) && holdsFoldedAt(a, 0, b) }

// SwapCase changes the case of the 26 letters from first on, which is 'a' or 'A', and of no others.
//
//telos:busy
func SwapCase(s string, first byte) string {
	changed := guest.From[string](guest.RefOf(newBytes(len(s))))
	guest.Charge(int64(1 + len(s)>>3))
	for at := uint32(0); at < uint32(len(s)); at += 8 {
		guest.Store64(guest.Data(changed)+at, swapLetters(guest.Load64(guest.Data(s)+at), first))
	}
	return changed
}

// newBytes makes room for n bytes, which need not be cleared.
//
//telos:inline
func newBytes(n int) []byte {
	if n <= heap.ShortText {
		return heap.NewBuffer(uint32(n))
	}
	return make([]byte, n)
}

// Upper puts each character of s into upper case, by Unicode's one-to-one mapping.
func Upper(s string) string {
	if IsASCII(s) {
		return SwapCase(s, 'a')
	}
	return hostCase(boundary.OpUpper, s)
}

// Lower puts each character of s into lower case, by Unicode's one-to-one mapping.
func Lower(s string) string {
	if IsASCII(s) {
		return SwapCase(s, 'A')
	}
	return hostCase(boundary.OpLower, s)
}

// hostCase has the host, which has Unicode's tables, change s a piece at a time.
func hostCase(op int32, s string) string {
	b := NewBuilder()
	for from := 0; from < len(s); {
		to := min(from+boundary.MaxCasePiece-3, len(s))
		for i := 0; i < 3 && Continues(byteAt(s, to)); i++ {
			to++
		}
		b.Reserve((to - from) * 3 / 2)
		n := guest.Host(op, spanOf(guest.Data(s)+uint32(from), to-from), int64(b.end()), 0, 0, 0)
		if n == boundary.Again {
			system.Wait()
			continue
		}
		b.Used += int(n)
		from = to
	}
	return b.Text()
}

// spanOf describes n bytes at an address to the host.
func spanOf(address uint32, n int) int64 { return int64(address)<<32 | int64(n) }

// span describes s to the host, until the next spill.
func span(s string) int64 { return spanOf(guest.Data(s), len(s)) }
