package opt

import (
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// splitHotBranches lets no hot branch go straight to a join. wazero would split
// the edge itself, but then fails to fuse the branch with its comparison.
func splitHotBranches(f *ir.Func) {
	for _, b := range f.Blocks {
		if b.Cold || b.Last().Op != ir.Branch {
			continue
		}
		for i, s := range b.Succs {
			if len(s.Preds) > 1 {
				b.Succs[i] = f.NewJump(s, s.Cold)
			}
		}
	}
	flow.Order(f)
}

// repeatTagTests gives each test of a tag its own copy of the masking. Sharing
// it would hold a register, and keep the engine from making one instruction of it.
func repeatTagTests(f *ir.Func) {
	masks := ir.Make[*ir.Instr](f, len(f.Vars))
	isMask := func(v *ir.Var) bool { return !v.Const && masks[v.ID] != nil }
	var out []*ir.Instr
	var repeat func(in *ir.Instr)
	repeat = func(in *ir.Instr) {
		for i, v := range in.Args {
			if isMask(v) {
				c := f.CloneInstr(masks[v.ID])
				repeat(c)
				c.Dst[0] = f.NewVar(v.Type)
				in.Args[i], out, masks = c.Dst[0], append(out, c), append(masks, nil)
			}
		}
	}
	for _, b := range f.Blocks {
		out = f.InstrList(len(b.Instrs))
		for _, in := range b.Instrs {
			switch {
			case in.Op == ir.Wrap && in.Args[0].Type == ir.Value,
				in.Op == ir.And && isMask(in.Args[0]) && in.Args[1].Const && masks[in.Args[0].ID].Op != ir.And,
				in.Op == ir.Or && isMask(in.Args[0]) && isMask(in.Args[1]) && masks[in.Args[0].ID].Op == ir.Wrap && masks[in.Args[1].ID].Op == ir.Wrap:
				masks[in.Dst[0].ID] = in
			case in.Op.Compares():
				repeat(in)
			}
			out = append(out, in)
		}
		b.Instrs = out
	}
}
