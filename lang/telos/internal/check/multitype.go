package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section The heap

// A narrowing is what a Typecase arm or a With knows of a multi-type variable.
// An alias may falsify it, so each use is checked again when it runs.
type narrowing struct {
	variable tree.Expr
	target   types.Type
}

func (c *checker) narrow(o operand) operand {
	if !types.IsPointer(o.Type()) || o.wide != nil {
		return o
	}
	for l := c.narrowed; l != nil; l = l.next {
		if tree.SamePlace(o.Expr, l.item.variable) {
			o.wide, o.Expr = o.Expr, narrowed(asPointer(c.load(o)), l.item.target)
			break
		}
	}
	return o
}

func narrowed(x tree.Expr, target types.Type) tree.Expr {
	return converted(x, tree.Narrow, types.PointerTo(x.Type().(*types.Pointer).Space, target))
}

// asPointer gives a pattern as the multi-type pointer that it is, and anything else unchanged.
func asPointer(x tree.Expr) tree.Expr {
	if types.PointerIn(x.Type(), types.Pattern) == nil {
		return x
	}
	return converted(x, tree.Widen, types.PointerTo(types.Heap))
}

// multiType checks the subject of a Typecase, or of a With that names a type,
// and returns it with its value.
func (c *checker) multiType(x syntax.Expr) (operand, tree.Expr) {
	o := c.operand(x)
	if o.wide != nil {
		o.Expr, o.wide = o.wide, nil
	}
	if p, ok := o.Type().(*types.Pointer); !ok || p.Space >= types.Context || o.pattern != nil {
		c.fail(x.Pos(), "a pointer, routine reference or process reference is needed here, and %s is %s", spell(x), o.Type())
	}
	return o, c.load(o)
}

// alternative checks a name that must be one of p's targets. Those of a pattern
// are parameter records, which may go by the names of their forms.
func (c *checker) alternative(p *types.Pointer, x syntax.Node) types.Type {
	if p.Space != types.Pattern {
		if t := c.target(p.Space, x); p.LeadsTo(t) {
			return t
		}
	} else if t := c.standardRecord(x, p.Target()); t != nil {
		return t
	} else if t := c.recordOrForm(x); matched(types.PointerTo(types.Heap, t)) == p.Target() {
		return t
	}
	c.fail(x.Pos(), "%s is not among the types that %s may refer to", spell(x), p)
	return nil
}

func (c *checker) recordOrForm(x syntax.Node) types.Type {
	if named, ok := c.resolve(x).(*typeName); ok {
		if _, isForm := named.typ.(*types.Form); !isForm {
			return named.typ
		}
	}
	return c.parameterRecord(x.Pos(), c.namedForm(x))
}

func (c *checker) typecase(s *syntax.Case) tree.Stmt {
	subject, value := c.multiType(s.X)
	p, result := value.Type().(*types.Pointer), &tree.Typecase{Placed: placed(s.Pos()), X: asPointer(value)}
	seen := map[types.Type]bool{}
	for _, arm := range s.Arms {
		c.try(func() {
			if len(arm.Labels) > 1 {
				c.fail(arm.Labels[1].Pos(), "an arm of a Typecase has one label, which gives the variable its type")
			}
			t := c.alternative(p, arm.Labels[0])
			if seen[t] && c.capsule != nil && !c.abstract && c.capsule.args != nil {
				return // the instance's types coincide, and the first arm wins
			} else if seen[t] {
				c.fail(arm.Labels[0].Pos(), "the label %s appears twice", t)
			}
			seen[t], c.narrowed = true, c.narrowed.with(narrowing{subject.Expr, t})
			result.Arms = append(result.Arms, tree.TypeArm{Type: t, Body: c.stmt(arm.Body)})
		})
	}
	if s.Otherwise != nil {
		result.Otherwise = c.stmt(s.Otherwise)
	}
	return result
}

// withType checks With p : T.
func (c *checker) withType(s *syntax.With) tree.Stmt {
	at := s.X.Pos()
	subject, value := c.multiType(s.X)
	t := c.alternative(value.Type().(*types.Pointer), s.Type)
	c.narrowed = c.narrowed.with(narrowing{subject.Expr, t})
	outer, inner := prelude{c: c}, prelude{c: c}
	value = outer.value(asPointer(value))
	pointer := operand{Expr: narrowed(value, t), source: s.X, readOnly: subject.readOnly, context: subject.context}
	switch t := t.(type) {
	case *types.Record:
		c.openRecord(&inner, c.deref(pointer, at))
	case *types.Form:
		if types.PointerIn(value.Type(), types.Process) != nil {
			c.openProcess(&inner, pointer, t)
		}
	}
	return outer.stmt(&tree.Typecase{
		Placed: placed(at), X: value, Arms: []tree.TypeArm{{Type: t, Body: inner.stmt(c.stmt(s.Body))}},
		Otherwise: runError(at, "type error: "+spell(s.X)+" does not refer to "+t.String()),
	})
}

// sameType tells whether two pointers or references lead to one type or form. For Nil it is false.
//
//telos:builtin Function SameType(p, q): Boolean
func (c *checker) sameType(in *invocation) tree.Expr {
	pointer := func(x syntax.Expr) (tree.Expr, types.Space) {
		o := c.operand(x)
		v := asPointer(c.load(o))
		p, ok := v.Type().(*types.Pointer)
		if !ok || o.pattern != nil || p.Space >= types.Context {
			c.fail(x.Pos(), "SameType needs pointers or references, not %s", v.Type())
		}
		return v, p.Space
	}
	x, space := pointer(in.args[0])
	y, other := pointer(in.args[1])
	if space != other {
		c.fail(in.at, "SameType needs pointers of the same kind, not %s and %s", x.Type(), y.Type())
	}
	if space != types.Routine && !x.Type().(*types.Pointer).Overlaps(y.Type().(*types.Pointer)) {
		c.fail(in.at, "%s and %s have no type in common", x.Type(), y.Type())
	}
	return builtin(in.at, types.Boolean, tree.SameType, x, y)
}

//telos:section Control

// ref gives the reference to a routine that is inside no other.
//
//telos:builtin Function Ref(routine)
func (c *checker) ref(in *invocation) tree.Expr {
	r, ok := c.resolve(in.args[0]).(*routine)
	if !ok || r.Form.Kind == types.Team {
		c.fail(in.args[0].Pos(), "Ref needs the name of a routine that the program declares")
	}
	return c.reference(in.args[0].Pos(), r.Routine)
}

func (c *checker) reference(at source.Pos, r *tree.Routine) tree.Expr {
	if r.Parent != nil {
		c.fail(at, "%s is inside another routine: only a routine at the outermost level may be referred to", r.Name)
	}
	return &tree.Closure{Typed: typed(at, types.PointerTo(types.Routine, r.Form)), Routine: r}
}
