package telos

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
	"github.com/telos/telos/runtime/internal/text"
)

//telos:section Values as text

// IntToStr gives `n` in decimal.
//
//telos:builtin Function IntToStr(n: Int64): String
func IntToStr(n int64) string { return text.Decimal(n) }

// IntToHex gives `n` in hexadecimal, with zeros in front to make at least so many `digits`.
//
//telos:builtin Function IntToHex(n: Int64; digits: Integer): String
func IntToHex(n int64, digits int) string { return inBase(uint64(n), 4, digits) }

// inBase writes n with digits of so many bits, and at least count of them.
func inBase(n uint64, width, count int) string {
	s := StringOfChar('0', max(count, 1, (64-bits.LeadingZeros64(n)+width-1)/width))
	for at := guest.Data(s) + uint32(len(s)); n != 0; n >>= uint64(width) {
		at--
		guest.Store8(at, "0123456789ABCDEF"[n&(1<<uint64(width)-1)])
	}
	return s
}

// numeral is the integer that readInteger last read.
var numeral int64

// readInteger reads all of s as an integer from low to high. It returns 0, or else
// the index at which s goes wrong. After $ or 0x, the digits are hexadecimal.
func readInteger(s string, low, high int64) int {
	guest.Charge(int64(len(s)))
	at, base, limit := 0, uint64(10), uint64(high)
	for at < len(s) && (s[at] == ' ' || s[at] == '\t') {
		at++
	}
	negative := at < len(s) && s[at] == '-'
	if negative {
		limit = -uint64(low)
	}
	if negative || at < len(s) && s[at] == '+' {
		at++
	}
	if at < len(s) && s[at] == '$' {
		at, base = at+1, 16
	} else if at+1 < len(s) && s[at] == '0' && s[at+1]|' ' == 'x' {
		at, base = at+2, 16
	}
	n := uint64(0)
	for first := at; at == first || at < len(s); at++ {
		if at == len(s) {
			return at + 1
		}
		digit := digitValue(s[at])
		if digit >= base || digit > limit || n > (limit-digit)/base {
			return at + 1
		}
		n = n*base + digit
	}
	if negative {
		n = -n
	}
	numeral = int64(n)
	return 0
}

func digitValue(c byte) uint64 {
	if c > '9' {
		return uint64(c|' '-'a') + 10 + uint64(c>>7)<<8
	}
	return uint64(c - '0')
}

// StrToInt gives the integer that `s` spells, in decimal or after $ in hexadecimal.
// Any other text, or a number too large for the type, is a RunError.
//
//telos:builtin Function StrToInt(s: String): Integer
//telos:borrows
func StrToInt(s string) int {
	if readInteger(s, math.MinInt32, math.MaxInt32) != 0 {
		RaiseAs(convertError, quoted(s)+" is not an Integer")
	}
	return int(numeral)
}

// StrToInt64 is StrToInt for 64 bits.
//
//telos:builtin Function StrToInt64(s: String): Int64
//telos:borrows
func StrToInt64(s string) int64 {
	if readInteger(s, math.MinInt64, math.MaxInt64) != 0 {
		RaiseAs(convertError, quoted(s)+" is not an Int64")
	}
	return numeral
}

// StrToIntDef is StrToInt, but gives `fallback` instead of an error.
//
//telos:builtin Function StrToIntDef(s: String; fallback: Integer): Integer
//telos:borrows
func StrToIntDef(s string, fallback int) int {
	if readInteger(s, math.MinInt32, math.MaxInt32) != 0 {
		return fallback
	}
	return int(numeral)
}

// TryStrToInt is StrToInt, but tells whether `s` is an integer, and only then sets `n`.
//
//telos:builtin Function TryStrToInt(s: String; Var n: Integer): Boolean
//telos:borrows
func TryStrToInt(s string, object guest.Ref, offset uint32) bool {
	ok := readInteger(s, math.MinInt32, math.MaxInt32) == 0
	if ok {
		guest.Store32(uint32(object)+offset, uint32(numeral))
	}
	return ok
}

// TryStrToInt64 is TryStrToInt for 64 bits.
//
//telos:builtin Function TryStrToInt64(s: String; Var n: Int64): Boolean
//telos:borrows
func TryStrToInt64(s string, object guest.Ref, offset uint32) bool {
	ok := readInteger(s, math.MinInt64, math.MaxInt64) == 0
	if ok {
		guest.Store64(uint32(object)+offset, uint64(numeral))
	}
	return ok
}

// readFloat reads all of s as a number, or gives an infinity.
func readFloat(s string) float64 {
	scanner := text.NewScanner(s)
	if scanner.Numeral() != text.Bad {
		if x := scanner.Float(); !scanner.Failed() {
			return x
		}
	}
	return math.Float64frombits(0x7FF << 52)
}

// StrToFloat gives the number that `s` spells, with or without a point and an
// exponent. Any other text is a RunError.
//
//telos:builtin Function StrToFloat(s: String): Real
//telos:borrows
func StrToFloat(s string) float64 {
	x := readFloat(s)
	if !numeric.Finite(x) {
		RaiseAs(convertError, quoted(s)+" is not a number")
	}
	return x
}

