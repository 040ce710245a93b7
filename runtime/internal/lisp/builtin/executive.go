package builtin

import (
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/system"
)

// What the executive, in the library, needs of the core.

var (
	typedSource *object.Source // of what is typed to the executive
	echoing     bool           // a person types the input, and so ends the console's line
)

// ReadForm gives a list of the next form typed, or NIL at the end of the input.
// It shows the prompt if a person is there, or always.
//
//telos:builtin %READ-FORM
func ReadForm(prompt, always Value) Value {
	f := console()
	if typedSource == nil {
		typedSource = object.SourceNamed("input", false)
		noteDialect(typedSource)
	}
	echoing = always != Nil || system.Terminal()
	if echoing && prompt != Nil && !MoreOnLine() {
		if f.column > 0 {
			Terpri(T)
		}
		Prin1(prompt, T)
	}
	f.scanner.Abandon()
	v := f.readForm(sexpr.Typed, typedSource)
	f.scanner.Final = false // a person can go on typing after an end of input
	if v == Unbound {
		return Nil
	}
	return object.List1(v)
}

// MoreOnLine is true if the line that has been read in part holds another form.
//
//telos:builtin %MORE-ON-LINE
func MoreOnLine() bool {
	s := console().scanner
	return s.At < len(s.Text) && s.Text[s.At] != ';'
}

// EvalTopLevel evaluates a form as if it stood in a file.
//
//telos:builtin %EVAL-TOP
//telos:calls
func EvalTopLevel(form Value) Value { return evalTop(form) }

// ShowValue gives a value's text, cut short.
//
//telos:builtin %SHOW
func ShowValue(v Value) Value { return data.NewString(Show(v)) }
