// Package flow answers questions about a function's control flow: order,
// dominators, loops and liveness.
package flow

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
)

// Order drops unreachable blocks, puts the rest in reverse postorder with cold
// ones late, and sets their IDs and predecessors. All else here relies on it.
func Order(f *ir.Func) {
	for i, b := range f.Blocks {
		b.ID = i
		b.Preds = b.Preds[:0]
	}
	type visit struct {
		block *ir.Block
		step  int // cold successors take the first round, the others the second
	}
	seen := ir.Make[bool](f, len(f.Blocks))
	path := append(make([]visit, 0, 32), visit{block: f.Blocks[0]})
	order := f.Blocks[:0]
	seen[0] = true
	for len(path) > 0 {
		v := &path[len(path)-1]
		n := len(v.block.Succs)
		if v.step == 2*n {
			order = append(order, v.block)
			path = path[:len(path)-1]
			continue
		}
		s := v.block.Succs[n-1-v.step%n]
		v.step++
		if !seen[s.ID] && (s.Cold || v.step > n) {
			seen[s.ID] = true
			path = append(path, visit{block: s})
		}
	}
	slices.Reverse(order)
	f.Blocks = order
	for i, b := range order {
		b.ID = i
		for _, s := range b.Succs {
			s.Preds = append(s.Preds, b)
		}
	}
}

// Tidy skips blocks that only jump, joins blocks that always follow one
// another, and orders the result. A block that ends in a trap or unwinds is cold.
func Tidy(f *ir.Func) {
	for _, b := range f.Blocks {
		if len(b.Instrs) == 0 || !b.Last().Op.Terminates() {
			b.Instrs = append(b.Instrs, &ir.Instr{Op: ir.Trap})
		}
	}
	for _, b := range f.Blocks {
		for i, s := range b.Succs {
			b.Succs[i] = destination(s)
		}
		if op := b.Last().Op; (op == ir.Branch || op == ir.Switch) && !slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return s != b.Succs[0] }) {
			b.Last().Op, b.Last().Args, b.Succs = ir.Jump, nil, b.Succs[:1]
		}
	}
	Order(f)
	for _, b := range f.Blocks {
		for len(b.Succs) == 1 && len(b.Succs[0].Preds) == 1 && b.Succs[0] != b {
			s, jump := b.Succs[0], b.Last()
			b.Instrs = b.Instrs[:len(b.Instrs)-1]
			for i, p := range s.Params {
				b.Instrs = append(b.Instrs, ir.Assign(p, jump.Args[i]))
			}
			b.Instrs = append(b.Instrs, s.Instrs...)
			b.Succs, s.Succs, b.Cold = s.Succs, nil, b.Cold || s.Cold && b.ID > 0
		}
	}
	for _, b := range slices.Backward(f.Blocks) {
		doomed := len(b.Succs) > 0 && !slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return !s.Cold })
		b.Cold = b.Cold || doomed || b.Last().Op == ir.Trap || b.Last().Op == ir.Unwind
	}
	Order(f)
}

// destination follows blocks that only jump; the bound ends an empty loop.
func destination(b *ir.Block) *ir.Block {
	for range 64 {
		if in := b.Instrs[0]; in.Op != ir.Jump || len(in.Args) > 0 || len(b.Params) > 0 {
			break
		}
		b = b.Succs[0]
	}
	return b
}
