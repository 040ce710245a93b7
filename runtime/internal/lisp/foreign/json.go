package foreign

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// AnswerCallJSON is AnswerCall for arguments and a value that are JSON.
func AnswerCallJSON() {
	r := message.Collect()
	n := int(r.Count())
	fn, first := readFunction(r), object.List1(Nil)
	last := first
	for i := 1; i < n; i++ {
		s := text.NewScanner(r.Text())
		last = object.Extend(last, builtin.ReadJSON(s))
		if s.Failed() {
			message.Refuse(i, s.Problem())
			return
		}
	}
	v := eval.Apply(fn, first.Cdr())
	json := builtin.NewJSONWriter()
	if !json.Write(v) {
		message.Refuse(0, json.Problem())
		return
	}
	w := message.NewWriter()
	w.Bytes(boundary.TagJSON, guest.RefOf(json.Out.Bytes), abi.HeaderSize, uint32(json.Out.Used))
	w.Return()
}
