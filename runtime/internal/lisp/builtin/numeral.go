package builtin

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/numeric"
	"github.com/telos/telos/runtime/internal/text"
)

// atomFor makes the atom for a word that the scanner has classified.
func atomFor(token sexpr.Token, word string) Value {
	if token == sexpr.Symbol {
		return object.Intern(word)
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
		v = data.BigFromDecimal(word)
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
		return eval.Raise("OVERFLOW", word+" is too large for a floating-point number", Unbound)
	}
	return data.MakeFloat(x)
}

// WriteFloat gives the fewest digits that read back as x: 1.0, .124, 1.0E21.
// With zero set, the second is 0.124.
func WriteFloat(b *text.Builder, x float64, zero bool) {
	if !b.WriteSign(x) {
		return
	}
	numeric.Shortest(x)
	point := numeric.Point()
	if point > -6 && point <= 21 {
		if zero && point < 1 {
			b.Put('0')
		}
		b.WriteDigits(point, max(numeric.Count()-point, 1))
		return
	}
	b.WriteDigits(1, max(numeric.Count()-1, 1))
	b.Put('E')
	b.WriteInteger(int64(point-1), 1)
}

const maxDecimals = 1000

//telos:section Numbers

// Fixedstring returns a string of `number` with so many `decimals`, at most 1000.
//
//telos:builtin FIXEDSTRING
//telos:parameters number decimals
//telos:raises NOT-NUMBER
func Fixedstring(v, decimals Value) Value {
	x, n, b := floatArgument(v), int(min(max(data.SmallArgument(decimals), 0), maxDecimals)), text.NewBuilder()
	b.WriteFixed(x, n)
	return data.NewString(b.Text())
}
