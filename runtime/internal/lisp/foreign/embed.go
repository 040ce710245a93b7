package foreign

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// Calls from Go to Lisp, and from Lisp to the embedder's functions.

// goNames maps each symbol that has been found to name a Go function to that name.
var goNames *data.HashTable

// AnswerCall calls the function that the waiting message names, and sends its value.
func AnswerCall() {
	call := builtin.ReadValue(message.Receive(), nil)
	v := eval.Apply(functionNamed(builtin.Princ(call.Car())), call.Cdr())
	w := message.NewWriter()
	if problem := builtin.WriteValue(w, v); problem != "" {
		w = message.NewWriter()
		w.Text(boundary.TagError, problem)
	}
	w.Send()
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

func GoNameOf(s *object.Symbol) Value {
	if goNames == nil {
		goNames = data.NewHashTable(false)
	}
	if name := goNames.Get(s.Value()); name != Nil {
		return name
	}
	wanted := text.SwapCase(s.Name, 'a')
	for names := builtin.ReadValue(message.Funcs(), nil); names.IsPair(); names = names.Cdr() {
		if text.SwapCase(builtin.Princ(names.Car()), 'a') == wanted {
			goNames.Put(s.Value(), names.Car())
			return names.Car()
		}
	}
	return Nil
}

func CallGo(s *object.Symbol, arguments Value) Value {
	name := GoNameOf(s)
	if name == Nil {
		return Unbound
	}
	w := message.NewWriter()
	if problem := builtin.WriteList(w, guest.Cons(name, arguments)); problem != "" {
		return eval.Raise("BAD-ARGUMENT", "an argument of "+builtin.Princ(name)+" cannot be passed to Go: "+problem, Unbound)
	}
	reply := w.Call()
	if reply.Tag() == boundary.TagError {
		return eval.Raise("GO", reply.Text(), Unbound)
	}
	return builtin.ReadValue(reply, nil)
}
