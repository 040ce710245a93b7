package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// dynamicOperation returns nil unless an operand is a Dynamic, or both are text to be joined.
func (c *checker) dynamicOperation(at source.Pos, op tree.Operator, x, y tree.Expr) tree.Expr {
	s, _ := x.Type().(*types.Dynamic)
	t, _ := y.Type().(*types.Dynamic)
	switch {
	case op == tree.In && t != nil:
		return c.contains(at, x, y)
	case op == tree.Add && isStringLike(x) && isStringLike(y):
		c.convenience(at, "+ does not join strings")
		return joined(at, c.asString(x), c.asString(y))
	case s == nil && t == nil || op == tree.In:
	case op >= tree.Equal && isStringLike(x) && isStringLike(y):
		return binary(at, types.Boolean, op, c.asString(x), c.asString(y))
	case op == tree.Add && s == t && t.Kind == types.List:
		return library(at, t, "JoinArrays", typeOf(t), lent(x), lent(y))
	case op == tree.Equal || op == tree.NotEqual:
		return c.dynamicEquality(at, op, x, y)
	}
	return nil
}

// dynamicEquality compares two arrays by their elements, or one with Nil.
func (c *checker) dynamicEquality(at source.Pos, op tree.Operator, x, y tree.Expr) tree.Expr {
	if x.Type() == types.Nil {
		x, y = y, x
	}
	zero := literal(at, int64(0))
	if y.Type() == types.Nil && x.Type() != types.String {
		return binary(at, types.Boolean, op, lengthOf(x), zero)
	}
	if x.Type() != y.Type() || types.DynamicOf(x.Type(), types.List) == nil {
		return nil
	}
	c.requireKey(at, x.Type())
	return binary(at, types.Boolean, op, library(at, types.Integer, "Order", typeOf(x.Type()), located(x), located(y)), zero)
}

// contains checks x In y, for a dynamic array or a table.
func (c *checker) contains(at source.Pos, x, y tree.Expr) tree.Expr {
	var position tree.Expr
	switch t := y.Type().(*types.Dynamic); t.Kind {
	case types.Table:
		position = tableSearch("TableFind", y, exactly(c.convert(x, t.Key().Type), t.Key().Type))
	case types.List:
		position = c.positionIn(at, y, x)
	default:
		return nil
	}
	return binary(at, types.Boolean, tree.GreaterEqual, position, literal(at, int64(0)))
}

// positionIn is the index of the first element of an array that equals x, or -1.
func (c *checker) positionIn(at source.Pos, array, x tree.Expr) tree.Expr {
	elem := array.Type().(*types.Dynamic).Elem
	c.requireKey(at, elem)
	return library(at, types.Integer, "IndexOf", lent(array), located(exactly(c.convert(x, elem), elem)))
}
