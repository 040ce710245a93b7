package text

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// unusualBytes marks the first byte in word that cannot simply be copied to or from
// a JSON string: a quote, a backslash, a control character, or one beyond ASCII.
//
//telos:inline
func unusualBytes(word uint64) uint64 {
	return ((word - ' '*eachByte) | (word ^ '"'*eachByte - eachByte) | (word ^ '\\'*eachByte - eachByte) | word) & HighBits
}

// plainRun returns the offset of the first unusual byte of s from an offset on, or len(s).
//
//telos:inline
func plainRun(s string, at int) int {
	for ; at < len(s); at += 8 {
		if marks := unusualBytes(guest.Load64(guest.Data(s) + uint32(at))); marks != 0 {
			at += bits.TrailingZeros64(marks) >> 3
			break
		}
	}
	return min(at, len(s))
}

// WriteJSONString writes s in quotes. A byte that is not UTF-8 becomes U+FFFD.
//
//telos:noinline
//telos:busy
func (b *Builder) WriteJSONString(s string) {
	b.Reserve(len(s) + 2)
	guest.Charge(int64(2 + len(s)>>4))
	to := b.end() + 1
	guest.Store8(to-1, '"')
	at := 0
	for ; at < len(s); at += 8 {
		word := guest.Load64(guest.Data(s) + uint32(at))
		guest.Store64(to+uint32(at), word)
		if marks := unusualBytes(word); marks != 0 {
			at += bits.TrailingZeros64(marks) >> 3
			break
		}
	}
	if at < len(s) {
		b.Used += 1 + at
		b.writeEscaped(s, at)
		return
	}
	guest.Store8(to+uint32(len(s)), '"')
	b.Used += len(s) + 2
}

// writeEscaped finishes a JSON string, from an unusual byte on.
//
//telos:noinline
func (b *Builder) writeEscaped(s string, at int) {
	unwritten := at
	for ; at < len(s); at = plainRun(s, at) {
		guest.Poll()
		c := s[at]
		if c >= 0x80 {
			if n := validLength(s, at); n > 0 {
				at += n
				continue
			}
		}
		b.WritePart(s, unwritten, at)
		b.writeEscape(c)
		at++
		unwritten = at
	}
	b.WritePart(s, unwritten, len(s))
	b.Put('"')
}

// The characters that JSON writes as a backslash and a letter, and those letters.
const (
	escapedBytes  = "\"\\\b\f\n\r\t/"
	escapeLetters = "\"\\bfnrt/"
)

func (b *Builder) writeEscape(c byte) {
	if c >= 0x80 {
		b.WriteCharacter(replacementCharacter)
		return
	}
	b.Put('\\')
	if i := indexByte(escapedBytes, c, 0); i >= 0 {
		b.Put(escapeLetters[i])
		return
	}
	b.Write("u00")
	b.Put('0' + c>>4)
	b.Put("0123456789abcdef"[c&15])
}

// WriteJSONFloat writes the fewest digits that read back as x, which is finite.
// There is always a point or an exponent, so that it reads back as a float.
//
//telos:noinline
func (b *Builder) WriteJSONFloat(x float64) {
	if int64(math.Float64bits(x)) < 0 {
		b.Put('-')
		x = -x
	}
	if b.writeShortDecimal(x) {
		return
	}
	guest.Charge(DecimalFuel)
	numeric.Shortest(x)
	point := numeric.Point()
	if point > -6 && point <= 21 {
		if point < 1 {
			b.Put('0')
		}
		b.WriteDigits(point, max(numeric.Count()-point, 1))
		return
	}
	b.WriteDigits(1, numeric.Count()-1)
	b.Put('e')
	if point > 0 {
		b.Put('+')
	}
	b.WriteInteger(int64(point-1), 1)
}

// writeShortDecimal writes x if it has a few decimals, as a price has, and reports
// whether it did. No two decimals of 15 digits are the same float, so the first
// that reads back as x is the shortest.
func (b *Builder) writeShortDecimal(x float64) bool {
	power := 10.0
	for decimals := 1; decimals <= 6 && x*power < 1e15; decimals++ {
		guest.Charge(2)
		if scaled := math.RoundToEven(x * power); scaled/power == x {
			whole := math.Floor(x)
			b.WriteInteger(int64(whole), 1)
			b.Put('.')
			b.WriteInteger(int64(scaled-whole*power), decimals)
			return true
		}
		power *= 10
	}
	return false
}
