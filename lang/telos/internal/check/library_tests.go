package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Tests

// checkThat fails, as a test should, unless `condition` holds. If that is a comparison, the
// message has both its values: `got 3, want 4`.
//
//telos:builtin Procedure Check(condition: Boolean)
func (c *checker) checkThat(in *invocation) tree.Stmt {
	unless := func(condition syntax.Expr, message tree.Expr) tree.Stmt {
		e := &caught{c.exceptionClass(madeName("EAssertionFailed")), message}
		return when(builtin(in.at, types.Boolean, tree.Not, c.exprOf(condition, types.Boolean)), e.raise(in.at))
	}
	comparison, ok := in.args[0].(*syntax.Binary)
	if !ok || comparison.Op < syntax.Equal || comparison.Op > syntax.GreaterEqual {
		return unless(in.args[0], constOf(in.at, types.String, "the check failed"))
	}
	// Each side is evaluated once, and given a name that no program can write.
	pre, got, want := &prelude{c: c}, c.expr(comparison.X), c.expr(comparison.Y)
	defer c.restore(c.where)
	c.openScope(in.at)
	hidden := func(text string, o object) *syntax.Name {
		c.declare(madeName(text), o)
		return syntax.NameAt(in.at, text, text)
	}
	side := func(text string, x tree.Expr) *syntax.Name {
		x = pre.value(x)
		return hidden(text, shorthand(func(source.Pos) operand { return operand{Expr: x} }))
	}
	named := *comparison
	named.X, named.Y = side("the left side", got), side("the right side", want)
	wanted := ", want "
	if comparison.Op != syntax.Equal {
		wanted += comparison.Op.String() + " "
	}
	var message tree.Expr = constOf(in.at, types.String, "the check failed")
	if hides := types.NewSearch(types.Parts, c.isForeignCapsule); hides.In(got.Type()) == nil && hides.In(want.Type()) == nil {
		message = c.exprOf(syntax.Concatenation(in.at, hidden("to string", c.libraryName("tostring")), "got ", named.X, wanted, named.Y), types.String)
	}
	return pre.stmt(unless(&named, message))
}
