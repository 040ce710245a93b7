package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func currentContext(at source.Pos) operand {
	return operand{Expr: builtin(at, types.ContextRef, tree.CurrentContext), frozen: "only Incontext changes the current context"}
}

// inContext checks c.name.
func (c *checker) inContext(context operand, name *syntax.Name) operand {
	o := c.operand(name)
	if r, ok := o.Expr.(*tree.Relative); ok {
		o.Expr, o.variable = &tree.Relative{Typed: r.Typed, Var: r.Var, Context: c.value(context)}, nil
		return o
	}
	if types.PointerIn(o.Type(), types.Object) == nil {
		c.fail(name.Pos(), "after a context comes a relative variable or a database object pointer, and %s is neither", name.Text)
	}
	o.context = c.value(context)
	return o
}

// contexts checks arguments that are all contexts.
func (c *checker) contexts(in *invocation, args []syntax.Expr) []tree.Expr {
	values := make([]tree.Expr, len(args))
	for i, x := range args {
		if values[i] = c.exprOf(x, types.ContextRef); c.isWatched(in) {
			values[i] = in.value(values[i])
		}
	}
	if c.isWatched(in) {
		in.watch = &watchSite{op: keyOf(in.name), args: values}
	}
	return values
}

func (c *checker) createContext(in *invocation) tree.Expr {
	return builtin(in.at, types.ContextRef, tree.CreateContext, c.contexts(in, in.args)...)
}

func (c *checker) contextProcedure(op tree.Op) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt { return perform(in.at, op, c.contexts(in, in.args)...) }
}

func (c *checker) subcontexts(in *invocation) tree.Expr {
	parent := c.contexts(in, in.args[:1])[0]
	child, _ := c.receiver(in, in.args[1], types.Context, "a ContextRef")
	if in.watch != nil {
		child = in.keep(child)
		in.watch.args = append(in.watch.args, child)
	}
	return builtin(in.at, nil, tree.Subcontexts, parent, child)
}

func (c *checker) findContext(in *invocation) tree.Expr {
	pattern, _ := c.search(in, c.operand(in.args[0]))
	found, _ := c.receiver(in, in.args[1], types.Context, "a ContextRef")
	return builtin(in.at, nil, tree.FindContext, pattern, found)
}
