package backend

import (
	"math"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/opt"
)

// A lowering writes one version of a function with its meter and its spills as
// plain code. After a call that can spill:
//
//	if meter == 0 { Spill2(site, x, y); return 0, 0 }
//
// A spill never comes back, so the direct version's flow is that of the source.
// The resume entry adds an edge to the code after each site.
type lowering struct {
	*ir.Builder
	c       *compiler
	arena   *ir.Arena
	source  *ir.Func
	version version
	meter   *ir.Var
	depth   *ir.Var // what this activation added to the meter's depth
	weight  int64   // how many ordinary native frames it counts as
	sites   map[*ir.Instr]*site
	after   map[*site]*ir.Block
	exits   map[exitKey]*exit
	again   *ir.Block // where a recursive function's resume entry starts again, or nil

	absorbing []*ir.Block // each starts with a call that is to be absorbed
}

// An exit is shared by all the sites with as many slots, and, if they call a
// function that never returns, with that callee. So a site is only a few moves.
type exit struct {
	block *ir.Block
	vars  []*ir.Var // the site, the slots, and the callee's arguments
}

type exitKey struct {
	slots  int
	callee *ir.Func
}

func (c *compiler) lower(arena *ir.Arena, source *ir.Func, v version, weight int64) (*ir.Func, *opt.Dispatch) {
	f := arena.NewFunc(source.Name)
	f.Vars = append(ir.Make[*ir.Var](f, 2*len(source.Vars)+32)[:0], source.Vars...)
	f.Blocks = ir.Make[*ir.Block](f, 3*len(source.Blocks)+16)[:0]
	l := &lowering{
		Builder: c.m.Build(f), c: c, arena: arena, source: source, version: v, weight: weight, meter: f.NewVar(ir.I64), depth: f.NewVar(ir.I64),
		after: map[*site]*ir.Block{}, exits: map[exitKey]*exit{},
	}
	p := c.plans[source]
	l.sites = make(map[*ir.Instr]*site, len(p.sites))
	for _, s := range p.sites {
		l.sites[s.instr] = s
	}
	f.Params, f.Results = slices.Clone(source.Params), slices.Clone(source.Results)
	switch v {
	case resume:
		f.Params, f.Results = []*ir.Var{l.Var(ir.I64), l.Var(ir.I64), l.Var(ir.I64)}, []ir.Type{ir.I64}
	case direct | resume:
		f.Params = slices.Insert(f.Params, 0, l.Var(ir.I32))
	}
	if l.metered() {
		f.Params, f.Results = slices.Insert(f.Params, 0, l.meter), append(f.Results, ir.I64)
	}
	blocks := ir.Make[*ir.Block](f, len(source.Blocks))
	for i, b := range source.Blocks {
		blocks[i] = f.NewBlock()
		blocks[i].Cold, blocks[i].Instrs = b.Cold, f.InstrList(len(b.Instrs)+2)
	}
	if v == resume && c.recurses(source, p.sites) {
		l.again = f.NewBlock()
		l.Enter(l.again)
	}
	l.Jump(blocks[0])
	for i, b := range source.Blocks {
		l.Block = blocks[i]
		for _, in := range b.Instrs {
			if l.instr(in); l.Ended() {
				break
			}
		}
		for _, s := range b.Succs {
			l.Block.Succs = append(l.Block.Succs, blocks[s.ID])
		}
	}
	l.absorb()
	if v&resume == 0 {
		return f, nil
	}
	return f, l.resumeEntry(p.sites[:p.resumable])
}

func (l *lowering) metered() bool { return l.source.Class != abi.Plain && !l.source.Root }

func (l *lowering) instr(in *ir.Instr) {
	const unit = 1 << abi.FuelShift
	var s *site
	if spills(in) {
		s = l.sites[in]
	}
	switch in.Op {
	case ir.GetMeter:
		l.Set(in.Dst[0], l.meter)
	case ir.SetMeter:
		l.Set(l.meter, in.Args[0])
	case ir.Charge:
		l.Set(l.meter, l.Op(ir.Sub, l.meter, l.OpN(ir.Shl, in.Args[0], abi.FuelShift)))
	case ir.Prologue:
		l.enterFrame(unit, s)
	case ir.Guard:
		l.enterFrame(0, s)
	case ir.Poll:
		l.Set(l.meter, l.OpN(ir.Sub, l.meter, unit))
		l.spillIf(l.OpN(ir.Lt, l.meter, 0), s)
	case ir.Spill:
		if s.isThen() {
			l.spillInline(s)
		} else {
			l.spillIf(ir.Int(1), s)
		}
	case ir.Unwind:
		l.returnSpilled()
	case ir.Return:
		if l.again != nil {
			l.resumeOwnCaller(in.Args)
		}
		l.leave(in.Args, l.Op(ir.Sub, l.meter, l.depth))
	case ir.Call, ir.CallIndirect, ir.Enter:
		if s != nil && !s.resumable() {
			l.exit(s, in.Callee, in.Args)
			return
		}
		if s != nil && in.Op == ir.Call && in.Callee.Spills {
			out, never, after := l.ColdBlock(), l.ColdBlock(), l.ColdBlock()
			l.Branch(ir.Int(1), out, never) // until it is folded, this edge shows which loop the site is in
			l.Block = never
			for _, v := range in.Dst {
				l.Set(v, ir.Const(v.Type, 0)) // or it would be live from the function's entry
			}
			l.Jump(after)
			l.Block = out
			l.exit(s, in.Callee, in.Args)
			l.Block, l.after[s] = after, after
			return
		}
		if l.absorbs(in) {
			l.Enter(l.NewBlock())
			l.absorbing = append(l.absorbing, l.Block)
			l.passMeter(l.Func.CloneInstr(in), 0)
		} else {
			l.call(l.Func.CloneInstr(in))
		}
		if s != nil {
			l.spillIf(l.Not(l.meter), s)
		} else if spills(in) {
			l.Unlikely(l.Not(l.meter), l.Trap, nil) // a root has nothing to return to
		}
	default:
		c := l.Func.CloneInstr(in)
		l.Region = c.Region
		l.Emit(c)
	}
}

