package opt

import (
	"math"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// foldAddress moves the constant part of an address into the access's offset,
// so that neighbours such as a[i] and a[i+1] have one base. Base plus offset does
// not wrap, so the base must not become negative; with a small offset it cannot,
// as nothing is indexed below static space.
func (n *numberer) foldAddress(in *ir.Instr) {
	if base := in.Args[0]; base.Const {
		in.Args[0], in.Offset = ir.Int(0), in.Offset+uint32(base.Bits)
		return
	}
	if base, c := n.split(in.Args[0], 4); c != 0 && c > -1<<20 {
		offset := int64(in.Offset) + c
		if offset >= 0 && offset <= math.MaxInt32 && (c < 0 || offset <= abi.StaticStart || n.of(base).min >= 0) {
			in.Args[0], in.Offset, in.BaseBelow = base, uint32(offset), 0
		} else if x, c, ok := n.withConstant(in.Args[0], ir.Add); ok && c > 0 && n.of(x).min >= 0 {
			in.Args[0], in.Offset, in.BaseBelow = x, in.Offset+uint32(c), 0
		}
	}
	if known := n.of(in.Args[0]); known.min >= 0 {
		in.BaseBelow = uint32(known.max) + 1
	}
}

// split returns x and c such that v is x + c.
func (n *numberer) split(v *ir.Var, depth int) (x *ir.Var, c int64) {
	if v.Const || depth == 0 || n.origin[v.ID] == nil {
		return v, 0
	}
	in := n.origin[v.ID]
	if in.Op != ir.Add && (in.Op != ir.Shl && in.Op != ir.Mul || !in.Args[1].Const) {
		return v, 0
	}
	x, c = n.split(in.Args[0], depth-1)
	y, d := n.split(in.Args[1], depth-1)
	switch {
	case in.Op == ir.Add && y.Const:
		return x, int64(int32(c + y.Bits))
	case c == 0 && d == 0:
		return v, 0
	case in.Op == ir.Add:
		c += d
	default:
		c, _ = evaluate(in.Op, ir.I32, c, y.Bits)
	}
	return n.build(in.Op, v.Type, x, y), int64(int32(c))
}
