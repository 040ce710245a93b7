package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// What is left to load is kept in objects that change, not in frames. So when
// control re-enters a finished form, loading goes on with the first not yet begun.

// A queue is a list that is used up.
type queue struct{ rest Value }

func (q *queue) take() Value {
	v := q.rest.Car()
	q.rest = q.rest.Cdr()
	return v
}

// evalTop evaluates a form in a frame of its own. Each form of a PROGN is a top-level form.
func evalTop(form Value) Value {
	if object.Car(form) == object.SymProgn && object.SymbolOf(object.SymProgn).Fn.Kind == object.KindSpecial {
		v := Nil
		for q := (&queue{rest: form.Cdr()}); q.rest.IsPair(); {
			v = evalTop(q.take())
		}
		return v
	}
	return eval.FormFunctionFor(object.SymTopLevel, form, lispcode.Kept).Invoke(0, Nil, Nil, Nil, Nil)
}

func noteDialect(s *object.Source) {
	if !eval.BuildingLibrary {
		object.AnyInterlisp, object.AnyTyped = object.AnyInterlisp || s.Interlisp, object.AnyTyped || !s.Interlisp
	}
}

// ReadAllAsInterlisp is the flag --interlisp.
var ReadAllAsInterlisp bool

// loadText evaluates the forms of a file, up to its end or the symbol STOP. If only is not NIL,
// it is a function that tells which of them to evaluate.
func loadText(name, chars string, only Value) {
	r := openSource(name, chars)
	noteDialect(r.source)
	r.source.Lexical, r.source.First = false, 0 // the file may have been loaded before
	if r.source.Interlisp {
		eval.CallLibrary("%NOTE-SAVED-FILE", object.List1(data.NewString(name)))
	}
	for q := (&queue{rest: T}); q.rest != Nil; {
		form := r.Next()
		if r.source.First == 0 {
			r.source.First = form
		}
		switch {
		case form == Unbound || form == object.SymStop:
			q.rest = Nil
		case only != Nil && eval.Call1(only, form) == Nil:
		case guest.Is[*object.Symbol](form):
			// Only a list has a place, for the message if the variable has no value.
			form = object.List2(guest.Box(object.FindSymbol("OR").Library), form)
			object.NotePlace(form, object.PlaceIn(r.source, uint32(r.scanner.Line), uint32(r.scanner.Column)))
			evalTop(form)
		default:
			evalTop(form)
		}
	}
}

// LoadProgram loads a list of files, each a name and its text or forms.
func LoadProgram(r *message.Reader) {
	files := Nil
	for range r.Count() {
		r.Count()
		name := r.Text()
		if r.Tag() == boundary.TagString {
			files = guest.Cons(guest.Cons(data.NewString(name), data.NewString(r.Text())), files)
		} else {
			source := object.SourceNamed(name, false)
			noteDialect(source)
			object.InSource = true
			files = guest.Cons(guest.Cons(object.SymProgn, ReadValue(r, source)), files)
			object.InSource = false
		}
	}
	for q := (&queue{rest: object.ReverseInPlace(files)}); q.rest.IsPair(); {
		if file := q.take(); file.Car() == object.SymProgn {
			evalTop(file)
		} else {
			loadText(data.TextOf(file.Car()), data.TextOf(file.Cdr()), Nil)
		}
	}
}

//telos:section Files

// Load evaluates the forms of a file, up to its end or the symbol STOP, and returns `name`.
//
//telos:builtin LOAD
//telos:parameters name
//telos:raises NO-FILE FILE SYNTAX
//telos:calls
func Load(name Value) Value { return LoadOnly(name, Nil) }

// LoadOnly is LOAD of the forms for which a function is true, or with NIL of all.
//
//telos:builtin %LOAD-ONLY
//telos:calls
func LoadOnly(name, only Value) Value {
	file := Openfile(name, Nil)
	f, chars := fileArgument(file, false), text.NewBuilder()
	for f.fetchLine(chars) {
		guest.Poll()
	}
	Closef(guest.Box(f))
	if chars.Used > 1 && chars.Bytes[0] == '#' && chars.Bytes[1] == '!' {
		chars.Bytes[0] = ';' // the line is for the shell
	}
	loadText(f.name, chars.Text(), only)
	return name
}
