package foreign

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// Calls from Go to Lisp, and from Lisp to the embedder's functions.

// callsBack counts the calls from Go that came while a Go function was running.
var callsBack uint32

// NoteCallBack prepares the frames that wait for a Go function, if there are any, for
// a computation on top of them, which may redefine what their compiled code relies on.
//
//telos:inline
func NoteCallBack() {
	if waiting := driver.Suspended(); waiting != 0 {
		guest.Seldom()
		callsBack++
		frames.PromoteChain(waiting)
	}
}

// AnswerCall calls the function that the waiting message names, and sends its value.
//
//telos:busy
func AnswerCall() {
	r := message.Collect()
	n := int32(r.Count()) - 1
	fn := functionNamed(r.Text())
	a, b, c, more := Nil, Nil, Nil, Nil
	if n > 0 {
		a = readValue(r)
	}
	if n > 1 {
		b = readValue(r)
	}
	if n > 2 {
		c = readValue(r)
		for range n - lispcode.Positional {
			more = guest.Cons(readValue(r), more)
		}
		more = object.ReverseInPlace(more)
	}
	v := object.SymbolOf(fn).Function().Invoke(n, a, b, c, more)
	w := message.NewWriter()
	if problem := writeValue(w, v); problem != "" {
		message.Refuse(0, problem)
		return
	}
	w.Return()
}

// readValue is builtin.ReadValue, with no call for an integer.
//
//telos:inline
func readValue(r *message.Reader) Value {
	if r.Tag() == boundary.TagInt {
		return data.MakeInt(r.Int())
	}
	return builtin.ReadValue(r, nil)
}

// writeValue is likewise builtin.WriteValue.
//
//telos:inline
func writeValue(w *message.Writer, v Value) string {
	if v.IsInt() {
		w.Int(v.Int())
		return ""
	}
	return builtin.WriteValue(w, v)
}

// functionNamed ignores letter case, but prefers the user's definitions and then the exact name.
func functionNamed(name string) Value {
	if s := object.FindSymbol(name); s != nil && eval.IsFunction(s) && s.Fn != s.Library {
		return s.Value()
	}
	upper := text.SwapCase(name, 'a')
	if s := object.FindSymbol(upper); s != nil && eval.IsFunction(s) {
		return s.Value()
	}
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		guest.Charge(1)
		if len(s.Name) == len(name) && eval.IsFunction(s) && text.SwapCase(s.Name, 'a') == upper {
			return s.Value()
		}
	}
	return object.NewSymbol(upper) // an embedder's mistakes do not fill the symbol table
}

// YieldNamesToGo lets a Go function replace one of the library's, as a user's definition would.
func YieldNamesToGo() {
	for names := builtin.ReadValue(message.Funcs(), nil); names.IsPair(); names = names.Cdr() {
		if s := object.FindSymbol(text.SwapCase(builtin.Princ(names.Car()), 'a')); s != nil && s.Library != nil && s.Fn.Kind != object.KindSpecial {
			eval.Define(s, object.UndefinedFunction(s))
		}
	}
}

// IsGoFunction reports whether the embedder has a function named as s is, in any letter case.
func IsGoFunction(s *object.Symbol) bool {
	return guest.Host(boundary.OpHasFunc, int64(guest.Data(s.Name)), int64(len(s.Name)), 0, 0, 0) != 0
}

// CallGo is the object.Entry of a symbol that has been found to name one of the embedder's functions.
//
//telos:busy
func CallGo(self guest.Ref, n int32, a, b, c, more Value) Value {
	s := guest.As[*object.Symbol](guest.From[*object.Function](self).Name)
	w := message.NewWriter()
	w.Begin(boundary.TagList, uint32(n+1))
	w.Text(boundary.TagString, s.Name)
	for range n {
		if problem := writeValue(w, a); problem != "" {
			return eval.Raise("BAD-ARGUMENT", "an argument of "+s.Name+" cannot be passed to Go: "+problem, Unbound)
		}
		a, b, c, more = b, c, object.Car(more), object.Cdr(more)
	}
	before := callsBack
	reply := w.Call()
	if callsBack != before {
		object.DropCaches()
	}
	if reply.Tag() == boundary.TagError {
		return eval.Raise("GO", reply.FuncError(), Unbound)
	}
	return readValue(reply)
}
