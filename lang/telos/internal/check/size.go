package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// maxSize is the most bytes that one variable may take.
const maxSize = 1 << 30

// An extent is the least space that a type can take, up to just past maxSize,
// and how deeply its components nest.
type extent struct {
	bytes  int64
	height int
}

func (c *checker) extentOf(t types.Type) extent {
	e, ok := c.sizes[t]
	if ok {
		return e
	}
	switch t := t.(type) {
	case *types.Ordinal:
		if e.bytes = 4; t.Low >= 0 && t.High <= 255 {
			e.bytes = 1
		}
	case *types.Float:
		e.bytes = 8
	case *types.Set:
		e.bytes = t.Base.Count()/8 + 1
	case *types.Array:
		e = c.extentOf(t.Elem)
		if !t.Open {
			e.bytes *= min(t.Index.Count(), maxSize+1)
		}
	case *types.Record:
		e = c.fieldsExtent(t.Fields, t.Variants)
	default:
		e.bytes = 4
	}
	e = extent{min(max(e.bytes, 1), maxSize+1), e.height + 1}
	c.sizes[t] = e
	return e
}

func (c *checker) fieldsExtent(fields []*types.Field, part *types.VariantPart) (e extent) {
	if part != nil {
		for _, v := range part.Variants {
			inner := c.fieldsExtent(v.Fields, v.Variants)
			e = extent{max(e.bytes, inner.bytes), max(e.height, inner.height)}
		}
	}
	for _, f := range fields {
		if !f.Bound {
			inner := c.extentOf(f.Type)
			e = extent{e.bytes + inner.bytes, max(e.height, inner.height)}
		}
	}
	return e
}

func (c *checker) tooLarge(t types.Type) bool { return c.extentOf(t).bytes > maxSize }

// requireRoom fails if no variable can have type t.
func (c *checker) requireRoom(at source.Pos, t types.Type) {
	if !c.tooLarge(t) {
		return
	}
	if a, ok := t.(*types.Array); ok && a.Name != "" {
		c.fail(at, "%s is too large, the limit being 1 GiB: give it a size, as in %[1]s[1..10], or %[1]s* for a parameter", a)
	}
	c.fail(at, "this type is too large: the limit for a variable is 1 GiB")
}

// storable checks the type of a variable, field or element.
func (c *checker) storable(x syntax.Type) types.Type {
	t := c.typ(x)
	c.requireRoom(x.Pos(), t)
	return t
}
