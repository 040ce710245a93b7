package lower

import (
	"fmt"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// scalar evaluates e. The result may be a variable's own IR variable: nothing
// in an expression can assign one, since whatever a routine can reach is stored.
func (f *function) scalar(e tree.Expr) *ir.Var {
	if t, ok := e.Type().(*types.Set); ok {
		return f.evaluateSet(e, t)[0]
	}
	if e.Type() == types.Real {
		return f.real(e)
	}
	return f.operand(e)
}

// operand is scalar for the nodes that are alike for all types.
func (f *function) operand(e tree.Expr) *ir.Var {
	switch e := e.(type) {
	case *tree.Const:
		if s, ok := e.Value.(string); ok {
			return f.text(s)
		}
		return constant(e)
	case *tree.Library:
		return f.library(e)
	case *tree.Lent:
		return f.lend(e.X)
	case *tree.Length:
		return f.lengthOf(f.lend(e.Of), e.Of.Type().(*types.Dynamic))
	case *tree.Binary:
		return f.binary(e)
	case *tree.Convert:
		return f.convert(e)
	case *tree.Bitwise:
		return f.bitwise(e)
	case *tree.Call:
		return f.call(e)
	case *tree.Builtin:
		return f.builtin(e)
	case *tree.Runtime:
		return f.runtimeCall(e)
	case *tree.Bound:
		t := e.Type().(*types.Ordinal)
		return f.confine(f.bound(e), rangeOf(t).orZero(), "RangeError", t)
	case *tree.Closure:
		if _, reference := e.Type().(*types.Pointer); reference {
			return ir.Static(f.routineReference(e.Routine))
		}
		return f.closure(f.unitOf[e.Routine])
	case *tree.New:
		return f.newVariable(e)
	case *tree.NewProcess:
		return f.newProcess(e)
	case *tree.Clone:
		return f.control("Clone", e.Pos(), f.scalar(e.Process))
	case *tree.After:
		f.stmt(e.Do)
		return f.scalar(e.Value)
	case *tree.Use, *tree.Index, *tree.Select, *tree.Deref, *tree.Buffer, *tree.ProcessParam, *tree.Element:
		return f.load(e)
	}
	panic(fmt.Sprintf("lower: no value for %T", e))
}

func (f *function) bound(e *tree.Bound) *ir.Var {
	low, high := boundsOf(f.extent(e.Array), e.Array.Type(), e.Dim)
	f.at(e.Pos())
	if e.High {
		return high
	}
	return low
}

// hostValue is scalar for a use that needs no more than a value of the host type.
// The upper bound of an empty array may lie outside its index type.
func (f *function) hostValue(e tree.Expr) *ir.Var {
	if e, ok := e.(*tree.Bound); ok {
		return f.bound(e)
	}
	return f.scalar(e)
}

// scalarFor is scalar for a value that a variable of type t is to take.
func (f *function) scalarFor(t types.Type, e tree.Expr) *ir.Var {
	if t == types.Integer {
		return f.hostValue(e)
	}
	return f.scalar(e)
}

func constant(e *tree.Const) *ir.Var {
	switch value := e.Value.(type) {
	case int64:
		return ir.Const(irType(e.Type()), value)
	case float64:
		return ir.Float(value)
	}
	return ir.Const(irType(e.Type()), 0)
}

func (f *function) convert(e *tree.Convert) *ir.Var {
	x := f.hostValue(e.X)
	f.at(e.Pos())
	switch e.How {
	case tree.Range:
		t := e.Type().(*types.Ordinal)
		if _, bound := e.X.(*tree.Bound); bound || !t.Contains(e.X.Type().(*types.Ordinal)) {
			x = f.confine(x, rangeOf(t), "RangeError", t)
		}
		return f.resize(x, irType(t))
	case tree.ToReal:
		return f.Unary(ir.ToFloat, x)
	case tree.Narrow:
		f.checkNarrow(x, e.Type().(*types.Pointer))
	}
	if x.Const {
		return ir.Const(irType(e.Type()), x.Bits)
	}
	return x
}

// condition goes to one block or the other.
func (f *function) condition(e tree.Expr, yes, no *ir.Block) {
	switch e := e.(type) {
	case *tree.Builtin:
		if e.Op == tree.Not {
			f.condition(e.Args[0], no, yes)
			return
		}
	case *tree.Binary:
		if e.Op == tree.And || e.Op == tree.Or {
			second := f.NewBlock()
			if e.Op == tree.And {
				f.condition(e.X, second, no)
			} else {
				f.condition(e.X, yes, second)
			}
			f.Enter(second)
			f.condition(e.Y, yes, no)
			return
		}
	}
	f.Branch(f.scalar(e), yes, no)
}

var comparisons = map[tree.Operator]ir.Op{
	tree.Equal: ir.Eq, tree.NotEqual: ir.Ne,
	tree.Less: ir.Lt, tree.LessEqual: ir.Le, tree.Greater: ir.Gt, tree.GreaterEqual: ir.Ge,
}

func (f *function) binary(e *tree.Binary) *ir.Var {
	switch e.Op {
	case tree.And, tree.Or:
		result := truth(f.Var(ir.I32))
		f.Set(result, f.scalar(e.X))
		undecided := result
		if e.Op == tree.Or {
			undecided = f.Not(result)
		}
		f.If(undecided, func() { f.Set(result, f.scalar(e.Y)) }, nil)
		return result
	case tree.In:
		return truth(f.membership(f.scalar(e.X), e.Y))
	}
	op, compares := comparisons[e.Op]
	switch t := e.X.Type().(type) {
	case *types.Set:
		return truth(f.compareSets(op, e.X, e.Y, t))
	case *types.Array:
		return truth(f.compareStrings(op, e))
	case *types.Dynamic:
		return truth(f.compareDynamic(op, e))
	}
	x, y := f.hostValue(e.X), f.hostValue(e.Y)
	f.at(e.Pos())
	if compares {
		return truth(f.Op(op, x, y))
	}
	return f.arithmetic(e.Op, x, y)
}
