package opt

import (
	"math"
	"math/bits"

	"github.com/telos/telos/lang/internal/ir"
)

// A fact is what is known of an integer: its signed range, which removes range
// and overflow checks, and its lowest bits, which removes tag checks.
type fact struct {
	min, max int64
	known    int // how many low bits are known
	low      uint64
}

func width(t ir.Type) int {
	if ir.Wide(t) || t == ir.F64 {
		return 64
	}
	return 32
}

func anything(t ir.Type) fact {
	if width(t) == 64 {
		return fact{min: math.MinInt64, max: math.MaxInt64}
	}
	return fact{min: math.MinInt32, max: math.MaxInt32}
}

func exactly(n int64) fact { return fact{n, n, 64, uint64(n)} }

func between(least, most int64) fact { return fact{min: least, max: most} }

func (a fact) constant() bool { return a.min == a.max }

func (a fact) within(least, most int64) bool { return a.min >= least && a.max <= most }

func lowMask(n int) uint64 { return 1<<n - 1 }

// zeros counts the low bits known to be 0.
func (a fact) zeros() int { return min(a.known, bits.TrailingZeros64(a.low)) }

func (a fact) withLow(known int, low uint64) fact {
	a.known = min(known, 64)
	a.low = low & lowMask(a.known)
	return a
}

// or is what is known of a value that satisfies a or b.
func (a fact) or(b fact) fact {
	common := min(a.known, b.known, bits.TrailingZeros64(a.low^b.low))
	return between(min(a.min, b.min), max(a.max, b.max)).withLow(common, a.low)
}

// and is what is known of a value that satisfies both. If none can, the code is
// never run, and any answer will do.
func (a fact) and(b fact) fact {
	if a.min > b.max || b.min > a.max || b.min > b.max {
		return a
	}
	if b.known > a.known {
		a.known, a.low = b.known, b.low
	}
	a.min, a.max = max(a.min, b.min), min(a.max, b.max)
	return a
}

// fit makes a true of a value of type t, whose arithmetic wraps.
func (a fact) fit(t ir.Type) fact {
	if a.known >= width(t) {
		return exactly(ir.Const(t, int64(a.low)).Bits)
	}
	if all := anything(t); !a.within(all.min, all.max) {
		a.min, a.max = all.min, all.max
	}
	if a.constant() {
		return exactly(a.min)
	}
	return a
}

// corners returns the range of a monotonic operation, unless it may overflow.
func corners(a, b fact, op func(x, y int64) (int64, bool)) fact {
	r := between(math.MaxInt64, math.MinInt64)
	for _, x := range [2]int64{a.min, a.max} {
		for _, y := range [2]int64{b.min, b.max} {
			z, ok := op(x, y)
			if !ok {
				return anything(ir.I64)
			}
			r.min, r.max = min(r.min, z), max(r.max, z)
		}
	}
	return r
}

func add(x, y int64) (int64, bool) { z := x + y; return z, (x^z)&(y^z) >= 0 }
func sub(x, y int64) (int64, bool) { z := x - y; return z, (x^y)&(x^z) >= 0 }
func div(x, y int64) (int64, bool) { return x / y, true }

func mul(x, y int64) (int64, bool) {
	z := x * y
	return z, x == 0 || z/x == y && (x != -1 || y != math.MinInt64)
}

// deduce returns what is known of in's result, given its operands.
func deduce(in *ir.Instr, of func(*ir.Var) fact) fact {
	t := in.Dst[0].Type
	switch {
	case in.Op == ir.Load && in.Kind < ir.Int32:
		return [...]fact{between(0, 255), between(-128, 127), between(0, 65535), between(-32768, 32767)}[in.Kind]
	case !in.Op.Pure():
		return anything(t)
	case in.Op == ir.Move:
		return of(in.Args[0])
	case in.Op == ir.Select:
		if c := of(in.Args[0]); c.constant() {
			return of(in.Args[2-truth(c.min != 0)])
		}
		return of(in.Args[1]).or(of(in.Args[2]))
	}
	from := in.Args[0].Type
	a := of(in.Args[0])
	b := a
	if len(in.Args) > 1 {
		b = of(in.Args[1])
	}
	if a.constant() && b.constant() {
		if n, ok := evaluate(in.Op, from, a.min, b.min); ok {
			return exactly(ir.Const(t, n).Bits)
		}
	}
	switch {
	case in.Op.Compares() && from != ir.F64:
		return compare(in.Op, a, b)
	case in.Op.Compares(), in.Op == ir.Infinite:
		return between(0, 1)
	case from == ir.F64 || t == ir.F64:
		return anything(t)
	}
	return arithmetic(in.Op, from, a, b).fit(t)
}

