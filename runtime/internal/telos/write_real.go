package telos

import (
	"math"

	"github.com/telos/telos/runtime/internal/numeric"
)

const (
	realDigits   = 17  // significant; zeros follow them
	realTrimming = 8   // characters besides the decimals in " 1.0e+000"
	longestFixed = 255 // a longer fixed-point form gives way to the floating one
)

// WriteReal writes x in floating-point form.
func WriteReal(f *File, x float64, width int32) {
	decimals := min(max(width, realTrimming+1)-realTrimming, realDigits-1)
	f.begin(width, decimals+realTrimming)
	expand(x)
	roundTo(int(decimals) + 1)
	if signed(x) {
		f.stream.Put('-')
	} else {
		f.stream.Put(' ')
	}
	f.writeDigits(0, 1)
	f.stream.Put('.')
	f.writeDigits(1, int(decimals)+1)
	f.stream.Put(exponentLetter()[0])
	exponent := point - 1
	if exponent < 0 {
		f.stream.Put('-')
		exponent = -exponent
	} else {
		f.stream.Put('+')
	}
	for unit := 100; unit > 0; unit /= 10 {
		f.stream.Put(byte('0' + exponent/unit%10))
	}
	f.wrote()
}

// WriteFixed writes x with so many decimals.
func WriteFixed(f *File, x float64, width, decimals int32) {
	const farDecimals = 1 << 30
	expand(x)
	if decimals < 0 || point > longestFixed {
		WriteReal(f, x, width)
		return
	}
	decimals = min(decimals, farDecimals)
	roundTo(point + int(decimals))
	whole := max(point, 1)
	length := int32(whole) + decimals + min(decimals, 1)
	if signed(x) {
		length++
	}
	f.begin(width, length)
	if signed(x) {
		f.stream.Put('-')
	}
	f.writeDigits(point-whole, point)
	if decimals > 0 {
		f.stream.Put('.')
		f.writeDigits(point, point+int(decimals))
	}
	f.wrote()
}

func signed(x float64) bool { return math.Float64bits(x)>>63 != 0 }

// The real being written is 0.mantissa × 10^point, to count digits.
var (
	mantissa     [realDigits]byte
	count, point int
)

func expand(x float64) {
	if !numeric.Finite(x) { // only an overlay or a file can have made it
		RealOverflow()
	}
	numeric.Significant(x, realDigits)
	for i := range mantissa {
		mantissa[i] = numeric.Digit(i)
	}
	count, point = realDigits, numeric.Point()
	for count > 0 && mantissa[count-1] == '0' {
		count--
	}
}

// roundTo keeps n digits, rounding a half up. So that 2.675 gives 2.68, a tail
// such as 4999…98 counts as a half.
func roundTo(n int) {
	if n >= count {
		return
	}
	up := n >= 0 && (mantissa[n] >= '5' || nearHalf(n))
	count = max(n, 0)
	if !up {
		return
	}
	for count > 0 && mantissa[count-1] == '9' {
		count--
	}
	if count > 0 {
		mantissa[count-1]++
		return
	}
	mantissa[0], count = '1', 1
	point++
}

func nearHalf(n int) bool {
	if mantissa[n] != '4' || n >= count-3 || mantissa[count-2] < '8' {
		return false
	}
	for i := n + 1; i < count-2; i++ {
		if mantissa[i] != '9' {
			return false
		}
	}
	return true
}

// writeDigits writes the mantissa from one place up to another, with zeros
// outside it.
func (f *File) writeDigits(from, to int) {
	for ; from < min(to, count); from++ {
		if from < 0 {
			f.stream.Put('0')
		} else {
			f.stream.Put(mantissa[from])
		}
	}
	f.repeat('0', int32(to-from))
}

func exponentLetter() string {
	if FreePascal {
		return "E"
	}
	return "e"
}
