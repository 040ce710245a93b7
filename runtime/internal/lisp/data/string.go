package data

import "github.com/telos/telos/internal/guest"

// A Lisp string never changes. One that is all ASCII is the core's own string, and
// any other is a wideString.
type WideString struct {
	text       string
	Characters int // 0 until they are counted
	// The character last looked for, and its offset: the next is usually near.
	Cursor, CursorOffset int
}

// NewString makes a Lisp string.
//
//telos:busy
func NewString(text string) Value {
	if IsASCII(text) {
		return guest.Box(text)
	}
	return guest.Box(&WideString{text: text})
}

func IsString(v Value) bool { return guest.Is[string](v) || guest.Is[*WideString](v) }

// TextOf takes a string.
func TextOf(v Value) string {
	if guest.Is[string](v) {
		return guest.As[string](v)
	}
	return guest.As[*WideString](v).text
}

// Strequal is true of two strings with the same text.
//
//telos:builtin STREQUAL
//telos:busy
func Strequal(a, b Value) bool {
	if !IsString(a) || !IsString(b) {
		return false
	}
	x, y := TextOf(a), TextOf(b)
	guest.Charge(int64(min(len(x), len(y)) / 16))
	return x == y
}
