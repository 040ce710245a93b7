package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// trimParams removes moves, and block parameters that only ever have one value.
func trimParams(f *ir.Func) {
	same := ir.Make[*ir.Var](f, len(f.Vars))
	resolve := func(v *ir.Var) *ir.Var {
		for !v.Const && same[v.ID] != nil {
			v = same[v.ID]
		}
		return v
	}
	for _, b := range f.Blocks {
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool {
			if in.Op == ir.Move {
				same[in.Dst[0].ID] = in.Args[0]
			}
			return in.Op == ir.Move
		})
	}
	for changed := true; changed; {
		changed = false
		for _, b := range f.Blocks {
			for i, p := range b.Params {
				if same[p.ID] == nil {
					same[p.ID] = onlyValue(b, i, resolve)
					changed = changed || same[p.ID] != nil
				}
			}
		}
	}
	for _, b := range f.Blocks {
		dropParams(b, func(p *ir.Var) bool { return same[p.ID] != nil })
		for _, in := range b.Instrs {
			for i, v := range in.Args {
				in.Args[i] = resolve(v)
			}
		}
	}
}

func onlyValue(b *ir.Block, param int, resolve func(*ir.Var) *ir.Var) (only *ir.Var) {
	for _, pred := range b.Preds {
		switch v := resolve(pred.Last().Args[param]); {
		case v == b.Params[param]:
		case only == nil:
			only = v
		case !ir.Same(only, v):
			return nil
		}
	}
	return only
}

func dropParams(b *ir.Block, drop func(*ir.Var) bool) {
	if !slices.ContainsFunc(b.Params, drop) {
		return
	}
	for _, pred := range b.Preds {
		jump := pred.Last()
		kept := jump.Args[:0]
		for i, v := range jump.Args {
			if !drop(b.Params[i]) {
				kept = append(kept, v)
			}
		}
		jump.Args = kept
	}
	b.Params = slices.DeleteFunc(b.Params, drop)
}

// removeDead removes what no effect depends on.
func removeDead(f *ir.Func) {
	type origin struct {
		instr *ir.Instr
		block *ir.Block
		param int
	}
	origins := ir.Make[origin](f, len(f.Vars))
	used := ir.Make[bool](f, len(f.Vars))
	var work []*ir.Var
	use := func(vars ...*ir.Var) {
		for _, v := range vars {
			if !v.Const && !used[v.ID] {
				used[v.ID] = true
				work = append(work, v)
			}
		}
	}
	for _, b := range f.Blocks {
		for i, p := range b.Params {
			origins[p.ID] = origin{block: b, param: i}
		}
		for _, in := range b.Instrs {
			switch {
			case in.Op == ir.Assume || in.Op == ir.Jump:
			case in.Op.HasEffect():
				use(in.Args...)
			default:
				origins[in.Dst[0].ID].instr = in
			}
		}
	}
	for len(work) > 0 {
		o := origins[work[len(work)-1].ID]
		work = work[:len(work)-1]
		if o.instr != nil {
			use(o.instr.Args...)
		} else if o.block != nil {
			for _, pred := range o.block.Preds {
				use(pred.Last().Args[o.param])
			}
		}
	}
	for _, b := range f.Blocks {
		dropParams(b, func(p *ir.Var) bool { return !used[p.ID] })
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool {
			return in.Op == ir.Assume || !in.Op.HasEffect() && !used[in.Dst[0].ID]
		})
	}
	flow.Tidy(f)
	trimParams(f)
}
