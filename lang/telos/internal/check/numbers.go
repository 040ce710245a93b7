package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Numbers and ordinals

// only checks the one argument of a standard function.
func (c *checker) only(in *invocation, wanted string, fits func(types.Type) bool) tree.Expr {
	x := c.expr(in.args[0])
	if !fits(x.Type()) {
		c.fail(in.args[0].Pos(), "%s needs %s, not %s", in.name, wanted, x.Type())
	}
	return x
}

// arithmetic gives the magnitude, or the square, of an integer or a real. Overflow is a RunError.
//
//telos:builtin Function Abs(x)
//telos:builtin Function Sqr(x)
func (c *checker) arithmetic(op tree.Op) func(*invocation) tree.Expr {
	return func(in *invocation) tree.Expr {
		x := c.only(in, "a number", types.IsNumber)
		if c.FreePascal && op == tree.Sqr && x.Type() != types.Real {
			x = c.convert(x, types.Int64)
		}
		return builtin(in.at, hostType(x.Type()), op, x)
	}
}

// transcendental gives the sine, cosine, exponential, natural logarithm, square root or arctangent. Angles
// are in radians. An argument for which there is no finite value is a RunError.
//
//telos:builtin Function Sin(x: Real): Real
//telos:builtin Function Cos(x: Real): Real
//telos:builtin Function Exp(x: Real): Real
//telos:builtin Function Ln(x: Real): Real
//telos:builtin Function Sqrt(x: Real): Real
//telos:builtin Function ArcTan(x: Real): Real
func (c *checker) transcendental(op tree.Op) func(*invocation) tree.Expr {
	return func(in *invocation) tree.Expr {
		return builtin(in.at, types.Real, op, c.convert(c.only(in, "a number", types.IsNumber), types.Real))
	}
}

// transfer gives `x` without its fraction, or the nearest integer. A half goes away from zero, but in Free
// Pascal's dialect to the even one. A result that is too large is a RunError.
//
//telos:builtin Function Trunc(x: Real): Integer
//telos:builtin Function Round(x: Real): Integer
func (c *checker) transfer(op tree.Op) func(*invocation) tree.Expr {
	return func(in *invocation) tree.Expr {
		x := c.only(in, "a real", types.IsNumber)
		if x.Type() != types.Real {
			c.convenience(x.Pos(), "%s needs a real, not %s", in.name, x.Type())
		}
		if c.FreePascal {
			return builtin(in.at, types.Int64, op, c.convert(x, types.Real))
		}
		return builtin(in.at, types.Integer, op, c.convert(x, types.Real))
	}
}

// neighbour gives the next value of an ordinal type, or the one before. To go past its end is a RunError.
//
//telos:builtin Function Succ(x)
//telos:builtin Function Pred(x)
func (c *checker) neighbour(op tree.Op) func(*invocation) tree.Expr {
	return func(in *invocation) tree.Expr {
		x := c.only(in, "an ordinal", types.IsOrdinal)
		return builtin(in.at, hostType(x.Type()), op, x)
	}
}

// ord gives the number of an ordinal value.
//
//telos:builtin Function Ord(x): Integer
func (c *checker) ord(in *invocation) tree.Expr {
	x := c.only(in, "an ordinal", types.IsOrdinal)
	t := x.Type().(*types.Ordinal)
	if types.IsInteger(t) {
		return asValue(x)
	}
	if n, ok := ordinalValue(x); ok {
		return literal(in.at, n)
	}
	return converted(x, tree.Range, types.Integer.Subrange(t.Low, t.High))
}

// chr gives the character whose code is `n`. Outside 0..255 that is a RunError.
//
//telos:builtin Function Chr(n: Integer): Char
func (c *checker) chr(in *invocation) tree.Expr {
	return inRange(c.only(in, "an integer", types.IsInteger), types.Char)
}

// odd tells whether an integer is odd.
//
//telos:builtin Function Odd(n: Int64): Boolean
func (c *checker) odd(in *invocation) tree.Expr {
	return builtin(in.at, types.Boolean, tree.Odd, c.only(in, "an integer", types.IsInteger))
}

// random gives an integer from 0 to `n` - 1, or with no argument a real from 0 up to 1. An `n` below 1 is
// a RunError, but not in Free Pascal's dialect.
//
//telos:builtin Function Random(n: Integer): Integer
//telos:builtin Function Random: Real
func (c *checker) random(in *invocation) tree.Expr {
	c.convenience(in.at, "there is no Random")
	switch {
	case len(in.args) == 0 && c.FreePascal:
		return library(in.at, types.Real, "TwisterReal", c.randSeed(in.at))
	case len(in.args) == 0:
		return library(in.at, types.Real, "RandomReal")
	}
	return c.randomBelow(in.at, c.only(in, "an integer", types.IsInteger))
}

func (c *checker) randomBelow(at source.Pos, n tree.Expr) tree.Expr {
	if c.FreePascal {
		if _, length := n.(*tree.Length); length || types.HostOf(n.Type()) == types.Int64 { // there a length has 64 bits
			return library(at, types.Int64, "TwisterBelow64", c.randSeed(at), inRange(n, types.Int64))
		}
		return library(at, types.Integer, "TwisterBelow", c.randSeed(at), n)
	}
	return builtin(at, types.Integer, tree.Random, inRange(n, types.Integer))
}

//telos:section Control

// halt ends the run, with an exit `status` that is 0 if it is left out.
//
//telos:builtin Procedure Halt(status: Integer)
func (c *checker) halt(in *invocation) tree.Stmt {
	c.convenience(in.at, "there is no halt")
	c.mayLeave(true)
	if len(in.args) == 0 {
		return perform(in.at, tree.Halt)
	}
	return perform(in.at, tree.Halt, c.exprOf(in.args[0], types.Integer))
}
