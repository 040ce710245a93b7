package check

import (
	"sync"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A dynamicKey makes one type of all that are written alike.
type dynamicKey struct {
	kind      types.DynamicKind
	key, elem types.Type
}

// A container is Table or Heap, before it is given its types.
type container struct {
	name       string
	of         types.DynamicKind
	params     int
	operations map[string]*standard
}

func (*container) kind() string { return "a capsule" }

// dynamic returns the one type of a kind with these elements. Only a Table has a key.
func (c *checker) dynamic(kind types.DynamicKind, key, elem types.Type) *types.Dynamic {
	k := dynamicKey{kind, key, elem}
	if c.dynamics[k] == nil {
		formal := c.formal[key] || c.formal[elem] || c.abstract && types.NameOf(elem) == "" && !types.IsDynamic(elem)
		if key != nil {
			elem = &types.Record{Fields: []*types.Field{{Name: "key", Type: key}, {Name: "value", Type: elem}}}
		}
		c.dynamics[k] = types.NewDynamic(kind, elem)
		c.formal[c.dynamics[k]] = formal
	}
	return c.dynamics[k]
}

func (c *checker) listOf(elem types.Type) *types.Dynamic { return c.dynamic(types.List, nil, elem) }

// elementType checks the type of a Dynamic's elements, which may be the record
// that is being defined.
func (c *checker) elementType(x syntax.Type) types.Type {
	var t types.Type
	if name, ok := x.(*syntax.Name); ok && c.defining != nil && name.Key == keyOf(c.defining.Name) {
		t = c.defining
	} else {
		t = c.storable(x)
	}
	c.later(func() {
		if c.holdsFile(t) {
			c.fail(x.Pos(), "%s holds a file, so it cannot be an element of what grows", t)
		}
	})
	return t
}

// containerType checks Table(key, value) or Heap(item).
func (c *checker) containerType(def *container, x *syntax.Instance) types.Type {
	if len(x.Args) != def.params {
		c.fail(x.Pos(), "%s takes %s, not %d", def.name, plural(def.params, "type parameter"), len(x.Args))
	}
	first := c.elementType(x.Args[0])
	if def.of == types.PriorityQueue {
		c.later(func() { c.requireOrder(x.Args[0].Pos(), first) })
		return c.dynamic(def.of, nil, first)
	}
	c.later(func() { c.requireKey(x.Args[0].Pos(), first) })
	return c.dynamic(def.of, first, c.elementType(x.Args[1]))
}

// requireKey fails unless the run time can hash and compare the values of t.
func (c *checker) requireKey(at source.Pos, t types.Type) {
	unfit := types.NewSearch(types.Parts, func(t types.Type) bool {
		r, _ := t.(*types.Record)
		return r != nil && !c.isFormal(t) && (r.Capsule || r.Form != nil) || types.DynamicOf(t, types.Table) != nil ||
			types.PointerIn(t, types.Pattern) != nil || types.PointerIn(t, types.Process) != nil
	}).In(t)
	if unfit != nil {
		c.fail(at, "a key may not be or hold %s", unfit)
	}
}

// requireOrder fails unless the run time can put the values of t in order, and
// notes the LT of each capsule among them.
func (c *checker) requireOrder(at source.Pos, t types.Type) {
	parts := func(t types.Type) []types.Type {
		if c.instanceOf(t) == nil {
			return types.Parts(t)
		}
		less := c.capsuleOperator(t, syntax.Less)
		if less == nil {
			c.fail(at, "these values cannot be put in order: %s", c.lack(t, syntax.Less))
		}
		if less.Parent != nil {
			c.fail(at, "%s is defined within a routine: only a capsule of the outermost level can be put in order", t)
		}
		c.program.Less[t] = less.Routine
		return nil
	}
	types.NewSearch(parts, func(types.Type) bool { return false }).In(t)
}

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

// dynamicOperation returns nil unless an operand is a Dynamic, or both are text to be joined.
func (c *checker) dynamicOperation(at source.Pos, op tree.Operator, x, y tree.Expr) tree.Expr {
	s, _ := x.Type().(*types.Dynamic)
	t, _ := y.Type().(*types.Dynamic)
	switch {
	case op == tree.In && t != nil:
		return c.contains(at, x, y)
	case op == tree.Add && isStringLike(x) && isStringLike(y):
		c.convenience(at, "+ does not join strings")
		return joined(at, c.asString(x), c.asString(y))
	case s == nil && t == nil || op == tree.In:
	case op >= tree.Equal && isStringLike(x) && isStringLike(y):
		return binary(at, types.Boolean, op, c.asString(x), c.asString(y))
	case op == tree.Add && s == t && t.Kind == types.List:
		return library(at, t, "JoinArrays", typeOf(t), lent(x), lent(y))
	case op == tree.Equal || op == tree.NotEqual:
		return c.dynamicEquality(at, op, x, y)
	}
	return nil
}

// dynamicEquality compares two arrays by their elements, or one with Nil.
func (c *checker) dynamicEquality(at source.Pos, op tree.Operator, x, y tree.Expr) tree.Expr {
	if x.Type() == types.Nil {
		x, y = y, x
	}
	zero := literal(at, int64(0))
	if y.Type() == types.Nil && x.Type() != types.String {
		return binary(at, types.Boolean, op, lengthOf(x), zero)
	}
	if x.Type() != y.Type() || types.DynamicOf(x.Type(), types.List) == nil {
		return nil
	}
	c.requireKey(at, x.Type())
	return binary(at, types.Boolean, op, library(at, types.Integer, "Order", typeOf(x.Type()), located(x), located(y)), zero)
}

// contains checks x In y, for a dynamic array or a table.
func (c *checker) contains(at source.Pos, x, y tree.Expr) tree.Expr {
	var position tree.Expr
	switch t := y.Type().(*types.Dynamic); t.Kind {
	case types.Table:
		position = tableSearch("TableFind", y, exactly(c.convert(x, t.Key().Type), t.Key().Type))
	case types.List:
		position = c.positionIn(at, y, x)
	default:
		return nil
	}
	return binary(at, types.Boolean, tree.GreaterEqual, position, literal(at, int64(0)))
}

// positionIn is the index of the first element of an array that equals x, or -1.
func (c *checker) positionIn(at source.Pos, array, x tree.Expr) tree.Expr {
	elem := array.Type().(*types.Dynamic).Elem
	c.requireKey(at, elem)
	return library(at, types.Integer, "IndexOf", lent(array), located(exactly(c.convert(x, elem), elem)))
}
