package lower

import (
	"math/big"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

var arithmetics = map[tree.Operator]ir.Op{tree.Add: ir.Add, tree.Subtract: ir.Sub, tree.Multiply: ir.Mul, tree.Divide: ir.Div}

// arithmetic applies an operator to integers, checking for overflow unless
// their ranges rule it out.
func (f *function) arithmetic(operator tree.Operator, x, y *ir.Var) *ir.Var {
	switch operator {
	case tree.Div:
		return f.quotient(x, y)
	case tree.Mod:
		return f.modulo(x, y)
	case tree.Remainder:
		return f.remainder(x, y)
	}
	op := arithmetics[operator]
	if x.Const && op != ir.Sub {
		x, y = y, x
	}
	outcome, fits := resultRange(op, known(x), known(y), whole(x.Type))
	if fits {
		return within(f.Op(op, x, y), outcome)
	}
	result, overflows := f.checked(op, x, y)
	f.fail(overflows, "Overflow", given())
	return within(f.Copy(result), outcome)
}

// resultRange returns the results that lie within limit, and whether all do.
func resultRange(op ir.Op, x, y, limit interval) (outcome interval, fits bool) {
	outcome, fits = interval{limit.high, limit.low}, true
	for _, a := range []int64{x.low, x.high} {
		for _, b := range []int64{y.low, y.high} {
			var n big.Int
			switch op {
			case ir.Add:
				n.Add(big.NewInt(a), big.NewInt(b))
			case ir.Sub:
				n.Sub(big.NewInt(a), big.NewInt(b))
			default:
				n.Mul(big.NewInt(a), big.NewInt(b))
			}
			corner := n.Int64()
			if !n.IsInt64() || !limit.contains(interval{corner, corner}) {
				if corner, fits = limit.high, false; n.Sign() < 0 {
					corner = limit.low
				}
			}
			outcome = interval{min(outcome.low, corner), max(outcome.high, corner)}
		}
	}
	return outcome, fits
}

// checked returns x op y, and whether that overflows.
func (f *function) checked(op ir.Op, x, y *ir.Var) (result, overflows *ir.Var) {
	limit := whole(x.Type)
	switch c := y.Bits; {
	case y.Const && op == ir.Add:
		return f.Op(op, x, y), f.outside(x, interval{limit.low - min(c, 0), limit.high - max(c, 0)})
	case y.Const && op == ir.Sub:
		return f.Op(op, x, y), f.outside(x, interval{limit.low + max(c, 0), limit.high + min(c, 0)})
	case y.Const && c > 0:
		return f.Op(op, x, y), f.outside(x, interval{limit.low / c, limit.high / c})
	case op == ir.Add && known(x).low >= 0 && known(y).low < 0:
		return f.checked(op, y, x)
	case op == ir.Add && known(y).low >= 0:
		result = f.Op(op, x, y)
		return result, f.Op(ir.Lt, result, x)
	case op == ir.Sub && known(y).low >= 0:
		result = f.Op(op, x, y)
		return result, f.Op(ir.Gt, result, x)
	case x.Type == ir.I32:
		wide := f.Op(op, f.widen(x), f.widen(y))
		result = f.Unary(ir.Wrap, wide)
		return result, f.Op(ir.Ne, f.Unary(ir.Extend, result), wide)
	}
	result = f.Op(op, x, y)
	switch op {
	case ir.Add:
		return result, f.OpN(ir.Lt, f.Op(ir.And, f.Op(ir.Xor, x, result), f.Op(ir.Xor, y, result)), 0)
	case ir.Sub:
		return result, f.OpN(ir.Lt, f.Op(ir.And, f.Op(ir.Xor, x, result), f.Op(ir.Xor, x, y)), 0)
	}
	// Only a factor beyond 32 bits needs the slow test.
	overflows = f.Var(ir.I32)
	f.Set(overflows, ir.Int(0))
	large := f.Op(ir.Or, f.outside(x, whole(ir.I32)), f.outside(y, whole(ir.I32)))
	f.If(large, func() { f.Set(overflows, f.Core("telos.ProductOverflows", x, y)) }, nil)
	return result, overflows
}

func (f *function) negate(x *ir.Var) *ir.Var {
	limit, have := whole(x.Type), known(x)
	f.fail(f.outside(x, interval{limit.low + 1, limit.high}), "Overflow", given())
	return within(f.Op(ir.Sub, ir.Const(x.Type, 0), x), interval{-max(have.high, -limit.high), -max(have.low, -limit.high)})
}

func (f *function) absolute(x *ir.Var) *ir.Var {
	if known(x).low >= 0 {
		return x
	}
	negated := f.negate(x)
	return within(f.Select(f.OpN(ir.Lt, x, 0), negated, x), interval{0, max(known(x).high, known(negated).high)})
}

func (f *function) quotient(x, y *ir.Var) *ir.Var {
	if known(y).low > 0 {
		return within(f.Op(ir.Div, x, y), interval{min(known(x).low/known(y).low, 0), max(known(x).high/known(y).low, 0)})
	}
	f.Unlikely(f.OpN(ir.Le, y, 0), func() {
		f.fail(f.Not(y), "ZeroDivide", given())
		f.fail(f.Op(ir.And, f.OpN(ir.Eq, y, -1), f.OpN(ir.Eq, x, whole(x.Type).low)), "Overflow", given())
	}, nil)
	return f.Op(ir.Div, x, y)
}

func (f *function) modulo(x, y *ir.Var) *ir.Var {
	f.fail(f.outside(y, interval{1, whole(y.Type).high}), "ModError", func() []*ir.Var { return []*ir.Var{f.widen(y)} })
	outcome := interval{0, max(known(y).high, 1) - 1}
	if y.Const && y.Bits&(y.Bits-1) == 0 {
		return within(f.OpN(ir.And, x, y.Bits-1), outcome)
	}
	rest := f.Op(ir.Rem, x, y)
	if known(x).low < 0 {
		sign := f.OpN(ir.Shr, rest, int64(8*ir.KindOf(x.Type).Size()-1))
		rest = f.Op(ir.Add, rest, f.Op(ir.And, sign, y))
	}
	return within(rest, outcome)
}

// remainder is Free Pascal's mod.
func (f *function) remainder(x, y *ir.Var) *ir.Var {
	if known(x).low >= 0 && known(y).low > 0 {
		return f.modulo(x, y)
	}
	f.fail(f.Not(y), "ZeroDivide", given())
	if known(y).low <= 0 { // to divide the least integer by -1 would trap
		return f.Op(ir.Rem, x, f.Select(f.OpN(ir.Eq, y, -1), ir.Const(y.Type, 1), y))
	}
	return within(f.Op(ir.Rem, x, y), interval{1 - known(y).high, known(y).high - 1})
}

var bitOperators = [...]ir.Op{
	tree.BitAnd: ir.And, tree.BitOr: ir.Or, tree.BitXor: ir.Xor, tree.ShiftLeft: ir.Shl, tree.ShiftRight: ir.ShrU, tree.ShiftSigned: ir.Shr,
}

func (f *function) bitwise(e *tree.Bitwise) *ir.Var {
	x, y := f.hostValue(e.X), f.hostValue(e.Y)
	outcome := rangeOf(e.Type().(*types.Ordinal))
	switch {
	case e.Op == tree.BitAnd && known(y).low >= 0:
		outcome = outcome.meet(interval{0, known(y).high})
	case e.Op == tree.ShiftRight && known(x).low >= 0:
		outcome = outcome.meet(interval{0, known(x).high})
	}
	return within(f.Copy(f.Op(bitOperators[e.Op], x, y)), outcome)
}
