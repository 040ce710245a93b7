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
	x, tags := s.X, []syntax.Expr(nil)
	if call, ok := x.(*syntax.Call); ok && call.Handlers == nil && call.Rest == nil && c.isRecordVariable(call.X) {
		x, tags = call.X, call.Args
	}
	record := c.structure(x)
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

// isRecordVariable tells With r(tag) from With f(argument).
func (c *checker) isRecordVariable(x syntax.Expr) bool {
	switch o := c.resolve(x).(type) {
	case *routine, *standard:
		return false
	case *variable:
		_, ok := o.Type.(*types.Record)
		return ok
	}
	_, ok := c.operand(x).Type().(*types.Record)
	return ok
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
		return shorthand(func(at source.Pos) operand { return c.selectField(at, record, f) })
	}
	return record.Expr
}

func (c *checker) requireUnpinned(at source.Pos, target tree.Expr) {
	s, _ := target.(*tree.Select)
	for l := c.pinned; l != nil; l = l.next {
		p := l.item
		if sameVariable(target, p.record) || s != nil && s.Field == p.tag && sameVariable(s.Record, p.record) {
			c.fail(at, "the tag %s may not be changed within a with statement that names its value", p.tag.Name)
		}
	}
}
