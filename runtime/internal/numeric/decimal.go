package numeric

import "math"

// The current decimal is 0.digits[:count] * 10^point. It has no sign, and it
// lasts until the next conversion, so a caller reads it before any safe point.
var (
	digits [maxDigits]byte
	count  int
	point  int
)

// Count gives the number of digits in the current decimal, with no zero at
// either end. Zero has none.
func Count() int { return count }

// Point gives the number of digits before the decimal point, which may be
// negative or more than Count. For zero it is 1.
func Point() int { return point }

// Digit gives digit i, from 0, in ASCII. There are zeros on both sides.
func Digit(i int) byte {
	if i < 0 || i >= count {
		return '0'
	}
	return '0' + digits[i]
}

// Significant sets the current decimal to x, rounded half to even to n digits.
func Significant(x float64, n int) {
	if expandFloat(x) {
		keep(n, roundsUp(n))
	}
}

// Fixed sets the current decimal to x, rounded half to even after so many decimals.
func Fixed(x float64, decimals int) {
	if expandFloat(x) {
		n := exactPoint + min(decimals, 2*maxDigits)
		keep(n, roundsUp(n))
	}
}

// Shortest sets the current decimal to the shortest that reads back as x.
func Shortest(x float64) {
	x = math.Abs(x)
	n := 15 // any shorter answer is this one without its last zeros
	if x < 0x1p-1022 {
		n = 1
	}
	for ; expandFloat(x); n++ {
		up := roundsUp(n)
		keep(n, up)
		if n == 17 || Value(0) == x {
			return
		}
		// Above a power of two the floats are further apart than below it.
		if !up && math.Float64bits(x)&fractionMask == 0 {
			expandFloat(x)
			keep(n, true)
			if Value(0) == x {
				return
			}
		}
	}
}

// expandFloat expands x, unless it is zero, which needs no rounding.
func expandFloat(x float64) bool {
	if x == 0 {
		count, point = 0, 1
		return false
	}
	m, e := unpack(x)
	expand(m, e)
	return true
}

func roundsUp(n int) bool {
	switch {
	case n < 0 || n >= exactCount:
		return false
	case exact[n] != 5 || n+1 < exactCount:
		return exact[n] >= 5
	}
	return n > 0 && exact[n-1]&1 == 1
}

// keep makes the current decimal from the first n digits of the expansion.
func keep(n int, up bool) {
	count, point = max(0, min(n, exactCount)), exactPoint
	for i := range count {
		digits[i] = exact[i]
	}
	dropped := byte(0)
	if up {
		dropped = 9
	}
	for count > 0 && digits[count-1] == dropped {
		count--
	}
	switch {
	case up && count == 0:
		digits[0], count, point = 1, 1, point+1
	case up:
		digits[count-1]++
	case count == 0:
		point = 1
	}
}

// Begin starts a current decimal that AddDigit spells out.
func Begin() { count, point = 0, 0 }

// AddDigit appends an ASCII digit, before or after the decimal point.
func AddDigit(ascii byte, afterPoint bool) {
	d := ascii - '0'
	if !afterPoint {
		point++
	}
	switch {
	case count == 0 && d == 0:
		point--
	case count < maxDigits:
		digits[count] = d
		count++
	case d != 0:
		digits[count-1] = 1 // so far out, all that matters is that something is there
	}
}

// Value gives the float nearest to the current decimal times 10^exponent, or
// an infinity. The digits stay as they are.
func Value(exponent int) float64 {
	for count > 0 && digits[count-1] == 0 {
		count--
	}
	wide := int64(point) + int64(exponent)
	switch {
	case count == 0 || wide < -323:
		return 0
	case wide > 309:
		return infinity()
	}
	at, used, whole := int(wide), min(count, 18), int64(0)
	for i := range used {
		whole = whole*10 + int64(digits[i])
	}
	x := scaled(float64(whole), at-used)
	if count <= 15 && at-used >= -22 && at-used <= 22 {
		return x // one operation on two exact numbers
	}
	b := min(math.Float64bits(x), infinityBits-1)
	for b > 0 && !beyond(b-1, at) {
		b--
	}
	for b < infinityBits && beyond(b, at) {
		b++
	}
	return math.Float64frombits(b)
}

// scaled is within a few units in the last place of x * 10^n.
func scaled(x float64, n int) float64 {
	for ; n > 22; n -= 22 {
		x *= 1e22
	}
	for ; n < -22; n += 22 {
		x /= 1e22
	}
	power := 1.0
	for range max(n, -n) {
		power *= 10
	}
	if n < 0 {
		return x / power
	}
	return x * power
}

// beyond reports whether 0.digits * 10^at rounds to a float above the one with bits b.
func beyond(b uint64, at int) bool {
	m, e := unpack(math.Float64frombits(b))
	expand(2*m+1, e-1)
	if at != exactPoint {
		return at > exactPoint
	}
	for i := range min(count, exactCount) {
		if digits[i] != exact[i] {
			return digits[i] > exact[i]
		}
	}
	return count > exactCount || count == exactCount && b&1 == 1
}
