package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// splitFirstTurns gives each small innermost loop a copy for its first turn, and for
// any turn after a slow path. What that loads and checks then holds for the
// turns that follow, so numbering moves it out of the loop.
func splitFirstTurns(f *ir.Func, limit int) {
	if limit == 0 || !flow.HasBackEdge(f) {
		return
	}
	loops, outer := flow.Loops(f), map[*flow.Loop]bool{}
	for _, loop := range loops {
		if loop != nil {
			outer[loop.Parent] = true
		}
	}
	budget := 4 * limit
	for id, loop := range loops {
		if loop == nil || loop.Header.ID != id || outer[loop] {
			continue
		}
		if fast, size := fastTurn(loop); fast != nil && size <= min(limit, budget) {
			budget -= size
			splitFirstTurn(f, loop.Header, fast)
		}
	}
	flow.Tidy(f)
}

// fastTurn returns the blocks of a loop's turns that stay hot. It returns none if
// they call anything, or if cold code rejoins them.
func fastTurn(loop *flow.Loop) (fast []*ir.Block, size int) {
	reached, returns := map[*ir.Block]bool{}, map[*ir.Block]bool{loop.Header: true}
	for _, b := range loop.Blocks {
		reached[b] = !b.Cold && (b == loop.Header || slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return reached[p] }))
	}
	for _, b := range slices.Backward(loop.Blocks) {
		if !reached[b] || !slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return returns[s] }) {
			continue
		}
		rejoined := b != loop.Header && slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return !reached[p] })
		if rejoined || slices.ContainsFunc(b.Instrs, forgetsMemory) {
			return nil, 0
		}
		returns[b], fast, size = true, append(fast, b), size+len(b.Instrs)
	}
	return fast, size
}

// splitFirstTurn leaves the blocks as the first turn, and makes the copy the inner loop.
func splitFirstTurn(f *ir.Func, header *ir.Block, fast []*ir.Block) {
	later := f.CloneBlocks(fast)[header]
	for _, b := range fast {
		for i, s := range b.Succs {
			if s == header {
				b.Succs[i] = later
			}
		}
	}
}
