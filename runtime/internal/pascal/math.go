package pascal

import "math"

// ProductOverflows reports whether x*y needs more than 64 bits.
func ProductOverflows(x, y int64) bool {
	if x == -1 {
		return y == math.MinInt64
	}
	return x != 0 && x*y/x != y
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
