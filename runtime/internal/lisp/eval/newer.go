package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A name that the library has gained since the first release is "newer". A program may
// already use it for something of its own: a function, a MACRO property, or a variable
// whose value it calls. That meaning must win, even if it is given after the call is expanded.
//
// A name is claimed once the program's text has it anywhere but as an operator. Only calls
// of a claimed name look for the program's own meaning each time, so the rest cost nothing.

// MarkNewer marks the library's names that are not among those of the first release.
//
//telos:builtin %RELEASED
func MarkNewer(released Value) Value {
	if !BuildingLibrary {
		return Nil
	}
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		s.Newer = IsPublic(s) && (s.Library != nil || s.InInterlisp)
	}
	for ; released.IsPair(); released = released.Cdr() {
		object.SymbolOf(released.Car()).Newer = false
	}
	return Nil
}

// Claim notes that the program may have a meaning of its own for s.
//
//telos:inline
func Claim(s *object.Symbol) {
	if s.Newer && !s.Claimed {
		claim(s)
	}
}

//telos:noinline
func claim(s *object.Symbol) {
	s.Claimed = true
	if s.Mentioned() {
		forgetExpansions()
	}
}

// declare adds a variable to a scope.
func (e *expander) declare(scope *object.Scope, s *object.Symbol) {
	switch {
	case e.function.Lexical || e.function.Is(lispcode.Library):
	case e.trial && s.Newer && !s.Claimed && s.Mentioned():
		e.giveUp() // the batch being gathered must keep its expansions
	default:
		Claim(s)
	}
	scope.Add(s, 0)
}

// newerCall expands a form whose operator s is newer, and has the library's definition f.
func (e *expander) newerCall(form Value, s *object.Symbol, f *object.Function) *object.Node {
	if s.Property(object.SymMacro) != Nil {
		return e.macro(form, nil)
	}
	n := e.operation(form, f)
	if e.function.Lexical || !s.Claimed && !e.loads && s.TopValue() == Unbound {
		return n
	}
	own := e.primitive("EVAL", e.primitive("%OWN-FORM", e.constant(form)))
	return e.node(lispcode.If, row(e.primitive("%IS-OWN", e.constant(form.Car())), row(own, n)))
}

// isRedefined reports whether the program has given a newer name a definition or a MACRO property.
func isRedefined(s *object.Symbol) bool {
	return s.Fn != s.Library && (s.Library != nil || IsFunction(s)) || s.Property(object.SymMacro) != Nil
}

// IsOwn reports whether a newer name now has a meaning that the program gave it.
//
//telos:builtin %IS-OWN
//telos:calls
func IsOwn(name Value) bool {
	s := object.SymbolArgument(name)
	return isRedefined(s) || isCallable(frames.Lookup(name))
}

// isCallable reports whether a variable with this value may be an operator.
func isCallable(v Value) bool {
	return guest.Is[object.Closure](v) || object.Car(v) == object.SymFunarg || object.IsLambda(v)
}

// OwnForm returns what to evaluate for a form whose operator %IS-OWN.
//
//telos:builtin %OWN-FORM
func OwnForm(form Value) Value {
	if isRedefined(object.SymbolArgument(object.Car(form))) {
		return form
	}
	return guest.Cons(guest.Box(funcallFunction), form)
}

// IsNewer reports whether v is a newer name with the library's definition, for macros
// that treat a defined operator in some other way than an undefined one.
//
//telos:builtin %NEWER
func IsNewer(v Value) bool {
	return object.IsSymbol(v) && object.SymbolOf(v).Newer && !isRedefined(object.SymbolOf(v))
}
