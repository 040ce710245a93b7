package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A region is the span of a statement sequence on the checker's clock. A goto
// within it may reach its labels.
type region struct {
	start, end int
	outermost  bool // of its block, so that routines within the block may reach them too
}

type label struct {
	*tree.Label
	block  *routine
	region *region // nil until it marks a statement
	at     source.Pos
}

func (*label) kind() string { return "a label" }

func (c *checker) labelDecl(name *syntax.Name) {
	l := &label{Label: &tree.Label{Name: name.Text}, block: c.routine}
	c.declare(name, l)
	c.later(func() {
		if l.region == nil && c.intactSince(0) {
			c.convenience(name.Pos(), "the label %s must mark a statement", name.Text)
		}
	})
}

func (c *checker) label(name *syntax.Name) *label {
	l, ok := c.find(name).(*label)
	if !ok && c.mayBeLost(name) {
		panic(c.backOut())
	} else if !ok {
		c.fail(name.Pos(), "%s is not declared as a label", name.Text)
	}
	return l
}

func (c *checker) labeled(name *syntax.Name) tree.Stmt {
	l := c.label(name)
	if l.block != c.routine.declared() {
		c.fail(name.Pos(), "the label %s belongs to another block", name.Text)
	}
	if l.region != nil {
		c.fail(name.Pos(), "the label %s already marks a statement, %s", name.Text, place(l.at, name.Pos()))
	}
	l.region, l.at, l.Owner = c.region, name.Pos(), c.routine.Routine
	return &tree.Labeled{Placed: placed(name.Pos()), Label: l.Label}
}

func (c *checker) gotoStmt(s *syntax.Goto) tree.Stmt {
	at, l, time := s.Label.Pos(), c.label(s.Label), c.tick()
	outward := l.block != c.routine.declared()
	if outward {
		c.convenience(at, "a goto may not leave its routine")
	}
	for r := c.routine; r != l.block && r != nil; r = r.outer {
		if kind := r.Form.Kind; kind == types.Coroutine || kind == types.MatchRoutine {
			c.fail(at, "a goto may not leave %s", article(kind))
		}
	}
	c.mayLeave(outward)
	c.later(func() {
		switch {
		case l.region == nil && !c.intactSince(0):
		case l.region == nil:
			c.fail(at, "the label %s marks no statement", l.Name)
		case outward && !l.region.outermost:
			c.fail(at, "a goto out of a routine may reach only the outermost statements of a block")
		case !outward && (time < l.region.start || time > l.region.end):
			c.fail(at, "a goto may not lead into a structured statement")
		}
	})
	return &tree.Goto{Placed: placed(s.Pos()), Label: l.Label}
}

// mayLeave notes a statement that may leave the current handler, and with
// routineToo the routine that holds it.
func (c *checker) mayLeave(routineToo bool) {
	r := c.routine
	for ; r.handler != nil; r = r.outer {
		r.leaves = true
	}
	r.leaves = r.leaves || routineToo
}
