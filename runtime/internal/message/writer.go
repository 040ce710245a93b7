// Package message is the guest's side of messages, the one form in which values
// cross the boundary; ffi/boundary gives the encoding. A message is a heap object
// until it is sent, so a process may be preempted while it reads or writes one.
package message

import (
	"math"
	"math/bits"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Writer builds one value in prefix order. Every method that writes may spill.
type Writer struct {
	data  []byte
	used  uint32
	depth uint32
	above []guest.Value // the ancestors at depths shallow, twice that, four times…
}

// NewWriter returns an empty message.
//
//telos:inline
func NewWriter() *Writer { return &Writer{data: heap.NewBuffer(56)} }

func address(data []byte) uint32 { return uint32(guest.RefOf(data)) + abi.HeaderSize }

// Copy is guest.Copy between two objects. Most pieces of a message are short, and
// for those the engine's own copy costs far more than a load and a store.
//
//telos:inline
func Copy(to, from, n uint32) {
	switch {
	case n-8 <= 8:
		guest.Store64(to, guest.Load64(from))
		guest.Store64(to+n-8, guest.Load64(from+n-8))
	case n-4 < 4:
		guest.Store32(to, guest.Load32(from))
		guest.Store32(to+n-4, guest.Load32(from+n-4))
	case n-1 < 3:
		guest.Store8(to, guest.Load8(from))
		guest.Store8(to+n/2, guest.Load8(from+n/2))
		guest.Store8(to+n-1, guest.Load8(from+n-1))
	case n > 0:
		guest.Copy(to, from, n)
	}
}

// reserve returns the address of n more bytes.
//
//telos:inline
func (w *Writer) reserve(n uint32) uint32 {
	if n > uint32(len(w.data))-w.used {
		w.grow(n)
	}
	w.used += n
	return address(w.data) + w.used - n
}

//telos:noinline
func (w *Writer) grow(n uint32) {
	// A size past what memory can hold ends the run in make.
	data := make([]byte, min(2*uint64(w.used)+uint64(n), math.MaxInt32))
	if uint64(len(data)) < uint64(w.used)+uint64(n) {
		panic("message: too long")
	}
	copy(data, w.data)
	w.data = data
}

// Tag writes TagNil, TagFalse or TagTrue.
func (w *Writer) Tag(tag uint8) { guest.Store8(w.reserve(1), tag) }

// Word writes TagInt, TagOpaque or TagNote.
//
//telos:inline
func (w *Writer) Word(tag uint8, n int64) {
	at := w.reserve(9)
	guest.Store8(at, tag)
	guest.Store64(at+1, uint64(n))
}

// Int writes an integer.
func (w *Writer) Int(n int64) { w.Word(boundary.TagInt, n) }

// Float writes a float.
func (w *Writer) Float(x float64) { w.Word(boundary.TagFloat, int64(math.Float64bits(x))) }

// Begin writes TagList, TagDotted, TagArray or TagMap, whose n items (or pairs)
// follow. It returns a place for SetCount.
func (w *Writer) Begin(tag uint8, n uint32) uint32 {
	at := w.reserve(5)
	guest.Store8(at, tag)
	guest.Store32(at+1, n)
	return w.used - 5
}

// SetCount corrects what Begin wrote at place.
func (w *Writer) SetCount(place uint32, tag uint8, n uint32) {
	guest.Store8(address(w.data)+place, tag)
	guest.Store32(address(w.data)+place+1, n)
}

// Text writes TagString, TagSymbol, TagBig, TagJSON or TagError.
func (w *Writer) Text(tag uint8, text string) {
	w.Bytes(tag, guest.RefOf(text), abi.HeaderSize, uint32(len(text)))
}

// Bytes is Text for the n bytes at an offset in an object.
//
//telos:busy
func (w *Writer) Bytes(tag uint8, object guest.Ref, offset, n uint32) {
	at := w.reserve(5 + n)
	guest.Store8(at, tag)
	guest.Store32(at+1, n)
	Copy(at+5, uint32(object)+offset, n)
	guest.Charge(int64(n >> 4))
}

// Most data is shallower than this, and is written with no look for cycles.
const shallow = 16

// Enter notes that the parts of v are about to be written, until Leave. On data
// that contains itself it soon returns false (Brent's method), and the writer is
// then of no more use.
func (w *Writer) Enter(v guest.Value) bool {
	w.depth++
	return w.depth < shallow || w.enterDeep(v)
}

func (w *Writer) enterDeep(v guest.Value) bool {
	if w.above == nil {
		w.above = make([]guest.Value, 32)
	}
	level := bits.LeadingZeros32(w.depth)
	if w.depth&(w.depth-1) == 0 {
		w.above[level] = v
		return true
	}
	return w.above[level] != v
}

// Leave ends the latest Enter.
func (w *Writer) Leave() { w.depth-- }

// Send hands the message to the host. It does not spill.
func (w *Writer) Send() {
	guest.Host(boundary.OpSend, int64(address(w.data)), int64(w.used), 0, 0, 0)
}

// Data returns the buffer whose first Size bytes are the message so far.
func (w *Writer) Data() []byte { return w.data }

// Reader returns one for the message so far, which stays in the guest.
func (w *Writer) Reader() *Reader { return &Reader{data: w.data} }

// Size returns the length of the message so far.
func (w *Writer) Size() uint32 { return w.used }

// Reset empties the message.
func (w *Writer) Reset() { w.used = 0 }
