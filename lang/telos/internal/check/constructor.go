package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (c *checker) constructor(x *syntax.Constructor) tree.Expr {
	if x.Type == nil {
		c.fail(x.Pos(), "a list in brackets may stand only for a record or an array")
	}
	t := c.namedType(x.Type)
	if x.Pattern {
		return c.objectPattern(x.Pos(), c.heapType(t), x.Items)
	}
	if c.holdsFile(t) {
		c.fail(x.Pos(), "%s holds a file, so it cannot be constructed", t)
	}
	var value tree.Expr
	switch t := t.(type) {
	case *types.Record:
		value = c.recordOf(x, t)
	case *types.Array:
		value = c.arrayOf(x, t)
	case *types.Dynamic:
		value = c.listConstructor(x, t)
	default:
		c.fail(x.Pos(), "only a record, an array or a capsule can be constructed, and %s is none", t)
	}
	if !x.Pointer {
		return value
	}
	if a, ok := t.(*types.Array); ok && x.Low != nil {
		c.sizedAtRunTime(x.Pos(), a)
	}
	return boxed(c.convert(value, c.heapType(t)))
}

// labeledFields pairs a constructor's items with the record's fields. Positional
// items go on past a tag into the variant that its constant selects.
func (c *checker) labeledFields(r *types.Record, items []*syntax.Item, each func(*types.Field, syntax.Expr) tree.Expr) (values []tree.FieldValue) {
	fields, part := r.Fields, r.Variants
	seen := map[*types.Field]bool{}
	for _, item := range items {
		at := item.Value.Pos()
		var f *types.Field
		switch {
		case (item.Label == nil) != (items[0].Label == nil):
			c.fail(at, "a constructor's values are either all labelled or all positional")
		case item.Label != nil:
			if f = c.field(r, item.Label); seen[f] {
				c.fail(item.Label.Pos(), "the field %s is given twice", f.Name)
			}
		case len(fields) > 0:
			f, fields = fields[0], fields[1:]
		case part != nil && part.Tag != nil:
			f, part = part.Tag, nil
		default:
			c.fail(at, "too many values for %s", r)
		}
		c.requireVisible(at, f, f.Name)
		value := each(f, item.Value)
		if tag, ok := ordinalValue(value); ok && f.TagOf != nil && item.Label == nil {
			if v := f.TagOf.ByLabel[tag]; v != nil {
				fields, part = v.Fields, v.Variants
			}
		}
		seen[f], values = true, append(values, tree.FieldValue{Field: f, Value: value})
	}
	return values
}

func (c *checker) recordOf(x *syntax.Constructor, r *types.Record) tree.Expr {
	if x.Low != nil {
		c.fail(x.Low.Pos(), "only an array has a lower bound")
	}
	if r.Capsule && !c.inside(c.instances[r]) {
		c.fail(x.Pos(), "%s is a capsule, which may be constructed only within itself", r)
	}
	c.requireRoom(x.Pos(), r)
	values := c.labeledFields(r, x.Items, func(f *types.Field, x syntax.Expr) tree.Expr {
		if f.Bound {
			return c.boundArgument(parameterOf(r, f), c.operand(x))
		}
		switch x.(type) {
		case *syntax.NewProcess, *syntax.Clone:
			return c.convert(c.processExpr(x, r.Capsule), f.Type)
		}
		return c.copied(c.exprOf(x, f.Type))
	})
	if r.Form != nil && (len(values) == 0 || values[0].Field != r.Fields[0]) {
		c.fail(x.Pos(), "the first value of a parameter record must be its Routine")
	}
	return &tree.RecordOf{Typed: typed(x.Pos(), r), Fields: tagsFirst(values)}
}

// tagsFirst orders field values so that each tag is set before its variants'
// fields. A tag that is not given selects the variant whose fields are.
func tagsFirst(values []tree.FieldValue) []tree.FieldValue {
	given := map[*types.Field]bool{}
	for _, v := range values {
		given[v.Field] = true
	}
	for _, v := range values {
		for in := v.Field.Variant; in != nil; in = in.Part.Parent {
			if tag := in.Part.Tag; tag != nil && !given[tag] {
				given[tag] = true
				values = append(values, tree.FieldValue{Field: tag, Value: constOf(v.Value.Pos(), tag.Type, in.Labels[0])})
			}
		}
	}
	depth := func(f *types.Field) (n int) {
		for in := f.Variant; in != nil; in = in.Part.Parent {
			n++
		}
		return n
	}
	slices.SortStableFunc(values, func(a, b tree.FieldValue) int { return depth(a.Field) - depth(b.Field) })
	return values
}

