package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// What the executive needs in order to save a session.

// OwnNames lists the names to which the program has given a definition, a value or a property.
//
//telos:builtin %OWN-NAMES
func OwnNames() Value {
	names := Nil
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		name := s.Value()
		if eval.IsPublic(s) && (HasTypedDefinition(name) || HasOwnValue(name) || s.Plist != Nil && s.Library == nil && !s.Preset) {
			names = guest.Cons(name, names)
			guest.Charge(1)
		}
	}
	guest.Charge(1000) // not by the symbols passed, some of which the collector may have taken
	return names
}

// HasTypedDefinition is true of a name whose definition is neither the library's nor from a file.
//
//telos:builtin %TYPED-DEFINITIONP
func HasTypedDefinition(name Value) bool {
	s := object.SymbolArgument(name)
	f := s.Fn
	if f == nil || f.Kind == object.KindUndefined || f == s.Library {
		return false
	}
	if f.Kind == object.KindMacro {
		f = f.Expander
	}
	return f.Source == nil || f.Source == typedSource
}

// HasOwnValue is true of a global variable that is not the library's.
//
//telos:builtin %OWN-VALUEP
func HasOwnValue(name Value) bool {
	s := object.SymbolArgument(name)
	return guest.Is[*object.Symbol](name) && !s.Preset && s.TopValue() != Unbound
}
