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

func parameters(builtin *batch.Builtin, values []*ir.Var) []*ir.Var {
	if builtin.Has(lispcode.Nospread) {
		return values
	}
	return padded(values, builtin.Arity)
}

// slowPath calls a built-in whose fast path has declined. It spills to do so, unless that may be common.
func (f *function) slowPath(n *batch.Node, values []*ir.Var, declinesFloats bool) *ir.Var {
	name := nameOf(n)
	if n.Builtin.Has(lispcode.Nospread) || oftenDeclined[name] || declinesFloats && takesFloats[name] && f.source.Has(lispcode.Floats|lispcode.Library) {
		return f.callBuiltin(n.Builtin, values)
	}
	if n.Builtin.Arity <= 2 {
		return f.Core("eval.Slowly", append([]*ir.Var{ir.Int(n.Index)}, padded(values, 2)...)...)
	}
	return f.Core("eval.SlowlyWithMore", append([]*ir.Var{ir.Int(n.Index)}, padded(values, 4)...)...)
}

var oftenDeclined = map[string]bool{
	"GETPROP": true, "EQUAL": true, "EQP": true, "%ELEMENTS": true,
	"NCHARS": true, "NTHCHARCODE": true, "SUBSTRING": true, "CONCAT/2": true,
}

var takesFloats = map[string]bool{
	"PLUS": true, "DIFFERENCE": true, "-": true, "TIMES": true, "QUOTIENT": true, "/": true, "ADD1": true, "SUB1": true,
	"MINUS": true, "ABS": true, "MAX/2": true, "MIN/2": true, "ZEROP": true, "MINUSP": true,
	"LESSP": true, "GREATERP": true, "LEQ": true, "GEQ": true, "=": true,
}

// These built-ins only start an action, which compiled code does itself.
var actions = map[string]string{"PRODUCE": "regimes.ProduceAction", "SELECT/1": "regimes.SelectAction", "FAIL": "regimes.FailAction"}

func (f *function) builtin(n *batch.Node) *ir.Var {
	name := nameOf(n)
	switch {
	case n.Unbuilt:
		values := f.values(n.Operands)
		funarg := f.Var(ir.Value)
		f.Set(funarg, values[len(values)-1])
		f.whenStale(func() { f.Set(funarg, f.callBuiltin(n.Builtin, values)) })
		return funarg
	case name == "LIST":
		return f.list(f.values(n.Operands))
	case actions[name] != "":
		v := padded(f.values(n.Operands), 1)[0]
		return f.received(n, f.awaited(n, f.Then(f.load(regionFixed, ir.Int32, ir.Int(f.number(actions[name])), 0), v)))
	case isReal(n) && !isComparison(n):
		return f.realValue(n)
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
	if fast == nil || n.Builtin.Has(lispcode.Nospread) && len(values) < 3 {
		return f.received(n, asValue(f.Builder, f.awaited(n, f.callBuiltin(n.Builtin, values))))
	}
	result, slow, done := f.Var(ir.Value), f.ColdBlock(), f.NewBlock()
	f.Set(result, fast(f, parameters(n.Builtin, values), slow))
	f.Jump(done)
	f.Enter(slow)
	f.Set(result, f.slowPath(n, values, true))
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
	case isComparison(n) && isReal(n):
		f.realTest(n, yes, no)
	case isComparison(n):
		f.compare(n, yes, no)
	case fast != nil:
		values, slow := f.values(n.Operands), f.ColdBlock()
		fast(f, padded(values, n.Builtin.Arity), yes, no, slow)
		f.Enter(slow)
		f.branchOn(f.slowPath(n, values, true), yes, no)
	case f.isPredicate(n):
		f.branchOn(f.callBuiltin(n.Builtin, f.values(n.Operands)), yes, no)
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
