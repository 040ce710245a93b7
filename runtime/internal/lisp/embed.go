package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/message"
)

// Calls from Go to Lisp, and from Lisp to the embedder's functions.

// goNames maps each symbol that has been found to name a Go function to that name.
var goNames *HashTable

func init() { callEntry, external, receiveForms = answerCall, callGo, readValue }

// answerCall calls the function that the waiting message names, and sends its value.
func answerCall() {
	call := readValue(message.Receive(), nil)
	v := Apply(functionNamed(Princ(call.Car())), call.Cdr())
	w := message.NewWriter()
	if problem := writeValue(w, v); problem != "" {
		w = message.NewWriter()
		w.Text(boundary.TagError, problem)
	}
	w.Send()
}

// functionNamed ignores letter case, but prefers the user's definitions and then the exact name.
func functionNamed(name string) Value {
	if s := findSymbol(name); s != nil && s.isFunction() && s.Fn != s.library {
		return s.Value()
	}
	upper := changeCase(name, 'a')
	if s := findSymbol(upper); s != nil && s.isFunction() {
		return s.Value()
	}
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		guest.Charge(1)
		if len(s.Name) == len(name) && s.isFunction() && changeCase(s.Name, 'a') == upper {
			return s.Value()
		}
	}
	return NewSymbol(upper) // an embedder's mistakes do not fill the symbol table
}

// yieldNamesToGo lets a Go function replace one of the library's, as a user's definition would.
func yieldNamesToGo() {
	for names := readValue(message.Funcs(), nil); names.IsPair(); names = names.Cdr() {
		if s := findSymbol(changeCase(Princ(names.Car()), 'a')); s != nil && s.library != nil && s.Fn.kind != kindSpecial {
			s.define(undefinedFunction(s))
		}
	}
}

func goNameOf(s *Symbol) Value {
	if goNames == nil {
		goNames = NewHashTable(false)
	}
	if name := goNames.Get(s.Value()); name != Nil {
		return name
	}
	wanted := changeCase(s.Name, 'a')
	for names := readValue(message.Funcs(), nil); names.IsPair(); names = names.Cdr() {
		if changeCase(Princ(names.Car()), 'a') == wanted {
			goNames.Put(s.Value(), names.Car())
			return names.Car()
		}
	}
	return Nil
}

func callGo(s *Symbol, arguments Value) Value {
	name := goNameOf(s)
	if name == Nil {
		return Unbound
	}
	w := message.NewWriter()
	if problem := writeList(w, guest.Cons(name, arguments)); problem != "" {
		return Raise("BAD-ARGUMENT", "an argument of "+Princ(name)+" cannot be passed to Go: "+problem, Unbound)
	}
	reply := w.Call()
	if reply.Tag() == boundary.TagError {
		return Raise("GO", reply.Text(), Unbound)
	}
	return readValue(reply, nil)
}
