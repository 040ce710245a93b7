package foreign

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
)

// Calls from Lisp to the embedder's functions.

// callsBack counts the calls from Go that came while a Go function was running.
var callsBack uint32

// NoteCallBack prepares the frames that wait for a Go function, if there are any, for
// a computation on top of them, which may redefine what their compiled code relies on.
//
//telos:inline
func NoteCallBack() {
	if !driver.Outermost() {
		guest.Seldom()
		callsBack++
		frames.PromoteChain(driver.Suspended())
	}
}

// IsGoFunction reports whether the embedder has a function named as s is, in any letter case.
// A TELOS routine counts as one.
func IsGoFunction(s *object.Symbol) bool {
	return object.IsTelosRoutine(s) || guest.Host(boundary.OpHasFunc, int64(guest.Data(s.Name)), int64(len(s.Name)), 0, 0, 0) != 0
}

// CallGo is the object.Entry of a symbol that has been found to name one of the embedder's functions.
//
//telos:busy
func CallGo(self guest.Ref, n int32, a, b, c, more Value) Value {
	name := guest.As[*object.Symbol](guest.From[*object.Function](self).Name).Name
	tagA, tagB, x, y := int64(boundary.TagInt), int64(boundary.TagInt), a.Int(), b.Int()
	if n > 0 && !a.IsInt() {
		tagA, x = wordTag(a), word(a)
	}
	if n > 1 && !b.IsInt() {
		tagB, y = wordTag(b), word(b)
	}
	if n > boundary.MaxInPlace || tagA == boundary.TagNil || tagB == boundary.TagNil {
		return callByMessage(name, n, a, b, c, more)
	}
	before := callsBack
	answer := message.CallInPlace(message.Span(name), int64(n)|tagA<<8|tagB<<16, x, y)
	if answer >= guest.MinInt && answer <= guest.MaxInt {
		return guest.Int(answer)
	}
	return finishCall(answer, before)
}

// wordTag returns the tag under which boundary.OpCall takes v, which is no integer, or TagNil if it does not.
func wordTag(v Value) int64 {
	switch {
	case data.IsString(v):
		return boundary.TagString
	case data.IsFloat(v):
		return boundary.TagFloat
	}
	return boundary.TagNil
}

// word returns v as an argument of boundary.OpCall, and charges for a string as a message would.
func word(v Value) int64 {
	switch {
	case data.IsString(v):
		guest.Charge(int64(len(data.TextOf(v)) >> 4))
		return message.Span(data.TextOf(v))
	case data.IsFloat(v):
		return int64(math.Float64bits(data.FloatOf(v)))
	}
	return 0
}

//telos:noinline
func finishCall(answer int64, callsBackBefore uint32) Value {
	if message.IsResult(answer) {
		return data.MakeInt(answer)
	}
	return takeReply(message.Collect(), callsBackBefore)
}

//telos:noinline
//telos:busy
func callByMessage(name string, n int32, a, b, c, more Value) Value {
	w := message.NewWriter()
	w.Begin(boundary.TagList, uint32(n+1))
	w.Text(boundary.TagString, name)
	for range n {
		if problem := writeValue(w, a); problem != "" {
			return eval.Raise("BAD-ARGUMENT", "an argument of "+name+" cannot be passed to Go: "+problem, Unbound)
		}
		a, b, c, more = b, c, object.Car(more), object.Cdr(more)
	}
	before := callsBack
	return takeReply(w.Call(), before)
}

func takeReply(reply *message.Reader, callsBackBefore uint32) Value {
	if callsBack != callsBackBefore {
		frames.PromoteRunning() // those that were on the native stack
		object.DropCaches()
	}
	if reply.Tag() == boundary.TagOpaque {
		reply = awaitReply(reply.Later())
	}
	return valueOfReply(reply)
}

func valueOfReply(reply *message.Reader) Value {
	if reply.Tag() == boundary.TagError {
		return eval.Raise("GO", reply.FuncError(), Unbound)
	}
	return readValue(reply)
}
