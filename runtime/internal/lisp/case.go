package lisp

import "github.com/telos/telos/internal/guest"

// changeCase swaps the case of the 26 letters from first on.
//
//telos:busy
func changeCase(text string, first byte) string {
	const ones = 0x0101010101010101
	changed := guest.From[string](guest.RefOf(make([]byte, len(text))))
	for at := 0; at < len(text); at += 8 {
		guest.Poll()
		// The top bit of each byte says whether it lies in the range.
		word := wordAt(text, at)
		low := word &^ highBits
		letters := (low + uint64(0x80-first)*ones) &^ (low + uint64(0x80-26-first)*ones) &^ word & highBits
		guest.Store64(guest.Data(changed)+uint32(at), word^letters>>2)
	}
	return changed
}

func inCase(v Value, first byte) Value {
	text := changeCase(Princ(v), first)
	if Atom(v) {
		return atomOf(text)
	}
	return NewString(text)
}

// UpperCase gives an atom for an atom, and otherwise a string.
//
//telos:builtin U-CASE
func UpperCase(v Value) Value { return inCase(v, 'a') }

// LowerCase gives an atom for an atom, and otherwise a string.
//
//telos:builtin L-CASE
func LowerCase(v Value) Value { return inCase(v, 'A') }
