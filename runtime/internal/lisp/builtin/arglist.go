package builtin

import (
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Definitions

// Arglist returns the parameters of a function or a macro. For the library's they
// are those of its reference, with `&REST` for `…`.
//
//telos:builtin ARGLIST
//telos:parameters fn
//telos:raises NOT-FUNCTION
func Arglist(v Value) Value {
	f := eval.FunctionOfValue(v)
	if f == nil || f.Kind == object.KindUndefined {
		return eval.Raise("NOT-FUNCTION", "not a function", v)
	}
	if f.Is(lispcode.Library) {
		return libraryParameters(Princ(f.Name))
	}
	parameters := object.Cadr(f.Definition)
	if f.Kind == object.KindMacro && object.Car(parameters) == object.Intern("$$FORM") {
		return object.Cadr(object.Caddr(f.Definition)) // where DEFMACRO leaves its pattern
	}
	return parameters
}

// libraryParameters looks in %PARAMETERS, which the image's generator fills from the
// reference. It is one string, with a line for each name, so it costs a machine nothing.
func libraryParameters(name string) Value {
	lines := Princ(eval.Gettopval(object.Intern("%PARAMETERS")))
	at := text.Index(lines, "\n"+name+" ", 0)
	if at < 0 {
		return Nil
	}
	return ReadFromString(data.NewString(lines[at+1+len(name) : text.PieceEnd(lines, "\n", at+1)]))
}
