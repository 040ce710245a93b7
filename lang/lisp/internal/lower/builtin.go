package lower

import (
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// A built-in may have a fast path, which handles its usual arguments inline and
// jumps to slow for the others. There the built-in itself is called, so it alone
// defines the meaning.
type (
	fastValue func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var
	fastTest  func(f *function, x []*ir.Var, yes, no, slow *ir.Block)
)

func nameOf(n *batch.Node) string {
	if n.Kind != lispcode.Builtin {
		return ""
	}
	return n.Builtin.Names[0]
}

func (f *function) callBuiltin(builtin *batch.Builtin, values []*ir.Var) *ir.Var {
	if builtin.Has(lispcode.Nospread) {
		return f.Core(builtin.Func, f.list(values))
	}
	return f.Core(builtin.Func, padded(values, builtin.Arity)...)
}

func (f *function) builtin(n *batch.Node) *ir.Var {
	name := nameOf(n)
	switch {
	case name == "LIST":
		return f.list(f.values(n.Operands))
	case isArithmetic(n):
		return f.boxed(f.arithmetic(n))
	case isComparison(n) || name == "NULL" || fastTests[name] != nil && f.isPredicate(n):
		result, yes, no, done := f.Var(ir.Value), f.NewBlock(), f.NewBlock(), f.NewBlock()
		f.testBuiltin(n, yes, no)
		f.Enter(yes)
		f.Set(result, tValue)
		f.Jump(done)
		f.Enter(no)
		f.Set(result, nilValue)
		f.Enter(done)
		return result
	}
	values := f.values(n.Operands)
	fast := fastValueOf(name)
	if fast == nil {
		return f.received(n, asValue(f.Builder, f.callBuiltin(n.Builtin, values)))
	}
	result, slow, done := f.Var(ir.Value), f.ColdBlock(), f.NewBlock()
	f.Set(result, fast(f, padded(values, n.Builtin.Arity), slow))
	f.Jump(done)
	f.Enter(slow)
	f.Set(result, f.callBuiltin(n.Builtin, values))
	f.Enter(done)
	return result
}

func (f *function) isPredicate(n *batch.Node) bool {
	return f.unit.Import(n.Builtin.Func).Results[0] != ir.Value
}

func (f *function) testBuiltin(n *batch.Node, yes, no *ir.Block) {
	name := nameOf(n)
	fast := fastTests[name]
	switch {
	case name == "NULL" && len(n.Operands) == 1:
		f.test(n.Operands[0], no, yes)
	case isComparison(n):
		f.compare(n, yes, no)
	case fast != nil || f.isPredicate(n):
		values := f.values(n.Operands)
		if fast != nil {
			slow := f.ColdBlock()
			fast(f, padded(values, n.Builtin.Arity), yes, no, slow)
			f.Enter(slow)
		}
		f.branchOn(f.callBuiltin(n.Builtin, values), yes, no)
	default:
		f.branchOn(f.builtin(n), yes, no)
	}
}

// branchOn takes a Lisp value or a truth value.
func (f *function) branchOn(v *ir.Var, yes, no *ir.Block) {
	if v.Type == ir.Value {
		f.Branch(f.isNil(v), no, yes)
	} else {
		f.Branch(v, yes, no)
	}
}
