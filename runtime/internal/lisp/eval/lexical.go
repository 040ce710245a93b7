package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// In a file that starts with (LEXICAL), variables are hidden, as the library's are: the
// expander resolves them in the text, and no search by name finds them. So a LAMBDA
// there is a closure of just the variables that it names, and needs no frame kept for it.

// MakeLexical does the work of (LEXICAL), given the form.
//
//telos:builtin %LEXICAL
func MakeLexical(form Value) Value {
	source := object.PlaceOf(form).Source()
	if source == nil || source.First != form {
		return Raise("SYNTAX", "(LEXICAL) must be the first form of a file", Unbound)
	}
	source.Lexical, source.Specials = true, Nil
	return Nil
}

// NoteSpecials is told of each list that is read from a lexical file. A SPECVARS is
// noted then, since one within a function comes after the parameters that it names.
func NoteSpecials(source *object.Source, list Value) {
	if head := object.Car(list); guest.Is[*object.Symbol](head) && object.SymbolOf(head).Name == "SPECVARS" {
		source.Specials = guest.Cons(object.Reversed(list.Cdr()), source.Specials)
	}
}

// isLexical reports whether a name stands for a variable that only this text can see.
func (e *expander) isLexical(name Value) bool {
	if !e.function.Lexical || !guest.Is[*object.Symbol](name) {
		return false
	}
	for x := e; x != nil; x = x.outer {
		for s := x.scope; s != nil; s = s.Parent {
			if v := s.Find(object.SymbolOf(name)); v != nil {
				return !v.Visible()
			}
		}
	}
	return false
}

// asksIfLexicalIsBound reports whether a call of f is (BOUNDP 'x) for such a variable, as
// /SETQ and COROUTINE write. That is true, though a search would not find it.
func (e *expander) asksIfLexicalIsBound(form Value, f *object.Function) bool {
	operand := object.Cadr(form)
	return e.function.Lexical && object.Car(operand) == object.SymQuote && e.isLexical(object.Cadr(operand)) &&
		f == object.FindSymbol("BOUNDP").Library
}
