// Package backend turns an IR module into a wasm module. It knows nothing of
// any one language. For each function it finds the sites, writes out the meter,
// the spills and the resume entry as plain code, optimises that, and encodes it.
package backend

import (
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/opt"
)

// A compiler holds what the functions of one module share.
type compiler struct {
	m           *ir.Module
	effort      opt.Effort
	plans       map[*ir.Func]*plan
	spills      [abi.MaxSpillArgs + 1]*ir.Func
	overflow    *ir.Func
	absorptions map[*ir.Func]*absorption
	absorbed    int // instructions, in all
	scopes      map[*ir.Scope]uint32
	entries     []*entry // the wasm functions defined, in order
	dearest     source.Pos
}

// An entry is one wasm function. Calls name it by its key, which has its
// signature once the meter is left out.
type entry struct {
	key    *ir.Func
	source *ir.Func // what it is a version of, or nil for a thunk
	paid   int64    // of the budget, ahead
	build  func(*ir.Arena) (*ir.Func, *opt.Dispatch)
	weight int64 // what it adds to the depth, or 0 if it has no prologue
	code   *encoded
}

// Compile consumes m. The result depends on nothing else. If m has a budget, it may panic with a *budget.Stop.
func Compile(m *ir.Module) (unit abi.Unit, err error) {
	defer func() {
		fault := recover()
		if stop, ok := fault.(*budget.Stop); ok {
			panic(stop)
		} else if fault != nil {
			err = fmt.Errorf("back end: %v", fault)
		}
	}()
	c := &compiler{
		m: m, effort: opt.EffortFor(m),
		plans: map[*ir.Func]*plan{}, absorptions: map[*ir.Func]*absorption{}, scopes: map[*ir.Scope]uint32{},
	}
	for n := range c.spills {
		c.spills[n] = m.Import(fmt.Sprint("stack.Spill", n))
	}
	c.overflow = m.Import("heap.Overflow")
	opt.Inline(m, c.effort)
	funcs := c.reachable()
	classify(funcs)
	for i, f := range m.Table {
		if f.Class == abi.Plain || f.Blocks == nil {
			m.Table[i] = c.adapter(f)
		}
	}
	for _, f := range funcs {
		if f.Blocks != nil {
			c.plan(f)
			c.chooseAbsorbed(f)
		}
	}
	if m.Room > 0 && c.workingMemory() > m.Room {
		return unit, ErrTooLarge
	}
	c.payAhead()
	module := c.newEncoder(funcs)
	inParallel(len(c.entries), func(i int) { c.finish(c.entries[i], module) })
	wasm := c.encode(module)
	return abi.Unit{Wasm: wasm, Data: m.Data, StaticEnd: m.StaticEnd, TableEnd: m.TableBase + uint32(len(m.Table))}, nil
}

var arenas = sync.Pool{New: func() any { return new(ir.Arena) }}

// finish takes an entry from its source to its code.
func (c *compiler) finish(e *entry, module *encoder) {
	arena := arenas.Get().(*ir.Arena)
	for e.code == nil || e.reweigh() {
		c.m.Budget.Heed()
		code, dispatch := e.build(arena)
		opt.Optimise(code, dispatch, c.effort.For(c.m, e.key), c.m.StaticEnd)
		e.code = emit(code, module)
		arena.Reset()
	}
	arenas.Put(arena)
	c.payRest(e)
}

// reachable returns the functions that the table and the exports can call.
func (c *compiler) reachable() []*ir.Func {
	var funcs []*ir.Func
	seen := map[*ir.Func]bool{}
	add := func(f *ir.Func) {
		if !seen[f] {
			seen[f] = true
			funcs = append(funcs, f)
		}
	}
	for _, f := range slices.Concat(c.spills[:], []*ir.Func{c.overflow}, c.m.Table) {
		add(f)
	}
	for _, f := range c.m.Funcs {
		if f.Export {
			add(f)
		}
	}
	for i := 0; i < len(funcs); i++ {
		for _, b := range funcs[i].Blocks {
			for _, in := range b.Instrs {
				if in.Op == ir.Call {
					add(in.Callee)
				}
			}
		}
	}
	return funcs
}

// classify gives each function the least class that its code allows.
func classify(funcs []*ir.Func) {
	callers := map[*ir.Func][]*ir.Func{}
	for _, f := range funcs {
		for _, b := range f.Blocks {
			for _, in := range b.Instrs {
				switch in.Op {
				case ir.Call:
					callers[in.Callee] = append(callers[in.Callee], f)
				case ir.GetMeter, ir.SetMeter, ir.Charge, ir.Enter:
					f.Class = max(f.Class, abi.Metered)
				case ir.CallIndirect, ir.Prologue, ir.Guard, ir.Poll, ir.Spill, ir.Unwind:
					f.Class = abi.Spilling
				}
			}
		}
	}
	for work := slices.Clone(funcs); len(work) > 0; work = work[1:] {
		for _, caller := range callers[work[0]] {
			if caller.Class < work[0].Class {
				caller.Class = work[0].Class
				work = append(work, caller)
			}
		}
	}
}

// inParallel runs job(0) to job(n-1), and passes on a panic.
func inParallel(n int, job func(i int)) {
	var next atomic.Int64
	var fault atomic.Pointer[any]
	var group sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), 1+n/16) {
		group.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					fault.Store(&p)
					next.Store(int64(n))
				}
			}()
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				job(i)
			}
		})
	}
	group.Wait()
	if p := fault.Load(); p != nil {
		panic(*p)
	}
}

// Image returns the modules and the initial memory of a whole program, whose
// entry is at table index main.
func Image(core *abi.Core, program abi.Unit, main uint32) (modules [][]byte, data []abi.Segment) {
	start := abi.Segment{Address: abi.StaticEndAt, Bytes: ir.Words(program.StaticEnd, main)}
	return [][]byte{core.Wasm, program.Wasm}, slices.Concat(core.Data, program.Data, []abi.Segment{start})
}
