package numeric

import (
	"math/bits"

	"github.com/telos/telos/internal/guest"
)

// Every float has a finite decimal expansion, and so has the point half-way to
// its neighbour. Both directions of conversion rest on working that out.

const (
	limbBase   = 1_000_000_000
	limbDigits = 9
	maxDigits  = 792 // more than the 768 of the longest expansion
)

// The expansion is 0.exact[:exactCount] * 10^exactPoint, with no zero at either end.
var (
	exact      [maxDigits]byte
	exactCount int
	exactPoint int

	limbs     [maxDigits / limbDigits]uint32 // least significant first
	limbCount int
)

// expand sets the expansion to m * 2^e, for m above 0.
func expand(m uint64, e int) {
	zeros := bits.TrailingZeros64(m)
	if m, e = m>>uint64(zeros), e+zeros; e < 0 && e >= -60 {
		expandFraction(m, uint64(-e))
		return
	}
	limbCount = 0
	carryOut(m)
	for left := e; left > 0; left -= 32 {
		multiply(1 << uint64(min(left, 32)))
	}
	for left := -e; left > 0; left -= 13 { // m / 2^n is m * 5^n / 10^n
		factor := uint64(1)
		for range min(left, 13) {
			factor *= 5
		}
		multiply(factor)
	}
	guest.Charge(int64(limbCount * (limbCount + 24) / 128))
	exactCount = (limbCount - 1) * limbDigits
	for top := limbs[limbCount-1]; top > 0; top /= 10 {
		exactCount++
	}
	at := exactCount
	for i := range limbCount {
		limb := limbs[i]
		for range min(limbDigits, at) {
			at--
			exact[at] = byte(limb % 10)
			limb /= 10
		}
	}
	exactPoint = exactCount + min(e, 0)
	for exact[exactCount-1] == 0 {
		exactCount--
	}
}

// expandFraction is expand for an odd m over 2^n, where ten times the fraction fits in a word.
func expandFraction(m, n uint64) {
	count, mask := 0, uint64(1)<<n-1
	for whole := m >> n; whole > 0; whole /= 10 {
		count++
	}
	for at, whole := count, m>>n; at > 0; whole /= 10 {
		at--
		exact[at] = byte(whole % 10)
	}
	exactPoint = count
	for m &= mask; m != 0; m &= mask {
		m *= 10
		if exact[count] = byte(m >> n); count > 0 || m > mask {
			count++
		} else {
			exactPoint--
		}
	}
	exactCount = count
}

func multiply(factor uint64) {
	carry := uint64(0)
	for i := range limbCount {
		carry += uint64(limbs[i]) * factor
		limbs[i] = uint32(carry % limbBase)
		carry /= limbBase
	}
	carryOut(carry)
}

func carryOut(carry uint64) {
	for ; carry > 0; carry /= limbBase {
		limbs[limbCount] = uint32(carry % limbBase)
		limbCount++
	}
}
