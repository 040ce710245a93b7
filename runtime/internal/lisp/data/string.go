package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// A WideString is a string that is not all ASCII, or that may change. Any other is the core's own string.
type WideString struct {
	chars      string
	Characters int // 0 until they are counted
	// The character last looked for, and its offset: the next is usually near.
	Cursor, CursorOffset int
}

// NewString makes a Lisp string.
//
//telos:busy
func NewString(chars string) Value {
	if text.IsASCII(chars) {
		return guest.Box(chars)
	}
	return guest.Box(&WideString{chars: chars})
}

// NewChangeable makes a string whose text GNC and its kin may replace. The strings of
// saved files are of this kind, which is a WideString even if it is ASCII.
func NewChangeable(chars string) Value { return guest.Box(&WideString{chars: chars}) }

// Change replaces the text of a string.
func (s *WideString) Change(chars string) {
	s.chars, s.Characters, s.Cursor, s.CursorOffset = chars, 0, 0, 0
}

func IsString(v Value) bool { return guest.Is[string](v) || guest.Is[*WideString](v) }

// TextOf takes a string.
func TextOf(v Value) string {
	if guest.Is[string](v) {
		return guest.As[string](v)
	}
	return guest.As[*WideString](v).chars
}

//telos:section Strings and symbols

// Strequal is true of two strings with the same text.
//
//telos:builtin STREQUAL
//telos:parameters a b
//telos:busy
func Strequal(a, b Value) bool {
	if !IsString(a) || !IsString(b) {
		return false
	}
	x, y := TextOf(a), TextOf(b)
	guest.Charge(int64(min(len(x), len(y)) / 16))
	return x == y
}

// RaiseTooLong is the error for a string that would pass the greatest length.
func RaiseTooLong(message string) {
	object.RaiseInTelos(message)
	object.Raise("OVERFLOW", message, Unbound)
}
