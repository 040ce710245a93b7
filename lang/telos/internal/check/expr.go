package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// computed checks an expression that cannot be a variable.
func (c *checker) computed(x syntax.Expr) tree.Expr {
	switch x := x.(type) {
	case *syntax.Literal:
		return literal(x.Pos(), x.Value)
	case *syntax.Unary:
		return c.unary(x)
	case *syntax.Binary:
		return c.binary(x)
	case *syntax.SetOf:
		return c.setOf(x)
	case *syntax.Constructor:
		return c.constructor(x)
	case *syntax.NewProcess, *syntax.Clone:
		return c.processExpr(x, false)
	case *syntax.Address:
		return c.address(x)
	case *syntax.Width:
		c.fail(x.Width.Pos(), "only write and writeln take a width, and only for a text file")
	}
	c.fail(x.Pos(), "a range may not stand here")
	return nil
}

func literal(at source.Pos, value any) tree.Expr {
	switch v := value.(type) {
	case int64:
		if v < types.Integer.Low || v > types.Integer.High {
			return constOf(at, types.Int64, v)
		}
		return constOf(at, types.Integer, v)
	case float64:
		return constOf(at, types.Real, v)
	case string:
		if len(v) == 1 {
			return constOf(at, types.Char, int64(v[0]))
		}
		return constOf(at, types.StringOf(len(v)), v)
	}
	return constOf(at, types.Nil, nil)
}

func (c *checker) unary(x *syntax.Unary) tree.Expr {
	at, v := x.Pos(), c.expr(x.X)
	if x.Op == syntax.Not && types.IsInteger(v.Type()) && !c.Strict {
		return complement(at, v)
	}
	if x.Op == syntax.Not {
		if types.HostOf(v.Type()) != types.Boolean {
			c.fail(at, "not needs a Boolean, not %s", v.Type())
		}
		if k, ok := ordinalValue(v); ok {
			return truth(at, k == 0)
		}
		return builtin(at, types.Boolean, tree.Not, v)
	}
	if !types.IsNumber(v.Type()) {
		c.fail(at, "a sign needs a number, not %s", v.Type())
	}
	if x.Op == syntax.Plus {
		return asValue(v)
	}
	if k, ok := v.(*tree.Const); ok {
		if f, ok := k.Value.(float64); ok {
			return literal(at, -f)
		}
		if n := k.Value.(int64); n != types.Int64.Low {
			return literal(at, -n)
		}
	}
	return builtin(at, hostType(v.Type()), tree.Negate, v)
}

// asValue makes sure that x is not taken for a variable.
func asValue(x tree.Expr) tree.Expr {
	if tree.IsPlace(x) {
		return after(block(x.Pos()), x)
	}
	return x
}

func hostType(t types.Type) types.Type {
	if host := types.HostOf(t); host != nil {
		return host
	}
	return t
}

var operators = map[syntax.Token]tree.Operator{
	syntax.Plus: tree.Add, syntax.Minus: tree.Subtract, syntax.Star: tree.Multiply, syntax.Slash: tree.Divide,
	syntax.Div: tree.Div, syntax.Mod: tree.Mod, syntax.And: tree.And, syntax.Or: tree.Or, syntax.In: tree.In,
	syntax.Equal: tree.Equal, syntax.NotEqual: tree.NotEqual, syntax.Less: tree.Less,
	syntax.LessEqual: tree.LessEqual, syntax.Greater: tree.Greater, syntax.GreaterEqual: tree.GreaterEqual,
}

func (c *checker) binary(e *syntax.Binary) tree.Expr {
	left := c.operand(e.X)
	if list, ok := e.Y.(*syntax.SetOf); ok && e.Op == syntax.In && (isStringVariable(left.Type()) || isText(left.Expr) && !c.Strict) {
		return c.amongStrings(e.Pos(), c.value(left), list.Members)
	}
	var right operand
	if types.DynamicOf(left.Type(), types.List) != nil && e.Op != syntax.In {
		right = c.operandFor(e.Y, left.Type())
	} else {
		right = c.operand(e.Y)
	}
	isReference := func(o operand) bool { return o.Type() == types.Nil || types.PointerIn(o.Type(), types.Routine) != nil }
	if (e.Op == syntax.Equal || e.Op == syntax.NotEqual) && isReference(left) && isReference(right) {
		return c.operation(e.Pos(), e.Op, c.load(left), c.load(right))
	}
	return c.operation(e.Pos(), e.Op, c.value(left), c.value(right))
}

