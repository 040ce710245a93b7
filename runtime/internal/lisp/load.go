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

// EvalTop evaluates a form in a frame of its own. Each form of a PROGN is a top-level form.
func EvalTop(form Value) Value {
	if car(form) == symProgn && SymbolOf(symProgn).Fn.kind == kindSpecial {
		v := Nil
		for q := (&queue{rest: form.Cdr()}); q.rest.IsPair(); {
			v = EvalTop(q.take())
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

// LoadText evaluates the forms of a file, up to its end or the symbol STOP.
func LoadText(name, text string) {
	source := NewSource(name)
	source.Interlisp = readAllAsInterlisp
	r := OpenSource(source, text)
	noteDialect(source)
	for q := (&queue{rest: T}); q.rest != Nil; {
		if form := r.Next(); form == Unbound || form == symStop {
			q.rest = Nil
		} else {
			EvalTop(form)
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
			source := NewSource(name)
			noteDialect(source)
			files = guest.Cons(guest.Cons(symProgn, receiveForms(r, source)), files)
		}
	}
	for q := (&queue{rest: reverseInPlace(files)}); q.rest.IsPair(); {
		if file := q.take(); file.Car() == symProgn {
			EvalTop(file)
		} else {
			LoadText(textOf(file.Car()), textOf(file.Cdr()))
		}
	}
}
