package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/verify"
)

// Inline replaces calls by bodies, callees first. It changes neither the fuel
// that a program uses nor its backtraces.
func Inline(m *ir.Module, effort Effort) {
	n := &inliner{m: m, effort: effort, state: map[*ir.Func]*inlinee{}, calls: map[*ir.Func]int{}, growth: leastGrowth}
	for _, f := range m.Funcs {
		if f.Blocks != nil {
			flow.Tidy(f)
			verify.After("the front end", f, verify.Written)
			n.growth += f.Size() / 2
		}
		if !f.Seldom {
			eachCall(f, func(_ *ir.Block, callee *ir.Func) { n.calls[callee]++ })
		}
	}
	if !m.Compact {
		markRare(m)
	}
	for _, f := range m.Funcs {
		n.visit(f)
	}
}

// A body of this many instructions takes no more code than a call of it.
const callSize = 3

// Inlining may add half to a module, and this many instructions more.
const leastGrowth = 15_000

type inliner struct {
	m      *ir.Module
	effort Effort
	state  map[*ir.Func]*inlinee
	calls  map[*ir.Func]int // but for those that the host makes
	growth int              // how many instructions the module may yet gain
}

// An inlinee is a function whose own calls have been dealt with.
type inlinee struct {
	possible  bool
	calls     bool // in its hot code
	hot, size int
}

func (n *inliner) visit(f *ir.Func) *inlinee {
	if s := n.state[f]; s != nil {
		return s
	}
	s := &inlinee{}
	n.state[f] = s
	if f.Blocks == nil {
		return s
	}
	total, effort := f.Size(), n.effort.For(n.m, f)
	looping := flow.Looping(f)
	work, blocks := slices.Clone(f.Blocks), len(f.Blocks)
	for i := 0; i < len(work); i++ {
		b := work[i]
		for at, in := range b.Instrs {
			if in.Op != ir.Call {
				continue
			}
			callee := n.visit(in.Callee)
			limit := effort.SmallBody
			if effort.LoopsOnly && !looping[b] || n.growth < 0 && !n.m.Compact {
				limit = callSize
			} else if b.Cold || total > effort.RoomyTotal || total > effort.ShortTotal && !looping[b] {
				limit = effort.TinyBody
			} else if looping[b] && !callee.calls && n.calls[in.Callee] == 1 {
				limit = max(limit, effort.SoleLeaf)
			}
			if callee.possible && (in.Callee.Inline == ir.InlineAlways || callee.hot <= limit && callee.size <= 3*limit) {
				total, n.growth = total+callee.size, n.growth-callee.size
				f.Spend(ir.InstrUnits * callee.size)
				rest := Splice(f, b, at, in.Callee)
				work, looping[rest] = append(work, rest), looping[b]
				break
			}
		}
	}
	if len(f.Blocks) > blocks {
		flow.Tidy(f)
		verify.After("Inline", f, verify.Written)
	}
	s.possible = f.Inline != ir.InlineNever && f.Mark == nil && !f.NoReturn && !f.Root
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			s.calls = s.calls || !b.Cold && (in.Op == ir.Call || in.Op == ir.CallIndirect)
			// These speak of the function's own frame.
			s.possible = s.possible && in.Op != ir.Spill && in.Op != ir.Unwind
			// A long loop is better off in a function that is called afresh than in one that was resumed.
			s.possible = s.possible && (in.Op != ir.Poll || f.Inline == ir.InlineAlways)
		}
	}
	s.hot, s.size = f.Work()
	return s
}

// Splice puts a callee's body in place of the call at b.Instrs[at], and returns
// the block that holds the rest of b.
func Splice(f *ir.Func, b *ir.Block, at int, callee *ir.Func) *ir.Block {
	call := b.Instrs[at]
	rest := f.NewBlock()
	rest.Instrs, rest.Succs, rest.Cold = b.Instrs[at+1:], b.Succs, b.Cold
	b.Instrs = b.Instrs[:at:at]

	r := &renaming{into: f, call: call, vars: make([]*ir.Var, len(callee.Vars)), scopes: map[*ir.Scope]*ir.Scope{}}
	for _, id := range flow.Live(callee, nil)[0] {
		if v := callee.Vars[id]; !slices.Contains(callee.Params, v) {
			b.Instrs = append(b.Instrs, ir.Assign(r.variable(v), ir.Const(v.Type, 0)))
		}
	}
	for i, p := range callee.Params {
		b.Instrs = append(b.Instrs, ir.Assign(r.variable(p), call.Args[i]))
	}
	copies := f.CloneBlocks(callee.Blocks)
	b.Instrs, b.Succs = append(b.Instrs, &ir.Instr{Op: ir.Jump}), []*ir.Block{copies[callee.Blocks[0]]}
	for _, original := range callee.Blocks {
		c := copies[original]
		c.Cold = c.Cold || b.Cold
		for _, in := range c.Instrs {
			r.instr(in)
		}
		if ret := c.Last(); ret.Op == ir.Return {
			c.Instrs = c.Instrs[:len(c.Instrs)-1]
			for i, v := range call.Dst {
				c.Instrs = append(c.Instrs, ir.Assign(v, ret.Args[i]))
			}
			c.Instrs, c.Succs = append(c.Instrs, &ir.Instr{Op: ir.Jump}), []*ir.Block{rest}
		}
	}
	return rest
}

// A renaming moves a callee's variables and scopes into a caller.
type renaming struct {
	into   *ir.Func
	call   *ir.Instr
	vars   []*ir.Var
	scopes map[*ir.Scope]*ir.Scope
}

func (r *renaming) instr(in *ir.Instr) {
	r.all(in.Dst)
	r.all(in.Args)
	if in.Scope == nil {
		in.Pos = r.call.Pos
	}
	in.Scope = r.scope(in.Scope)
	in.Site = nil
	switch {
	case in.Op == ir.Prologue && r.call.Callee.KeepsSafePoint:
		in.Op = ir.Poll
	case in.Op == ir.Prologue:
		in.Op, in.Args = ir.Charge, []*ir.Var{ir.Long(1)}
	}
}

func (r *renaming) all(vars []*ir.Var) {
	for i, v := range vars {
		vars[i] = r.variable(v)
	}
}

func (r *renaming) variable(v *ir.Var) *ir.Var {
	if v.Const {
		return v
	}
	if r.vars[v.ID] == nil {
		c := r.into.NewVar(v.Type)
		c.Ranged, c.Min, c.Max = v.Ranged, v.Min, v.Max
		r.vars[v.ID] = c
	}
	return r.vars[v.ID]
}

func (r *renaming) scope(s *ir.Scope) *ir.Scope {
	if s == nil {
		return r.call.Scope
	}
	if r.scopes[s] == nil {
		c := *s
		c.Parent, c.Vars = r.scope(s.Parent), slices.Clone(s.Vars)
		r.all(c.Vars)
		if s.Parent == nil {
			c.Call = r.call.Pos
		}
		r.scopes[s] = &c
	}
	return r.scopes[s]
}
