package text

import (
	"math/bits"

	"github.com/telos/telos/internal/guest"
)

// HoldsAt reports whether part lies in s at an offset, where s has room for it.
//
//telos:inline
func HoldsAt(s string, at int, part string) bool {
	for i := 0; i < len(part); i += 8 {
		if differing := guest.Load64(guest.Data(s)+uint32(at+i)) ^ guest.Load64(guest.Data(part)+uint32(i)); differing != 0 {
			return i+bits.TrailingZeros64(differing)>>3 >= len(part)
		}
	}
	return true
}

// indexByte returns the offset of the first c in s from an offset on, or -1.
//
//telos:busy
func indexByte(s string, c byte, from int) int {
	at := from
	for ; at < len(s); at += 8 {
		if marks := bytesEqual(guest.Load64(guest.Data(s)+uint32(at)), c); marks != 0 {
			at += bits.TrailingZeros64(marks) >> 3
			break
		}
	}
	guest.Charge(int64(at-from) >> 4)
	if at >= len(s) {
		return -1
	}
	return at
}

// Index returns the offset of the first part in s from an offset on, or -1.
//
//telos:busy
func Index(s, part string, from int) int {
	if len(part) == 0 {
		return from
	}
	for at := from; ; at++ {
		at = indexByte(s, part[0], at)
		if at < 0 || at > len(s)-len(part) {
			return -1
		}
		guest.Charge(int64(len(part) >> 5))
		if HoldsAt(s, at, part) {
			return at
		}
		guest.Poll()
	}
}

// HasPrefix reports whether s starts with prefix.
func HasPrefix(s, prefix string) bool {
	guest.Charge(int64(len(prefix) >> 5))
	return len(prefix) <= len(s) && HoldsAt(s, 0, prefix)
}

// HasSuffix reports whether s ends with suffix.
func HasSuffix(s, suffix string) bool {
	guest.Charge(int64(len(suffix) >> 5))
	return len(suffix) <= len(s) && HoldsAt(s, len(s)-len(suffix), suffix)
}

// PieceEnd returns where the piece of s that starts at an offset ends: at the next
// separator, or after one character if the separator is empty, or else at len(s).
//
//telos:inline
func PieceEnd(s, separator string, from int) int {
	if len(separator) == 0 {
		return min(NextCharacter(s, from), len(s))
	}
	if at := Index(s, separator, from); at >= 0 {
		return at
	}
	return len(s)
}

// Split returns the pieces of s between separators, or its characters if the separator is empty.
func Split(s, separator string) []string {
	n := 1
	for end := PieceEnd(s, separator, 0); end < len(s); n++ {
		guest.Poll()
		end = PieceEnd(s, separator, end+len(separator))
	}
	if len(s) == 0 && len(separator) == 0 {
		n = 0
	}
	pieces, from := make([]string, n), 0
	for i := range n {
		guest.Poll()
		end := PieceEnd(s, separator, from)
		pieces[i] = s[from:end]
		from = end + len(separator)
	}
	return pieces
}

// Replace puts replacement for each old in s. An empty old is found nowhere.
func Replace(s, old, replacement string) string {
	at := Index(s, old, 0)
	if at < 0 || len(old) == 0 {
		return s
	}
	b, from := NewBuilder(), 0
	for ; at >= 0; at = Index(s, old, from) {
		guest.Poll()
		b.WritePart(s, from, at)
		b.Write(replacement)
		from = at + len(old)
	}
	b.WritePart(s, from, len(s))
	return b.Text()
}

// IsSpace reports whether Unicode counts a character as white space.
func IsSpace(code int32) bool {
	if code < 0x80 {
		return code == ' ' || code >= '\t' && code <= '\r'
	}
	return code == 0x85 || code == 0xA0 || code == 0x1680 || code >= 0x2000 && code <= 0x200A ||
		code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000
}

// Trim returns s without the white space at its ends.
func Trim(s string) string {
	from, to := 0, len(s)
	for from < to && IsSpace(CharacterCode(s, from)) {
		guest.Poll()
		from = NextCharacter(s, from)
	}
	for from < to && IsSpace(CharacterCode(s, PreviousCharacter(s, to))) {
		guest.Poll()
		to = PreviousCharacter(s, to)
	}
	if to-from == len(s) {
		return s
	}
	return s[from:to]
}
