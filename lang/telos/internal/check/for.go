package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (c *checker) forStmt(s *syntax.For) tree.Stmt {
	at, v := s.Var.Pos(), (*variable)(nil)
	if !c.try(func() { v = c.controlVariable(s.Var) }) {
		return c.stmt(s.Body)
	}
	host := types.HostOf(v.Type)
	loop := &tree.For{Placed: placed(s.Pos()), Var: v.Var, From: c.leading(s.From, host), To: c.leading(s.To, host), Down: s.Down}
	c.loops = c.loops.with(v)
	loop.Body = c.stmt(s.Body)
	target := c.entire(at, v).Expr
	c.later(func() {
		if v.shared || v.relative { // then the loop counts in a variable that nothing else can reach
			counter := c.temporary(at, v.Type)
			loop.Var, loop.Body = counter.Var, block(at, set(target, counter), loop.Body)
		}
	})
	return loop
}

func (c *checker) controlVariable(name *syntax.Name) *variable {
	at := name.Pos()
	v, ok := c.lookup(name).(*variable)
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
