package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A numberer walks the dominator tree, reusing values already computed and
// deciding tests by what the branches above have shown.
type numberer struct {
	f     *ir.Func
	tree  *flow.Tree
	loops []*flow.Loop

	same    []*ir.Var   // by variable: what replaces it
	origin  []*ir.Instr // by variable
	facts   []fact      // by variable, as they stand in the current block
	undo    []oldFact
	values  map[expression]placed
	arrived []arrival // by block

	block  *ir.Block
	out    []*ir.Instr
	memory memory
	folded bool
}

type oldFact struct {
	id   int
	fact fact
}

type operand struct {
	id   int32 // -32 or -64 for a constant of that width
	bits int64
}

type expression struct {
	op   ir.Op
	x, y operand
}

// A placed value is good in the blocks that block dominates.
type placed struct {
	value *ir.Var
	block *ir.Block
}

// An arrival is what holds on every forward edge into a block seen so far.
type arrival struct {
	reached bool
	params  []fact
	memory  memory
}

// number reports whether it decided a branch, after which more may follow.
func number(f *ir.Func) bool {
	splitEdges(f)
	room := len(f.Vars) + len(f.Vars)/4 // for what build adds
	n := &numberer{
		f: f, tree: flow.Dominators(f), loops: flow.Loops(f), facts: propagate(f, room),
		same: ir.Make[*ir.Var](f, room)[:len(f.Vars)], origin: ir.Make[*ir.Instr](f, room)[:len(f.Vars)],
		values: make(map[expression]placed, len(f.Vars)/4), arrived: ir.Make[arrival](f, len(f.Blocks)),
	}
	n.visit(f.Blocks[0])
	flow.Tidy(f)
	trimParams(f)
	return n.folded
}

func (n *numberer) of(v *ir.Var) fact {
	if v.Const {
		return exactly(v.Bits)
	}
	return n.facts[v.ID]
}

// def returns the instruction that computes v, if its operation is op.
func (n *numberer) def(v *ir.Var, op ir.Op) *ir.Instr {
	if v.Const || n.origin[v.ID] == nil || n.origin[v.ID].Op != op {
		return nil
	}
	return n.origin[v.ID]
}

func (n *numberer) resolve(v *ir.Var) *ir.Var {
	if !v.Const && n.same[v.ID] != nil {
		v = n.same[v.ID]
	}
	if !v.Const && n.facts[v.ID].constant() {
		return ir.Const(v.Type, n.facts[v.ID].min)
	}
	return v
}

func (n *numberer) visit(b *ir.Block) {
	mark := len(n.undo)
	n.block, n.memory = b, n.arrived[b.ID].memory
	if loop := n.loops[b.ID]; loop != nil && loop.Header == b {
		n.memory = n.memory.surviving(loop)
	} else {
		for i, p := range b.Params {
			n.facts[p.ID] = n.facts[p.ID].and(n.arrived[b.ID].params[i])
		}
	}
	if len(b.Preds) == 1 && b.Preds[0].Last().Op == ir.Branch {
		n.learnTruth(b.Preds[0].Last().Args[0], b.Preds[0].Succs[0] == b)
	}
	n.out = n.f.InstrList(len(b.Instrs) + 2)
	for _, in := range b.Instrs {
		for i, v := range in.Args {
			in.Args[i] = n.resolve(v)
		}
		if v := n.instr(in); v != nil && v != in.Dst[0] {
			n.same[in.Dst[0].ID] = v
		}
	}
	b.Instrs = n.out
	n.leave(b)
	for _, child := range n.tree.Children[b.ID] {
		if n.arrived[child.ID].reached {
			n.visit(child)
		}
	}
	for _, u := range slices.Backward(n.undo[mark:]) {
		n.facts[u.id] = u.fact
	}
	n.undo = n.undo[:mark]
}