func arithmetic(op ir.Op, t ir.Type, a, b fact) fact {
	r := anything(ir.I64)
	known := min(a.known, b.known)
	shift := int(b.min) & (width(t) - 1)
	switch op {
	case ir.Add:
		return corners(a, b, add).withLow(known, a.low+b.low)
	case ir.Sub:
		return corners(a, b, sub).withLow(known, a.low-b.low)
	case ir.Mul:
		return corners(a, b, mul).withLow(a.zeros()+b.zeros(), 0)
	case ir.Div, ir.DivU:
		if b.min > 0 && (op == ir.Div || a.min >= 0) {
			return corners(a, b, div)
		}
	case ir.Rem, ir.RemU:
		if b.min > 0 && (op == ir.RemU || a.min >= 0) {
			return between(0, b.max-1)
		} else if b.min > 0 {
			return between(1-b.max, b.max-1)
		}
	case ir.And:
		for _, x := range [2]fact{a, b} {
			if x.min >= 0 {
				r = between(0, min(r.max, x.max))
			}
		}
		if b.constant() && uint64(b.min)&^lowMask(a.known) == 0 {
			return exactly(b.min & int64(a.low))
		}
		return r.withLow(max(known, a.zeros(), b.zeros()), a.low&b.low)
	case ir.Or, ir.Xor:
		if a.min >= 0 && b.min >= 0 {
			r = between(0, int64(lowMask(bits.Len64(uint64(a.max|b.max)))))
		}
		if op == ir.Xor {
			return r.withLow(known, a.low^b.low)
		}
		return r.withLow(max(known, bits.TrailingZeros64(^a.low), bits.TrailingZeros64(^b.low)), a.low|b.low)
	case ir.Shl:
		if b.constant() && shift < 63 {
			return corners(a, exactly(1<<shift), mul).withLow(a.known+shift, a.low<<shift)
		}
	case ir.Shr, ir.ShrU:
		switch {
		case b.constant() && (op == ir.Shr || a.min >= 0):
			return between(a.min>>shift, a.max>>shift)
		case b.constant() && shift > 0:
			return between(0, int64(lowMask(width(t)-shift)))
		case a.min >= 0:
			return between(0, a.max)
		}
	case ir.Clz, ir.Ctz, ir.Popcnt:
		return between(0, 64)
	case ir.Wrap, ir.Extend:
		return a
	case ir.ExtendU:
		if a.min < 0 {
			a.min, a.max = 0, math.MaxUint32
		}
		return a.withLow(min(a.known, 32), a.low)
	}
	return r
}

// canonical restates an integer comparison as Eq, Lt or LtU.
func canonical(op ir.Op) (base ir.Op, swap, negate bool) {
	switch op {
	case ir.Eq, ir.Ne:
		return ir.Eq, false, op == ir.Ne
	case ir.Lt, ir.Le, ir.Gt, ir.Ge:
		return ir.Lt, op == ir.Le || op == ir.Gt, op == ir.Le || op == ir.Ge
	}
	return ir.LtU, op == ir.LeU || op == ir.GtU, op == ir.LeU || op == ir.GeU
}

func compare(op ir.Op, a, b fact) fact {
	base, swap, negate := canonical(op)
	if swap {
		a, b = b, a
	}
	switch {
	case base == ir.Eq:
		if a.max < b.min || b.max < a.min || (a.low^b.low)&lowMask(min(a.known, b.known)) != 0 {
			return exactly(truth(negate))
		}
	case base == ir.LtU && (a.min < 0 || b.min < 0):
	case a.max < b.min:
		return exactly(truth(!negate))
	case a.min >= b.max:
		return exactly(truth(negate))
	}
	return between(0, 1)
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
