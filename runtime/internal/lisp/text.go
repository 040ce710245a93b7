package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// Text is UTF-8. A character starts at each byte that is not a continuation.

const maxText = 1 << 30

// A builder collects text.
type builder struct {
	bytes []byte
	used  int
}

func newBuilder() *builder { return &builder{bytes: heap.NewBuffer(56)} }

// spare is the room beyond the text that a copy by words may spoil.
const spare = 8

//telos:inline
func (b *builder) reserve(n int) {
	if n > len(b.bytes)-spare-b.used {
		b.grow(n)
	}
}

//telos:noinline
func (b *builder) grow(n int) {
	for n > maxText-b.used {
		Raise("OVERFLOW", "the text would be longer than 1 GiB", Unbound)
	}
	larger := make([]byte, min(2*int64(b.used)+int64(n), maxText)+spare)
	copy(larger, b.bytes)
	b.bytes = larger
}

func (b *builder) put(c byte) {
	b.reserve(1)
	b.bytes[b.used] = c
	b.used++
}

// writeWord writes s if one store can, and reports whether it did.
//
//telos:inline
func (b *builder) writeWord(s string) bool {
	if len(s) > spare || b.used+2*spare > len(b.bytes) {
		return false
	}
	guest.Store64(guest.AddressOf(&b.bytes[b.used]), guest.Load64(guest.Data(s)))
	b.used += len(s)
	return true
}

//telos:busy
func (b *builder) write(s string) {
	b.reserve(len(s))
	guest.Charge(int64(1 + len(s)>>4))
	if len(s) <= heap.ShortText {
		heap.CopyWords(guest.AddressOf(&b.bytes[b.used]), guest.Data(s), uint32(len(s)))
	} else {
		copy(b.bytes[b.used:], s)
	}
	b.used += len(s)
}

func (b *builder) text() string { return string(b.bytes[:b.used]) }

func (b *builder) writeCharacter(code int32) {
	following := 0
	switch {
	case code < 0x80:
		b.put(byte(code))
	case code < 0x800:
		following = 1
		b.put(0xC0 | byte(code>>6))
	case code < 0x10000:
		following = 2
		b.put(0xE0 | byte(code>>12))
	default:
		following = 3
		b.put(0xF0 | byte(code>>18))
	}
	for ; following > 0; following-- {
		b.put(0x80 | byte(code>>uint32(6*following-6))&0x3F)
	}
}

// wordAt gives up to eight bytes of s from an offset, with zeros for any beyond its end.
//
//telos:inline
func wordAt(s string, at int) uint64 {
	word := guest.Load64(guest.Data(s) + uint32(at))
	if left := len(s) - at; left < 8 {
		word &= 1<<uint64(8*left) - 1
	}
	return word
}

// highBits are those that no ASCII character in a word has.
const highBits = 0x8080808080808080

//telos:inline
func isASCII(s string) bool {
	guest.Charge(int64(len(s) >> 5))
	all, at := uint64(0), 0
	for ; at+8 < len(s); at += 8 {
		all |= guest.Load64(guest.Data(s) + uint32(at))
	}
	return (all|wordAt(s, at))&highBits == 0
}

func continues(c byte) bool { return c&0xC0 == 0x80 }

// nextCharacter returns where the character after the one at an offset starts.
func nextCharacter(s string, at int) int {
	for at++; at < len(s) && continues(s[at]); {
		at++
	}
	return at
}

func previousCharacter(s string, at int) int {
	for at--; at > 0 && continues(s[at]); {
		at--
	}
	return at
}

// skipCharacters returns the offset n characters after another, or len(s).
func skipCharacters(s string, at int, n int64) int {
	for ; n > 0 && at < len(s); n-- {
		guest.Poll()
		at = nextCharacter(s, at)
	}
	return at
}

func countCharacters(s string) int {
	n := 0
	for at := 0; at < len(s); n++ {
		if n&63 == 63 {
			guest.Charge(15)
			guest.Poll()
		}
		at = nextCharacter(s, at)
	}
	return n
}

// characterCode decodes the character at an offset.
func characterCode(s string, at int) int64 {
	end := min(nextCharacter(s, at), at+4)
	code := int64(s[at])
	if end > at+1 {
		code &= 0x7F >> uint32(end-at)
	}
	for at++; at < end; at++ {
		code = code<<6 | int64(s[at]&0x3F)
	}
	return code
}
