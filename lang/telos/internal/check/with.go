package check

import (
	"fmt"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A pin is a tag that a With has tested, and that its body may not change.
type pin struct {
	record tree.Expr
	tag    *types.Field
}

func (c *checker) with(s *syntax.With) tree.Stmt {
	if s.Type != nil {
		return c.withType(s)
	}
	record, tags := c.withSubject(s.X)
	x := record.source
	if _, ok := record.Type().(*types.Record); !ok {
		c.fail(x.Pos(), "with needs a record, and %s is %s%s", spell(x), record.Type(), arrowHint(record.Type()))
	}
	pre := prelude{c: c}
	kept := c.openRecord(&pre, record)
	for _, t := range c.tagValues(record.Type(), tags) {
		at, tag := t.value.At, t.part.Tag
		if tag == nil {
			c.fail(at, "this variant part has no tag field to test")
		}
		message := fmt.Sprintf("tag error: %s is not %s", tag.Name, t.part.TagType.Format(t.value.Value.(int64)))
		pre.first(when(binary(at, types.Boolean, tree.NotEqual, selected(at, kept, tag), t.value), runError(at, message)))
		c.pinned = c.pinned.with(pin{record.Expr, tag}).with(pin{kept, tag})
	}
	return pre.stmt(c.stmt(s.Body))
}

// withSubject tells With r(tag) from With f(argument).
func (c *checker) withSubject(x syntax.Expr) (record operand, tags []syntax.Expr) {
	call, ok := x.(*syntax.Call)
	if !ok || call.Handlers != nil || call.Rest != nil || isCallable(c.resolve(call.X)) {
		return c.structure(x), nil
	}
	if record = c.operand(call.X); !types.IsPointer(record.Type()) {
		return record, call.Args
	}
	in := c.invocationOf(x)
	in.reference = c.load(record)
	record = c.functionCall(in)
	record.source = x
	return record, nil
}

func isCallable(o object) bool {
	if v, ok := o.(*variable); ok {
		_, isRoutine := v.Type.(*types.Form)
		return isRoutine
	}
	_, isRoutine := o.(*routine)
	return isRoutine || isStandard(o)
}

// openRecord opens a scope of the record's fields, and returns the record as they reach it.
func (c *checker) openRecord(pre *prelude, record operand) tree.Expr {
	fields := c.fields[record.Type().(*types.Record)]
	if !tree.IsPlace(record.Expr) {
		record.frozen = "it is part of a function's result"
	}
	record.Expr = pre.keep(record.Expr)
	c.openScope(record.Pos())
	c.scope.opened = func(key string) object {
		f := fields[key]
		if f == nil || !c.visible(f) {
			return nil
		}
		return shorthand(func(at source.Pos) operand {
			c.names.usedField(at, f)
			return c.selectField(at, record, f)
		})
	}
	return record.Expr
}

func (c *checker) requireUnpinned(at source.Pos, target tree.Expr) {
	s, _ := target.(*tree.Select)
	for l := c.pinned; l != nil; l = l.next {
		p := l.item
		if tree.SamePlace(target, p.record) || s != nil && s.Field == p.tag && tree.SamePlace(s.Record, p.record) {
			c.fail(at, "the tag %s may not be changed within a with statement that names its value", p.tag.Name)
		}
	}
}
