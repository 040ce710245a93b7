package builtin

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/numeric"
	"github.com/telos/telos/runtime/internal/text"
)

// The directives of FORMAT that write one value.

func (f *formatter) repeat(code, n int) {
	for range n {
		guest.Poll()
		f.out.WriteCharacter(int32(code))
	}
}

// pad writes s, and filler on one side to make it width characters.
func (f *formatter) pad(s string, width, filler int, onLeft bool) {
	missing := 0
	if width > 0 {
		missing = width - text.CountCharacters(s)
	}
	if onLeft {
		f.repeat(filler, missing)
	}
	f.out.Write(s)
	if !onLeft {
		f.repeat(filler, missing)
	}
}

// currentColumn counts the characters on the line so far.
func (f *formatter) currentColumn() int {
	n := 0
	for at := f.out.Used - 1; at >= 0; at-- {
		guest.Poll()
		if f.out.Bytes[at] == '\n' {
			return n
		}
		if !text.Continues(f.out.Bytes[at]) {
			n++
		}
	}
	return f.column + n
}

// integer is ~width,filler,comma,groupD and its kin. What is no integer is written as by ~A.
func (f *formatter) integer(base int64) {
	v := f.next()
	if !data.IsInteger(v) {
		f.pad(Princ(v), f.number(0, 0), f.number(1, ' '), true)
		return
	}
	digits := digitsIn(Abs(v), base)
	if f.colon {
		digits = grouped(digits, len(digits), f.number(2, ','), max(f.number(3, 3), 1))
	}
	f.pad(f.sign(Minusp(v))+digits, f.number(0, 0), f.number(1, ' '), true)
}

func (f *formatter) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case f.at:
		return "+"
	}
	return ""
}

// digitsIn writes a number that is not negative, in a base of up to 16.
func digitsIn(n Value, base int64) string {
	if base == 10 || n == 0 {
		return Princ(n)
	}
	b, digits := text.NewBuilder(), Nil
	for ; n != 0; n = Quotient(n, guest.Int(base)) {
		guest.Poll()
		digits = guest.Cons(Remainder(n, guest.Int(base)), digits)
	}
	for ; digits.IsPair(); digits = digits.Cdr() {
		b.Put("0123456789ABCDEF"[digits.Car().Int()])
	}
	return b.Text()
}

// grouped puts a comma between the groups of digits that come before point.
func grouped(digits string, point, comma, size int) string {
	b := text.NewBuilder()
	for i := range len(digits) {
		guest.Poll()
		if i > 0 && i < point && (point-i)%size == 0 {
			b.WriteCharacter(int32(comma))
		}
		b.Put(digits[i])
	}
	return b.Text()
}

// decimal is ~F and ~$. With no number of decimals it writes as few as read back.
func (f *formatter) decimal(width, decimals, filler int) {
	x, b := floatArgument(f.next()), text.NewBuilder()
	if decimals < 0 {
		WriteFloat(b, math.Abs(x), true)
	} else {
		b.WriteFixed(math.Abs(x), min(decimals, maxDecimals))
	}
	digits := b.Text()
	if f.colon && numeric.Finite(x) {
		digits = grouped(digits, text.PieceEnd(digits, ".", 0), ',', 3)
	}
	f.pad(f.sign(x < 0)+digits, width, filler, true)
}

// plural is ~P, which with a colon looks at the argument used last, and with @ writes y or ies.
func (f *formatter) plural() {
	if !f.colon {
		f.next()
	}
	switch one := f.latest == guest.Int(1); {
	case f.at && one:
		f.out.Put('y')
	case f.at:
		f.out.Write("ies")
	case !one:
		f.out.Put('s')
	}
}
