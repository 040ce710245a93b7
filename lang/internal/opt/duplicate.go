package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// duplicateTests copies a short test into the blocks that jump to it, so that a
// truth value need not be made only to be tested:
//
//	v = 1; goto t ... t: if v …   becomes   v = 1; if v …
func duplicateTests(f *ir.Func) {
	changed := false
	for _, b := range slices.Backward(f.Blocks) {
		if b.Last().Op != ir.Jump {
			continue
		}
		test := b.Succs[0]
		if test.ID <= b.ID || !isShortTest(test) || !decides(b, test) {
			continue
		}
		b.Instrs = b.Instrs[:len(b.Instrs)-1]
		for _, in := range test.Instrs {
			b.Instrs = append(b.Instrs, f.CloneInstr(in))
		}
		b.Succs, changed = slices.Clone(test.Succs), true
	}
	if changed {
		flow.Tidy(f)
	}
}

func isShortTest(b *ir.Block) bool {
	work := 0
	for _, in := range b.Instrs[:len(b.Instrs)-1] {
		if !in.Op.Pure() {
			return false
		}
		if in.Op != ir.Move {
			work++
		}
	}
	return work <= 3 && len(b.Instrs) <= 10 && b.Last().Op == ir.Branch
}

// decides reports whether b sets what test branches on to a constant or a comparison.
func decides(b, test *ir.Block) bool {
	wanted := slices.Clone(test.Last().Args)
	for _, block := range []*ir.Block{test, b} {
		for _, in := range slices.Backward(block.Instrs) {
			if len(in.Dst) != 1 || !slices.Contains(wanted, in.Dst[0]) {
				continue
			}
			if block == b && (in.Op.Compares() || in.Op == ir.Move && in.Args[0].Const) {
				return true
			}
			wanted = slices.DeleteFunc(wanted, func(v *ir.Var) bool { return v == in.Dst[0] })
			if block == test || in.Op == ir.Move {
				wanted = append(wanted, in.Args...)
			}
		}
	}
	return false
}
