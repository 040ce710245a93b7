package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Contexts

// currentContext gives the context that the running process works in.
//
//telos:builtin Function CurrentContext: ContextRef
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

// createContext gives a new child of a context, with a copy of its relative variables. Here and below, a
// context that is Nil or has been released is a RunError.
//
//telos:builtin Function CreateContext(parent: ContextRef): ContextRef
func (c *checker) createContext(in *invocation) tree.Expr {
	return builtin(in.at, types.ContextRef, tree.CreateContext, c.contexts(in, in.args)...)
}

// contextProcedure removes `c` and its descendants; or for Finalize gives `c` the values and relative
// variables of `d`, one of them, and removes only the descendants. To remove the current context is a
// RunError.
//
//telos:builtin Procedure Release(c: ContextRef)
//telos:builtin Procedure Finalize(c, d: ContextRef)
func (c *checker) contextProcedure(op tree.Op) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt { return perform(in.at, op, c.contexts(in, in.args)...) }
}

// subcontexts is a coroutine that gives `child` each child of a context, in order of creation.
//
//telos:builtin Subcontexts(parent: ContextRef; Var child: ContextRef)
func (c *checker) subcontexts(in *invocation) tree.Expr {
	parent := c.contexts(in, in.args[:1])[0]
	child, _ := c.receiver(in, in.args[1], types.Context, "a ContextRef")
	if in.watch != nil {
		child = in.keep(child)
		in.watch.args = append(in.watch.args, child)
	}
	return builtin(in.at, nil, tree.Subcontexts, parent, child)
}

// findContext is a coroutine that gives `c` each context, from the current one down and parents first, in
// which something matches a pattern.
//
//telos:builtin FindContext(pattern; Var c: ContextRef)
func (c *checker) findContext(in *invocation) tree.Expr {
	pattern, _ := c.search(in, c.operand(in.args[0]))
	found, _ := c.receiver(in, in.args[1], types.Context, "a ContextRef")
	return builtin(in.at, nil, tree.FindContext, pattern, found)
}
