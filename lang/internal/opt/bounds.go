package opt

import (
	"cmp"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// wazero checks the bounds of every access, at the price of a taken branch and
// 60 bytes, unless the same base value has already passed at a higher offset. So
// the accesses from one base form a group, whose first touches the furthest byte
// that any needs, and all constant addresses share the base 0.
//
// wazero takes a local for a new value in each loop, and forgets its checks at a
// table of branches. So a group ends with its era: a stretch of blocks with
// neither between them. A local is new after a join too, unless it is assigned
// there, which a Pin does.

// A group is accesses that one check covers.
type group struct {
	leader  *ir.Instr
	block   *ir.Block
	era     int
	end     uint32 // of the furthest access
	members []*ir.Block
}

type bounder struct {
	tree      *flow.Tree
	staticEnd uint32
	zero      *ir.Var
	eras      []int
	latest    map[*ir.Var]*group
	led       map[*ir.Instr]*group
	groups    []*group
}

func shareBounds(f *ir.Func, staticEnd uint32) {
	s := &bounder{
		tree: flow.Dominators(f), staticEnd: staticEnd, zero: f.NewVar(ir.I32), eras: ir.Make[int](f, len(f.Blocks)),
		latest: map[*ir.Var]*group{}, led: map[*ir.Instr]*group{},
	}
	for _, b := range f.Blocks[1:] {
		era := s.eras[b.Preds[0].ID]
		if slices.ContainsFunc(b.Preds, func(p *ir.Block) bool {
			return p.ID >= b.ID || s.eras[p.ID] != era || p.Last().Op == ir.Switch
		}) {
			era = b.ID
		}
		s.eras[b.ID] = era
	}
	s.hoistZero(f)
	s.visit(f.Blocks[0])
	added := s.pins(f)
	added[0] = append(added[0], ir.Assign(s.zero, ir.Int(0)))
	joins, setAfter := ir.Make[int](f, len(f.Blocks)), ir.Make[int](f, len(f.Vars)) // the latest join, by block and by definition
	for _, b := range f.Blocks {
		if joins[b.ID] = b.ID; len(b.Preds) == 1 {
			joins[b.ID] = joins[b.Preds[0].ID]
		}
		for _, p := range b.Params {
			setAfter[p.ID] = b.ID
		}
		out := append(f.InstrList(len(added[b.ID])+len(b.Instrs)+2), added[b.ID]...)
		for _, in := range b.Instrs {
			for _, v := range in.Dst {
				setAfter[v.ID] = joins[b.ID]
			}
			if g := s.led[in]; g != nil && g.members != nil {
				if setAfter[in.Args[0].ID] != joins[b.ID] {
					out = append(out, &ir.Instr{Op: ir.Pin, Args: in.Args[:1]})
				}
				out = append(out, &ir.Instr{Op: ir.Touch, Args: in.Args[:1], Offset: g.end - 1})
			}
			if in.Op != ir.Touch {
				out = append(out, in)
			}
		}
		b.Instrs = out
	}
}

// hoistZero starts the group of constant addresses where an era's hot blocks that
// use them part, so that a path through several of them has one check.
func (s *bounder) hoistZero(f *ir.Func) {
	isConstant := func(in *ir.Instr) bool { return (in.Op == ir.Load || in.Op == ir.Store) && in.Args[0].Const }
	common, before := ir.Make[*ir.Block](f, len(f.Blocks)), ir.Make[*ir.Block](f, len(f.Blocks)) // by era; by block, an earlier user
	for _, b := range f.Blocks {
		era := s.eras[b.ID]
		for _, p := range b.Preds {
			if earlier := before[p.ID]; era != b.ID && earlier != nil && !p.Cold {
				before[b.ID] = earlier
			}
		}
		if b.Cold || !slices.ContainsFunc(b.Instrs, isConstant) {
			continue
		}
		if earlier := before[b.ID]; earlier != nil && !s.tree.Dominates(earlier, b) {
			at := cmp.Or(common[era], earlier)
			for !s.tree.Dominates(at, b) || !s.tree.Dominates(at, earlier) {
				at = f.Blocks[s.tree.Parent[at.ID]]
			}
			common[era] = at
		}
		before[b.ID] = cmp.Or(before[b.ID], b)
	}
	for era, b := range common {
		if b != nil && s.eras[b.ID] == era {
			b.Instrs = slices.Insert(b.Instrs, len(b.Instrs)-1, &ir.Instr{Op: ir.Touch, Args: []*ir.Var{ir.Int(0)}})
		}
	}
}

func endOf(access *ir.Instr) uint32 { return access.Offset + access.Kind.Size() }

func (s *bounder) visit(b *ir.Block) {
	for _, in := range b.Instrs {
		if in.Op != ir.Load && in.Op != ir.Store && in.Op != ir.Touch {
			continue
		}
		if base := in.Args[0]; base.Const {
			in.Args[0], in.Offset, in.BaseBelow = s.zero, in.Offset+uint32(base.Bits), 1
		}
		base := in.Args[0]
		g := s.latest[base]
		if g != nil && g.era == s.eras[b.ID] && s.tree.Dominates(g.block, b) && s.mayTouch(g.leader, endOf(in)) {
			g.end, g.members = max(g.end, endOf(in)), append(g.members, b)
			continue
		}
		made := &group{leader: in, block: b, era: s.eras[b.ID], end: endOf(in)}
		s.latest[base], s.led[in], s.groups = made, made, append(s.groups, made)
		defer func() { s.latest[base] = g }()
	}
	for _, child := range s.tree.Children[b.ID] {
		s.visit(child)
	}
}

// mayTouch reports whether memory must reach end, given that leader is sound.
func (s *bounder) mayTouch(leader *ir.Instr, end uint32) bool {
	return end <= leader.Offset+abi.Slack || leader.BaseBelow != 0 && uint64(leader.BaseBelow)+uint64(end) <= uint64(s.staticEnd)
}

// pins returns, by block, the Pins for the joins that lie inside a group.
func (s *bounder) pins(f *ir.Func) [][]*ir.Instr {
	pins := ir.Make[[]*ir.Instr](f, len(f.Blocks))
	seen := ir.Make[*group](f, len(f.Blocks))
	for _, g := range s.groups {
		seen[g.block.ID] = g
		for work := g.members; len(work) > 0; work = work[1:] {
			if b := work[0]; seen[b.ID] != g {
				seen[b.ID] = g
				work = append(work, b.Preds...)
				if len(b.Preds) > 1 {
					pins[b.ID] = append(pins[b.ID], &ir.Instr{Op: ir.Pin, Args: g.leader.Args[:1]})
				}
			}
		}
	}
	return pins
}