func (c *checker) operation(at source.Pos, token syntax.Token, x, y tree.Expr) tree.Expr {
	switch token {
	case syntax.Power:
		return c.power(at, x, y)
	case syntax.SymmetricDifference:
		pre := prelude{c: c}
		x, y = pre.value(c.settled(x)), pre.value(c.settled(y))
		if _, isSet := x.Type().(*types.Set); !isSet {
			c.fail(at, ">< needs sets, not %s", x.Type())
		}
		return pre.expr(c.operation(at, syntax.Plus, c.operation(at, syntax.Minus, x, y), c.operation(at, syntax.Minus, y, x)))
	default:
	}
	if result := c.bitOperation(at, token, x, y); result != nil {
		return result
	}
	op, s, t := operators[token], x.Type(), y.Type()
	result := c.dynamicOperation(at, op, x, y)
	switch _, sets := t.(*types.Set); {
	case result != nil:
	case op == tree.In && sets:
		result = c.membership(at, x, y)
	case op == tree.In:
	case sets:
		result = c.setOperation(at, op, x, y)
	case op >= tree.Equal:
		result = c.comparison(at, token, x, y)
	case op == tree.And || op == tree.Or:
		if types.HostOf(s) == types.Boolean && types.HostOf(t) == types.Boolean {
			result = binary(at, types.Boolean, op, x, y)
		} else {
			c.fail(at, "%s needs Booleans, not %s and %s: put each comparison in brackets", token, s, t)
		}
	case types.IsNumber(s) && types.IsNumber(t):
		if (op == tree.Div || op == tree.Mod) && (s == types.Real || t == types.Real) {
			c.fail(at, "%s needs integers, not Real", token)
		}
		common := commonNumber(s, t)
		if op == tree.Divide {
			common = types.Real
		}
		if c.FreePascal && common != types.Real {
			return c.freeArithmetic(at, op, x, y)
		}
		result = folded(at, common, op, c.convert(x, common), c.convert(y, common))
	}
	if result == nil {
		c.fail(at, "%s is not defined for %s and %s%s", token, s, t, twins(s, t))
	}
	return result
}

func commonNumber(s, t types.Type) types.Type {
	switch {
	case s == types.Real || t == types.Real:
		return types.Real
	case types.HostOf(s) == types.Int64 || types.HostOf(t) == types.Int64:
		return types.Int64
	}
	return types.Integer
}

// comparison returns nil if the operands cannot be compared.
func (c *checker) comparison(at source.Pos, token syntax.Token, x, y tree.Expr) tree.Expr {
	op, s, t := operators[token], x.Type(), y.Type()
	switch {
	case types.IsNumber(s) && types.IsNumber(t):
		common := commonNumber(s, t)
		x, y = c.convert(x, common), c.convert(y, common)
	case compatibleOrdinals(s, t):
	case types.IsDynamic(s) || types.IsDynamic(t):
		return nil
	case isText(x) || isText(y):
		if a, b := c.commonString(x, y); a != nil {
			x, y = a, b
		} else if c.FreePascal && isStringLike(x) && isStringLike(y) {
			x, y = c.asString(x), c.asString(y)
		} else {
			return nil
		}
	case types.IsPointer(s) && types.IsPointer(t) && op <= tree.NotEqual:
		if x, y = commonPointer(x, y); x == nil {
			return nil
		}
	case s == t && c.instanceOf(s) != nil:
		r := c.capsuleOperator(s, token)
		if r == nil {
			c.fail(at, "%s is not defined here: %s", token, c.lack(s, token))
		}
		return callOf(at, r.Routine, x, y)
	default:
		return nil
	}
	return folded(at, types.Boolean, op, x, y)
}

// commonPointer returns nils unless the pointers may be equal. References to
// routines may always be compared.
func commonPointer(x, y tree.Expr) (_, _ tree.Expr) {
	p, q := x.Type().(*types.Pointer), y.Type().(*types.Pointer)
	switch {
	case p == types.Nil && q == types.Nil:
		anything := types.PointerTo(types.Heap)
		return constOf(x.Pos(), anything, nil), constOf(y.Pos(), anything, nil)
	case p == types.Nil:
		return constOf(x.Pos(), q, nil), y
	case q == types.Nil:
		return x, constOf(y.Pos(), p, nil)
	case p.Space == q.Space && (p.Space == types.Routine || p.Overlaps(q)):
		return x, y
	}
	return nil, nil
}
