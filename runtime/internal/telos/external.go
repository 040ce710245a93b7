package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/runtime/internal/message"
)

// The bodies of external routines call these.

// NewCall starts a call of the program's external routine with that index; the arguments follow.
//
//telos:busy
func NewCall(index int64, arguments uint32) *message.Writer {
	w := message.NewWriter()
	w.Begin(boundary.TagList, arguments+1)
	w.Int(index)
	return w
}

// Call makes that call, and returns a reader for its result.
//
//telos:busy
func Call(w *message.Writer) *message.Reader {
	return checkReply(w.Call())
}

// TextArgument makes a string an argument of CallForWord or CallForReply, which must follow with no spill.
func TextArgument(s string) int64 { return message.Span(s) }

// CallForWord calls a Go function in place, as boundary.OpCall says, and returns its result, which is ordinal if it has one.
//
//telos:busy
func CallForWord(index, tags, a, b int64) int64 {
	answer := message.CallInPlace(index, tags, a, b)
	if message.IsResult(answer) {
		return answer
	}
	if r := collectReply(); r.Tag() == boundary.TagInt {
		return r.Int()
	}
	return 0
}

// CallForReply is CallForWord for a result of any other type.
//
//telos:busy
func CallForReply(index, tags, a, b int64) *message.Reader {
	message.CallInPlace(index, tags, a, b)
	return collectReply()
}

//telos:noinline
func collectReply() *message.Reader { return checkReply(message.Collect()) }

// checkReply waits for a call that is answered later, and raises the error of one that failed.
func checkReply(r *message.Reader) *message.Reader {
	if r.Tag() == boundary.TagOpaque {
		r = awaitReply(r.Later())
	}
	if r.Tag() == boundary.TagError {
		Raise(r.FuncError())
	}
	return r
}