func (c *checker) arrayOf(x *syntax.Constructor, a *types.Array) tree.Expr {
	var low tree.Expr
	if x.Low != nil {
		low = c.exprOf(x.Low, a.Index)
	}
	values := make([]operand, len(x.Items))
	for i, item := range x.Items {
		if item.Label != nil {
			c.fail(item.Label.Pos(), "an array's values have no labels")
		}
		values[i] = c.operandFor(item.Value, a.Elem)
	}
	if low != nil {
		return c.arrayFrom(x.Pos(), a, low, values)
	}
	if c.tooLarge(a) {
		c.fail(x.Pos(), "%s is too large, the limit being 1 GiB: give the lower bound, as in %[1]s[! :1: … !]", a)
	}
	if int64(len(values)) > a.Index.Count() {
		c.fail(values[a.Index.Count()].Pos(), "too many values for %s", a)
	}
	return &tree.ArrayOf{Typed: typed(x.Pos(), a), Elems: c.elements(a, values)}
}

// arrayFrom makes an array of a's family that has just the given values, from index low.
func (c *checker) arrayFrom(at source.Pos, a *types.Array, low tree.Expr, values []operand) tree.Expr {
	if len(values) == 0 {
		c.fail(at, "an array needs at least one value")
	}
	c.requireRoom(at, a.Elem)
	first, known := ordinalValue(low)
	if !known {
		return &tree.ArrayOf{Typed: typed(at, resized(a, true, a.Index)), Low: low, Elems: c.elements(a, values)}
	}
	if room := a.Index.High - first + 1; int64(len(values)) > room {
		c.fail(values[room].Pos(), "too many values: the index of %s ends at %s", family(a), a.Index.Format(a.Index.High))
	}
	t := resized(a, false, a.Index.Subrange(first, first+int64(len(values))-1))
	return &tree.ArrayOf{Typed: typed(at, t), Elems: c.elements(a, values)}
}

// elements converts the values of an array. If it holds pointers, a value that
// one could point to is put in the heap.
func (c *checker) elements(a *types.Array, values []operand) []tree.Expr {
	p := types.PointerIn(a.Elem, types.Heap)
	elems := make([]tree.Expr, len(values))
	for i, o := range values {
		if p == nil {
			elems[i] = c.copied(c.assignable(o, a.Elem))
			continue
		}
		c.complete(o.Pos(), p)
		x := c.value(o)
		if elems[i] = c.conversion(x, p); elems[i] == nil {
			elems[i] = c.convert(boxed(c.copied(c.asTarget(x, p))), p)
		}
	}
	return elems
}

// asTarget converts x to a type that p may point to, its own if possible.
func (c *checker) asTarget(x tree.Expr, p *types.Pointer) tree.Expr {
	if x = c.settled(x); c.holdsFile(x.Type()) {
		c.fail(x.Pos(), "a file cannot be copied")
	}
	own := c.objectType(x)
	if p.LeadsTo(own) {
		return exactly(c.convert(x, own), own)
	}
	for _, t := range p.Targets {
		if y := c.conversion(x, t); y != nil {
			return exactly(y, t)
		}
	}
	c.fail(x.Pos(), "%s, or a value that it may point to, is needed here, not %s", p, x.Type())
	return nil
}

// objectType is the type of an object made from x. A sized array that has no
// name of its own goes by its family's.
func (c *checker) objectType(x tree.Expr) types.Type {
	switch t := x.Type().(type) {
	case *types.Array:
		if t.Family != nil && t.Name == "" {
			return c.sizedAtRunTime(x.Pos(), t.Family)
		}
	case *types.Ordinal:
		if t.Name == "" {
			return t.Host
		}
	}
	return c.heapType(x.Type())
}

func (c *checker) listConstructor(x *syntax.Constructor, t *types.Dynamic) tree.Expr {
	if t.Kind != types.List || x.Low != nil {
		c.fail(x.Pos(), "this constructor cannot make a value of type %s", t)
	}
	items := make([]syntax.Expr, len(x.Items))
	for i, item := range x.Items {
		if item.Label != nil {
			c.fail(item.Label.Pos(), "an array's values have no labels")
		}
		items[i] = item.Value
	}
	return c.listLiteral(x.Pos(), t, items)
}
