package check

import (
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Strings and arrays

// Length gives the number of bytes in a string, of elements in an array, or of
// entries in a table or a heap.
//
//telos:builtin Function Length(x): Integer
func (c *checker) length(in *invocation) tree.Expr {
	x := c.expr(in.args[0])
	switch t := x.Type().(type) {
	case *types.Dynamic:
		return lengthOf(x)
	case *types.Array:
		if t.Open {
			x = in.keep(x)
		}
		return countOf(x)
	}
	if types.HostOf(x.Type()) != types.Char {
		c.fail(in.args[0].Pos(), "%s needs a string or an array, not %s", in.name, x.Type())
	}
	return lengthOf(c.asString(x))
}

// Low gives the first index of an array or a string, or the least value of an
// ordinal type. It takes a variable or a type's name.
//
//telos:builtin Function Low(x)
func (c *checker) low(in *invocation) tree.Expr { return c.limit(in, false) }

// High gives the last index of an array or a string, or the greatest value of
// an ordinal type. For an empty dynamic array it is -1.
//
//telos:builtin Function High(x)
func (c *checker) high(in *invocation) tree.Expr { return c.limit(in, true) }

func (c *checker) limit(in *invocation, high bool) tree.Expr {
	var x tree.Expr
	if named, ok := c.resolve(in.args[0]).(*typeName); ok {
		x = constOf(in.at, named.typ, nil)
	} else if o := c.operand(in.args[0]); types.IsShort(o.Type()) {
		x = o.Expr
	} else {
		x = c.value(o)
	}
	values, _ := x.Type().(*types.Ordinal)
	switch t := x.Type().(type) {
	case *types.Array:
		return boundsOf(in.at, x, high)[0]
	case *types.Set:
		values = t.Base
	case *types.Dynamic:
		if t.Kind <= types.List && high {
			return highOf(x)
		} else if t.Kind <= types.List {
			return literal(in.at, t.Low())
		}
	}
	if values == nil {
		c.fail(in.args[0].Pos(), "%s needs an array, a string or an ordinal type, not %s", in.name, x.Type())
	}
	if high {
		return constOf(in.at, values.Host, values.High)
	}
	return constOf(in.at, values.Host, values.Low)
}

// growing checks an argument that is a string or a dynamic array to be changed, and keeps it.
func (c *checker) growing(in *invocation, x syntax.Expr) (tree.Expr, *types.Dynamic) {
	o := c.operand(x)
	if types.IsShort(o.Type()) {
		return c.standIn(in, c.changeable(o).Expr, types.String), types.String
	}
	t, ok := o.Type().(*types.Dynamic)
	if !ok || t.Kind > types.List {
		c.fail(x.Pos(), "%s needs a String or an Array Of some type here, not %s", in.name, o.Type())
	}
	return in.keep(c.changeable(o).Expr), t
}

// SetLength makes a string or a dynamic array n elements long. New elements are
// zero, and the array no longer shares any with another variable. Further
// lengths are those of the inner arrays. A negative length is a RunError.
//
//telos:builtin Procedure SetLength(Var a; n: Integer…)
func (c *checker) setLength(in *invocation) tree.Stmt {
	lengths := make([]tree.Expr, len(in.args)-1)
	for i, x := range in.args[1:] {
		lengths[i] = in.value(c.exprOf(x, types.Integer))
	}
	a, _ := c.growing(in, in.args[0])
	return c.resize(in, a, lengths)
}

func (c *checker) resize(in *invocation, a tree.Expr, lengths []tree.Expr) tree.Stmt {
	name, t := "SetLength", a.Type().(*types.Dynamic)
	if t == types.String {
		name = "SetStringLength"
	}
	whole := edit(in.at, a, name, lengths[0])
	if len(lengths) == 1 {
		return whole
	}
	if types.DynamicOf(t.Elem, types.List) == nil && t.Elem != types.String {
		c.fail(lengths[1].Pos(), "the elements of %s have no length to set", t)
	}
	i := c.temporary(in.at, types.Integer)
	return block(in.at, whole, &tree.For{
		Placed: placed(in.at), Var: i.Var, From: literal(in.at, int64(0)), To: highOf(a), Body: c.resize(in, element(a, i), lengths[1:]),
	})
}

// Append adds x to the end of a dynamic array or a string. The time that it
// takes does not grow with their length, on average.
//
//telos:builtin Procedure Append(Var a; x)
func (c *checker) append(in *invocation) tree.Stmt {
	if len(in.args) == 1 {
		return c.appendToFile(in)
	}
	a, t := c.growing(in, in.args[0])
	if t == types.String {
		return edit(in.at, a, "Extend", lent(c.exprOf(in.args[1], t)))
	}
	x := in.value(c.copied(c.exprOf(in.args[1], t.Elem)))
	return block(in.at, edit(in.at, a, "Grow"), set(element(a, highOf(a)), x))
}

// Insert puts x into a string, or into a dynamic array, before the given index.
// An index beyond either end means that end.
//
//telos:builtin Procedure Insert(x; Var a; index: Integer)
func (c *checker) insert(in *invocation) tree.Stmt {
	a, t := c.growing(in, in.args[1])
	index := c.exprOf(in.args[2], types.Integer)
	if t == types.String {
		return set(a, library(in.at, t, "InsertString", lent(c.exprOf(in.args[0], t)), lent(a), index))
	}
	wanted := t.Elem
	if _, literal := in.args[0].(*syntax.SetOf); literal && types.DynamicOf(wanted, types.List) == nil {
		wanted = t
	}
	o := c.operandFor(in.args[0], wanted)
	if o.Type() == t {
		return edit(in.at, a, "InsertArray", c.value(o), index)
	}
	return edit(in.at, a, "InsertArray", listFrom(in.at, t, []tree.Expr{c.copied(c.assignable(o, t.Elem))}), index)
}

// Delete takes up to count elements out of a string or a dynamic array, from
// the given index on. It does nothing if there is no such index.
//
//telos:builtin Procedure Delete(Var a; index, count: Integer)
func (c *checker) deletePart(in *invocation) tree.Stmt {
	a, t := c.growing(in, in.args[0])
	index, count := c.exprOf(in.args[1], types.Integer), c.exprOf(in.args[2], types.Integer)
	if t == types.String {
		return set(a, library(in.at, t, "DeleteString", lent(a), index, count))
	}
	return edit(in.at, a, "DeleteElements", index, count)
}

// Copy gives up to count elements of a string or a dynamic array, from the
// given index on. Without a count it gives all the rest, and without an index all.
//
//telos:builtin Function Copy(a; index, count: Integer)
func (c *checker) copyPart(in *invocation) tree.Expr {
	x := c.expr(in.args[0])
	if isStringLike(x) {
		x = c.asString(x)
	}
	t, ok := x.Type().(*types.Dynamic)
	if !ok || t.Kind > types.List {
		c.fail(in.args[0].Pos(), "%s needs a String or an Array Of some type here, not %s", in.name, x.Type())
	}
	span := []tree.Expr{literal(in.at, t.Low()), literal(in.at, types.Integer.High)}
	for i, arg := range in.args[1:] {
		span[i] = c.exprOf(arg, types.Integer)
	}
	if t == types.String {
		return library(in.at, t, "CopyString", lent(x), span[0], span[1])
	}
	return copyOfArray(x, span[0], span[1])
}

func copyOfArray(a, index, count tree.Expr) tree.Expr {
	return library(a.Pos(), a.Type(), "CopyArray", typeOf(a.Type()), lent(a), index, count)
}

// Concat joins strings, or dynamic arrays, as + does.
//
//telos:builtin Function Concat(a, b…)
func (c *checker) concat(in *invocation) tree.Expr {
	x := c.expr(in.args[0])
	if types.DynamicOf(x.Type(), types.List) == nil {
		x = c.convert(x, types.String)
	}
	for _, arg := range in.args[1:] {
		x = c.convert(c.dynamicOperation(in.at, tree.Add, x, c.exprOf(arg, x.Type())), x.Type())
	}
	return x
}

func (c *checker) list(in *invocation, o operand) *types.Dynamic {
	t := types.DynamicOf(o.Type(), types.List)
	if t == nil {
		c.fail(o.Pos(), "%s needs an Array Of some type here, not %s", in.name, o.Type())
	}
	return t
}

// IndexOf gives the index of the first element of a dynamic array that equals x, or -1.
//
//telos:builtin Function IndexOf(a; x): Integer
func (c *checker) indexOf(in *invocation) tree.Expr {
	a := c.operand(in.args[0])
	return c.positionIn(in.at, c.load(a), c.exprOf(in.args[1], c.list(in, a).Elem))
}

// Sort puts the elements of a dynamic array in order, least first; equal ones
// stay as they were. Records are ordered by their first field, then their
// second, and so on; arrays likewise; a capsule by its LT.
//
//telos:builtin Procedure Sort(Var a)
func (c *checker) sort(in *invocation) tree.Stmt {
	a := c.operand(in.args[0])
	t := c.list(in, a)
	c.requireOrder(a.Pos(), t.Elem)
	if c.changeable(a).variable != nil {
		a.variable.elementsChanged = true
	}
	call := library(in.at, nil, "Sort", lent(a.Expr))
	call.Edits, call.Orders = true, t.Elem
	return do(call)
}
