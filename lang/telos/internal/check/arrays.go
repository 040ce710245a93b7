package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (c *checker) indexType(x syntax.Type) *types.Ordinal {
	t := c.ordinalType(x, "an index type")
	if t.Host == types.Int64 && types.Integer.Contains(t) {
		return types.Integer.Subrange(t.Low, t.High)
	} else if t.Host == types.Int64 {
		c.fail(x.Pos(), "this index type is too large: it must lie within Integer")
	}
	return t
}

func (c *checker) arrayType(x *syntax.Array) types.Type {
	indexes := make([]*types.Ordinal, len(x.Indexes))
	for i, index := range x.Indexes {
		indexes[i] = c.indexType(index)
	}
	t := c.storable(x.Elem)
	for i, index := range slices.Backward(indexes) {
		t = &types.Array{Index: index, Elem: t, Packed: x.Packed, Rank: len(indexes) - i}
	}
	c.declaredBy[t.(*types.Array)] = x
	return t
}

// family is the declared array type that a was sized from, or a itself.
func family(a *types.Array) *types.Array {
	if a.Family != nil {
		return a.Family
	}
	return a
}

// resized is a with other indexes for its first dimensions.
func resized(a *types.Array, open bool, indexes ...*types.Ordinal) *types.Array {
	b := &types.Array{Index: indexes[0], Elem: a.Elem, Packed: a.Packed, Open: open, Family: family(a), Rank: a.Rank}
	if len(indexes) > 1 {
		b.Elem = resized(a.Elem.(*types.Array), open, indexes[1:]...)
	}
	return b
}

// indexesOf lists the index types that a's declaration gave.
func indexesOf(a *types.Array) []*types.Ordinal {
	if a.Rank <= 1 {
		return []*types.Ordinal{a.Index}
	}
	return append([]*types.Ordinal{a.Index}, indexesOf(a.Elem.(*types.Array))...)
}

func (c *checker) sizedType(x *syntax.Sized) types.Type {
	t := c.namedType(x.Array)
	if t == types.String && len(x.Indexes) == 1 {
		return c.shortType(x.Indexes[0])
	}
	a, ok := t.(*types.Array)
	if !ok {
		c.fail(x.Pos(), "only an array type can be given a size, and %s is not one", t)
	}
	indexes := indexesOf(a)
	if len(x.Indexes) != len(indexes) {
		c.fail(x.Pos(), "%s was declared with %s, and needs just as many here", a, plural(len(indexes), "index type"))
	}
	for i, allowed := range indexes {
		if indexes[i] = c.indexType(x.Indexes[i]); indexes[i].Host != allowed.Host || !allowed.Contains(indexes[i]) {
			c.fail(x.Indexes[i].Pos(), "%s is not a subrange of %s, the index type of %s", indexes[i], allowed, a)
		}
	}
	b := resized(a, false, indexes...)
	c.declaredBy[b] = x
	return b
}

// openOf is the type a*.
func (c *checker) openOf(a *types.Array) *types.Array {
	if a.Open {
		return a
	}
	if c.opened[a] == nil {
		c.opened[a] = resized(a, true, indexesOf(a)...)
	}
	return c.opened[a]
}

// heapType is the type of a t in the heap or the database.
func (c *checker) heapType(t types.Type) types.Type {
	if a, ok := t.(*types.Array); ok && (c.sized[c.declaredBy[a]] || c.tooLarge(a)) {
		return c.openOf(a)
	}
	return t
}

// sizedAtRunTime is heapType for an array whose objects differ in size. If that
// is news, the check must start again.
func (c *checker) sizedAtRunTime(at source.Pos, a *types.Array) *types.Array {
	if t := c.heapType(a).(*types.Array); t.Open {
		return t
	}
	if c.declaredBy[a] == nil {
		c.fail(at, "%s has no declaration to take its limits from", a)
	}
	c.sized[c.declaredBy[a]] = true
	panic(c.backOut())
}

// arrayConversion returns nil unless x may be assigned to a t.
func (c *checker) arrayConversion(x tree.Expr, t *types.Array) tree.Expr {
	if s, ok := stringValue(x); ok && t.Open && types.IsString(t) {
		if len(s) < 2 {
			c.convenience(x.Pos(), "a string has at least two characters")
			s = (s + " ")[:1]
		}
		x = constOf(x.Pos(), types.StringOf(len(s)), s)
	} else if y := c.padded(x, t); y != nil {
		return y
	}
	s, ok := x.Type().(*types.Array)
	if ok && (conforms(s, t) || isText(x) && types.IsString(t) && boundsFit(s, t)) {
		return converted(x, tree.Rebound, t)
	}
	return nil
}

// conforms reports whether an array of type s may be seen as a t, perhaps
// after a check of its bounds.
func conforms(s, t *types.Array) bool {
	schema := t.Open && t.Family == nil
	if !schema && family(s) != family(t) || s.Packed != t.Packed || !boundsFit(s, t) {
		return false
	}
	inner, ok := s.Elem.(*types.Array)
	wanted, alsoOK := t.Elem.(*types.Array)
	return s.Elem == t.Elem || ok && alsoOK && (!schema || wanted.Open) && conforms(inner, wanted)
}

func boundsFit(s, t *types.Array) bool {
	return s.Index.Host == t.Index.Host &&
		(s.Open || t.Index.Contains(s.Index) && (t.Open || s.Index.Contains(t.Index)))
}
