package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Values as text

// describedValue gives the arguments by which the core reads a value of any type.
func (c *checker) describedValue(x tree.Expr) []tree.Expr {
	if x = c.settled(x); isText(x) && (types.IsOpen(x.Type()) || !types.IsString(x.Type()) || !tree.IsPlace(x)) {
		x = c.asString(x)
	}
	if a, ok := x.Type().(*types.Array); ok && a.Open {
		if types.IsOpen(a.Elem) {
			c.fail(x.Pos(), "an open array of several dimensions is written a row at a time")
		}
		x = c.convert(x, c.listOf(a.Elem))
	}
	return []tree.Expr{typeOf(x.Type()), located(x)}
}

// ToString gives any value as text, as write does. A string within a record or
// an array is in quotes. It is meant for people: ToJSON is for programs.
//
//telos:builtin Function ToString(x): String
func (c *checker) toString(in *invocation) tree.Expr { return c.shown(c.expr(in.args[0])) }

func (c *checker) shown(x tree.Expr) tree.Expr {
	if isStringLike(x) {
		return c.asString(x)
	}
	if hidden := types.NewSearch(types.Parts, c.isForeignCapsule).In(x.Type()); hidden != nil {
		c.fail(x.Pos(), "only a capsule's own routines can show it, and so not %s here", hidden)
	}
	return library(x.Pos(), types.String, "Show", c.describedValue(x)...)
}

// Format gives the pattern with each %… replaced by the next value. After the %
// may come - to put the value on the left, a width, a point and a precision, and
// then a letter: d for an integer, x for one in hexadecimal, f, e, g or n for a
// real, or s for anything. %% is a %. A value that does not fit its letter, or
// too few values, is a RunError.
//
//telos:builtin Function Format(pattern: String; [values…]): String
func (c *checker) format(in *invocation) tree.Expr {
	pattern := c.exprOf(in.args[0], types.String)
	list, ok := in.args[1].(*syntax.SetOf)
	if !ok {
		c.fail(in.args[1].Pos(), "%s takes its values in square brackets, as in Format('%%d', [n])", in.name)
	}
	record := &types.Record{}
	values := &tree.RecordOf{Typed: typed(in.at, record)}
	for _, member := range list.Members {
		x := c.expr(member)
		if !types.IsNumber(x.Type()) {
			x = c.shown(x)
		}
		field := &types.Field{Type: hostType(x.Type())}
		record.Fields, values.Fields = append(record.Fields, field), append(values.Fields, tree.FieldValue{Field: field, Value: x})
	}
	return library(in.at, types.String, "Format", pattern, typeOf(record), located(values))
}

//telos:section JSON

// ToJSON gives a value as JSON. A cycle of pointers is a RunError. In a string,
// a byte that is not UTF-8 becomes U+FFFD.
//
//telos:builtin Function ToJSON(x): String
func (c *checker) toJSON(in *invocation) tree.Expr {
	x := c.expr(in.args[0])
	c.requireJSON(x.Pos(), x.Type())
	return library(in.at, types.String, "ToJSON", c.describedValue(x)...)
}

// ParseJSON gives a variable the value that the text describes. Text that is
// not JSON, or does not fit the variable's type, is a RunError that gives its
// place or path, and leaves the variable as it was.
//
//telos:builtin Procedure ParseJSON(text: String; Var x)
func (c *checker) parseJSON(in *invocation) tree.Stmt {
	json, target := c.exprOf(in.args[0], types.String), c.changeable(c.operand(in.args[1]))
	t := target.Type()
	c.requireJSON(target.Pos(), t)
	return c.assign(target, pointee(in.at, library(in.at, types.PointerTo(types.Heap, t), "ParseJSON", typeOf(t), json)))
}

func (c *checker) requireJSON(at source.Pos, t types.Type) {
	if unfit := types.NewSearch(types.Reachable, types.HasNoJSON).In(t); unfit != nil {
		c.fail(at, "JSON has no form for a value of type %s", unfit)
	}
}
