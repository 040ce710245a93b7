package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// list makes a list with one allocation for each run of pairs.
func (f *function) list(values []*ir.Var) *ir.Var {
	const run = 16
	tail := nilValue
	for len(values) > 0 {
		part := values[max(0, len(values)-run):]
		values = values[:len(values)-len(part)]
		at := f.Bump(ir.Int(len(part) * abi.PairSize))
		first := f.Box(at, abi.PairLayout)
		for i, v := range part {
			next := tail
			if i < len(part)-1 {
				next = f.As(ir.Value, f.OpN(ir.Add, first, int64((i+1)*abi.PairSize)<<32))
			}
			f.Init(ir.ValueSlot, at, uint32(i*abi.PairSize), v)
			f.Init(ir.ValueSlot, at, uint32(i*abi.PairSize+abi.SlotSize), next)
		}
		tail = first
	}
	return tail
}

// padded returns the first n values, with NIL for those that are missing.
func padded(values []*ir.Var, n int) []*ir.Var {
	result := repeat(nilValue, n)
	copy(result, values)
	return result
}

// packed gives the arguments of an entry, after its first.
func (f *function) packed(first *ir.Var, values []*ir.Var) []*ir.Var {
	arguments := append([]*ir.Var{first, ir.Int(len(values))}, padded(values, lispcode.Positional)...)
	return append(arguments, f.list(values[min(len(values), lispcode.Positional):]))
}

func (f *function) callEntry(function, self *ir.Var, values []*ir.Var) *ir.Var {
	arguments := f.packed(self, values)
	return f.CallIndirect(ir.Value, f.Load(ir.Int32, function, f.number("object.Function.Entry")), arguments...)
}

func (f *function) call(n *batch.Node) *ir.Var {
	values := f.values(n.Operands)
	switch {
	case n.Kind == lispcode.Apply:
		return f.apply(n, values[0], values[1:])
	case n.Kind == lispcode.Known && n.Callee != nil:
		return f.awaited(n, f.callDirectly(n.Callee, values))
	case n.Kind == lispcode.Known && n.Index != 0:
		return f.awaited(n, f.CallIndirect(ir.Value, ir.Int(n.Index), f.packed(f.object(n.Value), values)...))
	case n.Kind == lispcode.Known:
		function := f.object(n.Value)
		return f.awaited(n, f.callEntry(function, function, values))
	case n.Callee == nil:
		function := f.Load(ir.RefSlot, f.object(n.Value), f.number("object.Symbol.Fn"))
		return f.awaited(n, f.callEntry(function, function, values))
	}
	result, done := f.Var(ir.Value), f.NewBlock()
	f.whenStale(func() {
		f.Set(result, f.Core("eval.CallSymbol", f.packed(f.constant(n.Value), values)...))
		f.Jump(done)
	})
	f.Set(result, f.awaited(n, f.callDirectly(n.Callee, values)))
	f.Enter(done)
	return result
}

// whenStale runs code if the batch has been discarded, which gives homes to users' frames.
// A copy of the library's code may still be called afresh.
func (f *function) whenStale(then func()) {
	test := func() { f.Unlikely(f.Load(ir.Int32, ir.Int(f.unit.Stale), 0), then, nil) }
	if f.source.Has(lispcode.Library) {
		test()
	} else {
		f.whenPromoted(test)
	}
}

func (f *function) callDirectly(callee *batch.Function, values []*ir.Var) *ir.Var {
	arguments := padded(values, callee.Required)
	switch {
	case callee.Has(lispcode.Nospread):
		arguments = []*ir.Var{ir.Const(ir.Value, int64(len(values))<<1), f.list(values)}
	case callee.Has(lispcode.Rest):
		arguments = append(arguments, f.list(values[min(len(values), callee.Required):]))
	}
	return f.Call(f.unit.bodies[callee], arguments...)
}

// apply calls a likely closure directly, and any other or a defined symbol with no help.
func (f *function) apply(n *batch.Node, fn *ir.Var, values []*ir.Var) *ir.Var {
	function, self, result := f.Var(ir.Ref), f.Var(ir.Ref), f.Var(ir.Value)
	notClosure, unlikely, other, done := f.NewBlock(), f.NewBlock(), f.NewBlock(), f.NewBlock()
	finish := func(v *ir.Var) {
		f.Set(result, v)
		f.Jump(done)
	}
	foreseen := n.Target() != nil
	if foreseen {
		other = f.ColdBlock()
		notClosure, unlikely = other, other
	}
	for _, callee := range n.Likely {
		if callee.Named {
			next := f.NewBlock()
			f.guard(f.Op(ir.Eq, fn, f.constant(callee.Value)), next)
			f.whenStale(func() { f.Jump(next) })
			finish(f.callDirectly(callee.Function, values))
			f.Enter(next)
		}
	}
	if foreseen && n.Likely[0].Named {
		f.Jump(other)
	}
	f.guard(f.Is(fn, f.number("object.Closure")), notClosure)
	f.Set(self, f.ref(fn))
	f.Set(function, f.load(regionFixed, ir.RefSlot, self, abi.HeaderSize+4)) // the high half of the first slot
	for _, callee := range n.Likely {
		if !callee.Named {
			next := f.NewBlock()
			f.guard(f.Op(ir.Eq, function, f.object(callee.Value)), next)
			f.whenStale(func() { f.Jump(next) })
			finish(f.Call(f.unit.bodies[callee.Function], f.packed(self, values)...))
			f.Enter(next)
		}
	}
	f.Jump(unlikely)
	if !foreseen {
		f.Enter(notClosure)
		f.guard(f.Is(fn, f.number("object.Symbol")), other)
		f.Set(function, f.Load(ir.RefSlot, f.Pointee(fn), f.number("object.Symbol.Fn")))
		f.guard(function, other)
		f.Set(self, function)
		f.Enter(unlikely)
		finish(f.callEntry(function, self, values))
	}
	f.Enter(other)
	if foreseen {
		finish(f.awaited(n, f.Core("eval.CallUnforeseen", f.packed(fn, values)...)))
	} else {
		finish(f.awaited(n, f.Core("eval.CallList", f.packed(fn, values)...)))
	}
	f.Enter(done)
	return result
}

func (f *function) closure(n *batch.Node) *ir.Var {
	slots := []*ir.Var{f.constant(n.Value)}
	for _, from := range n.Captures {
		if from.Kind == lispcode.Local {
			slots = append(slots, f.variable(from).local)
		} else {
			slots = append(slots, nilValue)
		}
	}
	v := f.vector("object.Closure", slots)
	for _, from := range n.Captures {
		if from.Kind == lispcode.Free || f.variable(from).Has(lispcode.Loose) {
			return f.Core("eval.CaptureFree", v)
		}
	}
	return v
}
