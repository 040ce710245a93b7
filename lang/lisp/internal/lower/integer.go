package lower

import (
	"math"

	"github.com/telos/telos/lang/internal/ir"
)

// Arithmetic on small integers, which stay tagged: n is n<<1. Each operation
// jumps to slow if its result would not be small.

type integerOp func(f *function, x, y *ir.Var, slow *ir.Block) *ir.Var

func (f *function) areInts(values ...*ir.Var) *ir.Var {
	bits := ir.Int(0)
	for _, v := range values {
		if !v.Const || v.Bits&1 != 0 {
			bits = f.Op(ir.Or, bits, f.Unary(ir.Wrap, v))
		}
	}
	return f.Not(f.OpN(ir.And, bits, 1))
}

func (f *function) add(x, y *ir.Var, slow *ir.Block) *ir.Var {
	if x.Const {
		x, y = y, x
	}
	sum := f.Op(ir.Add, x, y)
	switch {
	case !y.Const:
		f.guard(f.OpN(ir.Ge, f.Op(ir.And, f.Op(ir.Xor, sum, x), f.Op(ir.Xor, sum, y)), 0), slow)
	case y.Bits > 0:
		f.guard(f.Op(ir.Gt, sum, x), slow)
	case y.Bits < 0:
		f.guard(f.Op(ir.Lt, sum, x), slow)
	}
	return sum
}

func (f *function) subtract(x, y *ir.Var, slow *ir.Block) *ir.Var {
	if y.Const && y.Bits != math.MinInt64 {
		return f.add(x, ir.Long(-y.Bits), slow)
	}
	difference := f.Op(ir.Sub, x, y)
	f.guard(f.OpN(ir.Ge, f.Op(ir.And, f.Op(ir.Xor, x, y), f.Op(ir.Xor, x, difference)), 0), slow)
	return difference
}

// within reports whether -limit <= x < limit.
func (f *function) within(x *ir.Var, limit int64) *ir.Var {
	return f.OpN(ir.LtU, f.OpN(ir.Add, x, limit), 2*limit)
}

func (f *function) multiply(x, y *ir.Var, slow *ir.Block) *ir.Var {
	if x.Const {
		x, y = y, x
	}
	factor := f.OpN(ir.Shr, y, 1)
	if y.Const {
		f.guard(f.within(x, math.MaxInt64/max(y.Bits>>1, -(y.Bits>>1), 2)), slow)
		return f.OpN(ir.Mul, x, y.Bits>>1)
	}
	// If both are not below 2^30 in size, the product is estimated.
	const bias = 1 << 31
	large, fits := f.ColdBlock(), f.NewBlock()
	f.Branch(f.Not(f.OpN(ir.ShrU, f.Op(ir.Or, f.OpN(ir.Add, x, bias), f.OpN(ir.Add, y, bias)), 32)), fits, large)
	f.Enter(large)
	estimate := f.Unary(ir.Abs, f.Op(ir.Mul, f.Unary(ir.ToFloat, x), f.Unary(ir.ToFloat, factor)))
	f.Branch(f.Op(ir.Lt, estimate, ir.Float(0.999*(1<<63))), fits, slow)
	f.Enter(fits)
	return f.Op(ir.Mul, x, factor)
}

func (f *function) quotient(x, y *ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.OpN(ir.Gt, y, 0), slow)
	return f.OpN(ir.Shl, f.divide(ir.Div, x, y), 1)
}

// divide gives a small x a path of its own, on which division by a constant is a multiplication.
func (f *function) divide(op ir.Op, x, y *ir.Var) *ir.Var {
	if !y.Const || y.Bits&(y.Bits-1) == 0 || y.Bits > math.MaxInt32 {
		return f.Op(op, x, y)
	}
	result := f.Var(ir.I64)
	divide := func() { f.Set(result, f.Op(op, x, y)) }
	f.If(f.OpN(ir.LeU, x, math.MaxInt32), divide, divide)
	return result
}

func (f *function) remainder(x, y *ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.OpN(ir.Gt, y, 0), slow)
	return f.divide(ir.Rem, x, y)
}

func (f *function) modulus(x, y *ir.Var, slow *ir.Block) *ir.Var {
	if y.Const && y.Bits > 0 && y.Bits&(y.Bits-1) == 0 {
		return f.OpN(ir.And, x, y.Bits-1)
	}
	r := f.remainder(x, y, slow)
	return f.Op(ir.Add, r, f.Op(ir.And, f.OpN(ir.Shr, r, 63), y))
}

func bitwise(op ir.Op) fastValue {
	return func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var {
		f.guard(f.areInts(x...), slow)
		return f.Op(op, x[0], x[1])
	}
}

func extreme(keepsFirst ir.Op) fastValue {
	return func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var {
		f.guard(f.areInts(x...), slow)
		return f.Select(f.Op(keepsFirst, x[0], x[1]), x[0], x[1])
	}
}

func (f *function) absolute(x []*ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.areInts(x[0]), slow)
	sign := f.OpN(ir.Shr, x[0], 63)
	size := f.Op(ir.Sub, f.Op(ir.Xor, x[0], sign), sign)
	f.guard(f.OpN(ir.Ge, size, 0), slow)
	return size
}

func (f *function) shiftCount(x []*ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.areInts(x...), slow)
	f.guard(f.OpN(ir.LtU, x[1], 63<<1), slow)
	return f.OpN(ir.Shr, x[1], 1)
}

func (f *function) shiftLeft(x []*ir.Var, slow *ir.Block) *ir.Var {
	if x[1].Const && x[1].Bits < 0 && isInt(x[1]) {
		return f.shiftRight([]*ir.Var{x[0], ir.Const(ir.Value, -x[1].Bits)}, slow)
	}
	count := f.shiftCount(x, slow)
	shifted := f.Op(ir.Shl, x[0], count)
	f.guard(f.Op(ir.Eq, f.Op(ir.Shr, shifted, count), x[0]), slow)
	return shifted
}

func (f *function) shiftRight(x []*ir.Var, slow *ir.Block) *ir.Var {
	return f.OpN(ir.And, f.Op(ir.Shr, x[0], f.shiftCount(x, slow)), -2)
}

func (f *function) shiftRightUnsigned(x []*ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.OpN(ir.Ge, x[0], 0), slow)
	return f.shiftRight(x, slow)
}
