package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (c *checker) recordType(x *syntax.Record) *types.Record {
	r := &types.Record{Packed: x.Packed}
	r.Fields, r.Variants = c.fieldList(r, x.Fields, nil)
	return r
}

func (c *checker) fieldList(r *types.Record, list *syntax.FieldList, in *types.Variant) ([]*types.Field, *types.VariantPart) {
	fields := c.fieldGroups(r, list.Fixed, in)
	if list.TagType == nil {
		return fields, nil
	}
	part := &types.VariantPart{Parent: in, ByLabel: map[int64]*types.Variant{}, TagType: c.ordinalType(list.TagType, "a tag's type")}
	if list.Tag != nil {
		part.Tag = c.newField(r, list.Tag, part.TagType, in)
		part.Tag.TagOf = part
	}
	labels := &caseLabels{seen: map[int64]bool{}, listAll: true}
	for _, x := range list.Variants {
		v := &types.Variant{Part: part, Labels: c.labelsOf(x.Labels, part.TagType, labels)}
		for i, label := range v.Labels {
			if part.ByLabel[label] = v; label < part.TagType.Low || label > part.TagType.High {
				c.report(x.Labels[min(i, len(x.Labels)-1)].Pos(), "%s is not a value of the tag's type, %s", part.TagType.Format(label), part.TagType)
			}
		}
		v.Fields, v.Variants = c.fieldList(r, x.Fields, v)
		part.Variants = append(part.Variants, v)
	}
	if int64(len(labels.seen)) < part.TagType.Count() {
		c.convenience(list.TagType.Pos(), "every value of %s must have a variant", part.TagType)
	}
	return fields, part
}

func (c *checker) fieldGroups(r *types.Record, groups []*syntax.FieldGroup, in *types.Variant) (fields []*types.Field) {
	lost := false
	for _, g := range groups {
		lost = !c.try(func() {
			t := c.storable(g.Type)
			if r.Capsule && types.Holds(t, func(t types.Type) bool { return t == r }) {
				c.fail(g.Type.Pos(), "a capsule may not contain itself: use a pointer")
			}
			for _, name := range g.Names {
				f := c.newField(r, name, t, in)
				if g.Attribute != nil {
					c.attribute(r, f, g)
				}
				fields = append(fields, f)
			}
		}) || lost
	}
	if lost {
		panic(c.backOut())
	}
	return fields
}

func (c *checker) newField(r *types.Record, name *syntax.Name, t types.Type, in *types.Variant) *types.Field {
	f := &types.Field{Name: name.Text, Type: t, Variant: in}
	c.declareField(name.Pos(), r, f)
	return f
}

func (c *checker) declareField(at source.Pos, r *types.Record, f *types.Field) {
	key := keyOf(f.Name)
	c.names.declaredField(at, f)
	if c.fields[r] == nil {
		c.fields[r] = map[string]*types.Field{}
	}
	if c.fields[r][key] != nil {
		c.report(at, "the field %s is already declared", f.Name)
	}
	if c.fields[r][key] = f; c.capsule != nil && r.Form == nil {
		c.guard[f] = c.capsule
	}
}

func (c *checker) attribute(r *types.Record, f *types.Field, g *syntax.FieldGroup) {
	at := g.Attribute.Pos()
	switch g.Attribute.Key {
	case "unstored":
		f.Unstored = true
	case "sequencer":
		if !types.IsOrdinal(f.Type) && f.Type != types.Real && !types.IsString(f.Type) && f.Type != types.String && !c.isFormal(f.Type) {
			c.fail(at, "a Sequencer must be of an ordinal, real or string type, not %s", f.Type)
		}
		for _, other := range c.fields[r] {
			if other.Sequencer {
				c.fail(at, "a record may have only one Sequencer, and %s is one", other.Name)
			}
		}
		f.Sequencer = true
	default:
		f.Index = true
	}
	for _, x := range g.Except {
		if t, ok := f.Type.(*types.Ordinal); ok {
			f.Except = append(f.Except, c.ordinalConstant(x, t))
		} else if f.Type == types.Real {
			f.Except = append(f.Except, c.convert(c.constant(x), types.Real).(*tree.Const).Value)
		} else {
			c.fail(x.Pos(), "only a field of a simple type may have an Except list, and %s is %s", f.Name, f.Type)
		}
	}
}

// field finds a field that may be named here.
func (c *checker) field(r *types.Record, name *syntax.Name) *types.Field {
	f := c.fields[r][name.Key]
	if f == nil {
		if c.isFormal(r) {
			c.fail(name.Pos(), "%s is a type parameter, whose structure the capsule may not use", r)
		}
		if i := c.instances[r]; i != nil && i.lost {
			panic(c.backOut())
		}
		c.fail(name.Pos(), "%s has no field %s%s", r, name.Text, source.Suggest(name.Text, func(yield func(string) bool) {
			for _, f := range c.fields[r] {
				if c.visible(f) && !yield(f.Name) {
					return
				}
			}
		}))
	}
	c.requireVisible(name.Pos(), f, name.Text)
	c.names.usedField(name.Pos(), f)
	return f
}

// A tagValue is one of the tag constants of New, Dispose or With.
type tagValue struct {
	part  *types.VariantPart
	value *tree.Const
}

func (c *checker) tagValues(t types.Type, constants []syntax.Expr) (values []tagValue) {
	var part *types.VariantPart
	if r, ok := t.(*types.Record); ok {
		part = r.Variants
	}
	for _, x := range constants {
		if part == nil {
			c.fail(x.Pos(), "%s has no variant part for this tag constant", t)
		}
		if part.Tag != nil {
			c.requireVisible(x.Pos(), part.Tag, part.Tag.Name)
		}
		value := c.ordinalConstant(x, part.TagType)
		if value < part.TagType.Low || value > part.TagType.High {
			c.fail(x.Pos(), "%s is not a value of the tag's type, %s", part.TagType.Format(value), part.TagType)
		}
		values = append(values, tagValue{part, constOf(x.Pos(), part.TagType, value)})
		v := part.ByLabel[value]
		if part = nil; v != nil {
			part = v.Variants
		}
	}
	return values
}
