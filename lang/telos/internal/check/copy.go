package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Outside its own text, a capsule is copied only by its ASSIGN, also when it is
// a component.

func (c *checker) isForeignCapsule(t types.Type) bool {
	i := c.instanceOf(t)
	return i != nil && !c.inside(i)
}

func (c *checker) needsAssign(t types.Type) bool {
	return c.holdsCapsule(t) && (c.capsule == nil || types.Holds(t, c.isForeignCapsule))
}

// unassignable returns a capsule type in t that lacks ASSIGN, or nil.
func (c *checker) unassignable(t types.Type) types.Type {
	switch {
	case !c.needsAssign(t):
		return nil
	case c.isForeignCapsule(t) && c.capsuleOperator(t, syntax.Becomes) == nil:
		return t
	case c.isForeignCapsule(t):
		return nil
	}
	if a, ok := t.(*types.Array); ok {
		return c.unassignable(a.Elem)
	}
	seen := map[types.Type]bool{}
	for _, f := range t.(*types.Record).AllFields() {
		if !f.Bound && !seen[f.Type] {
			if lacking := c.unassignable(f.Type); lacking != nil {
				return lacking
			}
		}
		seen[f.Type] = true
	}
	return nil
}

// copy assigns a value of the target's type.
func (c *checker) copy(target, value tree.Expr) tree.Stmt {
	at, t := target.Pos(), target.Type()
	if !c.needsAssign(t) || !c.isForeignCapsule(t) && isConstructed(value) {
		return set(target, value)
	}
	if lacking := c.unassignable(t); lacking != nil {
		c.fail(value.Pos(), "this value cannot be copied: %s", c.lack(lacking, syntax.Becomes))
	}
	if tree.InDatabase(value) != nil {
		value = asValue(value)
	}
	return do(callOf(at, c.copier(at, t), target, value))
}

// isConstructed reports whether x is new, and was made of copies.
func isConstructed(x tree.Expr) bool {
	switch x := x.(type) {
	case *tree.RecordOf, *tree.ArrayOf:
		return true
	case *tree.Convert:
		return isConstructed(x.X)
	}
	return false
}

// copied is a value that shares nothing with x that ASSIGN would not share.
func (c *checker) copied(x tree.Expr) tree.Expr {
	at, t := x.Pos(), x.Type()
	if !c.needsAssign(t) || isConstructed(x) {
		return x
	}
	pre := prelude{c: c}
	made := &tree.New{Typed: typed(at, types.PointerTo(types.Heap, t)), Target: t}
	if types.IsOpen(t) {
		x = pre.keep(x)
		lows, highs := boundsOf(at, x, false), boundsOf(at, x, true)
		for i := range lows {
			if _, open := lows[i].(*tree.Bound); open {
				made.Bounds = append(made.Bounds, tree.Member{Low: lows[i], High: highs[i]})
			}
		}
	}
	p := c.temporary(at, made.T)
	return pointee(at, after(pre.stmt(block(at, set(p, made), c.copy(pointee(at, p), x))), p))
}

// copier returns a procedure that assigns its second parameter to its first.
func (c *checker) copier(at source.Pos, t types.Type) *tree.Routine {
	if c.isForeignCapsule(t) {
		return c.capsuleOperator(t, syntax.Becomes).Routine
	}
	host := c.routine.declared()
	if r := host.copiers[t]; r != nil {
		return r
	}
	defer c.restore(c.where)
	c.routine = host
	r := c.newRoutine("ASSIGN", at, operatorForm(t, syntax.Becomes))
	if host.copiers == nil {
		host.copiers = map[types.Type]*tree.Routine{}
	}
	host.copiers[t], c.routine = r.Routine, r
	to, from := use(at, r.Params[0]), use(at, r.Params[1])
	if record, ok := t.(*types.Record); ok {
		r.Body = c.copyFields(to, from, record.Fields, record.Variants)
		return r.Routine
	}
	i := c.temporary(at, t.(*types.Array).Index)
	r.Body = block(at)
	for _, high := range []bool{false, true} {
		differ := folded(at, types.Boolean, tree.NotEqual, boundsOf(at, to, high)[0], boundsOf(at, from, high)[0])
		r.Body.List = append(r.Body.List, when(differ, runError(at, "the arrays' bounds differ")))
	}
	r.Body.List = append(r.Body.List, &tree.For{
		Placed: placed(at), Var: i.Var, From: boundsOf(at, to, false)[0], To: boundsOf(at, to, true)[0],
		Body: c.copy(indexed(to, i), indexed(from, i)),
	})
	return r.Routine
}

func (c *checker) copyFields(to, from tree.Expr, fields []*types.Field, part *types.VariantPart) *tree.Block {
	at := to.Pos()
	b := block(at)
	for _, f := range fields {
		if f.Bound {
			b.List = append(b.List, perform(at, tree.Bind, selected(at, to, f), selected(at, from, f)))
		} else {
			b.List = append(b.List, c.copy(selected(at, to, f), selected(at, from, f)))
		}
	}
	if part == nil {
		return b
	}
	if part.Tag == nil {
		c.fail(at, "a record that holds a capsule cannot be copied unless its variants have a tag")
	}
	choice := &tree.Case{Placed: placed(at), X: selected(at, from, part.Tag), Otherwise: block(at)}
	for _, v := range part.Variants {
		choice.Arms = append(choice.Arms, tree.Arm{Labels: v.Labels, Body: c.copyFields(to, from, v.Fields, v.Variants)})
	}
	b.List = append(b.List, set(selected(at, to, part.Tag), choice.X), choice)
	return b
}
