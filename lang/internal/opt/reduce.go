package opt

import (
	"maps"
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A Dispatch is a resume entry: a Switch on Label that goes to blocks which
// reload a frame and jump to its continuation point. Label is not 0 there.
type Dispatch struct {
	Label *ir.Var
	// Natural ranks blocks by where the source reaches them first.
	Natural map[*ir.Block]int
}

// reduce gives every loop one entry, as wasm needs. Other entries come from
// resuming and from goto. In a small loop they get a copy of the rest
// of the turn; otherwise they go through the header, which tests a label.
func reduce(f *ir.Func, dispatch *Dispatch, effort Effort) {
	if !flow.HasBackEdge(f) {
		return
	}
	r := &reducer{f: f, labels: map[*ir.Block]int64{}, switches: map[*ir.Block]bool{}, reloads: map[*ir.Block]bool{}}
	if dispatch == nil {
		dispatch = &Dispatch{Label: f.NewVar(ir.I32), Natural: map[*ir.Block]int{}}
	}
	r.Dispatch, r.limit, r.budget = dispatch, effort.PeelOne, effort.PeelAll
	for _, b := range f.Blocks {
		if last := b.Last(); last.Op == ir.Switch && last.Args[0] == r.Label {
			r.switches[b] = true
			r.lastLabel = int64(len(b.Succs))
			for label, s := range b.Succs[:len(b.Succs)-1] {
				if label > 0 && len(s.Preds) == 1 {
					r.labels[s], r.reloads[s] = int64(label), true
				}
			}
		}
	}
	r.region(slices.Clone(f.Blocks), 0)
	flow.Tidy(f)
}

type reducer struct {
	*Dispatch
	f             *ir.Func
	labels        map[*ir.Block]int64
	lastLabel     int64
	limit, budget int
	switches      map[*ir.Block]bool // on leaving one, Label is its target's label, if that has one
	reloads       map[*ir.Block]bool
}

// Past this depth of loops, one dispatch serves all the loops inside, so that
// the work stays in step with the code however tangled that is.
const flatDepth = 8

// A loop with more levels than this inside it turns too seldom to be worth a copy of them all.
const peelHeight = 4

// height estimates the levels of a loop, whose blocks are in order, by how many backward edges overlap.
func (r *reducer) height(loop []*ir.Block, inside map[*ir.Block]bool) (most int) {
	var open []int // for each header, the rank of the last block that goes back to it
	for _, b := range loop {
		rank, last := r.rank(b), -1
		for _, p := range b.Preds {
			if inside[p] && r.rank(p) >= rank {
				last = max(last, r.rank(p))
			}
		}
		if last >= 0 {
			open = append(slices.DeleteFunc(open, func(end int) bool { return end < rank }), last)
			if most = max(most, len(open)); most > peelHeight {
				break
			}
		}
	}
	return most
}

func (r *reducer) region(blocks []*ir.Block, depth int) {
	for _, loop := range flow.Cycles(blocks, flow.Successors) {
		inside := make(map[*ir.Block]bool, len(loop))
		for _, b := range loop {
			inside[b] = true
		}
		slices.SortFunc(loop, func(a, b *ir.Block) int { return r.rank(a) - r.rank(b) })
		header := loop[0]
		entries := entriesOf(loop, inside)
		switch {
		case len(entries) == 1 && entries[0] == header, depth < flatDepth && r.height(loop, inside) <= peelHeight && r.peel(header, entries, inside, depth):
		case len(entries) == 1:
			header = entries[0]
		default:
			loop = r.funnel(loop, inside, depth >= flatDepth)
		}
		r.region(slices.DeleteFunc(loop, func(b *ir.Block) bool { return b == header }), depth+1)
	}
}

func (r *reducer) rank(b *ir.Block) int {
	if rank, ok := r.Natural[b]; ok {
		return rank
	}
	return 1<<30 + b.ID
}

func entriesOf(loop []*ir.Block, inside map[*ir.Block]bool) (entries []*ir.Block) {
	for _, b := range loop {
		if slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return !inside[p] }) {
			entries = append(entries, b)
		}
	}
	return entries
}

// peel gives the side entries their own copy of the way to the header.
func (r *reducer) peel(header *ir.Block, entries []*ir.Block, inside map[*ir.Block]bool, depth int) bool {
	var way []*ir.Block
	seen := map[*ir.Block]bool{header: true}
	size := 0
	for work := slices.Clone(entries); len(work) > 0 && size <= r.limit; work = work[1:] {
		if b := work[0]; inside[b] && !seen[b] {
			seen[b] = true
			way = append(way, b)
			size += len(b.Instrs)
			work = append(work, b.Succs...)
		}
	}
	if size > min(r.limit, r.budget) {
		return false
	}
	r.budget -= size
	copies := r.f.CloneBlocks(way)
	for i, b := range way {
		c := copies[b]
		way[i], r.Natural[c] = c, r.rank(b)
		for _, s := range c.Succs {
			s.Preds = append(s.Preds, c)
		}
		redirect(b, c, func(p *ir.Block) bool { return !inside[p] })
	}
	r.region(way, depth+1)
	return true
}