// StrToFloatDef is StrToFloat, but gives `fallback` instead of an error.
//
//telos:builtin Function StrToFloatDef(s: String; fallback: Real): Real
//telos:borrows
func StrToFloatDef(s string, fallback float64) float64 {
	if x := readFloat(s); numeric.Finite(x) {
		return x
	}
	return fallback
}

// TryStrToFloat is StrToFloat, but tells whether `s` is a number, and only then sets `x`.
//
//telos:builtin Function TryStrToFloat(s: String; Var x: Real): Boolean
//telos:borrows
func TryStrToFloat(s string, object guest.Ref, offset uint32) bool {
	x := readFloat(s)
	if numeric.Finite(x) {
		guest.Store64(uint32(object)+offset, math.Float64bits(x))
	}
	return numeric.Finite(x)
}

// FloatToStr gives `x` to 15 digits, without zeros at the end, and with an exponent only if it is very large or small.
//
//telos:builtin Function FloatToStr(x: Real): String
func FloatToStr(x float64) string { return general(x, 15) }

// Val reads s into the number of type t at a place. It returns 0, or the index at which s goes wrong.
func Val(s string, t *Type, object guest.Ref, offset uint32) int {
	if t.Kind == KindReal {
		x, code := readFloat(s), 0
		if !numeric.Finite(x) {
			x, code = 0, max(readInteger(s, math.MinInt64, math.MaxInt64), 1)
		}
		guest.Store64(uint32(object)+offset, math.Float64bits(x))
		return code
	}
	code := readInteger(s, min(t.Low, 0), max(t.High, 0))
	if code == 0 && (numeral < t.Low || numeral > t.High) {
		code = len(s)
	}
	if code != 0 {
		numeral = 0
	}
	t.store(uint32(object)+offset, numeral)
	return code
}

// RepeatByte gives a word with b in each of its bytes.
func RepeatByte(b byte) uint64 { return uint64(b) * 0x0101010101010101 }

// HexStr gives just the last `digits` of `n` in hexadecimal.
//
//telos:builtin Function HexStr(n: Int64; digits: Integer): String
func HexStr(n int64, digits int) string { return RightStr(inBase(uint64(n), 4, digits), digits) }

// OctStr gives just the last `digits` of `n` in octal.
//
//telos:builtin Function OctStr(n: Int64; digits: Integer): String
func OctStr(n int64, digits int) string { return RightStr(inBase(uint64(n), 3, digits), digits) }

// BinStr gives just the last `digits` of `n` in binary.
//
//telos:builtin Function BinStr(n: Int64; digits: Integer): String
//telos:builtin Function IntToBin(n: Int64; digits: Integer): String
func BinStr(n int64, digits int) string { return RightStr(inBase(uint64(n), 1, digits), digits) }

// BoolToStr gives -1 or 0.
//
//telos:builtin Function BoolToStr(b: Boolean): String
func BoolToStr(b bool) string { return BoolToWord(b, false) }

// BoolToWord is BoolToStr, but with `words` gives True or False.
//
//telos:builtin Function BoolToStr(b, words: Boolean): String
func BoolToWord(b, words bool) string {
	if words {
		return ChooseString(b, "True", "False")
	}
	return ChooseString(b, "-1", "0")
}

// ChooseString gives `yes` if `b` is true, and otherwise `no`.
//
//telos:builtin Function IfThen(b: Boolean; yes, no: String): String
//telos:builtin Function BoolToStr(b: Boolean; yes, no: String): String
func ChooseString(b bool, yes, no string) string {
	if b {
		return yes
	}
	return no
}

// FormatFloat gives `x` by a `picture` such as #,##0.00: a 0 is a digit that is always
// written, a # one that is written if it is needed, and a comma asks for commas
// between thousands. Other text stays, before or after the number.
//
//telos:builtin Function FormatFloat(picture: String; x: Real): String
func FormatFloat(picture string, x float64) string {
	guest.Charge(int64(len(picture)))
	first, end, dot, commas, whole, least, most := len(picture), len(picture), false, false, 0, 0, 0
	for i := 0; i < end; i++ {
		switch c := picture[i]; {
		case c != '0' && c != '#' && c != '.' && c != ',':
			if first < i {
				end = i
			}
			continue
		case c == '.' || c == ',':
			dot, commas = dot || c == '.', commas || c == ','
		case dot:
			if most++; c == '0' {
				least = most
			}
		case c == '0' || whole > 0:
			whole++
		}
		first = min(first, i)
	}
	s := fixed(math.Abs(x), most, commas)
	digits, stop := len(s)-most-min(most, 1), len(s)
	for stop > len(s)-most+least && s[stop-1] == '0' || s[stop-1] == '.' {
		stop--
	}
	s = ChooseString(whole == 0 && s[0] == '0', s[1:stop], StringOfChar('0', whole-digits)+s[:stop])
	return ChooseString(x < 0 && count > 0, "-", "") + picture[:first] + s + picture[end:]
}
