package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// splitEdges sees that a join is reached only by jumps, which can carry
// arguments, and that what a branch shows holds throughout its target.
func splitEdges(f *ir.Func) {
	for _, b := range f.Blocks {
		if len(b.Succs) < 2 {
			continue
		}
		var made map[*ir.Block]*ir.Block
		if len(b.Succs) > 2 {
			made = map[*ir.Block]*ir.Block{}
		}
		for i, s := range b.Succs {
			if len(s.Preds) < 2 {
				continue
			}
			edge := made[s]
			if edge == nil {
				edge = f.NewJump(s, s.Cold || b.Cold)
			}
			if made != nil {
				made[s] = edge
			}
			b.Succs[i] = edge
		}
	}
	flow.Order(f)
}

// toSSA gives each assignment a variable of its own, and drops the moves.
func toSSA(f *ir.Func) {
	splitEdges(f)
	tree := flow.Dominators(f)
	s := &renamer{f: f, tree: tree, joined: placeParams(f, tree), current: ir.Make[*ir.Var](f, len(f.Vars))}
	f.Vars = ir.Make[*ir.Var](f, 2*len(f.Vars))[:0]
	f.Params = slices.Clone(f.Params)
	for i, p := range f.Params {
		f.Params[i] = s.define(p)
	}
	s.block(f.Blocks[0])
}

// placeParams returns the variables that need a parameter at each join.
func placeParams(f *ir.Func, tree *flow.Tree) [][]*ir.Var {
	live := flow.Live(f, nil)
	crosses := ir.Make[bool](f, len(f.Vars))
	for _, b := range f.Blocks {
		if len(b.Preds) > 1 {
			for _, id := range live[b.ID] {
				crosses[id] = true
			}
		}
	}
	writers := ir.Make[[]*ir.Block](f, len(f.Vars))
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			for _, v := range in.Dst {
				if crosses[v.ID] {
					writers[v.ID] = append(writers[v.ID], b)
				}
			}
		}
	}
	frontiers := tree.Frontiers(f)
	joined := ir.Make[[]*ir.Var](f, len(f.Blocks))
	seen := ir.Make[int](f, len(f.Blocks))
	for id, work := range writers {
		for ; len(work) > 0; work = work[1:] {
			for _, join := range frontiers[work[0].ID] {
				if seen[join.ID] == id+1 {
					continue
				}
				seen[join.ID] = id + 1
				if _, isLive := slices.BinarySearch(live[join.ID], int32(id)); isLive {
					joined[join.ID] = append(joined[join.ID], f.Vars[id])
					work = append(work, join)
				}
			}
		}
	}
	return joined
}

type renamer struct {
	f       *ir.Func
	tree    *flow.Tree
	joined  [][]*ir.Var
	current []*ir.Var
	undo    []binding
}

type binding struct {
	id    int
	value *ir.Var
}

func (s *renamer) bind(v, value *ir.Var) {
	s.undo = append(s.undo, binding{v.ID, s.current[v.ID]})
	s.current[v.ID] = value
}

func (s *renamer) define(v *ir.Var) *ir.Var {
	fresh := s.f.NewVar(v.Type)
	s.bind(v, fresh)
	return fresh
}

func (s *renamer) read(v *ir.Var) *ir.Var {
	if v.Const {
		return v
	}
	if value := s.current[v.ID]; value != nil {
		return value
	}
	return ir.Const(v.Type, 0)
}

func (s *renamer) block(b *ir.Block) {
	mark := len(s.undo)
	b.Params = ir.Make[*ir.Var](s.f, len(s.joined[b.ID]))
	for i, v := range s.joined[b.ID] {
		b.Params[i] = s.define(v)
	}
	out := s.f.InstrList(len(b.Instrs) + 2)
	for _, in := range b.Instrs {
		for i, v := range in.Args {
			in.Args[i] = s.read(v)
			if v.Ranged && !in.Args[i].Const {
				out = append(out, s.f.NewInstr(ir.Assume, nil, in.Args[i], ir.Long(v.Min), ir.Long(v.Max)))
			}
		}
		switch in.Op {
		case ir.Move:
			s.bind(in.Dst[0], in.Args[0])
			continue
		case ir.Jump:
			joined := s.joined[b.Succs[0].ID]
			in.Args = ir.Make[*ir.Var](s.f, len(joined))
			for i, v := range joined {
				in.Args[i] = s.read(v)
			}
		}
		for i, v := range in.Dst {
			in.Dst[i] = s.define(v)
		}
		out = append(out, in)
	}
	b.Instrs = out
	for _, child := range s.tree.Children[b.ID] {
		s.block(child)
	}
	for _, u := range slices.Backward(s.undo[mark:]) {
		s.current[u.id] = u.value
	}
	s.undo = s.undo[:mark]
}
