package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// sequence checks a list of statements, which is the region for its labels.
func (c *checker) sequence(at source.Pos, list []syntax.Stmt, outermost bool) *tree.Block {
	defer c.restore(c.where)
	c.region = &region{start: c.tick(), outermost: outermost}
	b := block(at)
	for _, s := range list {
		if labeled, ok := s.(*syntax.Labeled); ok {
			c.try(func() { b.List = append(b.List, c.labeled(labeled.Label)) })
			s = labeled.Stmt
		}
		if empty, ok := s.(*syntax.Compound); !ok || empty.List != nil {
			b.List = append(b.List, c.stmt(s))
		}
	}
	c.region.end = c.tick()
	return b
}

// stmt checks a statement; one that has a fault becomes empty.
func (c *checker) stmt(s syntax.Stmt) (result tree.Stmt) {
	c.spend(s.Pos())
	if !c.try(func() { result = c.statement(s) }) {
		return block(s.Pos())
	}
	return result
}

func (c *checker) statement(s syntax.Stmt) tree.Stmt {
	at := placed(s.Pos())
	switch s := s.(type) {
	case *syntax.Labeled:
		return c.sequence(s.Pos(), []syntax.Stmt{s}, false)
	case *syntax.Compound:
		body := c.sequence(s.Pos(), s.List, false)
		if s.Handlers == nil {
			return body
		}
		return &tree.Handle{Placed: at, Body: body, Handlers: c.handlerList(s.Handlers, handlerSite{})}
	case *syntax.Assign:
		return c.assignment(s)
	case *syntax.CallStmt:
		return c.procedureCall(c.invocationOf(s.X))
	case *syntax.Goto:
		return c.gotoStmt(s)
	case *syntax.If:
		result := &tree.If{Placed: at, Cond: c.leading(s.Cond, types.Boolean), Then: c.stmt(s.Then)}
		if s.Else != nil {
			result.Else = c.stmt(s.Else)
		}
		return result
	case *syntax.Case:
		if s.OnType {
			return c.typecase(s)
		}
		return c.caseStmt(s)
	case *syntax.While:
		cond, w := c.leading(s.Cond, types.Boolean), c.enterLoop()
		return w.around(&tree.While{Placed: at, Cond: cond, Body: w.body(c.stmt(s.Body))})
	case *syntax.Repeat:
		w := c.enterLoop()
		body := w.body(c.sequence(s.Pos(), s.List, false)).(*tree.Block)
		return w.around(&tree.Repeat{Placed: at, Body: body, Until: c.leading(s.Until, types.Boolean)})
	case *syntax.Try:
		return c.tryStmt(s)
	case *syntax.Raise:
		return c.raise(s)
	case *syntax.For:
		return c.forStmt(s)
	case *syntax.ForIn:
		return c.forIn(s)
	case *syntax.With:
		return c.with(s)
	case *syntax.Cause:
		return c.cause(s)
	case *syntax.Continue:
		return c.continueStmt(s)
	case *syntax.ForStep:
		return c.forStep(s)
	}
	in := s.(*syntax.Incontext)
	return &tree.Incontext{Placed: at, Context: c.leading(in.Context, types.ContextRef), Body: c.stmt(in.Body)}
}

// leading checks an expression at the head of a statement, whose body is worth
// checking even if this fails.
func (c *checker) leading(x syntax.Expr, t types.Type) (value tree.Expr) {
	c.try(func() { value = c.exprOf(x, t) })
	return value
}

// exprOf checks an expression that must be assignable to a t.
func (c *checker) exprOf(x syntax.Expr, t types.Type) tree.Expr {
	return c.assignable(c.operandFor(x, t), t)
}

func (c *checker) ordinal(x syntax.Expr, role string) tree.Expr {
	v := c.expr(x)
	if !types.IsOrdinal(v.Type()) {
		c.fail(x.Pos(), "%s must be ordinal, not %s", role, v.Type())
	}
	return v
}

func (c *checker) assignment(s *syntax.Assign) tree.Stmt {
	target := c.assigned(s.Target)
	if s.Op != 0 {
		pre := prelude{c: c}
		target.Expr = kept(&pre, target.Expr)
		return pre.stmt(c.assign(target, c.convert(c.operation(s.Pos(), s.Op, lengthened(target.Expr), c.expr(s.Value)), target.Type())))
	}
	switch s.Value.(type) {
	case *syntax.NewProcess, *syntax.Clone:
		return c.assign(target, c.convert(c.processExpr(s.Value, target.inHeader), target.Type()))
	}
	if c.holdsFile(target.Type()) {
		c.fail(s.Pos(), "a file cannot be assigned")
	}
	return c.assign(target, c.exprOf(s.Value, target.Type()))
}

// assigned checks the left side of an assignment, where a function's name is its result.
func (c *checker) assigned(x syntax.Expr) operand {
	switch o := c.resolve(x).(type) {
	case *routine:
		if r := c.enclosingFunction(o); r != nil {
			result := c.resultOf(x.Pos(), r)
			result.source = x
			return result
		}
		c.fail(x.Pos(), "%s is %s: only a function's result may be assigned, and only within it", spell(x), o.kind())
	case nil, shorthand:
		c.refusePartialResult(x)
	case *variable:
	default:
		c.fail(x.Pos(), "%s is %s, not a variable", spell(x), o.kind())
	}
	return c.changeable(c.operand(x))
}

// refusePartialResult explains f.x := v, where f would be a recursive call.
func (c *checker) refusePartialResult(x syntax.Expr) {
	switch x := x.(type) {
	case *syntax.Select:
		c.refusePartialResult(x.X)
	case *syntax.Index:
		c.refusePartialResult(x.X)
	case *syntax.Name:
		if r, ok := c.find(x).(*routine); ok && r.Result != nil && !types.IsPointer(r.Form.Result) && !c.meansResult(r) {
			c.fail(x.Pos(), "a function's result is assigned whole: here %s would be a call, so write Result for a part of it", x.Text)
		}
	}
}

// assign stores a value that already has the target's type.
func (c *checker) assign(target operand, value tree.Expr) tree.Stmt {
	if target.wide != nil {
		return set(target.wide, converted(value, tree.Widen, target.wide.Type()))
	}
	if more := extension(target.Expr, value); more != nil {
		return edit(target.Pos(), target.Expr, "Extend", lent(more))
	}
	return c.copy(target.Expr, value)
}
