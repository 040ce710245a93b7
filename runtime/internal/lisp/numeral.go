package lisp

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/numeric"
)

// atomFor makes the atom for a word that the scanner has classified.
func atomFor(token sexpr.Token, word string) Value {
	if token == sexpr.Symbol {
		return Intern(word)
	}
	negative := word[0] == '-'
	if negative || word[0] == '+' {
		word = word[1:]
	}
	var v Value
	switch {
	case token == sexpr.Float:
		v = parseFloat(word)
	case token == sexpr.Octal:
		v = parseDigits(word[:len(word)-1], 8)
	case len(word) > 18:
		v = bigFromDecimal(word)
	default:
		v = parseDigits(word, 10)
	}
	if negative {
		return Minus(v)
	}
	return v
}

func parseDigits(digits string, base int64) Value {
	const fit = 18
	n, i := int64(0), 0
	for ; i < min(len(digits), fit); i++ {
		n = n*base + int64(digits[i]-'0')
	}
	v := guest.Int(n)
	for ; i < len(digits); i++ {
		v = Plus(Times(v, guest.Int(base)), guest.Int(int64(digits[i]-'0')))
	}
	return v
}

func parseFloat(word string) Value {
	numeric.Begin()
	i, afterPoint := 0, false
	for ; i < len(word) && word[i]|0x20 != 'e'; i++ {
		if word[i] == '.' {
			afterPoint = true
		} else {
			numeric.AddDigit(word[i], afterPoint)
		}
	}
	exponent, sign := int64(0), int64(1)
	for i++; i < len(word); i++ {
		if word[i] == '-' {
			sign = -1
		} else if word[i] != '+' {
			exponent = min(exponent*10+int64(word[i]-'0'), math.MaxInt32)
		}
	}
	x := numeric.Value(int(sign * exponent))
	if !numeric.Finite(x) {
		return Raise("OVERFLOW", word+" is too large for a floating-point number", Unbound)
	}
	return MakeFloat(x)
}

// writeInteger pads with zeros to at least so many digits.
//
//telos:busy
func (b *builder) writeInteger(n int64, digits int) {
	if n < 0 {
		b.put('-')
		n = -n
	}
	count := 1
	for power := int64(10); count < 19 && power <= n; power *= 10 {
		count++
	}
	count = max(count, digits)
	b.reserve(count)
	b.used += count
	for i, rest := 1, uint64(n); i <= count; i++ {
		tenth := rest * 0xCCCCCCCD >> 35 // exact for 32 bits, and far quicker than dividing
		if rest >= 1<<32 {
			tenth = rest / 10
		}
		b.bytes[b.used-i], rest = '0'+byte(rest-10*tenth), tenth
	}
}

// decimal gives an integer's text.
func decimal(n int64) string {
	b := newBuilder()
	b.writeInteger(n, 1)
	return b.text()
}

const decimalFuel = 100

// writeSign reports whether x has digits to follow.
func (b *builder) writeSign(x float64) bool {
	guest.Charge(decimalFuel)
	if x < 0 {
		b.put('-')
	}
	switch {
	case numeric.Finite(x):
		return true
	case math.Abs(x) > 0:
		b.write("Infinity")
	default:
		b.write("NaN")
	}
	return false
}

// writeFloat gives the fewest digits that read back as x: 1.0, .124, 1.0E21.
// With zero set, the second is 0.124.
func (b *builder) writeFloat(x float64, zero bool) {
	if !b.writeSign(x) {
		return
	}
	numeric.Shortest(x)
	point := numeric.Point()
	if point > -6 && point <= 21 {
		if zero && point < 1 {
			b.put('0')
		}
		b.writeDecimal(point, max(numeric.Count()-point, 1))
		return
	}
	b.writeDecimal(1, max(numeric.Count()-1, 1))
	b.put('E')
	b.writeInteger(int64(point-1), 1)
}

// writeDecimal writes numeric's current decimal, with the point after so many digits.
func (b *builder) writeDecimal(point, decimals int) {
	for i := range point {
		b.put(numeric.Digit(i))
	}
	if decimals > 0 {
		b.put('.')
	}
	for i := range decimals {
		b.put(numeric.Digit(point + i))
	}
}

// Fixedstring gives a number's text with so many decimals, at most 1000.
//
//telos:builtin FIXEDSTRING
func Fixedstring(v, decimals Value) Value {
	x, n, b := floatArgument(v), int(min(max(smallArgument(decimals), 0), 1000)), newBuilder()
	if b.writeSign(x) {
		guest.Charge(int64(n))
		if numeric.Fixed(x, n); numeric.Point() < 1 {
			b.put('0')
		}
		b.writeDecimal(numeric.Point(), n)
	}
	return NewString(b.text())
}
