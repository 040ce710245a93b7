package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// FreeValue returns the value of a free variable.
func FreeValue(symbol Value) Value {
	for {
		if v := frames.Lookup(symbol); v != Unbound {
			return v
		}
		if v := raiseToRetry("UNBOUND", "unbound variable", symbol); v != Unbound {
			return v
		}
	}
}

// SetFree assigns to a free variable.
func SetFree(symbol, v Value) Value {
	frames.Binding(object.SymbolOf(symbol)).Set(v)
	return v
}

func variableArgument(v Value) Value {
	for !guest.Is[*object.Symbol](v) {
		v = Raise("NOT-SYMBOL", "not a variable", v)
	}
	return v
}

// Interlisp shows an unbound variable's value as NOBIND.
func ShowUnbound(v Value) Value {
	if v == Unbound {
		return object.SymNobind
	}
	return v
}

//telos:section Variables

// SetVariable assigns `x` to the variable that `symbol` names, and returns it.
//
//telos:builtin SET
//telos:parameters symbol x
//telos:raises NOT-SYMBOL
//telos:calls
func SetVariable(symbol, v Value) Value { return SetFree(variableArgument(symbol), v) }

// Boundp is true if `symbol` names a variable that has a value.
//
//telos:builtin BOUNDP
//telos:parameters symbol
//telos:calls
func Boundp(v Value) bool {
	return object.IsSymbol(v) && ShowUnbound(frames.Lookup(v)) != object.SymNobind
}

// Gettopval returns the global value of `symbol`, or `NOBIND` if it has none.
//
//telos:builtin GETTOPVAL GETATOMVAL
//telos:parameters symbol
//telos:raises NOT-SYMBOL
func Gettopval(symbol Value) Value { return ShowUnbound(object.SymbolArgument(symbol).Top.Value) }

// Settopval makes `x` the global value of `symbol`, and returns it.
//
//telos:builtin SETTOPVAL SETATOMVAL
//telos:parameters symbol x
//telos:raises NOT-SYMBOL
func Settopval(symbol, v Value) Value {
	s := object.SymbolOf(variableArgument(symbol))
	if v == object.SymNobind {
		s.Top.Set(Unbound)
	} else {
		s.Top.Set(v)
	}
	return v
}

// DeclareSpecial lets users' code see the library's bindings of each symbol.
//
//telos:builtin %SPECIAL
//telos:nospread
func DeclareSpecial(symbols Value) Value {
	for ; symbols.IsPair(); symbols = symbols.Cdr() {
		if s := object.SymbolArgument(symbols.Car()); BuildingLibrary {
			s.Dynamic, s.Special = true, true
		}
	}
	return Nil
}
