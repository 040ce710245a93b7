package numeric

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func samples() []float64 {
	r := rand.New(rand.NewPCG(1, 2))
	xs := []float64{math.MaxFloat64, 0.5, 1.5, 2.5, 0.125, 0.05, 9.995, 1e23, 999.9996, 0x1p-1022 - 0x1p-1074}
	for e := -1074; e < 1024; e++ {
		xs = append(xs, math.Ldexp(1, e))
	}
	for range 1500 {
		xs = append(xs, math.Float64frombits(r.Uint64N(infinityBits-1)+1), r.Float64()*10, float64(r.IntN(1e6)+1)/1000)
	}
	return xs
}

func scientific(n int) string {
	var b strings.Builder
	for i := range n {
		if i == 1 {
			b.WriteByte('.')
		}
		b.WriteByte(Digit(i))
	}
	return fmt.Sprintf("%se%+03d", &b, Point()-1)
}

func parse(text string) float64 {
	mantissa, exponent, _ := strings.Cut(text, "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	Begin()
	for i, c := range []byte(whole + fraction) {
		AddDigit(c, i >= len(whole))
	}
	e, _ := strconv.Atoi(exponent)
	return Value(e)
}

func TestPrintingAgreesWithStrconv(t *testing.T) {
	for i, x := range append(samples(), 0) {
		n := i % 25
		Significant(x, n+1)
		if got, want := scientific(n+1), strconv.FormatFloat(x, 'e', n, 64); got != want {
			t.Errorf("Significant: %s, want %s", got, want)
		}
		Shortest(x)
		want := strconv.FormatFloat(x, 'e', -1, 64)
		// Where two shortest decimals are equally near, either will do.
		if got := scientific(max(Count(), 1)); got != want && (len(got) != len(want) || parse(got) != x) {
			t.Errorf("Shortest: %s, want %s", got, want)
		}
		Fixed(x, n)
		var got []byte
		for j := min(0, Point()-1); j < Point()+n; j++ {
			if j == Point() {
				got = append(got, '.')
			}
			got = append(got, Digit(j))
		}
		if want := strconv.FormatFloat(x, 'f', n, 64); string(got) != want {
			t.Errorf("Fixed: %s, want %s", got, want)
		}
	}
}

func TestReadingAgreesWithStrconv(t *testing.T) {
	texts := []string{"0", "000.000", "1e309", "1.7976931348623159e308", "2.4e-324", "2.5e-324", "1e-999999", "0.001e3"}
	for i, x := range samples() {
		texts = append(texts, strconv.FormatFloat(x, 'e', i%25, 64))
		if i%7 == 1 {
			half := new(big.Float).SetPrec(60).SetFloat64(x)
			half.Add(half, big.NewFloat(math.Nextafter(x, 0))).Quo(half, big.NewFloat(2))
			text := half.Text('e', 900)
			texts = append(texts, text, strings.Replace(text, "0e", "1e", 1))
		}
	}
	for _, text := range texts {
		if want, _ := strconv.ParseFloat(text, 64); parse(text) != want {
			t.Errorf("%s read as %v, want %v", text, parse(text), want)
		}
	}
}

func TestFunctionsAgreeWithMath(t *testing.T) {
	near := func(name string, x, got, want, floor float64) {
		t.Helper()
		same := got == want || math.IsNaN(got) && math.IsNaN(want)
		if !same && (math.IsNaN(got-want) || math.Abs(got-want) > 0x1p-51*max(math.Abs(want), floor)) {
			t.Errorf("%s(%v) = %v, want %v", name, x, got, want)
		}
	}
	for _, size := range append(samples(), 0, math.Inf(1), math.NaN()) {
		for _, x := range []float64{size, -size} {
			near("Sin", x, Sin(x), math.Sin(x), min(size, 1))
			near("Cos", x, Cos(x), math.Cos(x), 1)
			near("Arctan", x, Arctan(x), math.Atan(x), 0)
			if size < 700 || size > 750 {
				near("Exp", x, Exp(x), math.Exp(x), 0)
			}
			if size >= 0x1p-1022 { // below that, math.Log is wrong on amd64
				near("Ln", x, Ln(x), math.Log(x), 0)
			}
		}
		if Finite(size) {
			near("Pow 0.5", size, Pow(size, 0.5), math.Sqrt(size), 0)
			near("Pow -1", size, Pow(size, -1), 1/size, 0x1p-1022)
		}
	}
}

func TestHardArguments(t *testing.T) {
	for i, c := range [][2]float64{
		{Sin(math.Pi), 1.2246467991473532e-16},
		{Sin(1e22), -0.8522008497671888},
		{Cos(math.Ldexp(6381956970095103, 797)), -4.687165924254628e-19},
		{Ln(0x1p-1074), -744.4400719213812},
		{Exp(-745), 0x1p-1074},
		{Exp(1), math.E},
		{4 * Arctan(1), math.Pi},
		{Pow(10, 22), 1e22},
		{Pow(-3, 33), -5559060566555523},
		{Pow(2, 1023), 0x1p1023},
		{Pow(2, 1024), math.Inf(1)},
		{Pow(-1, 1e300), 1},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: %v, want %v", i, c[0], c[1])
		}
	}
}
