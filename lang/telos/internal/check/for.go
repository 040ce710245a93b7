package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (c *checker) forStmt(s *syntax.For) tree.Stmt {
	at, v := s.Var.Pos(), (*variable)(nil)
	w := c.enterLoop()
	if !c.try(func() { v = c.controlVariable(s.Var) }) {
		return c.stmt(s.Body)
	}
	host := types.HostOf(v.Type)
	loop := &tree.For{Placed: placed(s.Pos()), Var: v.Var, From: c.leading(s.From, host), To: c.leading(s.To, host), Down: s.Down}
	c.loops = c.loops.with(v)
	loop.Body = w.body(c.stmt(s.Body))
	target := c.entire(at, v).Expr
	c.later(func() {
		if v.shared || v.relative { // then the loop counts in a variable that nothing else can reach
			counter := c.temporary(at, v.Type)
			loop.Var, loop.Body = counter.Var, block(at, set(target, counter), loop.Body)
		}
	})
	return w.around(loop)
}

func (c *checker) controlVariable(name *syntax.Name) *variable {
	at := name.Pos()
	v, ok := c.lookup(name).(*variable)
	if _, short := c.lookup(name).(shorthand); short && !c.Strict {
		v = c.operand(name).variable // it may be Result
		ok = v != nil
	}
	if !ok {
		c.fail(at, "a control variable must be an entire variable, and %s is not", name.Text)
	}
	if !types.IsOrdinal(v.Type) {
		c.fail(at, "a control variable must be ordinal, not %s", v.Type)
	}
	if v.parameter || !c.owns(c.routine.declared(), v) {
		c.convenience(at, "a control variable must be declared in the var part of its loop's own block")
		v.shared = true
	}
	if v.threat.File != nil {
		c.convenience(at, "%s may not be a control variable, since a routine may change it %s", name.Text, place(v.threat, at))
	}
	c.changeable(c.operand(name))
	return v
}

func (c *checker) owns(r *routine, v *variable) bool {
	return v.Owner == r.Routine || v.Owner == nil && r == c.main
}

// threaten notes that v may be changed here.
func (c *checker) threaten(at source.Pos, v *variable) {
	for l := c.loops; l != nil; l = l.next {
		if l.item == v {
			c.fail(at, "%s may not be changed within the loop that it controls", v.Name)
		}
	}
	v.shared = v.shared || !c.owns(c.routine, v)
	if !c.owns(c.routine.declared(), v) {
		v.threat = at
	}
}

// forIn checks For v In x. It goes through the elements that x has when the loop starts.
func (c *checker) forIn(s *syntax.ForIn) tree.Stmt {
	at, pre := s.Pos(), prelude{c: c}
	var loop *tree.For
	var present tree.Expr
	var take tree.Stmt
	w := c.enterLoop()
	if !c.try(func() {
		var value tree.Expr
		target := c.changeable(c.operand(s.Var))
		loop, value, present = c.enumerate(&pre, s.Of, target.Type())
		take = c.assign(target, c.assignable(operand{Expr: value, source: s.Of}, target.Type()))
	}) {
		return c.stmt(s.Body)
	}
	loop.Placed, loop.Body = placed(at), block(at, take, w.body(c.stmt(s.Body)))
	if present != nil {
		loop.Body = when(present, loop.Body)
	}
	return pre.stmt(w.around(loop))
}

// enumerate returns a loop with no body, and the value for each of its rounds.
// For a set, a round counts only if present is true.
func (c *checker) enumerate(pre *prelude, of syntax.Expr, wanted types.Type) (loop *tree.For, value, present tree.Expr) {
	at := of.Pos()
	count := func(from, to tree.Expr) tree.Expr {
		i := c.temporary(at, hostType(from.Type()))
		loop = &tree.For{Var: i.Var, From: from, To: to}
		return i
	}
	all := func(t *types.Ordinal) tree.Expr {
		return count(constOf(at, t.Host, t.Low), constOf(at, t.Host, t.High))
	}
	if named, ok := c.resolve(of).(*typeName); ok && types.IsOrdinal(named.typ) {
		value = all(named.typ.(*types.Ordinal))
		return loop, value, nil
	}
	var x tree.Expr
	if list, ok := of.(*syntax.SetOf); ok && !slices.ContainsFunc(list.Members, isRange) {
		x = c.listLiteral(at, c.listOf(wanted), list.Members)
	} else if x = c.settled(c.expr(of)); types.HostOf(x.Type()) == types.Char {
		x = c.asString(x)
	}
	switch t := x.Type().(type) {
	case *types.Dynamic:
		if t.Kind == types.PriorityQueue {
			c.fail(at, "the items of a heap are taken one at a time, by Pop")
		}
		x = pre.value(x)
		if value = element(x, count(literal(at, t.Low()), highOf(x))); t.Kind == types.Table {
			value = selected(at, value, t.Key())
		}
	case *types.Array:
		x = pre.keep(x)
		value = indexed(x, count(boundsOf(at, x, false)[0], boundsOf(at, x, true)[0]))
	case *types.Set:
		x, value = pre.value(x), all(t.Base)
		present = binary(at, types.Boolean, tree.In, value, x)
	default:
		c.fail(at, "For … In needs an array, a string, a table, a set or an ordinal type, not %s", t)
	}
	return loop, value, present
}

func isRange(x syntax.Expr) bool { _, ok := x.(*syntax.Range); return ok }