// instr keeps in or finds a value that replaces it, and returns its value.
func (n *numberer) instr(in *ir.Instr) *ir.Var {
	switch {
	case in.Op.Pure():
		return n.pure(in)
	case in.Op == ir.Assume:
		if x := in.Args[0]; n.of(x).within(in.Args[1].Bits, in.Args[2].Bits) {
			return nil
		}
		n.learn(in.Args[0], between(in.Args[1].Bits, in.Args[2].Bits))
	case in.Op == ir.Load || in.Op == ir.Store:
		n.foldAddress(in)
		if in.Op == ir.Load {
			if v := n.memory.find(in); v != nil {
				return n.resolve(v)
			}
		}
	}
	n.memory = n.memory.after(in)
	n.out = append(n.out, in)
	return nil
}

func (n *numberer) pure(in *ir.Instr) *ir.Var {
	v := in.Dst[0]
	known := deduce(in, n.of).and(n.facts[v.ID])
	if known.constant() {
		return ir.Const(v.Type, known.min)
	}
	if simpler := n.simplify(in); simpler != nil {
		n.learn(simpler, known)
		return simpler
	}
	switch {
	case in.Op.Compares():
		// Engines fuse a comparison with the one branch that uses it, so none is shared.
		key, negate := comparison(in)
		if truth := n.lookUp(key); truth != nil {
			return ir.Int(truth.Bits ^ negate)
		}
	case in.Op != ir.Select:
		key := expression{in.Op, operandOf(in.Args[0]), operandOf(in.Args[len(in.Args)-1])}
		if earlier := n.lookUp(key); earlier != nil {
			n.learn(earlier, known)
			return n.resolve(earlier)
		}
		n.values[key] = placed{v, n.block}
	}
	n.origin[v.ID], n.facts[v.ID] = in, known
	n.out = append(n.out, in)
	return v
}

// build computes a new value just before the current instruction.
func (n *numberer) build(op ir.Op, t ir.Type, args ...*ir.Var) *ir.Var {
	v := n.f.NewVar(t)
	n.same, n.origin, n.facts = append(n.same, nil), append(n.origin, nil), append(n.facts, anything(t))
	return n.pure(n.f.NewInstr(op, v, args...))
}

func (n *numberer) lookUp(key expression) *ir.Var {
	if p, ok := n.values[key]; ok && n.tree.Dominates(p.block, n.block) {
		return p.value
	}
	return nil
}

func operandOf(v *ir.Var) operand {
	if v.Const {
		return operand{int32(-width(v.Type)), v.Bits}
	}
	return operand{id: int32(v.ID)}
}

// comparison returns the key of in's truth, and 1 if in is its negation.
func comparison(in *ir.Instr) (expression, int64) {
	x, y := operandOf(in.Args[0]), operandOf(in.Args[1])
	if in.Args[0].Type == ir.F64 {
		return expression{in.Op, x, y}, 0
	}
	base, swap, negate := canonical(in.Op)
	if swap {
		x, y = y, x
	}
	return expression{base, x, y}, truth(negate)
}

// leave decides b's branch if it can, and tells the successors what holds.
func (n *numberer) leave(b *ir.Block) {
	last := b.Last()
	if last.Op == ir.Branch {
		// Branching the other way saves making a truth value only to negate it.
		if x, c, ok := n.withConstant(last.Args[0], ir.Eq); ok && c == 0 && n.origin[x.ID] != nil && n.origin[x.ID].Op.Compares() {
			last.Args[0], b.Succs = x, []*ir.Block{b.Succs[1], b.Succs[0]}
		}
	}
	if succs := taken(b, n.of); len(succs) < len(b.Succs) {
		last.Op, last.Args, b.Succs, n.folded = ir.Jump, nil, succs, true
	}
	for _, s := range b.Succs {
		a := &n.arrived[s.ID]
		switch {
		case s.ID <= b.ID:
		case !a.reached:
			a.reached, a.memory = true, n.memory
			a.params = ir.Make[fact](n.f, len(s.Params))
			for i := range s.Params {
				a.params[i] = n.of(last.Args[i])
			}
		default:
			a.memory = a.memory.common(n.memory)
			for i := range s.Params {
				a.params[i] = a.params[i].or(n.of(last.Args[i]))
			}
		}
	}
}
