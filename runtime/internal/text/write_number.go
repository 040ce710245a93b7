package text

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/numeric"
)

// DecimalFuel is the cost of turning a float into its exact decimal digits.
const DecimalFuel = 100

// WriteInteger writes n, with zeros in front to make at least so many digits.
//
//telos:busy
func (b *Builder) WriteInteger(n int64, digits int) {
	rest := uint64(n)
	if n < 0 {
		b.Put('-')
		rest = -rest
	}
	count := 1
	for power := uint64(10); count < 19 && power <= rest; power *= 10 {
		count++
	}
	count = max(count, digits)
	b.Reserve(count)
	first := b.end()
	b.Used += count
	for at := first + uint32(count); at > first; at-- {
		tenth := rest * 0xCCCCCCCD >> 35 // exact for 32 bits, and far quicker than dividing
		if rest >= 1<<32 {
			tenth = rest / 10
		}
		guest.Store8(at-1, '0'+byte(rest-10*tenth))
		rest = tenth
	}
}

// Decimal gives an integer's text.
func Decimal(n int64) string {
	b := NewBuilder()
	b.WriteInteger(n, 1)
	return b.Text()
}

// WriteSign starts to write x, and reports whether digits should follow. If not,
// it has written Infinity or NaN.
func (b *Builder) WriteSign(x float64) bool {
	guest.Charge(DecimalFuel)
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

// WriteDigits writes numeric's current decimal, with so many digits before and after the point.
func (b *Builder) WriteDigits(before, after int) {
	for i := range before {
		b.Put(numeric.Digit(i))
	}
	if after > 0 {
		b.Put('.')
	}
	for i := range after {
		b.Put(numeric.Digit(before + i))
	}
}

// WriteFixed writes x with so many decimals, rounded half to even.
func (b *Builder) WriteFixed(x float64, decimals int) {
	if !b.WriteSign(x) {
		return
	}
	guest.Charge(int64(decimals))
	numeric.Fixed(x, decimals)
	if numeric.Point() < 1 {
		b.Put('0')
	}
	b.WriteDigits(numeric.Point(), decimals)
}
