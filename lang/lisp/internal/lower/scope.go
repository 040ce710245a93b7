package lower

import (
	"slices"

	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// A variable is a wasm local. If it is boxed, that holds its cell.
type variable struct {
	*batch.Variable
	local *ir.Var
	boxed bool
	outer *ir.Var // the cache that its binding displaced, if it is announced
}

type scope struct {
	ir        *ir.Scope
	depth     int
	variables []variable
	prog      *prog
	receiver  *ir.Block // of a transfer, once a call in the scope may give one
}

// enter binds a scope's variables. Nothing in it can spill.
func (f *function) enter(source *batch.Scope, values []*ir.Var) *scope {
	var hides, assigned uint32
	if f.hides {
		hides = 1
	}
	s := &scope{ir: &ir.Scope{Parent: f.Scope}, depth: len(f.scopes)}
	for i, v := range source.Variables {
		announced := f.source.Announces(v)
		bound := variable{Variable: v, local: f.Var(ir.Value), boxed: announced || v.Has(lispcode.Captured|lispcode.Borrowed)}
		if bound.boxed && !v.Has(lispcode.Borrowed) {
			f.Set(bound.local, f.newCell(values[i]))
		} else {
			f.Set(bound.local, values[i])
		}
		if v.Has(lispcode.Assigned) && !bound.boxed {
			assigned |= 1 << (i % 32)
		}
		if announced {
			bound.outer = f.announce(v.Symbol, bound.local)
		}
		s.variables, s.ir.Vars = append(s.variables, bound), append(s.ir.Vars, bound.local)
	}
	if f.scopes = append(f.scopes, s); f.Func.Shared {
		s.ir.Info = f.unit.Raw(ir.Words(f.unit.constantAt(source.Constant), f.unit.Stale, hides, assigned))
		f.Scope = s.ir
	}
	return s
}

// whenVersioned runs code if there are contexts. Making the first discards the
// batches that were compiled without, whose frames then have homes.
func (f *function) whenVersioned(then func()) {
	test := func() { f.Unlikely(f.load(regionFixed, ir.U8, ir.Int(f.number("object.Versioned")), 0), then, nil) }
	if f.source.Has(lispcode.Versioned) {
		test()
	} else {
		f.whenPromoted(test)
	}
}

func (f *function) newCell(v *ir.Var) *ir.Var {
	layout := f.number("object.Cell")
	cell := f.New(layout, f.number("object.Cell.size"))
	f.Init(ir.ValueSlot, cell, f.number("object.Cell.Value"), v)
	f.whenVersioned(func() { f.Core("object.Cell.Born", cell) })
	return f.Box(cell, layout)
}

func (f *function) isCached(symbol *ir.Var) *ir.Var {
	return f.load(regionCache, ir.U8, symbol, f.number("object.Symbol.Cached"))
}

func (f *function) cachedCell(symbol *ir.Var) *ir.Var {
	return f.load(regionCache, ir.RefSlot, symbol, f.number("object.Symbol.Cell"))
}

func (f *function) cache(symbol, cell *ir.Var) {
	f.Region = regionCache
	f.Init(ir.RefSlot, symbol, f.number("object.Symbol.Cell"), cell)
	f.Region = 0
}

func (f *function) announce(name batch.Value, cell *ir.Var) (outer *ir.Var) {
	symbol := f.object(name)
	f.Unlikely(f.Not(f.isCached(symbol)), func() { f.Core("object.Symbol.Enlist", symbol) }, nil)
	outer = f.cachedCell(symbol)
	f.cache(symbol, f.ref(cell))
	return outer
}

func (f *function) retract(s *scope) {
	for _, v := range slices.Backward(s.variables) {
		if v.outer != nil {
			symbol := f.object(v.Symbol)
			f.If(f.isCached(symbol), func() { f.cache(symbol, v.outer) }, nil)
		}
	}
}

func (f *function) putBack(s *scope) {
	for i, v := range s.variables {
		if v.Has(lispcode.Assigned) && !v.boxed {
			f.Core("frames.PutBack", f.home, ir.Int(s.depth), ir.Int(i), v.local)
		}
	}
}

// leave emits the exit from an inner scope. Nothing in it can spill.
func (f *function) leave(s *scope) {
	f.retract(s)
	f.whenPromoted(func() {
		f.putBack(s)
		f.Set(f.home, f.Core("frames.LeaveScope", f.home, ir.Int(s.depth)))
	})
}

// leaveTo emits the exits from the scopes inside the one at depth.
func (f *function) leaveTo(depth int) {
	for _, s := range slices.Backward(f.scopes[depth+1:]) {
		f.leave(s)
	}
}

// finish leaves the innermost scope, whose code is complete.
func (f *function) finish(s *scope) {
	f.leave(s)
	f.scopes, f.Scope = f.scopes[:s.depth], s.ir.Parent
	if s.receiver != nil {
		f.emitReceiver(s)
	}
}

// A cell is a binding of one symbol, so a store to it leaves the others' as they were.
func (u *unit) cellsOf(symbol batch.Value) ir.Region {
	if u.cells[symbol] == 0 {
		u.cells[symbol] = regionCells + ir.Region(len(u.cells))
	}
	return u.cells[symbol]
}

func (f *function) cellValue(symbol batch.Value, cell *ir.Var) *ir.Var {
	return f.load(f.unit.cellsOf(symbol), ir.ValueSlot, cell, f.number("object.Cell.Value"))
}

func (f *function) isUnbound(v *ir.Var) *ir.Var {
	return f.OpN(ir.Eq, f.Unary(ir.Wrap, v), lispcode.Unbound)
}

// orSearch returns v, a free variable's cached value, unless that is no value.
func (f *function) orSearch(v *ir.Var, symbol batch.Value) *ir.Var {
	f.Unlikely(f.isUnbound(v), func() { f.Set(v, f.Core("eval.FindFree", f.constant(symbol))) }, nil)
	return v
}

func (f *function) variable(n *batch.Node) variable { return f.scopes[n.Depth].variables[n.Index] }

func (f *function) local(n *batch.Node) *ir.Var {
	v := f.variable(n)
	if v.Has(lispcode.Loose) {
		return f.orSearch(f.bound(v), v.Symbol)
	}
	return f.bound(v)
}

// bound gives a copy of what a variable holds, since any call may assign to it by name.
func (f *function) bound(v variable) *ir.Var {
	if v.boxed {
		return f.cellValue(v.Symbol, f.Pointee(v.local))
	}
	return f.Copy(v.local)
}

func (f *function) setLocal(n *batch.Node, value *ir.Var) {
	v := f.variable(n)
	if !v.boxed {
		f.Set(v.local, value)
		return
	}
	f.setCell(v.Symbol, f.ref(v.local), value)
}

func (f *function) setCell(symbol batch.Value, cell, value *ir.Var) {
	f.whenVersioned(func() { f.Core("object.Cell.Own", cell) })
	f.store(f.unit.cellsOf(symbol), cell, f.number("object.Cell.Value"), value)
}

func (f *function) free(symbol batch.Value) *ir.Var {
	return f.orSearch(f.cellValue(symbol, f.cachedCell(f.object(symbol))), symbol)
}

func (f *function) setFree(symbol batch.Value, value *ir.Var) {
	cell := f.cachedCell(f.object(symbol))
	f.Unlikely(f.isUnbound(f.cellValue(symbol, cell)),
		func() { f.Core("eval.FindAndSet", f.constant(symbol), value) },
		func() { f.setCell(symbol, cell, value) })
}
