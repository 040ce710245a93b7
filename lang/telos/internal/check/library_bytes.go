package check

import (
	"math/bits"
	"slices"

	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Strings and arrays

// No program sees the bytes of its variables. FillChar and Move work on whole
// elements, which they count in the sizes that Free Pascal would give them.

// nominalSize returns the bytes that Free Pascal gives a t on a machine of 64 bits, and their alignment.
func nominalSize(t types.Type) (size, align int64) {
	switch t := t.(type) {
	case *types.Ordinal:
		for _, fits := range []*types.Ordinal{byteType, shortInt, wordType, smallInt, types.Integer, longWord} {
			if t.Host.Names != nil && t.Host != types.Boolean {
				return 4, 4
			} else if fits.Contains(t) {
				size = int64(bits.Len64(uint64(fits.High-fits.Low)) / 8)
				return size, size
			}
		}
	case *types.Set:
		if t.Base.Low >= 0 && t.Base.High < 32 {
			return 4, 4
		}
		return max(32, t.Base.Count()/8), 8
	case *types.Array:
		size, align = nominalSize(t.Elem)
		return min(size, maxSize) * t.Index.Count(), align
	case *types.Record:
		return fieldsSize(0, t.Packed, t.Fields, t.Variants)
	}
	return 8, 8
}

// fieldsSize lays out a list of fields after so many bytes.
func fieldsSize(start int64, packed bool, fields []*types.Field, part *types.VariantPart) (size, align int64) {
	size, align = start, 1
	if part != nil && part.Tag != nil {
		fields = append(slices.Clone(fields), part.Tag)
	}
	for _, f := range fields {
		bytes, boundary := nominalSize(f.Type)
		if packed {
			boundary = 1
		}
		size, align = (size+boundary-1)/boundary*boundary+bytes, max(align, boundary)
	}
	if fixed := size; part != nil {
		for _, v := range part.Variants {
			end, boundary := fieldsSize(fixed, packed, v.Fields, v.Variants)
			size, align = max(size, end), max(align, boundary)
		}
	}
	return (size + align - 1) / align * align, align
}

// SizeOf gives the bytes that Free Pascal would give a type or a variable, as FillChar and Move count them.
//
//telos:builtin Function SizeOf(x): Integer
func (c *checker) sizeOf(in *invocation) tree.Expr {
	var t types.Type
	if named, ok := c.resolve(in.args[0]).(*typeName); ok {
		t = named.typ
	} else {
		t = c.operand(in.args[0]).Type()
	}
	size, _ := nominalSize(t)
	return literal(in.at, size)
}

// A span is so many bytes of variables of one type: the elements of an array from one on, or a single variable.
type span struct {
	elem   types.Type
	at     func(i tree.Expr) tree.Expr // the variable that is i after the first
	single bool
}

// spanOf checks an argument of FillChar or Move. An array stands for its elements.
func (c *checker) spanOf(in *invocation, o operand) span {
	plus := func(first, i tree.Expr) tree.Expr { return binary(in.at, types.Integer, tree.Add, first, i) }
	from := func(array, first tree.Expr) span {
		array, index, first := in.keep(array), array.Type().(*types.Array).Index.Host, in.value(inRange(first, types.Integer))
		return span{array.Type().(*types.Array).Elem, func(i tree.Expr) tree.Expr { return indexed(array, inRange(plus(first, i), index)) }, false}
	}
	switch x := o.Expr.(type) {
	case *tree.Index:
		return from(x.Array, x.Index)
	case *tree.Element:
		first, whole := in.value(x.Index), in.value(lent(x.Of))
		return span{x.T, func(i tree.Expr) tree.Expr { return element(whole, plus(first, i)) }, false}
	}
	if _, ok := o.Type().(*types.Array); ok {
		array := in.keep(o.Expr)
		return from(array, boundsOf(in.at, array, false)[0])
	}
	single := in.keep(o.Expr)
	return span{o.Type(), func(tree.Expr) tree.Expr { return single }, true}
}

// elementsIn checks a count of bytes, and gives the index of the last of the elements that they make.
func (c *checker) elementsIn(in *invocation, bytes syntax.Expr, spans ...span) tree.Expr {
	elem := spans[0].elem
	size, _ := nominalSize(elem)
	at, count, each := in.at, in.value(c.exprOf(bytes, types.Integer)), literal(in.at, min(max(size, 1), maxSize))
	ragged := binary(at, types.Boolean, tree.NotEqual, binary(at, types.Integer, tree.Mod, count, each), literal(at, int64(0)))
	in.first(when(ragged, runError(at, in.name+" needs a whole number of values of type "+elem.String())))
	if slices.ContainsFunc(spans, func(s span) bool { return s.single }) {
		in.first(when(binary(at, types.Boolean, tree.Greater, count, each), runError(at, in.name+" goes past the end of its variable")))
	}
	return binary(at, types.Integer, tree.Subtract, binary(at, types.Integer, tree.Div, count, each), literal(at, int64(1)))
}

// eachUpTo runs a statement for each number from 0 to last.
func (c *checker) eachUpTo(in *invocation, last tree.Expr, body func(i tree.Expr) tree.Stmt) tree.Stmt {
	i := c.temporary(in.at, types.Integer)

	return &tree.For{Placed: placed(in.at), Var: i.Var, From: literal(in.at, int64(0)), To: last, Body: body(i)}
}

// FillChar gives every one of `count` bytes a `value`, from `x` on. They must be whole
// elements of one array, or all of `x`. A value but 0 is only for ordinals.
//
//telos:builtin Procedure FillChar(Var x; count: Integer; value)
//telos:builtin Procedure FillByte(Var x; count: Integer; value)
func (c *checker) fillChar(in *invocation) tree.Stmt {
	s := c.spanOf(in, c.changeable(c.operand(in.args[0])))
	last := c.elementsIn(in, in.args[1], s)
	value := in.value(wrapped(c.ordinal(in.args[2], "the value to fill with"), byteType))
	return c.eachUpTo(in, last, func(i tree.Expr) tree.Stmt { return c.fill(in, s.at(i), value) })
}

// fill gives every byte of a variable a value.
func (c *checker) fill(in *invocation, x, value tree.Expr) tree.Stmt {
	switch t := x.Type().(type) {
	case *types.Ordinal:
		size, _ := nominalSize(t)
		repeated := bitwise(in.at, types.Int64, tree.ShiftRight, library(in.at, types.Int64, "RepeatByte", value), constOf(in.at, types.Int64, 64-8*size))
		if n, known := ordinalValue(value); known {
			repeated = constOf(in.at, types.Int64, int64(uint64(n)*0x0101010101010101>>(64-8*size)))
		}
		if n, known := ordinalValue(repeated); known && n == 0 {
			return set(x, constOf(in.at, t, n)) // as a new variable is, whatever its type
		}
		return set(x, c.cast(in.at, repeated, t))
	case *types.Array:
		i := c.temporary(in.at, t.Index.Host)
		return &tree.For{
			Placed: placed(in.at), Var: i.Var, From: boundsOf(in.at, x, false)[0], To: boundsOf(in.at, x, true)[0], Body: c.fill(in, indexed(x, i), value),
		}
	}
	if n, known := ordinalValue(value); !known || n != 0 || c.holdsFile(x.Type()) || c.holdsCapsule(x.Type()) {
		c.fail(in.at, "%s cannot give this value to the bytes of %s: Telos does not have raw memory", in.name, x.Type())
	}
	return set(x, c.temporary(in.at, x.Type())) // which is never assigned
}

// Move copies `count` bytes from one place on to another, which may overlap. They
// must be whole elements of one type.
//
//telos:builtin Procedure Move(source; Var destination; count: Integer)
func (c *checker) move(in *invocation) tree.Stmt {
	from, to := c.spanOf(in, c.operand(in.args[0])), c.spanOf(in, c.changeable(c.operand(in.args[1])))
	if !alike(from.elem, to.elem) {
		c.fail(in.at, "%s cannot copy %s to %s: Telos does not have raw memory", in.name, from.elem, to.elem)
	}
	last, row := in.value(c.elementsIn(in, in.args[2], from, to)), c.temporary(in.at, c.listOf(to.elem))
	return block(in.at,
		set(row, constOf(in.at, row.T, nil)),
		c.eachUpTo(in, last, func(i tree.Expr) tree.Stmt {
			return block(in.at, edit(in.at, row, "Grow"), c.copy(element(row, i), c.convert(from.at(i), to.elem)))
		}),
		c.eachUpTo(in, last, func(i tree.Expr) tree.Stmt { return c.copy(to.at(i), element(row, i)) }))
}
