package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/message"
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
	if car(form) == symProgn && SymbolOf(symProgn).Fn.kind == kindSpecial {
		v := Nil
		for q := (&queue{rest: form.Cdr()}); q.rest.IsPair(); {
			v = evalTop(q.take())
		}
		return v
	}
	return formFunctionFor(symTopLevel, form, lispcode.Kept).invoke(0, Nil, Nil, Nil, Nil)
}

func noteDialect(s *Source) {
	if !buildingLibrary {
		anyInterlisp, anyTyped = anyInterlisp || s.Interlisp, anyTyped || !s.Interlisp
	}
}

// readAllAsInterlisp is the flag --interlisp.
var readAllAsInterlisp bool

// loadText evaluates the forms of a file, up to its end or the symbol STOP.
func loadText(name, text string) {
	source := newSource(name)
	source.Interlisp = readAllAsInterlisp
	r := openSource(source, text)
	noteDialect(source)
	for q := (&queue{rest: T}); q.rest != Nil; {
		if form := r.Next(); form == Unbound || form == symStop {
			q.rest = Nil
		} else {
			evalTop(form)
		}
	}
}

// receiveForms reads a file that the host has translated, as a list of forms.
var receiveForms func(r *message.Reader, source *Source) Value

// loadProgram loads a list of files, each a name and its text or forms.
func loadProgram(r *message.Reader) {
	files := Nil
	for range r.Count() {
		r.Count()
		name := r.Text()
		if r.Tag() == boundary.TagString {
			files = guest.Cons(guest.Cons(NewString(name), NewString(r.Text())), files)
		} else {
			source := newSource(name)
			noteDialect(source)
			files = guest.Cons(guest.Cons(symProgn, receiveForms(r, source)), files)
		}
	}
	for q := (&queue{rest: reverseInPlace(files)}); q.rest.IsPair(); {
		if file := q.take(); file.Car() == symProgn {
			evalTop(file)
		} else {
			loadText(textOf(file.Car()), textOf(file.Cdr()))
		}
	}
}

// Load evaluates the forms of a file, and returns its name.
//
//telos:builtin LOAD
//telos:calls
func Load(name Value) Value {
	file := Openfile(name, Nil)
	f, text := fileArgument(file, false), newBuilder()
	for f.fetchLine(text) {
		guest.Poll()
	}
	Closef(guest.Box(f))
	if text.used > 1 && text.bytes[0] == '#' && text.bytes[1] == '!' {
		text.bytes[0] = ';' // the line is for the shell
	}
	loadText(f.name, text.text())
	return name
}
