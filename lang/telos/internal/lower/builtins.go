package lower

import (
	"fmt"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// builtin returns the scalar result of a standard routine, or nil. Those on
// reals are in reals.go.
func (f *function) builtin(e *tree.Builtin) *ir.Var {
	switch {
	case e.Op == tree.Trunc || e.Op == tree.Round:
		return f.toInteger(e)
	case e.Op <= tree.Random:
		x := f.scalar(e.Args[0])
		f.at(e.Pos())
		return f.ordinalBuiltin(e, x)
	case e.Op >= tree.Reset && e.Op <= tree.Page || e.Op == tree.WriteErrorMessage:
		return f.fileBuiltin(e)
	}
	switch e.Op {
	case tree.Halt:
		f.Core("telos.Halt", f.narrow(f.optional(e.Args, 0)))
	case tree.Fail:
		f.at(e.Pos())
		f.Core("telos.Raise", f.text(e.Args[0].(*tree.Const).Value.(string)))
	case tree.Pack, tree.Unpack:
		f.pack(e)
	case tree.Dispose:
		f.dispose(e)
	case tree.DisposeSubpool:
		f.coreAt(e, "DisposeSubpool", f.narrow(f.scalar(e.Args[0])))
	case tree.DisposeStructure:
		f.coreAt(e, "DisposeStructure", f.scalar(e.Args[0]))
	case tree.CopyStructure:
		return f.coreAt(e, "CopyStructure", f.narrow(f.optional(e.Args, 0)), f.scalar(e.Args[1]))
	case tree.SameType:
		return f.sameType(e)
	case tree.VarHash:
		return f.varHash(e.Args[0])
	case tree.Bind:
		f.bindParameter(e)
	case tree.Terminate:
		f.control("Terminate", e.Pos(), f.scalar(e.Args[0]))
	case tree.Fetch:
		return f.fetchBuiltin(e)
	case tree.Change:
		f.change(e)
	case tree.CurrentProcess:
		return f.Core("telos.CurrentProcess")
	default:
		panic(fmt.Sprintf("lower: no code for operation %d", e.Op))
	}
	return nil
}

// coreAt calls the run time for e.
func (f *function) coreAt(e tree.Expr, name string, args ...*ir.Var) *ir.Var {
	f.at(e.Pos())
	return f.Core("telos."+name, args...)
}

// optional evaluates an argument that is 0 if left out.
func (f *function) optional(args []tree.Expr, i int) *ir.Var {
	if i >= len(args) || args[i] == nil {
		return ir.Int(0)
	}
	return f.scalar(args[i])
}

func (f *function) ordinalBuiltin(e *tree.Builtin, x *ir.Var) *ir.Var {
	switch e.Op {
	case tree.Negate:
		return f.negate(x)
	case tree.Not:
		return truth(f.Not(x))
	case tree.Abs:
		return f.absolute(x)
	case tree.Sqr:
		return f.arithmetic(tree.Multiply, x, x)
	case tree.Odd:
		return truth(f.narrow(f.OpN(ir.And, x, 1)))
	case tree.Random:
		f.refuse(f.OpN(ir.Le, x, 0), "the argument of Random is not positive")
		return f.resize(within(f.Core("system.Below", f.widen(x)), interval{0, known(x).high - 1}), irType(e.Type()))
	}
	t := types.HostOf(e.Type())
	step, allowed, message := int64(1), interval{t.Low, t.High - 1}, "succ of the last value of "
	if e.Op == tree.Pred {
		step, allowed, message = -1, interval{t.Low + 1, t.High}, "pred of the first value of "
	}
	f.refuse(f.outside(x, allowed), message+t.String())
	allowed = allowed.meet(known(x))
	return within(f.OpN(ir.Add, x, step), interval{allowed.low + step, allowed.high + step})
}

// pack is also unpack. Packed and unpacked elements lie alike.
func (f *function) pack(e *tree.Builtin) {
	t, packedType := e.Args[0].Type().(*types.Array), e.Args[2].Type().(*types.Array)
	unpacked, index, packed := f.place(e.Args[0]), f.scalar(e.Args[1]), f.place(e.Args[2])
	f.at(e.Pos())
	first := f.element(unpacked, t, index)
	_, high := boundsOf(unpacked, t, 0)
	n := f.narrow(f.length(boundsOf(packed, packedType, 0)))
	f.refuse(f.Op(ir.GtU, n, f.narrow(f.length(index, high))), "the unpacked array has too few components from that index on")
	_, elem := openDimensions(t.Elem)
	if n = f.Op(ir.Mul, n, f.count(first)); e.Op == tree.Pack {
		f.copyRow(packed, first, elem, n)
	} else {
		f.copyRow(first, packed, elem, n)
	}
}
