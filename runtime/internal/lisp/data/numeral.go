package data

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// WriteInteger pads with zeros to at least so many digits.
//
//telos:busy
func (b *Builder) WriteInteger(n int64, digits int) {
	if n < 0 {
		b.Put('-')
		n = -n
	}
	count := 1
	for power := int64(10); count < 19 && power <= n; power *= 10 {
		count++
	}
	count = max(count, digits)
	b.Reserve(count)
	b.Used += count
	for i, rest := 1, uint64(n); i <= count; i++ {
		tenth := rest * 0xCCCCCCCD >> 35 // exact for 32 bits, and far quicker than dividing
		if rest >= 1<<32 {
			tenth = rest / 10
		}
		b.Bytes[b.Used-i], rest = '0'+byte(rest-10*tenth), tenth
	}
}

const decimalFuel = 100

// WriteSign reports whether x has digits to follow.
func (b *Builder) WriteSign(x float64) bool {
	guest.Charge(decimalFuel)
	if x < 0 {
		b.Put('-')
	}
	switch {
	case numeric.Finite(x):
		return true
	case math.Abs(x) > 0:
		b.Write("Infinity")
	default:
		b.Write("NaN")
	}
	return false
}

// WriteFloat gives the fewest digits that read back as x: 1.0, .124, 1.0E21.
// With zero set, the second is 0.124.
func (b *Builder) WriteFloat(x float64, zero bool) {
	if !b.WriteSign(x) {
		return
	}
	numeric.Shortest(x)
	point := numeric.Point()
	if point > -6 && point <= 21 {
		if zero && point < 1 {
			b.Put('0')
		}
		b.WriteDecimal(point, max(numeric.Count()-point, 1))
		return
	}
	b.WriteDecimal(1, max(numeric.Count()-1, 1))
	b.Put('E')
	b.WriteInteger(int64(point-1), 1)
}

// WriteDecimal writes numeric's current decimal, with the point after so many digits.
func (b *Builder) WriteDecimal(point, decimals int) {
	for i := range point {
		b.Put(numeric.Digit(i))
	}
	if decimals > 0 {
		b.Put('.')
	}
	for i := range decimals {
		b.Put(numeric.Digit(point + i))
	}
}
