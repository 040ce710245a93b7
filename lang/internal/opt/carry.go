package opt

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// A float that a loop tags at the end of one turn and untags at the start of the next
// makes each turn wait for both. So the bare float is passed too, beside the value:
//
//	loop v:                      loop v x:
//	   x = untag v        =>
//	   jump tag y -> loop           jump (tag y) y -> loop

// carryDepth is how many block parameters a float is followed through.
const carryDepth = 4

type carrier struct {
	f       *ir.Func
	origins map[*ir.Var]*ir.Instr // of the steps of tagging and untagging
	blocks  map[*ir.Var]*ir.Block // of each parameter
	floats  map[*ir.Var]*ir.Var   // the parameter that has been added beside one
}

func carryFloats(f *ir.Func) {
	var untags []*ir.Instr
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			if in.Op == ir.FromBits && !b.Cold {
				untags = append(untags, in)
			}
		}
	}
	if untags == nil {
		return
	}
	c := &carrier{f, map[*ir.Var]*ir.Instr{}, map[*ir.Var]*ir.Block{}, map[*ir.Var]*ir.Var{}}
	for _, b := range f.Blocks {
		for _, p := range b.Params {
			c.blocks[p] = b
		}
		for _, in := range b.Instrs {
			if in.Op == ir.Add || in.Op == ir.Rotl || in.Op == ir.ToBits {
				c.origins[in.Dst[0]] = in
			}
		}
	}
	for _, in := range untags {
		v := c.before(c.before(in.Args[0], ir.Add, -abi.FloatBias), ir.Rotl, 64-abi.FloatTurn)
		if c.blocks[v] != nil && c.mayBeTagged(v, carryDepth) {
			in.Op, in.Args[0] = ir.Move, c.floatBeside(v)
		}
	}
}

// before returns x if v is x op constant, and otherwise nil.
func (c *carrier) before(v *ir.Var, op ir.Op, constant int64) *ir.Var {
	if in := c.origins[v]; in != nil && in.Op == op && in.Args[1].Const && in.Args[1].Bits == constant {
		return in.Args[0]
	}
	return nil
}

// taggedIn returns the float that v was made from, or nil.
func (c *carrier) taggedIn(v *ir.Var) *ir.Var {
	if in := c.origins[c.before(c.before(v, ir.Rotl, abi.FloatTurn), ir.Add, abi.FloatBias)]; in != nil && in.Op == ir.ToBits {
		return in.Args[0]
	}
	return nil
}

// mayBeTagged reports whether v is, on some hot way to it, a float that has just been tagged.
func (c *carrier) mayBeTagged(v *ir.Var, depth int) bool {
	b := c.blocks[v]
	if b == nil || depth == 0 {
		return c.taggedIn(v) != nil
	}
	i := slices.Index(b.Params, v)
	return slices.ContainsFunc(b.Preds, func(from *ir.Block) bool { return !from.Cold && c.mayBeTagged(from.Last().Args[i], depth-1) })
}

// floatBeside returns a parameter that is always the parameter v, untagged.
func (c *carrier) floatBeside(v *ir.Var) *ir.Var {
	if c.floats[v] != nil {
		return c.floats[v]
	}
	b, float := c.blocks[v], c.f.NewVar(ir.F64)
	i, added := slices.Index(b.Params, v), len(b.Params)
	c.floats[v], b.Params = float, append(slices.Clip(b.Params), float)
	for _, from := range b.Preds {
		from.Last().Args = append(slices.Clip(from.Last().Args), nil)
	}
	for _, from := range b.Preds {
		x := c.floatOf(from.Last().Args[i], from)
		from.Last().Args[added] = x
	}
	return float
}

// floatOf returns v untagged, at the end of a block.
func (c *carrier) floatOf(v *ir.Var, b *ir.Block) *ir.Var {
	if x := c.taggedIn(v); x != nil {
		return x
	}
	if c.blocks[v] != nil && c.mayBeTagged(v, carryDepth) {
		return c.floatBeside(v)
	}
	turned, bits, x := c.f.NewVar(ir.I64), c.f.NewVar(ir.I64), c.f.NewVar(ir.F64)
	b.Instrs = slices.Insert(slices.Clip(b.Instrs), len(b.Instrs)-1,
		c.f.NewInstr(ir.Rotl, turned, v, ir.Long(64-abi.FloatTurn)),
		c.f.NewInstr(ir.Add, bits, turned, ir.Long(-abi.FloatBias)),
		c.f.NewInstr(ir.FromBits, x, bits))
	return x
}