// funnel sends every entry through a new header, and returns the new loop. If flat,
// every backward edge inside goes through it too.
func (r *reducer) funnel(loop []*ir.Block, inside map[*ir.Block]bool, flat bool) []*ir.Block {
	header := loop[0]
	place := make(map[*ir.Block]int, len(loop))
	for i, b := range loop {
		place[b] = i
	}
	// A reload stays behind the dispatch, or its variables would be live all round the loop.
	for _, b := range loop[1:] {
		for _, p := range b.Preds {
			if r.reloads[p] && !inside[p] && len(p.Succs) == 1 {
				inside[p] = true
				loop = append(loop, p)
			}
		}
	}
	gate, table := r.f.NewBlock(), r.f.NewBlock()
	through := func(b *ir.Block, label int64, cold bool, from func(*ir.Block) bool) {
		setter := r.f.NewJump(gate, cold, ir.Assign(r.Label, ir.Int(label)))
		if redirect(b, setter, from); len(setter.Preds) > 0 {
			gate.Preds = append(gate.Preds, setter)
		}
	}
	targets := map[int64]*ir.Block{}
	for _, b := range loop[1:] {
		outer := func(p *ir.Block) bool { return !inside[p] }
		backward := func(p *ir.Block) bool { return flat && place[p] >= place[b] && place[p] > 0 && place[b] > 0 }
		if !slices.ContainsFunc(b.Preds, outer) && !slices.ContainsFunc(b.Preds, backward) {
			continue
		}
		if r.labels[b] == 0 {
			r.lastLabel++
			r.labels[b] = r.lastLabel
		} else {
			redirect(b, gate, func(p *ir.Block) bool { return r.switches[p] && !inside[p] })
		}
		label := r.labels[b]
		through(b, label, true, outer)
		through(b, label, b.Cold, backward)
		targets[label] = b
	}
	through(header, 0, header.Cold, func(p *ir.Block) bool { return !inside[p] })
	through(header, 0, header.Cold, func(p *ir.Block) bool { return inside[p] })

	gate.Instrs = []*ir.Instr{{Op: ir.Branch, Args: []*ir.Var{r.Label}}}
	gate.Succs, header.Preds, table.Preds = []*ir.Block{table, header}, []*ir.Block{gate}, []*ir.Block{gate}
	return append(loop, r.dispatch(table, slices.Sorted(maps.Keys(targets)), targets)...)
}

// dispatch makes b go to the target that Label names, and returns the blocks that this takes.
// The labels rise. Where they have wide gaps it searches, so that its tables stay in step with the targets.
func (r *reducer) dispatch(b *ir.Block, labels []int64, targets map[int64]*ir.Block) []*ir.Block {
	b.Cold, r.switches[b] = true, true
	least, most, index := labels[0], labels[len(labels)-1], r.f.NewVar(ir.I32)
	if most-least >= 4*int64(len(labels)) {
		half := len(labels) / 2
		below, above := r.f.NewBlock(), r.f.NewBlock()
		b.Instrs = []*ir.Instr{
			{Op: ir.Lt, Dst: []*ir.Var{index}, Args: []*ir.Var{r.Label, ir.Int(labels[half])}},
			{Op: ir.Branch, Args: []*ir.Var{index}},
		}
		b.Succs, below.Preds, above.Preds = []*ir.Block{below, above}, []*ir.Block{b}, []*ir.Block{b}
		return slices.Concat([]*ir.Block{b}, r.dispatch(below, labels[:half], targets), r.dispatch(above, labels[half:], targets))
	}
	b.Instrs = []*ir.Instr{
		{Op: ir.Sub, Dst: []*ir.Var{index}, Args: []*ir.Var{r.Label, ir.Int(least)}},
		{Op: ir.Switch, Args: []*ir.Var{index}},
	}
	b.Succs = slices.Repeat([]*ir.Block{targets[most]}, int(most-least)+1)
	for _, label := range labels {
		b.Succs[label-least] = targets[label]
		targets[label].Preds = append(targets[label].Preds, b)
	}
	return []*ir.Block{b}
}

// redirect moves to another block the edges into b from the chosen predecessors.
func redirect(b, to *ir.Block, chosen func(*ir.Block) bool) {
	b.Preds = slices.DeleteFunc(b.Preds, func(p *ir.Block) bool {
		if !chosen(p) {
			return false
		}
		for i, s := range p.Succs {
			if s == b {
				p.Succs[i] = to
			}
		}
		to.Preds = append(to.Preds, p)
		return true
	})
}
