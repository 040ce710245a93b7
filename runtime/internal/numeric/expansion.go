package numeric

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
	for m&1 == 0 {
		m, e = m>>1, e+1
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
