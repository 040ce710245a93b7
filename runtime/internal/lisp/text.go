package lisp

import "github.com/telos/telos/internal/guest"

// Text is UTF-8. A character starts at each byte that is not a continuation.

const maxText = 1 << 30

// A builder collects text.
type builder struct {
	bytes []byte
	used  int
}

func newBuilder() *builder { return &builder{bytes: make([]byte, 56)} }

//telos:noinline
func (b *builder) grow(n int) {
	for n > maxText-b.used {
		Raise("OVERFLOW", "the text would be longer than 1 GiB", Unbound)
	}
	larger := make([]byte, min(int64(2*uint32(b.used))+int64(n), maxText))
	copy(larger, b.bytes)
	b.bytes = larger
}

func (b *builder) put(c byte) {
	if b.used == len(b.bytes) {
		b.grow(1)
	}
	b.bytes[b.used] = c
	b.used++
}

func (b *builder) write(s string) {
	if len(s) > len(b.bytes)-b.used {
		b.grow(len(s))
	}
	guest.Charge(int64(1 + len(s)/16))
	copy(b.bytes[b.used:], s)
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
