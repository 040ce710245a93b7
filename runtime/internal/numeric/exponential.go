package numeric

import "math"

// The logarithm of 2 in two parts. The first has 32 bits, so its product with
// any exponent is exact.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// Exp raises e to the power x.
func Exp(x float64) float64 { return expWide(x, 0) }

func expWide(x, xLow float64) float64 {
	switch {
	case x > 710:
		return infinity()
	case x < -746:
		return 0
	case !Finite(x):
		return x
	}
	k := math.RoundToEven(x * math.Log2E)
	r, rLow := wideSum(x-k*ln2High, xLow-k*ln2Low)
	z := r * r
	w := z * z
	p := 1.0/2 + r*(1.0/6) + z*(1.0/24+r*(1.0/120)) +
		w*(1.0/720+r*(1.0/5040)+z*(1.0/40320+r*(1.0/362880))) +
		w*w*(1.0/3628800+r*(1.0/39916800)+z*(1.0/479001600+r*(1.0/6227020800)))
	head := 1 + r
	y := head + (1 - head + r + (z*p + rLow*head))
	half := int(k) >> 1 // in two steps, since 2^k itself may be out of range
	return y * powerOfTwo(half) * powerOfTwo(int(k)-half)
}

// nearOne gives k and f such that x = 2^k * (1+f), and 1+f is within a factor
// of the root of 2 from 1. x is positive and finite.
func nearOne(x float64) (float64, float64) {
	k := -exponentBias
	if x < 0x1p-1022 {
		x, k = x*0x1p54, k-54
	}
	b := math.Float64bits(x)
	k += int(b >> fractionBits)
	m := math.Float64frombits(b&fractionMask | exponentBias<<fractionBits)
	if m > math.Sqrt2 {
		m, k = m*0.5, k+1
	}
	return float64(k), m - 1
}

// With s = f/(2+f), ln(1+f) is 2s + 2s^3/3 + s^5 * lnTail(s^2).
func lnTail(z float64) float64 {
	w := z * z
	return 2.0/5 + z*(2.0/7) + w*(2.0/9+z*(2.0/11)) + w*w*(2.0/13+z*(2.0/15)+w*(2.0/17+z*(2.0/19))+
		w*w*(2.0/21+z*(2.0/23)+w*(2.0/25)))
}

// Ln gives the natural logarithm.
func Ln(x float64) float64 {
	switch {
	case x == 0:
		return -infinity()
	case x < 0:
		return notANumber()
	case !Finite(x):
		return x
	}
	k, f := nearOne(x)
	s := f / (2 + f)
	z := s * s
	half := 0.5 * f * f // 2s = f - half + s*half, which keeps the error of s small
	return k*ln2High + (f - (half - (s*(half+z*(2.0/3+z*lnTail(z))) + k*ln2Low)))
}

// lnWide is good to about 64 bits, which Pow needs.
func lnWide(x float64) (float64, float64) {
	k, f := nearOne(x)
	d, dLow := wideSum(2, f)
	s, sLow := wideQuotient(f, 0, d, dLow)
	z, zLow := wideProduct(s, s)
	cube, cubeLow := wideProduct(z, s)
	third, thirdLow := wideQuotient(cube, cubeLow+zLow*s, 1.5, 0)
	a, aLow := wideSum(2*s, third)
	b, bLow := wideSum(k*ln2High, a)
	y, low := wideSum(b, cube*z*lnTail(z)+(bLow+aLow+thirdLow+2*sLow*(1+z+z*z)+k*ln2Low))
	return y, low
}

// Pow raises x to the power y, both finite. A negative x needs a whole y.
func Pow(x, y float64) float64 {
	sign := 1.0
	switch {
	case y == 0:
		return 1
	case x == 0 && y > 0:
		return 0
	case x == 0:
		return infinity()
	case x < 0 && y != math.Floor(y):
		return notANumber()
	case x < 0 && y != 2*math.Floor(y/2):
		sign = -1
	}
	ln, lnLow := lnWide(math.Abs(x))
	p, pLow := wideProduct(ln, y)
	return sign * expWide(p, pLow+lnLow*y)
}
