package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Numbers and ordinals

// kept is prelude.keep, but leaves alone a place that may as well be named twice.
func kept(pre *prelude, x tree.Expr) tree.Expr {
	if tree.SamePlace(x, x) {
		return x
	}
	return pre.keep(x)
}

// step adds `n`, or 1, to an ordinal variable, or for Dec takes it away. A result outside the variable's
// type is a RunError.
//
//telos:builtin Procedure Inc(Var x; n: Int64)
//telos:builtin Procedure Dec(Var x; n: Int64)
func (c *checker) step(token syntax.Token) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt {
		o := c.changeable(c.operand(in.args[0]))
		t, ok := o.Type().(*types.Ordinal)
		if !ok && types.IsPointer(o.Type()) {
			c.fail(o.Pos(), "%s needs an ordinal: Telos does not have pointer arithmetic", in.name)
		} else if !ok {
			c.fail(o.Pos(), "%s needs an ordinal, not %s", in.name, o.Type())
		}
		by := literal(in.at, int64(1))
		if len(in.args) == 2 {
			by = c.expr(in.args[1])
		}
		if !types.IsInteger(by.Type()) {
			c.fail(by.Pos(), "%s needs an integer here, not %s", in.name, by.Type())
		}
		x, host := kept(&in.prelude, o.Expr), commonNumber(t, by.Type()).(*types.Ordinal)
		return set(x, inRange(binary(in.at, host, operators[token], inRange(x, host), inRange(by, host)), t))
	}
}

// changeMember puts `x` into a set, or for Exclude takes it out.
//
//telos:builtin Procedure Include(Var s; x)
//telos:builtin Procedure Exclude(Var s; x)
func (c *checker) changeMember(token syntax.Token) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt {
		o := c.changeable(c.operand(in.args[0]))
		t, ok := o.Type().(*types.Set)
		if !ok {
			c.fail(o.Pos(), "%s needs a set, not %s", in.name, o.Type())
		}
		s := kept(&in.prelude, o.Expr)
		member := &tree.SetOf{Typed: typed(in.at, t), Members: []tree.Member{{Low: c.exprOf(in.args[1], t.Base.Host)}}, Clip: token == syntax.Minus}
		return set(s, binary(in.at, t, operators[token], s, member))
	}
}

//telos:section The heap

// Assigned tells whether a pointer or a reference is not Nil, or a dynamic array not empty.
//
//telos:builtin Function Assigned(p): Boolean
func (c *checker) isAssigned(in *invocation) tree.Expr {
	return c.operation(in.at, syntax.NotEqual, c.load(c.operand(in.args[0])), literal(in.at, nil))
}

func (c *checker) randSeed(at source.Pos) tree.Expr {
	return changed(use(at, c.libraryVariable("RandSeed", longWord)))
}

//telos:section Numbers and ordinals

// Randomize gives RandSeed a value that comes from the run's seed. In Free Pascal's
// dialect, Random goes by RandSeed, and gives the numbers that it does there.
//
//telos:builtin Procedure Randomize
func (c *checker) randomize(in *invocation) tree.Stmt {
	return set(use(in.at, c.libraryVariable("RandSeed", longWord)), library(in.at, longWord, "RandomSeed"))
}

// RandomRange gives a random integer from `low` up to, but not including, `high`.
//
//telos:builtin Function RandomRange(low, high: Integer): Integer
func (c *checker) randomRange(in *invocation) tree.Expr {
	low := in.value(inRange(c.exprOf(in.args[0], types.Integer), types.Int64))
	n := binary(in.at, types.Int64, tree.Subtract, inRange(c.exprOf(in.args[1], types.Integer), types.Int64), low)
	return inRange(binary(in.at, types.Int64, tree.Add, low, inRange(c.randomBelow(in.at, n), types.Int64)), types.Integer)
}

//telos:section Values as text

// Str gives a string the text that write would write for `x`, which may have a width and decimals.
//
//telos:builtin Procedure Str(x; Var s: String)
func (c *checker) str(in *invocation) tree.Stmt {
	value, width, digits := in.args[0], literal(in.at, int64(-1)), literal(in.at, int64(-1))
	if w, ok := value.(*syntax.Width); ok {
		if value, width = w.X, c.exprOf(w.Width, types.Integer); w.Digits != nil {
			digits = c.exprOf(w.Digits, types.Integer)
		}
	}
	var s tree.Expr
	switch x := c.expr(value); {
	case x.Type() == types.Real:
		s = library(in.at, types.String, "RealText", x, width, digits)
	case types.HostOf(x.Type()) == types.Boolean && c.FreePascal:
		s = library(in.at, types.String, "PadLeft", library(in.at, types.String, "UpperCase", c.shown(x)), width)
	default:
		s = library(in.at, types.String, "PadLeft", c.shown(x), width)
	}
	target := c.changeable(c.operand(in.args[1]))
	return c.assign(target, c.convert(s, target.Type()))
}

// Val gives a variable the number that `s` spells, and `code` 0. If `s` spells
// none, it gives the variable 0, and `code` the index at which `s` goes wrong.
//
//telos:builtin Procedure Val(s: String; Var x; Var code)
func (c *checker) val(in *invocation) tree.Stmt {
	s, target := c.exprOf(in.args[0], types.String), c.changeable(c.operand(in.args[1]))
	if !types.IsNumber(target.Type()) {
		c.fail(target.Pos(), "%s needs a variable for a number, not %s", in.name, target.Type())
	}
	code := library(in.at, types.Integer, "Val", lent(s), typeOf(target.Type()), changed(target.Expr))
	if len(in.args) == 2 {
		return do(code)
	}
	target = c.changeable(c.operand(in.args[2]))
	return c.assign(target, c.convert(code, target.Type()))
}
