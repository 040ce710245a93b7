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

//telos:section Strings and symbols

// UpperCase returns the text of `x` with `a` to `z` in upper case: an atom for an atom, and otherwise
// a string.
//
//telos:builtin U-CASE
//telos:parameters x
func UpperCase(v Value) Value { return inCase(v, 'a') }

// LowerCase returns the text of `x` with `A` to `Z` in lower case: an atom for an atom, and otherwise
// a string.
//
//telos:builtin L-CASE
//telos:parameters x
func LowerCase(v Value) Value { return inCase(v, 'A') }
