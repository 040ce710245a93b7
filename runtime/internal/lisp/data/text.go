package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Text is UTF-8. A character starts at each byte that is not a continuation.

const MaxText = 1 << 30

// A Builder collects text.
type Builder struct {
	Bytes []byte
	Used  int
}

func NewBuilder() *Builder { return &Builder{Bytes: heap.NewBuffer(56)} }

// spare is the room beyond the text that a copy by words may spoil.
const spare = 8

//telos:inline
func (b *Builder) Reserve(n int) {
	if n > len(b.Bytes)-spare-b.Used {
		b.grow(n)
	}
}

//telos:noinline
func (b *Builder) grow(n int) {
	for n > MaxText-b.Used {
		object.Raise("OVERFLOW", "the text would be longer than 1 GiB", Unbound)
	}
	larger := make([]byte, min(2*int64(b.Used)+int64(n), MaxText)+spare)
	copy(larger, b.Bytes)
	b.Bytes = larger
}

func (b *Builder) Put(c byte) {
	b.Reserve(1)
	b.Bytes[b.Used] = c
	b.Used++
}

// WriteWord writes s if one store can, and reports whether it did.
//
//telos:inline
func (b *Builder) WriteWord(s string) bool {
	if len(s) > spare || b.Used+2*spare > len(b.Bytes) {
		return false
	}
	guest.Store64(guest.AddressOf(&b.Bytes[b.Used]), guest.Load64(guest.Data(s)))
	b.Used += len(s)
	return true
}

//telos:busy
func (b *Builder) Write(s string) {
	b.Reserve(len(s))
	guest.Charge(int64(1 + len(s)>>4))
	if len(s) <= heap.ShortText {
		heap.CopyWords(guest.AddressOf(&b.Bytes[b.Used]), guest.Data(s), uint32(len(s)))
	} else {
		copy(b.Bytes[b.Used:], s)
	}
	b.Used += len(s)
}

func (b *Builder) Text() string { return string(b.Bytes[:b.Used]) }

func (b *Builder) WriteCharacter(code int32) {
	following := 0
	switch {
	case code < 0x80:
		b.Put(byte(code))
	case code < 0x800:
		following = 1
		b.Put(0xC0 | byte(code>>6))
	case code < 0x10000:
		following = 2
		b.Put(0xE0 | byte(code>>12))
	default:
		following = 3
		b.Put(0xF0 | byte(code>>18))
	}
	for ; following > 0; following-- {
		b.Put(0x80 | byte(code>>uint32(6*following-6))&0x3F)
	}
}

// HighBits are those that no ASCII character in a word has.
const HighBits = 0x8080808080808080

//telos:inline
func IsASCII(s string) bool {
	guest.Charge(int64(len(s) >> 5))
	all, at := uint64(0), 0
	for ; at+8 < len(s); at += 8 {
		all |= guest.Load64(guest.Data(s) + uint32(at))
	}
	return (all|object.WordAt(s, at))&HighBits == 0
}

func Continues(c byte) bool { return c&0xC0 == 0x80 }

// NextCharacter returns where the character after the one at an offset starts.
func NextCharacter(s string, at int) int {
	for at++; at < len(s) && Continues(s[at]); {
		at++
	}
	return at
}

func PreviousCharacter(s string, at int) int {
	for at--; at > 0 && Continues(s[at]); {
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
func CharacterCode(s string, at int) int64 {
	end := min(NextCharacter(s, at), at+4)
	code := int64(s[at])
	if end > at+1 {
		code &= 0x7F >> uint32(end-at)
	}
	for at++; at < end; at++ {
		code = code<<6 | int64(s[at]&0x3F)
	}
	return code
}
