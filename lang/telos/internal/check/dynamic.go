package check

import (
	"sync"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func library(at source.Pos, t types.Type, name string, args ...tree.Expr) *tree.Library {
	return &tree.Library{Typed: typed(at, t), Name: name, Args: args}
}

func lent(x tree.Expr) tree.Expr { return &tree.Lent{Typed: typed(x.Pos(), x.Type()), X: x} }

func typeOf(t types.Type) tree.Expr { return &tree.TypeOf{Typed: tree.Typed{T: types.Nil}, Of: t} }

func located(x tree.Expr) tree.Expr { return &tree.Located{Typed: typed(x.Pos(), types.Nil), X: x} }

// changed is located, for a variable that the call may assign.
func changed(x tree.Expr) tree.Expr {
	return &tree.Located{Typed: typed(x.Pos(), types.Nil), X: x, Changed: true}
}

func lengthOf(x tree.Expr) tree.Expr {
	if k, ok := x.(*tree.Const); ok {
		s, _ := k.Value.(string)
		return literal(x.Pos(), int64(len(s)))
	}
	return &tree.Length{Typed: typed(x.Pos(), types.Integer), Of: x}
}

// highOf is the index of the last element of the Dynamic x.
func highOf(x tree.Expr) tree.Expr {
	if x.Type() == types.String {
		return lengthOf(x)
	}
	return folded(x.Pos(), types.Integer, tree.Subtract, lengthOf(x), literal(x.Pos(), int64(1)))
}

func element(of, index tree.Expr) *tree.Element {
	return &tree.Element{Typed: typed(index.Pos(), of.Type().(*types.Dynamic).Elem), Of: of, Index: index}
}

// edit calls a function of the core that changes the value of a variable, in
// place if it can. The variable is named twice, so it must have been kept.
func edit(at source.Pos, variable tree.Expr, name string, args ...tree.Expr) tree.Stmt {
	t := variable.Type()
	call := library(at, t, name, lent(variable))
	if t != types.String {
		call.Args = append(call.Args, typeOf(t))
	}
	call.Args, call.Edits = append(call.Args, args...), true
	switch t := t.(*types.Dynamic); t.Kind {
	case types.Table:
		call.Orders = t.Key().Type
	case types.PriorityQueue:
		call.Orders = t.Elem
	default:
	}
	return &tree.Assign{Placed: placed(at), Target: variable, Value: call}
}

// dynamicElement checks x[i] for a string, a dynamic array or a table.
func (c *checker) dynamicElement(whole operand, x *syntax.Index) operand {
	switch t := whole.Type().(*types.Dynamic); t.Kind {
	case types.Chars:
		return c.character(whole, c.exprOf(x.Index, types.Integer))
	case types.Table:
		return c.tableValue(whole, c.key(x.Index, t))
	case types.PriorityQueue:
		c.fail(x.Index.Pos(), "%s is a heap, which has no indexes", spell(x.X))
	default:
	}
	o := whole.component(element(c.load(whole), c.exprOf(x.Index, types.Integer)), false)
	o.lasting, o.inVariant, o.prepare = true, false, whole.prepare
	if o.frozen == constIsFrozen { // the parameter is only the reference
		o.frozen = ""
	}
	if v := whole.variable; v != nil {
		o.prepare = func() { v.elementsChanged = true }
	}
	return o
}

// character is s[index]. Before one is changed, the string gets a buffer of its own.
func (c *checker) character(s operand, index tree.Expr) operand {
	e := element(s.Expr, index)
	o := s.component(e, false)
	o.lasting, o.prepare = false, c.once(func() {
		pre := prelude{c: c}
		position, held, variable := pre.value(index), c.temporary(e.At, types.String), pre.keep(c.changeable(s).Expr)
		e.Of, e.Index = held, after(pre.stmt(block(e.At, edit(e.At, variable, "Unshare"), set(held, lent(variable)))), position)
	})
	return o
}

// once returns a function that runs work, as if in the present place, when it is first called.
func (c *checker) once(work func()) func() {
	here := c.where
	return sync.OnceFunc(func() {
		defer c.restore(c.where)
		c.where = here
		work()
	})
}

// listLiteral checks [a, b, c] as a dynamic array.
func (c *checker) listLiteral(at source.Pos, t *types.Dynamic, items []syntax.Expr) tree.Expr {
	values := make([]tree.Expr, len(items))
	for i, item := range items {
		values[i] = c.copied(c.exprOf(item, t.Elem))
	}
	return listFrom(at, t, values)
}

func listFrom(at source.Pos, t *types.Dynamic, values []tree.Expr) tree.Expr {
	if len(values) == 0 {
		return constOf(at, t, nil)
	}
	row := &types.Array{Index: types.Integer.Subrange(1, int64(len(values))), Elem: t.Elem, Rank: 1}
	return listOfRow(t, &tree.ArrayOf{Typed: typed(at, row), Elems: values}, literal(at, int64(len(values))))
}

// listOfRow makes a dynamic array of the n elements of a plain one.
func listOfRow(t *types.Dynamic, row, n tree.Expr) tree.Expr {
	return library(row.Pos(), t, "ArrayFrom", typeOf(t), located(row), n)
}

// countOf is the number of elements in a plain array, which has been kept.
func countOf(array tree.Expr) tree.Expr {
	at, a := array.Pos(), array.Type().(*types.Array)
	if !a.Open {
		return literal(at, a.Index.High-a.Index.Low+1)
	}
	number := func(high bool) tree.Expr { return converted(boundsOf(at, array, high)[0], tree.Range, types.Integer) }
	return binary(at, types.Integer, tree.Add, binary(at, types.Integer, tree.Subtract, number(true), number(false)), literal(at, int64(1)))
}

// dynamicConversion returns nil unless x may be assigned to a t.
func (c *checker) dynamicConversion(x tree.Expr, t *types.Dynamic) tree.Expr {
	if t.Kind == types.Chars {
		return c.asString(x)
	}
	if x.Type() == types.Nil {
		return constOf(x.Pos(), t, nil)
	}
	if a, ok := x.Type().(*types.Array); ok && t.Kind == types.List && types.Same(a.Elem, t.Elem) && !types.IsOpen(a.Elem) {
		pre := prelude{c: c}
		if x = c.copied(x); a.Open {
			x = pre.keep(x)
		}
		return pre.expr(listOfRow(t, x, countOf(x)))
	}
	return nil
}
