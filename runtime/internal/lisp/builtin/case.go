package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// ChangeCase swaps the case of the 26 letters from first on.
//
//telos:busy
func ChangeCase(text string, first byte) string {
	const ones = 0x0101010101010101
	changed := guest.From[string](guest.RefOf(make([]byte, len(text))))
	for at := 0; at < len(text); at += 8 {
		guest.Poll()
		// The top bit of each byte says whether it lies in the range.
		word := object.WordAt(text, at)
		low := word &^ data.HighBits
		letters := (low + uint64(0x80-first)*ones) &^ (low + uint64(0x80-26-first)*ones) &^ word & data.HighBits
		guest.Store64(guest.Data(changed)+uint32(at), word^letters>>2)
	}
	return changed
}

func inCase(v Value, first byte) Value {
	text := ChangeCase(Princ(v), first)
	if Atom(v) {
		return atomOf(text)
	}
	return data.NewString(text)
}

// UpperCase gives an atom for an atom, and otherwise a string.
//
//telos:builtin U-CASE
func UpperCase(v Value) Value { return inCase(v, 'a') }

// LowerCase gives an atom for an atom, and otherwise a string.
//
//telos:builtin L-CASE
func LowerCase(v Value) Value { return inCase(v, 'A') }
