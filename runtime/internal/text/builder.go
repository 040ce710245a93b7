package text

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

// MaxLength is the most bytes that a string may have.
const MaxLength = 1 << 30

// spare is the room beyond the text that a copy by words may spoil.
const spare = 8

// A Builder collects text, which is the first Used of its Bytes. Every method
// that writes may spill.
type Builder struct {
	Bytes []byte
	Used  int
}

// NewBuilder returns an empty builder with room for a few words.
//
//telos:inline
func NewBuilder() *Builder { return &Builder{Bytes: heap.NewBuffer(56)} }

// NewJSONBuilder returns an empty builder with room for a typical reply.
//
//telos:inline
func NewJSONBuilder() *Builder { return &Builder{Bytes: heap.NewBuffer(216)} }

// TooLong may raise the language's own error, for a string that would pass
// MaxLength. If it returns, the run fails.
//
//telos:hook optional
var TooLong func(message string)

// Reserve makes room for n more bytes.
//
//telos:inline
func (b *Builder) Reserve(n int) {
	if n > len(b.Bytes)-spare-b.Used {
		b.grow(n)
	}
}

//telos:noinline
func (b *Builder) grow(n int) {
	if n > MaxLength-b.Used {
		const message = "the text would be longer than 1 GiB"
		TooLong(message)
		driver.Fail(message)
	}
	larger := make([]byte, min(2*int64(b.Used)+int64(n), MaxLength)+spare)
	copy(larger, b.Bytes)
	b.Bytes = larger
}

// end returns the address of the next byte to be written, until the next spill.
//
//telos:inline
func (b *Builder) end() uint32 {
	return guest.Data(guest.From[string](guest.RefOf(b.Bytes))) + uint32(b.Used)
}

// Put writes one byte.
func (b *Builder) Put(c byte) {
	b.Reserve(1)
	guest.Store8(b.end(), c)
	b.Used++
}

// WriteWord writes s if one store can, and reports whether it did.
//
//telos:inline
func (b *Builder) WriteWord(s string) bool {
	if len(s) > spare || b.Used+2*spare > len(b.Bytes) {
		return false
	}
	guest.Store64(b.end(), guest.Load64(guest.Data(s)))
	b.Used += len(s)
	return true
}

// Write writes s.
//
//telos:inline
func (b *Builder) Write(s string) { b.WritePart(s, 0, len(s)) }

// WritePart writes s[from:to].
//
//telos:noinline
//telos:busy
func (b *Builder) WritePart(s string, from, to int) {
	n := to - from
	b.Reserve(n)
	guest.Charge(int64(1 + n>>4))
	if n <= heap.ShortText {
		heap.CopyWords(b.end(), guest.Data(s)+uint32(from), uint32(n))
	} else {
		guest.Copy(b.end(), guest.Data(s)+uint32(from), uint32(n))
	}
	b.Used += n
}

// WriteCharacter writes the character that has a Unicode code.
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

// Text returns a copy of what has been written.
func (b *Builder) Text() string { return string(b.Bytes[:b.Used]) }
