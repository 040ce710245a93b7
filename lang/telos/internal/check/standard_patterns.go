package check

import (
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Patterns and the database

// between is the pattern that matches the ordinals, reals or strings from `low` to `high`.
//
//telos:builtin Between(low, high)
func (c *checker) between(in *invocation, t types.Type) tree.Expr {
	return c.rangePattern(in, t, in.args[0], in.args[1])
}

// atLeast is Between with no upper bound.
//
//telos:builtin AtLeast(low)
func (c *checker) atLeast(in *invocation, t types.Type) tree.Expr {
	return c.rangePattern(in, t, in.args[0], nil)
}

// atMost is Between with no lower bound.
//
//telos:builtin AtMost(high)
func (c *checker) atMost(in *invocation, t types.Type) tree.Expr {
	return c.rangePattern(in, t, nil, in.args[0])
}

func hasOrder(t types.Type) bool {
	return types.IsOrdinal(t) || t == types.Real || t == types.String || types.IsString(t) && !types.IsOpen(t)
}

func (c *checker) rangePattern(in *invocation, t types.Type, limits ...syntax.Expr) tree.Expr {
	pattern := types.PointerTo(types.Pattern, t)
	if p := types.PointerIn(t, types.Heap); p != nil && hasOrder(p.Target()) {
		return &tree.MatchObject{Typed: typed(in.at, pattern), Component: c.rangePattern(in, p.Target(), limits...)}
	}
	if !hasOrder(t) {
		c.fail(in.at, "%s matches an ordinal, a real or a string, and not %s", in.name, t)
	}
	c.program.Standard.RangeFor(t)
	args := make([]tree.Expr, len(limits))
	for i, x := range limits {
		if x != nil {
			args[i] = exactly(c.exprOf(x, t), t)
		}
	}
	return builtin(in.at, pattern, tree.Between, args...)
}

// standardRecord returns the record of the standard matchroutine that x names, in a pattern for t; or nil if it names none.
func (c *checker) standardRecord(x syntax.Node, t types.Type) types.Type {
	name, isName := x.(*syntax.Name)
	if std, ok := c.resolve(x).(*standard); !isName || !ok || std.pattern == nil {
		return nil
	}
	c.complete(x.Pos(), t)
	var r *types.Record
	switch all := &c.program.Standard; name.Key {
	case "any", "matchany":
		r = all.Anything()
	case "matchvalue":
		r = all.For(t).Value
	case "matchobject":
		r, all.For(t).Examines = all.For(t).Object, true
	default:
		if hasOrder(t) {
			r = all.RangeFor(t)
		}
	}
	if r == nil {
		c.fail(x.Pos(), "%s makes no pattern matching %s", name.Text, t)
	}
	if c.fields[r] == nil {
		c.fields[r] = map[string]*types.Field{}
		for _, f := range r.Fields {
			c.fields[r][keyOf(f.Name)] = f
		}
	}
	if of, ok := t.(*types.Record); ok && name.Key == "matchobject" { // a capsule hides the same fields here
		for i, f := range c.program.Standard.For(of).Parts {
			if capsule := c.guard[f]; capsule != nil {
				c.guard[r.Fields[i]] = capsule
			}
		}
	}
	return r
}
