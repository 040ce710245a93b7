package backend

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/opt"
)

// A plan says which wasm functions stand for an IR function.
type plan struct {
	sites     []*site
	resumable int
	body      *ir.Func // if it has a single body: that, with a site to resume or 0 after the meter
}

// A version is one way into a function.
type version uint8

const (
	direct   version = 1 << iota
	resume           // takes the site and two unused words, and gives 64 raw bits
	absorbed         // the direct version, to become part of a caller
)

func (c *compiler) plan(f *ir.Func) {
	p := &plan{}
	c.plans[f] = p
	if f.Class == abi.Spilling && !f.Root {
		p.sites = findSites(f)
	}
	for p.resumable < len(p.sites) && p.sites[p.resumable].resumable() {
		p.resumable++
	}
	define := func(key *ir.Func, v version) {
		e := &entry{key: key, source: f}
		if v&direct != 0 {
			e.weight = weightOf(p.sites)
		}
		e.build = func(arena *ir.Arena) (*ir.Func, *opt.Dispatch) { return c.lower(arena, f, v, max(e.weight, 1)) }
		c.entries = append(c.entries, e)
	}
	var index uint32
	if p.resumable == 0 {
		define(f, direct)
	} else {
		resumer := c.m.NewFunc(f.Name+" (resume)", ir.I64, ir.I64, ir.I64, ir.I64)
		resumer.Class, resumer.Busy = abi.Spilling, f.Busy
		index = c.m.Index(resumer)
		if size := f.Size(); size <= c.effort.For(c.m, f).TwoVersions || f.Busy && size <= opt.BusyTwoVersions {
			define(f, direct)
			define(resumer, resume)
		} else {
			p.body = &ir.Func{Name: f.Name + " (body)", Class: abi.Spilling, Results: f.Results, Rare: f.Rare}
			p.body.Params = append([]*ir.Var{p.body.NewVar(ir.I32)}, f.Params...)
			define(p.body, direct|resume)
			c.wrap(f, resumer, p.body)
		}
	}
	if len(p.sites) > 0 {
		c.describeSites(f, p.sites, index)
	}
}

// wrap defines the two entries of a function with a single body.
func (c *compiler) wrap(f, resumer, body *ir.Func) {
	if f.Export || c.m.InTable(f) {
		c.thunk(f, func(b *ir.Builder, meter *ir.Var, args []*ir.Var) []*ir.Var {
			return callWithMeter(b, body, meter, slices.Insert(args, 0, ir.Int(0)))
		})
	}
	c.thunk(resumer, func(b *ir.Builder, meter *ir.Var, args []*ir.Var) []*ir.Var {
		passed := []*ir.Var{b.Unary(ir.Wrap, args[0])}
		for _, p := range f.Params {
			passed = append(passed, ir.Const(p.Type, 0))
		}
		return rawResult(b, callWithMeter(b, body, meter, passed))
	})
}

// adapter returns a function like f that can be called through the table.
func (c *compiler) adapter(f *ir.Func) *ir.Func {
	key := &ir.Func{Name: f.Name + " (adapter)", Params: f.Params, Results: f.Results, Class: abi.Spilling}
	c.thunk(key, func(b *ir.Builder, meter *ir.Var, args []*ir.Var) []*ir.Var {
		return callWithMeter(b, f, meter, args)
	})
	return key
}

// thunk defines a metered function that has no frame: it passes a spill on.
func (c *compiler) thunk(key *ir.Func, body func(b *ir.Builder, meter *ir.Var, args []*ir.Var) []*ir.Var) {
	c.entries = append(c.entries, &entry{key: key, build: func(arena *ir.Arena) (*ir.Func, *opt.Dispatch) {
		f := arena.NewFunc(key.Name)
		f.Params, f.Results = []*ir.Var{f.NewVar(ir.I64)}, append(slices.Clone(key.Results), ir.I64)
		for _, p := range key.Params {
			f.Params = append(f.Params, f.NewVar(p.Type))
		}
		b := c.m.Build(f)
		b.Return(append(body(b, f.Params[0], slices.Clone(f.Params[1:])), f.Params[0])...)
		return f, nil
	}})
}

func callWithMeter(b *ir.Builder, f *ir.Func, meter *ir.Var, args []*ir.Var) (results []*ir.Var) {
	for _, t := range f.Results {
		results = append(results, b.Var(t))
	}
	in := &ir.Instr{Op: ir.Call, Callee: f, Args: args, Dst: slices.Clone(results)}
	if f.Class != abi.Plain {
		in.Args, in.Dst = slices.Insert(args, 0, meter), append(in.Dst, meter)
	}
	b.Emit(in)
	return results
}

// raw returns x as the 64 bits of a slot.
func raw(b *ir.Builder, x *ir.Var) *ir.Var {
	switch {
	case ir.Wide(x.Type):
		return x
	case x.Type == ir.F64:
		return b.Unary(ir.ToBits, x)
	}
	return b.Unary(ir.ExtendU, x)
}

func rawResult(b *ir.Builder, results []*ir.Var) []*ir.Var {
	if len(results) == 0 {
		return []*ir.Var{ir.Long(0)}
	}
	return []*ir.Var{raw(b, results[0])}
}
