package message

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Reader takes apart a message from the host, which is well formed. After a
// look at Tag, exactly one of the methods that read takes the value's head.
type Reader struct {
	data []byte
	at   uint32
}

// Receive takes the host's waiting message, or returns nil if there is none.
func Receive() *Reader {
	r := NewReader()
	n := guest.Host(boundary.OpReceive, int64(address(r.data)), int64(len(r.data)), 0, 0, 0)
	if n == 0 {
		return nil
	}
	r.Take(n)
	return r
}

// NewReader returns one with room for a short answer, which the host may write
// there directly. Take must follow.
func NewReader() *Reader { return &Reader{data: heap.NewBuffer(88)} }

// Room returns the span of that room, until the next spill; or of none if r is nil.
func (r *Reader) Room() int64 {
	if r == nil {
		return 0
	}
	return int64(address(r.data))<<32 | int64(len(r.data))
}

// Take starts on an answer of n bytes, which is in the room or else waiting.
func (r *Reader) Take(n int64) {
	if r.at = 0; n > int64(len(r.data)) {
		r.data = make([]byte, n)
		guest.Host(boundary.OpReceive, int64(address(r.data)), n, 0, 0, 0)
	}
}

// Funcs returns a list of strings: the names of the embedder's functions. It
// replaces any waiting message.
func Funcs() *Reader {
	guest.Host(boundary.OpFuncs, 0, 0, 0, 0, 0)
	return Receive()
}

// Tag returns the tag of the next value, without reading it.
func (r *Reader) Tag() uint8 { return guest.Load8(address(r.data) + r.at) }

// Skip reads TagNil, TagFalse or TagTrue.
func (r *Reader) Skip() { r.at++ }

// Int reads TagInt, TagOpaque or TagNote.
func (r *Reader) Int() int64 {
	r.at += 9
	return int64(guest.Load64(address(r.data) + r.at - 8))
}

// Float reads TagFloat.
func (r *Reader) Float() float64 { return math.Float64frombits(uint64(r.Int())) }

// Count reads TagList, TagDotted, TagArray or TagMap, whose items follow.
func (r *Reader) Count() uint32 {
	r.at += 5
	return guest.Load32(address(r.data) + r.at - 4)
}

// Length returns what Count would, or the length of the next text, without reading it.
func (r *Reader) Length() uint32 { return guest.Load32(address(r.data) + r.at + 1) }

// Text reads TagString, TagSymbol, TagBig, TagJSON or TagError. It may spill.
func (r *Reader) Text() string {
	text := guest.RefOf(make([]byte, r.Length()))
	r.Bytes(text, abi.HeaderSize)
	return guest.From[string](text)
}

// Is reports whether the next text is the given one, and if so reads it.
func (r *Reader) Is(text string) bool {
	if r.Length() != uint32(len(text)) || !HasText(address(r.data)+r.at+CountSize, text) {
		return false
	}
	r.at += CountSize + uint32(len(text))
	return true
}

// HasText reports whether the bytes at an address start with text.
//
//telos:inline
func HasText(at uint32, text string) bool {
	n, i := uint32(len(text)), uint32(0)
	for ; i+8 <= n; i += 8 {
		if guest.Load64(at+i) != guest.Load64(guest.Data(text)+i) {
			return false
		}
	}
	return (guest.Load64(at+i)^guest.Load64(guest.Data(text)+i))&(1<<uint64(8*(n-i))-1) == 0
}

// Bytes is Text, into an object that has room for it at offset.
func (r *Reader) Bytes(object guest.Ref, offset uint32) {
	n := r.Count()
	Copy(uint32(object)+offset, address(r.data)+r.at, n)
	r.at += n
}
