package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Strings and arrays

// bound gives the upper or the lower bound of an array's `dimension`, counted from 1. No such dimension is
// a RunError.
//
//telos:builtin Function HiBound(a; dimension: Integer)
//telos:builtin Function LoBound(a; dimension: Integer)
func (c *checker) bound(high bool) func(*invocation) tree.Expr {
	return func(in *invocation) tree.Expr {
		array := c.operand(in.args[0]).Expr
		if _, ok := array.Type().(*types.Array); !ok {
			c.fail(in.args[0].Pos(), "%s needs an array, not %s", in.name, array.Type())
		}
		dim := literal(in.at, int64(1))
		if len(in.args) == 2 {
			dim = c.exprOf(in.args[1], types.Integer)
		} else {
			c.convenience(in.at, "%s needs a dimension", in.name)
		}
		n, known := ordinalValue(dim)
		if !known && types.IsOpen(array.Type()) {
			array = in.keep(array)
		}
		bounds := boundsOf(in.at, array, high)
		if known && n >= 1 && n <= int64(len(bounds)) {
			return bounds[n-1]
		}
		result := c.temporary(in.at, types.HostOf(bounds[0].Type()))
		choice := &tree.Case{Placed: placed(in.at), X: dim, Otherwise: runError(in.at, in.name+": the array has no such dimension")}
		for i, b := range bounds {
			if types.HostOf(b.Type()) == result.T {
				choice.Arms = append(choice.Arms, tree.Arm{Labels: []int64{int64(i + 1)}, Body: set(result, b)})
			} else if !known {
				c.fail(dim.Pos(), "the dimension must be a constant, since the array's indexes differ in type")
			}
		}
		return after(choice, result)
	}
}

// boundsOf gives the low or high bound of each of an array's dimensions.
func boundsOf(at source.Pos, array tree.Expr, high bool) (bounds []tree.Expr) {
	for a, ok := array.Type().(*types.Array); ok; a, ok = a.Elem.(*types.Array) {
		switch {
		case a.Open:
			bounds = append(bounds, &tree.Bound{Typed: typed(at, a.Index), Array: array, Dim: len(bounds), High: high})
		case high:
			bounds = append(bounds, constOf(at, a.Index.Host, a.Index.High))
		default:
			bounds = append(bounds, constOf(at, a.Index.Host, a.Index.Low))
		}
	}
	return bounds
}

// pack fills the packed array `z` from the elements of `a`, from `start` on. Too few is a RunError.
//
//telos:builtin Procedure Pack(a; start; Var z)
func (c *checker) pack(in *invocation) tree.Stmt {
	return c.transferArray(in, tree.Pack, c.operand(in.args[0]), in.args[1], c.changeable(c.operand(in.args[2])))
}

// unpack copies the packed array `z` to the elements of `a`, from `start` on. Too few is a RunError.
//
//telos:builtin Procedure Unpack(z; Var a; start)
func (c *checker) unpack(in *invocation) tree.Stmt {
	return c.transferArray(in, tree.Unpack, c.changeable(c.operand(in.args[1])), in.args[2], c.operand(in.args[0]))
}

func (c *checker) transferArray(in *invocation, op tree.Op, unpacked operand, start syntax.Expr, packed operand) tree.Stmt {
	a, ok := unpacked.Type().(*types.Array)
	if !ok || a.Packed {
		c.fail(unpacked.Pos(), "%s needs an unpacked array here, not %s", in.name, unpacked.Type())
	}
	z, ok := packed.Type().(*types.Array)
	if !ok || !z.Packed {
		c.fail(packed.Pos(), "%s needs a packed array here, not %s", in.name, packed.Type())
	}
	if a.Elem != z.Elem || types.IsOpen(a.Elem) || c.holdsFile(a.Elem) || c.holdsCapsule(a.Elem) {
		c.fail(in.at, "%s needs arrays with one type of element, which can be copied plainly", in.name)
	}
	inMemory := func(o operand) tree.Expr {
		if tree.InDatabase(o.Expr) != nil {
			return fetched(o.Expr)
		}
		if !tree.IsPlace(o.Expr) {
			c.fail(o.Pos(), "%s is not a variable", spell(o.source))
		}
		return o.Expr
	}
	return perform(in.at, op, inMemory(unpacked), c.exprOf(start, a.Index.Host), inMemory(packed))
}
