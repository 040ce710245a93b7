package builtin

import (
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/text"
)

func inCase(v Value, first byte) Value {
	chars := text.SwapCase(Princ(v), first)
	if Atom(v) {
		return atomOf(chars)
	}
	return data.NewString(chars)
}

// UpperCase gives an atom for an atom, and otherwise a string.
//
//telos:builtin U-CASE
func UpperCase(v Value) Value { return inCase(v, 'a') }

// LowerCase gives an atom for an atom, and otherwise a string.
//
//telos:builtin L-CASE
func LowerCase(v Value) Value { return inCase(v, 'A') }
