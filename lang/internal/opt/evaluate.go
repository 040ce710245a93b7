package opt

import (
	"math"
	"math/bits"

	"github.com/telos/telos/lang/internal/ir"
)

// evaluate applies op to constants of type t. It declines what would trap, and
// what might differ from the engine's answer.
func evaluate(op ir.Op, t ir.Type, x, y int64) (int64, bool) {
	if t == ir.F64 {
		return evaluateFloat(op, x, y)
	}
	w := width(t)
	ux, uy := uint64(x)&lowMask(w), uint64(y)&lowMask(w)
	shift := int(y) & (w - 1)
	if op.Compares() {
		base, swap, negate := canonical(op)
		if swap {
			x, y, ux, uy = y, x, uy, ux
		}
		holds := base == ir.Eq && x == y || base == ir.Lt && x < y || base == ir.LtU && ux < uy
		return truth(holds != negate), true
	}
	if op >= ir.Div && op <= ir.RemU && (y == 0 || y == -1) {
		return 0, false
	}
	switch op {
	case ir.Add:
		return x + y, true
	case ir.Sub:
		return x - y, true
	case ir.Mul:
		return x * y, true
	case ir.Div:
		return x / y, true
	case ir.DivU:
		return int64(ux / uy), true
	case ir.Rem:
		return x % y, true
	case ir.RemU:
		return int64(ux % uy), true
	case ir.And:
		return x & y, true
	case ir.Or:
		return x | y, true
	case ir.Xor:
		return x ^ y, true
	case ir.Shl:
		return x << shift, true
	case ir.Shr:
		return x >> shift, true
	case ir.ShrU:
		return int64(ux >> shift), true
	case ir.Rotl:
		return int64(ux<<shift | ux>>(w-shift)), true
	case ir.Popcnt:
		return int64(bits.OnesCount64(ux)), true
	case ir.Wrap, ir.Extend, ir.FromBits:
		return x, true
	case ir.ExtendU:
		return int64(ux), true
	case ir.ToFloat:
		return int64(math.Float64bits(float64(x))), true
	}
	return 0, false
}

func evaluateFloat(op ir.Op, xBits, yBits int64) (int64, bool) {
	x, y := math.Float64frombits(uint64(xBits)), math.Float64frombits(uint64(yBits))
	var z float64
	switch op {
	case ir.ToBits:
		return xBits, true
	case ir.Infinite:
		return truth(math.IsNaN(x - x)), true
	case ir.Eq:
		return truth(x == y), true
	case ir.Ne:
		return truth(x != y), true
	case ir.Lt:
		return truth(x < y), true
	case ir.Add:
		z = x + y
	case ir.Sub:
		z = x - y
	case ir.Mul:
		z = x * y
	case ir.Div:
		z = x / y
	case ir.Neg:
		z = -x
	default:
		return 0, false
	}
	return int64(math.Float64bits(z)), !math.IsNaN(z)
}
