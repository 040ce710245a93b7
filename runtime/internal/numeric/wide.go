// Package numeric is the guest's arithmetic on reals: the elementary functions,
// and exact conversion to and from decimal. It is written out
// here so that every engine gives the same bits. Nothing in it allocates or
// spills. The functions are within one unit in the last place, and give IEEE
// infinities and NaNs; callers turn those into their own errors.
package numeric

import "math"

const (
	fractionBits = 52
	fractionMask = 1<<fractionBits - 1
	exponentBias = 1023
	infinityBits = 0x7FF << fractionBits
)

func infinity() float64 { return math.Float64frombits(infinityBits) }

func notANumber() float64 { return math.Float64frombits(infinityBits | 1<<(fractionBits-1)) }

// Finite reports whether x is neither infinite nor a NaN.
func Finite(x float64) bool { return math.Float64bits(x)&infinityBits != infinityBits }

// powerOfTwo needs -1022 <= n <= 1023.
func powerOfTwo(n int) float64 {
	return math.Float64frombits(uint64(n+exponentBias) << fractionBits)
}

// unpack gives m and e such that |x| = m * 2^e, with m below 2^53.
func unpack(x float64) (uint64, int) {
	b := math.Float64bits(x)
	e := int(b >> fractionBits & 0x7FF)
	if e == 0 {
		return b & fractionMask, 1 - exponentBias - fractionBits
	}
	return b&fractionMask | 1<<fractionBits, e - exponentBias - fractionBits
}

// A wide number is a pair of floats, high and low, that stands for their sum.

// wideSum gives a + b exactly.
func wideSum(a, b float64) (float64, float64) {
	sum := a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// wideProduct gives a * b, to about 100 bits. The conversions keep a native
// compiler from fusing operations, which wasm never does.
func wideProduct(a, b float64) (float64, float64) {
	a1, b1 := upperHalf(a), upperHalf(b)
	a2, b2 := a-a1, b-b1
	product := float64(a * b)
	return product, a1*b1 - product + a1*b2 + a2*b1 + a2*b2
}

func upperHalf(x float64) float64 {
	return math.Float64frombits(math.Float64bits(x) >> 27 << 27)
}

// wideQuotient divides one wide number by another.
func wideQuotient(a, aLow, b, bLow float64) (float64, float64) {
	q := a / b
	p, pLow := wideProduct(q, b)
	return q, (a - p - pLow + aLow - q*bLow) / b
}

// highProduct gives the upper 64 bits of a * b.
func highProduct(a, b uint64) uint64 {
	const half = 1<<32 - 1
	middle := (a>>32)*(b&half) + (a&half)*(b&half)>>32
	other := (a&half)*(b>>32) + middle&half
	return (a>>32)*(b>>32) + middle>>32 + other>>32
}