// enterFrame takes a cost from the meter and adds this frame to its depth. An absorbed function has no native frame.
func (l *lowering) enterFrame(cost int64, s *site) {
	if l.version == absorbed {
		l.Set(l.meter, l.OpN(ir.Sub, l.meter, cost))
		if l.source.KeepsSafePoint {
			l.spillIf(l.OpN(ir.Lt, l.meter, 0), s)
		}
		return
	}
	l.Set(l.meter, l.OpN(ir.Add, l.meter, l.weight-cost))
	l.Set(l.depth, ir.Long(l.weight))
	l.spillIf(l.OpN(ir.Ne, l.OpN(ir.And, l.meter, math.MinInt64|abi.DepthFull), 0), s)
}

func (l *lowering) call(in *ir.Instr) {
	switch p := l.c.plans[in.Callee]; {
	case in.Op != ir.Call:
		l.passMeter(in, 1) // after the table index
	case in.Callee.Class == abi.Plain:
		l.Emit(in)
	case p != nil && p.body != nil:
		in.Callee, in.Args = p.body, slices.Insert(in.Args, 0, ir.Int(0))
		fallthrough
	default:
		l.passMeter(in, 0)
	}
}

func (l *lowering) passMeter(call *ir.Instr, at int) {
	call.Args, call.Dst = slices.Insert(call.Args, at, l.meter), append(call.Dst, l.meter)
	l.Emit(call)
}

func (l *lowering) leave(results []*ir.Var, meter *ir.Var) {
	if l.version == resume {
		results = rawResult(l.Builder, results)
	}
	if l.metered() {
		results = append(slices.Clip(results), meter)
	}
	l.Return(results...)
}

func (l *lowering) returnSpilled() {
	var zeros []*ir.Var
	for _, t := range l.source.Results {
		zeros = append(zeros, ir.Const(t, 0))
	}
	l.leave(zeros, ir.Long(0))
}

func (l *lowering) spillIf(cond *ir.Var, s *site) {
	out, after := l.ColdBlock(), l.NewBlock()
	l.Branch(cond, out, after)
	l.Block = out
	l.exit(s, nil, nil)
	l.Block, l.after[s] = after, after
}

// spillInline does the work of stack.SpillN for the first frame of a spill.
func (l *lowering) spillInline(s *site) {
	out, after := l.NewBlock(), l.NewBlock()
	l.Branch(ir.Int(1), out, after)
	l.Block, l.Region = out, 0
	l.Init(ir.Int64, ir.Int(0), abi.MeterAt, l.meter)
	at := l.Register(abi.HeapTop)
	top := l.OpN(ir.Add, at, int64(abi.HeaderSize+len(s.slots)*abi.SlotSize))
	l.SetRegister(abi.HeapTop, top)
	l.Unlikely(l.Op(ir.GtU, top, l.Register(abi.HeapLimit)), func() { callWithMeter(l.Builder, l.c.overflow, l.meter, nil) }, nil)
	l.Init(ir.Int32, at, 0, ir.Int(s.address|abi.HeaderTag))
	for i, v := range s.slots {
		l.Init(ir.Int64, at, abi.HeaderSize+uint32(i)*abi.SlotSize, raw(l.Builder, v))
	}
	l.Init(ir.Int32, ir.Int(0), abi.InnermostAt, at)
	l.Init(ir.Int32, ir.Int(0), abi.HoleAt, l.OpN(ir.Add, at, abi.AuxOffset))
	l.returnSpilled()
	l.Block, l.after[s] = after, after
}

func (l *lowering) exit(s *site, callee *ir.Func, args []*ir.Var) {
	values := append(ir.Make[*ir.Var](l.Func, 1+len(s.slots)+len(args))[:0], ir.Int(s.address))
	for _, v := range s.slots {
		values = append(values, raw(l.Builder, v))
	}
	l.goThrough(exitKey{len(s.slots), callee}, append(values, args...))
}

// goThrough jumps to a shared exit, which it writes on first use.
func (l *lowering) goThrough(key exitKey, values []*ir.Var) {
	e, written := l.exits[key]
	if !written {
		e = &exit{block: l.ColdBlock()}
		for _, v := range values {
			e.vars = append(e.vars, l.Var(v.Type))
		}
		l.exits[key] = e
	}
	for i, v := range values {
		l.Set(e.vars[i], v)
	}
	l.Jump(e.block)
	if written {
		return
	}
	from := l.Block
	l.Block = e.block
	frame := e.vars[:1+key.slots]
	if key.callee != nil {
		in := &ir.Instr{Op: ir.Call, Callee: key.callee, Args: slices.Clone(e.vars[len(frame):])}
		for _, t := range key.callee.Results {
			in.Dst = append(in.Dst, l.Var(t))
		}
		l.call(in)
		l.goThrough(exitKey{slots: key.slots}, frame)
	} else {
		passed := min(key.slots, abi.MaxSpillArgs)
		at := callWithMeter(l.Builder, l.c.spills[passed], l.meter, slices.Clone(frame[:1+passed]))[0]
		for i := key.slots; i > passed; i-- {
			l.Init(ir.Int64, at, uint32(i)*abi.SlotSize, frame[i])
		}
		l.returnSpilled()
	}
	l.Block = from
}
