package backend

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A construct is a wasm block or loop round the basic blocks from first up to
// end. A branch to a loop goes to first, and a branch to a block goes to end.
type construct struct {
	loop       bool
	first, end int
	depth      int // how many constructs are open round it
}

// A structure is a reducible flow graph as nested wasm constructs.
type structure struct {
	opens  [][]*construct // by basic block, outermost first
	loops  []*construct   // by basic block: the loop that it heads
	blocks []*construct   // by basic block: the block that ends just before it
}

// layOut reorders f's blocks so that each loop's are adjacent, and nests them.
func layOut(f *ir.Func) structure {
	loops := flow.Loops(f)
	n := len(f.Blocks)
	s := structure{opens: ir.Make[[]*construct](f, n), loops: ir.Make[*construct](f, n), blocks: ir.Make[*construct](f, n)}
	order := make([]*ir.Block, 0, n)
	loopsEnding := ir.Make[[]*construct](f, n+1)
	var place func(blocks []*ir.Block, in *flow.Loop)
	place = func(blocks []*ir.Block, in *flow.Loop) {
		for _, b := range blocks {
			if loop := loops[b.ID]; loop == in {
				order = append(order, b)
			} else if loop != nil && loop.Header == b && loop.Parent == in {
				c := &construct{loop: true, first: len(order)}
				place(loop.Blocks, loop)
				c.end, s.loops[c.first] = len(order), c
				loopsEnding[c.end] = append(loopsEnding[c.end], c)
			}
		}
	}
	place(f.Blocks, nil)
	f.Blocks = order
	for i, b := range order {
		b.ID = i
	}
	// A block starts early enough to hold all that it overlaps.
	var closed []*construct
	enclose := func(c *construct) {
		for len(closed) > 0 && closed[len(closed)-1].end > c.first {
			c.first = min(c.first, closed[len(closed)-1].first)
			closed = closed[:len(closed)-1]
		}
		closed = append(closed, c)
		s.opens[c.first] = append(s.opens[c.first], c)
	}
	for i := 1; i <= n; i++ {
		for _, c := range loopsEnding[i] {
			enclose(c)
		}
		if i == n {
			break
		}
		first := i
		for _, p := range order[i].Preds {
			if p.ID < i && (p.ID < i-1 || !fallsThrough(p)) {
				first = min(first, p.ID)
			}
		}
		if first < i {
			s.blocks[i] = &construct{first: first, end: i}
			enclose(s.blocks[i])
		}
	}
	for _, opens := range s.opens {
		slices.Reverse(opens)
	}
	return s
}

// fallsThrough reports whether b can reach the next block without a branch.
func fallsThrough(b *ir.Block) bool { return b.Last().Op != ir.Switch }
