package numeric

// The generator is Steele, Lea and Flood's SplitMix64. Its state is one word of
// linear memory, so a snapshot or a fork carries it.
var state uint64

// Seed restarts the sequence.
func Seed(seed uint64) { state = seed }

// Random gives the next 64 bits.
func Random() uint64 {
	state += 0x9E3779B97F4A7C15
	z := (state ^ state>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// Below gives each number under n with equal chance; 0 stands for 2^64.
func Below(n uint64) uint64 {
	if n == 0 {
		return Random()
	}
	for {
		if r := Random(); r >= -n%n {
			return r % n
		}
	}
}

// Uniform gives a real that is at least 0 and less than 1.
func Uniform() float64 { return float64(int64(Random()>>11)) * 0x1p-53 }
