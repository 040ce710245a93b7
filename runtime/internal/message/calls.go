package message

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

// The messages of calls between Go and the program go through the mailbox.

// Collect takes the embedder's call, or the reply to the program's own.
//
//telos:inline
func Collect() *Reader {
	n := guest.Load32(boundary.MailLength)
	if n == 0 {
		guest.Seldom()
		return Receive()
	}
	// The next call overwrites the mailbox, and one may be made while this message is being read.
	data := heap.NewBuffer(n)
	heap.CopyWords(address(data), boundary.MailBody, n)
	return &Reader{data: data}
}

// Return makes the message the result of the embedder's call. It does not spill.
//
//telos:inline
func (w *Writer) Return() { driver.Post(w.data, w.used) }

// The bytes that a TagInt takes, and the start of a list or of a text.
const (
	IntSize   = 9
	CountSize = 5
)

// IntAt returns the one numbered i, from 0, of the integers that lie in a row at an address.
//
//telos:inline
func IntAt(at, i uint32) int64 { return int64(guest.Load64(at + i*IntSize + 1)) }

// ReturnInt makes an integer the result of the embedder's call, with no Writer.
//
//telos:inline
func ReturnInt(n int64) {
	guest.Store8(boundary.MailBody, boundary.TagInt)
	guest.Store64(boundary.MailBody+1, uint64(n))
	driver.Post(nil, IntSize)
}

// Refuse answers the embedder's call by saying what is wrong with an argument,
// counted from 1, or if that is 0 with the result.
func Refuse(argument int, problem string) {
	w := NewWriter()
	w.Word(boundary.TagNote, int64(argument))
	w.Text(boundary.TagError, problem)
	w.Return()
}

// Call runs the embedder's function that w describes, as a list of the function
// and its arguments. The reply is its result, or a TagError.
//
//telos:inline
func (w *Writer) Call() *Reader {
	guest.Charge(boundary.CallFuel)
	driver.Post(w.data, w.used)
	driver.Suspend(boundary.Calling)
	return Collect()
}

// FuncError reads a reply that is a TagError. If the program fails with that very
// text, the host takes the Go function's error for the cause.
func (r *Reader) FuncError() string {
	driver.FuncError = r.Text()
	return driver.FuncError
}

// Span returns a string as an argument of boundary.OpCall. It is good until the next spill.
//
//telos:inline
func Span(text string) int64 { return int64(guest.Data(text))<<32 | int64(len(text)) }

// CallInPlace performs boundary.OpCall. If it does not return the function's result, Collect gives the reply.
// No safe point may come before the spill that the host asks for, since the host keeps the call only until then.
//
//telos:inline
func CallInPlace(function, tags, a, b int64) int64 {
	guest.Charge(boundary.CallFuel)
	answer := guest.Host(boundary.OpCall, function, tags, a, b, 0)
	if answer == boundary.CallSpills {
		guest.Seldom()
		driver.Suspend(boundary.Calling)
	}
	return answer
}

// IsResult reports whether CallInPlace gave the function's result, an integer.
//
//telos:inline
func IsResult(answer int64) bool { return answer > boundary.CallSpills }
