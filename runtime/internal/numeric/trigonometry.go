package numeric

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/guest"
)

// Half of pi, as a wide number and in four parts. The first three parts have
// 33 bits each, so their products with a quadrant below 2^20 are exact.
const (
	halfPi    = 0x1.921fb54442d18p+0
	halfPiLow = 0x1.1a62633145c07p-54

	halfPi1 = 0x1.921fb544p+0
	halfPi2 = 0x1.0b4611a6p-34
	halfPi3 = 0x1.3198a2ep-69
	halfPi4 = 0x1.b839a252049c1p-104
)

// Sin takes radians.
func Sin(x float64) float64 {
	if x < 0 {
		return -turned(-x, 0)
	}
	if x == 0 {
		return x
	}
	return turned(x, 0)
}

// Cos takes radians.
func Cos(x float64) float64 { return turned(math.Abs(x), 1) }

// turned gives the sine of x, which is not negative, plus so many right angles.
func turned(x float64, quadrant int) float64 {
	r, low, k := x, 0.0, 0
	switch {
	case x <= halfPi/2:
	case x < 1<<20:
		k, r, low = reduce(x)
	case Finite(x):
		k, r, low = reduceLarge(x)
	default:
		return notANumber()
	}
	quadrant += k
	var y float64
	if quadrant&1 == 0 {
		y = sinSeries(r, low)
	} else {
		y = cosSeries(r, low)
	}
	if quadrant&2 != 0 {
		return -y
	}
	return y
}

func sinSeries(x, low float64) float64 {
	z := x * x
	w := z * z
	p := 1.0/120 - z*(1.0/5040) + w*(1.0/362880-z*(1.0/39916800)) +
		w*w*(1.0/6227020800-z*(1.0/1307674368000)+w*(1.0/355687428096000))
	return x + (x*z*(z*p-1.0/6) + (low - 0.5*z*low))
}

func cosSeries(x, low float64) float64 {
	z := x * x
	w := z * z
	p := 1.0/24 - z*(1.0/720) + w*(1.0/40320-z*(1.0/3628800)) +
		w*w*(1.0/479001600-z*(1.0/87178291200)+w*(1.0/20922789888000))
	head := 1 - 0.5*z
	return head + (1 - head - 0.5*z + (w*p - x*low))
}

// reduce gives the multiple of a right angle nearest to x, and the wide remainder.
func reduce(x float64) (int, float64, float64) {
	k := math.RoundToEven(x * (1 / halfPi))
	a, aLow := wideSum(x-k*halfPi1, -k*halfPi2)
	b, bLow := wideSum(a, -k*halfPi3)
	r, low := wideSum(b, aLow+bLow-k*halfPi4)
	return int(k), r, low
}

// twoOverPi holds the bits of 2/pi; the point follows the first word.
var twoOverPi = [20]uint64{
	0x0000000000000000, 0xA2F9836E4E441529, 0xFC2757D1F534DDC0, 0xDB6295993C439041,
	0xFE5163ABDEBBC561, 0xB7246E3A424DD2E0, 0x06492EEA09D1921C, 0xFE1DEB1CB129A73E,
	0xE88235F52EBB4484, 0xE99C7026B45F7E41, 0x3991D639835339F4, 0x9C845F8BBDF9283B,
	0x1FF897FFDE05980F, 0xEF2F118B5A0A6D1F, 0x6D367ECF27CB09B7, 0x4F463F669E5FEA2D,
	0x7527BAC7EBE5F17B, 0x3D0739F78A5292EA, 0x6BFB5FB11F8D5D08, 0x56033046FC7B6BAB,
}

// window gives 64 bits of twoOverPi, after skipping some.
func window(skip int) uint64 {
	word, shift := skip>>6, uint64(skip&63)
	return twoOverPi[word]<<shift | twoOverPi[word+1]>>1>>(63-shift)
}

// reduceLarge is reduce by Payne and Hanek's method: of x * 2/pi only the last
// two bits before the point matter, and the first 126 after it.
func reduceLarge(x float64) (int, float64, float64) {
	guest.Charge(1)
	m, e := unpack(x)
	w0, w1, w2 := window(e+62), window(e+126), window(e+190)
	lower := m*w1 + highProduct(m, w2)
	upper := m*w0 + highProduct(m, w1)
	if lower < m*w1 {
		upper++
	}
	k := int((upper + 1<<61) >> 62)
	upper, lower = upper<<2|lower>>62, lower<<2
	sign := 1.0
	if int64(upper) < 0 {
		sign, upper, lower = -1, ^upper, ^lower
	}
	zeros := bits.LeadingZeros64(upper) // no float is so near a multiple that upper is 0
	upper = upper<<uint64(zeros) | lower>>1>>uint64(63-zeros)
	lower <<= uint64(zeros)
	scale := sign * powerOfTwo(-53-zeros)
	f := float64(int64(upper>>11)) * scale
	fLow := float64(int64(upper&0x7FF<<42|lower>>22)) * scale * 0x1p-53
	p, pLow := wideProduct(f, halfPi)
	r, low := wideSum(p, pLow+f*halfPiLow+fLow*halfPi)
	return k, r, low
}

// Arctan gives radians, between minus and plus a right angle.
func Arctan(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a > 0x1p60:
		return math.Copysign(halfPi, x)
	case a > 1:
		q, qLow := wideQuotient(1, 0, a, 0)
		y, low := arctanWide(q, qLow)
		head, tail := wideSum(halfPi, -y)
		return math.Copysign(head+(tail+(halfPiLow-low)), x)
	case a > 0x1p-30:
		y, low := arctanWide(a, 0)
		return math.Copysign(y+low, x)
	}
	return x
}

// arctanWide takes x in [0, 1] as an angle whose tangent is a whole number of
// quarters, plus a small one.
func arctanWide(x, xLow float64) (float64, float64) {
	quarters := math.RoundToEven(4 * x)
	p, pLow := wideProduct(x, quarters/4)
	d, dLow := wideSum(1, p)
	t, tLow := wideQuotient(x-quarters/4, xLow, d, dLow+pLow+xLow*(quarters/4))
	z := t * t
	w := z * z
	tLow += t * z * (-1.0/3 + z*(1.0/5) + w*(-1.0/7+z*(1.0/9)) +
		w*w*(-1.0/11+z*(1.0/13)+w*(-1.0/15+z*(1.0/17)-w*(1.0/19))))
	base, baseLow := 0.0, 0.0
	switch int(quarters) {
	case 1:
		base, baseLow = 0x1.f5b75f92c80ddp-3, 0x1.8ab6e3cf7afbdp-57
	case 2:
		base, baseLow = 0x1.dac670561bb4fp-2, 0x1.a2b7f222f65e2p-56
	case 3:
		base, baseLow = 0x1.4978fa3269ee1p-1, 0x1.2419a87f2a458p-56
	case 4:
		base, baseLow = halfPi/2, halfPiLow/2
	}
	y, low := wideSum(base, t)
	return y, low + (baseLow + tLow)
}
