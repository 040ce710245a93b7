package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// constDecl returns what a name in a const part stands for. One with a type is
// a variable that keeps its value between calls, as in Free Pascal.
func (c *checker) constDecl(d *syntax.ConstDecl) object {
	if d.Type != nil {
		v := c.newGlobal(d.Name.Text, c.storable(d.Type))
		v.Pos = d.Name.Pos()
		c.initialise(v, false, d.Value)
		return &variable{Var: v}
	}
	if c.resolve(d.Value) == nil {
		if x := c.expr(d.Value); isKnown(x) && evaluated(x) == nil { // a set, or Nil
			return shorthand(func(source.Pos) operand { return operand{Expr: x} })
		}
	}
	k := c.constant(d.Value)
	return &constant{k.T, k.Value}
}

// initialise gives v its first value: a global's before the program starts, and
// a local's whenever its routine does.
func (c *checker) initialise(v *tree.Var, relative bool, value syntax.Expr) {
	defer c.restore(c.where)
	if v.Owner == nil {
		c.routine = c.initialRoutine()
	}
	target, x := use(v.Pos, v), c.firstValue(value, v.Type)
	if relative {
		target = &tree.Relative{Typed: typed(v.Pos, v.Type), Var: v}
	}
	if !isKnown(x) {
		c.fail(value.Pos(), "a first value must be a constant")
	}
	switch {
	case v.Owner != nil:
		c.routine.first = append(c.routine.first, set(target, x))
	case !c.abstract:
		c.routine.Body.List = append(c.routine.Body.List, set(target, x))
	}
}

// initialRoutine returns the one that runs before the program, or any call by the embedder.
func (c *checker) initialRoutine() *routine {
	if c.program.Initial == nil {
		c.program.Initial = &tree.Routine{Form: &types.Form{}, Body: &tree.Block{}}
		c.program.Routines = append(c.program.Routines, c.program.Initial)
	}
	return &routine{Routine: c.program.Initial, outer: c.main}
}

// firstValue checks an expression in which a list in brackets stands for a record or an array.
func (c *checker) firstValue(x syntax.Expr, t types.Type) tree.Expr {
	var items []*syntax.Item
	if list, ok := x.(*syntax.Constructor); ok && list.Type == nil {
		items = list.Items
	} else if one, ok := x.(*syntax.Paren); ok {
		items = []*syntax.Item{{Value: one.X}}
	}
	values := func(elem types.Type) (list []tree.Expr) {
		for _, item := range items {
			list = append(list, c.firstValue(item.Value, elem))
		}
		return list
	}
	switch t := t.(type) {
	case *types.Record:
		if items != nil && c.instances[t] == nil {
			fields := c.labeledFields(t, items, func(f *types.Field, x syntax.Expr) tree.Expr { return c.firstValue(x, f.Type) })
			return &tree.RecordOf{Typed: typed(x.Pos(), t), Fields: tagsFirst(fields)}
		}
	case *types.Array:
		if int64(len(items)) == t.Index.Count() && !t.Short {
			return &tree.ArrayOf{Typed: typed(x.Pos(), t), Elems: values(t.Elem)}
		} else if items != nil && (len(items) > 1 || t.Elem != types.Char) {
			c.fail(x.Pos(), "%s has %d elements, and here are %d", t, t.Index.Count(), len(items))
		}
	case *types.Dynamic:
		if items != nil && t.Kind == types.List {
			return listFrom(x.Pos(), t, values(t.Elem))
		}
	}
	value := c.exprOf(x, t)
	if k := evaluated(value); k != nil {
		return k
	}
	return value
}

// isKnown reports whether x names no variable and calls nothing that may differ from run to run.
func isKnown(x tree.Expr) bool {
	known := true
	tree.Inspect(x, func(node any) bool {
		switch n := node.(type) {
		case *tree.Use, *tree.Call, *tree.Relative:
			known = false
		case *tree.Library:
			known = known && len(n.Args) > 0
		case *tree.Builtin:
			known = known && n.Op < tree.Random
		}
		return known
	})
	return known
}
