package opt

import (
	"math"
	"math/bits"

	"github.com/telos/telos/lang/internal/ir"
)

// simplify returns a cheaper way to in's value, or nil. It may reorder operands.
func (n *numberer) simplify(in *ir.Instr) *ir.Var {
	switch x := in.Args[0]; {
	case in.Op == ir.Move:
		return x
	case in.Op == ir.Select:
		if c := n.of(x); c.constant() {
			return in.Args[2-truth(c.min != 0)]
		}
		return nil
	case len(in.Args) == 1:
		return n.simplifyConversion(in.Op, x)
	case x.Type == ir.F64:
		return nil
	case x.Const:
		if op, ok := in.Op.Mirror(); ok {
			in.Op, in.Args[0], in.Args[1] = op, in.Args[1], x
		}
	}
	x, y := in.Args[0], in.Args[1]
	switch {
	case in.Op.Compares():
		return n.simplifyComparison(in.Op, x, y)
	case y.Const:
		return n.simplifyWithConstant(in.Op, in.Dst[0].Type, x, y.Bits)
	case x == y && (in.Op == ir.And || in.Op == ir.Or):
		return x
	}
	return nil
}

func (n *numberer) simplifyConversion(op ir.Op, x *ir.Var) *ir.Var {
	var inverse *ir.Instr
	switch op {
	case ir.Wrap:
		if inverse = n.def(x, ir.Extend); inverse == nil {
			inverse = n.def(x, ir.ExtendU)
		}
	case ir.Extend, ir.ExtendU:
		least, most := int64(math.MinInt32), int64(math.MaxInt32)
		if op == ir.ExtendU {
			least, most = 0, math.MaxUint32
		}
		if wrap := n.def(x, ir.Wrap); wrap != nil && n.of(wrap.Args[0]).within(least, most) {
			inverse = wrap
		}
	case ir.ToBits:
		inverse = n.def(x, ir.FromBits)
	case ir.FromBits:
		inverse = n.def(x, ir.ToBits)
	}
	if inverse == nil {
		return nil
	}
	return n.resolve(inverse.Args[0])
}

func (n *numberer) simplifyComparison(op ir.Op, x, y *ir.Var) *ir.Var {
	if x == y {
		holds, _ := evaluate(op, x.Type, 0, 0)
		return ir.Int(holds)
	}
	if !y.Const || x.Const || op != ir.Eq && op != ir.Ne {
		return nil
	}
	in := n.origin[x.ID]
	switch {
	case in == nil:
	case in.Op == ir.Select && in.Args[1].Const && in.Args[2].Const:
		// (c ? T : NIL) != NIL is c.
		if yes, no := in.Args[1].Bits == y.Bits, in.Args[2].Bits == y.Bits; yes != no {
			if yes {
				op = op.Opposite()
			}
			return n.build(op, ir.I32, in.Args[0], ir.Int(0))
		}
	case in.Op.Compares() && y.Bits == 0 && op == ir.Ne:
		return x
	case in.Op.Compares() && y.Bits == 0 && in.Args[0].Type != ir.F64:
		return n.build(in.Op.Opposite(), ir.I32, in.Args[0], in.Args[1])
	}
	return nil
}

// withConstant returns x and c, if v is x op c.
func (n *numberer) withConstant(v *ir.Var, op ir.Op) (x *ir.Var, c int64, ok bool) {
	if in := n.def(v, op); in != nil && in.Args[1].Const {
		return in.Args[0], in.Args[1].Bits, true
	}
	return nil, 0, false
}

