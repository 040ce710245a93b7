package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/text"
)

// inCase changes each of a list's items. With capital, the first letter goes into upper case.
func inCase(v Value, first byte, capital bool) Value {
	if v.IsPair() {
		rest := v.Cdr()
		if rest != Nil {
			rest = inCase(rest, first, capital)
		}
		return guest.Cons(inCase(v.Car(), first, capital), rest)
	}
	chars := text.SwapCase(Princ(v), first)
	if capital && chars != "" {
		chars = text.SwapCase(chars[:1], 'a') + chars[1:]
	}
	if Atom(v) {
		return atomOf(chars)
	}
	return data.NewString(chars)
}

//telos:section Strings and symbols

// UpperCase returns `x` with `a` to `z` in upper case: an atom for an atom, a list for a list, and otherwise a string.
//
//telos:builtin U-CASE
//telos:parameters x
func UpperCase(v Value) Value { return inCase(data.TreeArgument(v), 'a', false) }

// LowerCase is U-CASE for lower case. If `capital` is true, the first letter is in upper case.
//
//telos:builtin L-CASE
//telos:parameters x &optional capital
func LowerCase(v, capital Value) Value { return inCase(data.TreeArgument(v), 'A', capital != Nil) }
