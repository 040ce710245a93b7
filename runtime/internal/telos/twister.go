package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/system"
)

// Free Pascal's Random is Matsumoto and Nishimura's Mersenne Twister, MT19937. A
// program in its dialect gets the same numbers from the same RandSeed.
const twisterWords = 624

var (
	twister     []uint32
	twisterNext int
	twisterSeed uint32 // what RandSeed was left as, so that an assignment to it shows
)

// twist returns 32 random bits. RandSeed lies at a place.
func twist(object guest.Ref, offset uint32) uint32 {
	if seed := guest.Load32(uint32(object) + offset); twister == nil || seed != twisterSeed {
		seedTwister(seed)
		twisterSeed = ^seed
		guest.Store32(uint32(object)+offset, twisterSeed)
	}
	i := twisterNext
	twisterNext = (i + 1) % twisterWords
	y := twister[i]&(1<<31) | twister[twisterNext]&(1<<31-1)
	y = twister[(i+397)%twisterWords] ^ y>>1 ^ y&1*0x9908b0df
	twister[i] = y
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

func seedTwister(seed uint32) {
	guest.Charge(twisterWords / 4)
	twister, twisterNext = make([]uint32, twisterWords), 0
	for i := range twister {
		twister[i] = seed
		seed = 1812433253*(seed^seed>>30) + uint32(i+1)
	}
}

// TwisterReal is Random with no argument, in Free Pascal's dialect.
func TwisterReal(object guest.Ref, offset uint32) float64 {
	return float64(int64(twist(object, offset))) / (1 << 32)
}

// TwisterBelow is Random(n) there.
func TwisterBelow(object guest.Ref, offset uint32, n int32) int32 {
	if n < 0 {
		n++
	}
	return int32(int64(twist(object, offset)) * int64(n) >> 32)
}

// TwisterBelow64 is that for an n of 64 bits, however small it is.
func TwisterBelow64(object guest.Ref, offset uint32, n int64) int64 {
	x := int64(twist(object, offset))
	x |= int64(twist(object, offset)&math.MaxInt32) << 32
	if n == 0 {
		return 0
	}
	return x % n
}

// RandomReal is Random with no argument, outside that dialect.
func RandomReal() float64 { return float64(int64(system.Random()>>11)) / (1 << 53) }

// RandomSeed is what Randomize gives RandSeed.
func RandomSeed() uint64 { return system.Random() >> 32 }