func (n *numberer) simplifyWithConstant(op ir.Op, t ir.Type, x *ir.Var, c int64) *ir.Var {
	apply := func(op ir.Op, x *ir.Var, c int64) *ir.Var { return n.build(op, t, x, ir.Const(t, c)) }
	if c == 0 && (op == ir.Add || op == ir.Or || op == ir.Xor || op >= ir.Shl && op <= ir.Rotl) {
		return x
	}
	inner, d, nested := n.withConstant(x, op)
	switch op {
	case ir.Sub:
		return apply(ir.Add, x, -c)
	case ir.Add, ir.Rotl:
		if nested {
			if op == ir.Rotl {
				return apply(op, inner, (c+d)&int64(width(t)-1))
			}
			return apply(op, inner, c+d)
		}
	case ir.Mul:
		if c > 0 && c&(c-1) == 0 {
			return apply(ir.Shl, x, int64(bits.TrailingZeros64(uint64(c))))
		}
	case ir.And:
		if c == -1 || c&(c+1) == 0 && n.of(x).within(0, c) {
			return x
		}
	case ir.Shl, ir.Shr, ir.ShrU:
		if c > 0 && c < int64(width(t)) {
			return n.simplifyShift(op, t, x, c)
		}
	case ir.Div, ir.DivU, ir.Rem, ir.RemU:
		if c > 0 {
			return n.divide(op, t, x, c)
		}
	}
	return nil
}

// simplifyShift undoes tagging: (x<<k | tag) >> k is x, and so is x>>k << k.
func (n *numberer) simplifyShift(op ir.Op, t ir.Type, x *ir.Var, k int64) *ir.Var {
	if op == ir.Shl {
		if inner, d, ok := n.withConstant(x, ir.Shr); ok && d == k && int64(n.of(inner).zeros()) >= k {
			return inner
		}
		return nil
	}
	if inner, tag, ok := n.withConstant(x, ir.Or); ok && tag>>k == 0 {
		return n.build(op, t, inner, ir.Const(t, k))
	}
	least, most := anything(t).min>>k, anything(t).max>>k
	if op == ir.ShrU {
		least, most = 0, most<<1|1
	}
	if inner, d, ok := n.withConstant(x, ir.Shl); ok && d == k && n.of(inner).within(least, most) {
		return inner
	}
	return nil
}

// divide turns division by a positive constant into shifts or a multiplication.
func (n *numberer) divide(op ir.Op, t ir.Type, x *ir.Var, c int64) *ir.Var {
	apply := func(op ir.Op, t ir.Type, x *ir.Var, c int64) *ir.Var { return n.build(op, t, x, ir.Const(t, c)) }
	known := n.of(x)
	signed := known.min < 0 && (op == ir.Div || op == ir.Rem)
	remainder := op == ir.Rem || op == ir.RemU
	k, w := int64(bits.Len64(uint64(c-1))), int64(width(t))
	var quotient *ir.Var
	switch power := c&(c-1) == 0; {
	case power && !signed && remainder:
		return apply(ir.And, t, x, c-1)
	case power && (!signed || c == 1):
		quotient = apply(ir.ShrU, t, x, k)
	case power:
		bias := apply(ir.ShrU, t, apply(ir.Shr, t, x, w-1), w-k)
		quotient = apply(ir.Shr, t, n.build(ir.Add, t, x, bias), k)
	case known.within(math.MinInt32, math.MaxInt32) && c <= math.MaxInt32 && (signed || known.min >= 0):
		// floor(x * (2^(31+k)/c + 1) / 2^(31+k)) is x/c, less one if x is negative.
		wide := x
		if w == 32 {
			wide = n.build(ir.Extend, ir.I64, x)
		}
		quotient = apply(ir.Shr, ir.I64, apply(ir.Mul, ir.I64, wide, 1<<(31+k)/c+1), 31+k)
		if signed {
			quotient = n.build(ir.Sub, ir.I64, quotient, apply(ir.Shr, ir.I64, wide, 63))
		}
		if w == 32 {
			quotient = n.build(ir.Wrap, t, quotient)
		}
	default:
		return nil
	}
	if remainder {
		return n.build(ir.Sub, t, x, apply(ir.Mul, t, quotient, c))
	}
	return quotient
}
