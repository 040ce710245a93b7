// Package text is what both languages do with strings: building, searching and
// splitting them, letter case, numbers, times, regular expressions and JSON.
//
// Text is UTF-8, and a position is an offset in bytes from 0. Long text is
// handled eight bytes at a time. Reading a word may pass the end of a string,
// which is safe because memory goes on for abi.Slack bytes after any object.
//
//telos:private
package text

import "github.com/telos/telos/internal/guest"

const (
	// eachByte times a byte is a word with that byte in every place.
	eachByte = 0x0101010101010101
	// HighBits are the bits that no ASCII character in a word has.
	HighBits = 0x80 * eachByte

	replacementCharacter = 0xFFFD
)

// WordAt gives up to eight bytes of s from an offset, with zeros for any beyond its end.
//
//telos:inline
func WordAt(s string, at int) uint64 {
	word := guest.Load64(guest.Data(s) + uint32(at))
	if left := len(s) - at; left < 8 {
		word &= 1<<uint64(8*left) - 1
	}
	return word
}

// bytesBelow sets the high bit of the first byte in word that is less than c, which
// is at most 0x80. The bytes after that one may be marked wrongly.
//
//telos:inline
func bytesBelow(word uint64, c byte) uint64 { return (word - uint64(c)*eachByte) &^ word & HighBits }

// bytesEqual marks the first byte in word that is c, in the same way.
//
//telos:inline
func bytesEqual(word uint64, c byte) uint64 { return bytesBelow(word^uint64(c)*eachByte, 1) }

// IsASCII reports whether every character of s takes one byte.
//
//telos:inline
func IsASCII(s string) bool {
	guest.Charge(int64(len(s) >> 5))
	all, at := uint64(0), 0
	for ; at+8 < len(s); at += 8 {
		all |= guest.Load64(guest.Data(s) + uint32(at))
	}
	return (all|WordAt(s, at))&HighBits == 0
}

// Continues reports whether c is a byte of a character other than its first.
func Continues(c byte) bool { return c&0xC0 == 0x80 }

// NextCharacter returns where the character after the one at an offset starts.
func NextCharacter(s string, at int) int {
	at++
	for at < len(s) && Continues(s[at]) {
		at++
	}
	return at
}

// PreviousCharacter returns where the character before an offset starts.
func PreviousCharacter(s string, at int) int {
	at--
	for at > 0 && Continues(s[at]) {
		at--
	}
	return at
}

// SkipCharacters returns the offset n characters after another, or len(s).
func SkipCharacters(s string, at int, n int64) int {
	for ; n > 0 && at < len(s); n-- {
		guest.Poll()
		at = NextCharacter(s, at)
	}
	return at
}

// CountCharacters returns how many characters s has.
func CountCharacters(s string) int {
	n := 0
	for at := 0; at < len(s); n++ {
		if n&63 == 63 {
			guest.Charge(15)
			guest.Poll()
		}
		at = NextCharacter(s, at)
	}
	return n
}

// CharacterCode decodes the character at an offset.
func CharacterCode(s string, at int) int32 {
	end := min(NextCharacter(s, at), at+4)
	code := int32(s[at])
	if end > at+1 {
		code &= 0x7F >> uint32(end-at)
	}
	for at++; at < end; at++ {
		code = code<<6 | int32(s[at]&0x3F)
	}
	return code
}

// validLength returns the length of the character at an offset, which is not
// ASCII, or 0 if the bytes there are not UTF-8.
func validLength(s string, at int) int {
	word := uint32(WordAt(s, at))
	first, second := word&0xFF, word>>8&0xFF
	switch {
	case word&0xC0E0 == 0x80C0 && first >= 0xC2:
		return 2
	case word&0xC0C0F0 == 0x8080E0 && (first != 0xE0 || second >= 0xA0) && (first != 0xED || second < 0xA0):
		return 3
	case word&0xC0C0C0F8 == 0x808080F0 && first<<8|second >= 0xF090 && first<<8|second < 0xF490:
		return 4
	}
	return 0
}

//telos:inline
func isDigit(c byte) bool { return c-'0' < 10 }

// byteAt is s[at], or 0 past the end.
//
//telos:inline
func byteAt(s string, at int) byte {
	if at < len(s) {
		return guest.Load8(guest.Data(s) + uint32(at))
	}
	return 0
}
