package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// EOLN reports whether a line's end is next in f.
func EOLN(f *File) bool {
	f.need(reading)
	if f.look() == endOfFile && Strict {
		f.fail("is at its end, where eoln has no value")
	}
	return f.ahead < 0
}

// ReadLine moves past the end of the line.
func ReadLine(f *File) {
	if !Strict && f != nil && f.mode == reading && f.look() == endOfFile && f.console {
		return // a program may end with readln, to wait for a key
	}
	for !f.atFreeEnd() && f.peek() != endOfLine {
		f.advance()
		guest.Poll()
	}
	f.advance()
}

// atFreeEnd reports whether f is at its end in Free Pascal, where to read there is no error.
func (f *File) atFreeEnd() bool { return FreePascal && EOF(f) }

// ReadChar reads a character; a line's end is a blank.
func ReadChar(f *File) int32 {
	const endMark = 26
	if f.atFreeEnd() {
		return endMark
	}
	c := character(f.peek())
	if FreePascal && f.ahead == endOfLine {
		c = '\n'
	}
	if f.full {
		c = int32(guest.Load8(uint32(f.buffer) + dataOffset))
	}
	f.advance()
	return c
}

// ReadInteger reads an integer of type t.
func ReadInteger(f *File, t *Type) int64 {
	if !f.skipBlanks() {
		return 0
	}
	limit := uint64(t.High)
	negative := f.readSign()
	if negative {
		limit++
	}
	f.needDigit("an integer")
	n := uint64(0)
	for f.atDigit() {
		digit := uint64(f.take() - '0')
		if n > (limit-digit)/10 {
			f.fail("has a number that is too large for " + t.Name)
		}
		n = 10*n + digit
	}
	if negative {
		n = -n
	}
	return int64(n)
}

// ReadReal reads a number.
func ReadReal(f *File) float64 {
	const farExponent = 1 << 24
	if !f.skipBlanks() {
		return 0
	}
	negative := f.readSign()
	if Strict || f.look() != '.' {
		f.needDigit("a number")
	}
	numeric.Begin()
	whole := f.readDigits(false)
	if f.look() == '.' {
		f.advance()
		if Strict || !whole {
			f.needDigit("a digit")
		}
		f.readDigits(true)
	}
	exponent := 0
	if f.look()|' ' == 'e' {
		f.advance()
		down := f.readSign()
		f.needDigit("an exponent")
		for f.atDigit() {
			exponent = min(10*exponent+int(f.take()-'0'), farExponent)
		}
		if down {
			exponent = -exponent
		}
	}
	x := numeric.Value(exponent)
	if !numeric.Finite(x) {
		f.fail("has a number that is too large for Real")
	}
	if negative {
		return math.Copysign(x, -1)
	}
	return x
}

func (f *File) readDigits(afterPoint bool) bool {
	some := f.atDigit()
	for f.atDigit() {
		numeric.AddDigit(byte(f.take()), afterPoint)
	}
	return some
}

func (f *File) take() int32 {
	c := f.ahead
	f.advance()
	guest.Poll()
	return c
}

// skipBlanks reports whether there is something after them to read.
func (f *File) skipBlanks() bool {
	for ; !f.atFreeEnd(); f.take() {
		if c := f.peek(); c != endOfLine && c != ' ' && (c < '\t' || c > '\r') {
			return true
		}
	}
	return false
}

func (f *File) readSign() bool { return (f.look() == '+' || f.ahead == '-') && f.take() == '-' }

func (f *File) atDigit() bool { return uint32(f.look()-'0') <= 9 }

func (f *File) needDigit(what string) {
	if f.atDigit() {
		return
	}
	found := "the end of the line"
	if f.peek() != endOfLine {
		found = showChar(f.ahead)
	}
	f.fail("has " + found + " where " + what + " is needed")
}
