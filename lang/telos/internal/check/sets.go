package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A set constructor has no declared range. It takes that of its members if
// that is small. Otherwise it is boundless, its base being all of Integer,
// until fitSet gives it the range of the place that it is used in.

var emptySet = &types.Set{Named: types.Named{Name: "the empty set"}, Base: types.Integer.Subrange(0, 0)}

// smallSet is the widest range that a constructor takes from its members' types.
const smallSet = 256

func isBoundless(t types.Type) bool { return t.(*types.Set).Base.Count() > types.MaxSetSize }

func (c *checker) looseSet(base *types.Ordinal) *types.Set {
	t := &types.Set{Base: base}
	c.loose[t] = true
	return t
}

func (c *checker) compatibleSets(s, t *types.Set) bool {
	return s == emptySet || t == emptySet ||
		s.Base.Host == t.Base.Host && (s.Packed == t.Packed || c.loose[s] || c.loose[t])
}

// hull is the least range that holds both; either may be nil.
func hull(a, b *types.Ordinal) *types.Ordinal {
	switch {
	case a == nil:
		return b
	case b == nil || a.Contains(b):
		return a
	case b.Contains(a):
		return b
	}
	return a.Subrange(min(a.Low, b.Low), max(a.High, b.High))
}

func (c *checker) setOf(x *syntax.SetOf) tree.Expr {
	e := &tree.SetOf{Typed: typed(x.Pos(), emptySet)}
	var base *types.Ordinal
	member := func(x syntax.Expr) tree.Expr {
		v := c.ordinal(x, "a set's member")
		if types.HostOf(v.Type()) == types.Int64 {
			v = inRange(v, types.Integer)
		}
		t := v.Type().(*types.Ordinal)
		if base != nil && base.Host != t.Host {
			c.fail(x.Pos(), "this set's members are %s, not %s", base.Host, t)
		}
		if n, ok := ordinalValue(v); ok {
			t = t.Subrange(n, n)
		} else if t.Count() > smallSet && t.Host == types.Integer {
			t = t.Host
		}
		base = hull(base, t)
		return v
	}
	for _, m := range x.Members {
		if r, ok := m.(*syntax.Range); ok {
			e.Members = append(e.Members, tree.Member{Low: member(r.Low), High: member(r.High)})
		} else {
			e.Members = append(e.Members, tree.Member{Low: member(m)})
		}
	}
	if base != nil {
		e.T = c.looseSet(base)
	}
	return e
}

// fitSet gives a set expression the type t. With clip, a constructor's members
// outside t do not matter.
func (c *checker) fitSet(x tree.Expr, t *types.Set, clip bool) tree.Expr {
	switch e := x.(type) {
	case *tree.SetOf:
		return &tree.SetOf{Typed: typed(e.At, t), Members: e.Members, Clip: clip}
	case *tree.Binary:
		if isBoundless(e.T) {
			wide := t
			if base := hull(t.Base, knownRange(e)); base != t.Base {
				wide = c.boundedSet(e.At, base)
			}
			x = binary(e.At, wide, e.Op, c.fitSet(e.X, wide, clip), c.fitSet(e.Y, wide, clip || e.Op == tree.Subtract))
		}
	}
	if x.Type() == t {
		return x
	}
	return converted(x, tree.Rebase, t)
}

func (c *checker) boundedSet(at source.Pos, base *types.Ordinal) *types.Set {
	if base.Count() > types.MaxSetSize {
		c.fail(at, "these sets together range over more than %d values", types.MaxSetSize)
	}
	return c.looseSet(base)
}

// knownRange is the hull of the parts of x that are not boundless, or nil.
func knownRange(x tree.Expr) *types.Ordinal {
	if x.Type() == emptySet {
		return nil
	}
	if !isBoundless(x.Type()) {
		return x.Type().(*types.Set).Base
	}
	if e, ok := x.(*tree.Binary); ok {
		return hull(knownRange(e.X), knownRange(e.Y))
	}
	return nil
}

// rangeFor is a type for sets that nothing else gives one: the widest there
// is, if either is boundless.
func (c *checker) rangeFor(at source.Pos, x, y tree.Expr) *types.Set {
	base := hull(knownRange(x), knownRange(y))
	if isBoundless(x.Type()) || isBoundless(y.Type()) {
		low := int64(-types.MaxSetSize / 2)
		if base != nil {
			low = min(max(low, base.High-types.MaxSetSize+1), base.Low)
		}
		base = hull(base, types.Integer.Subrange(low, low+types.MaxSetSize-1))
	}
	for _, e := range []tree.Expr{x, y} {
		if t := e.Type().(*types.Set); t.Base == base || base == nil {
			return t
		}
	}
	return c.boundedSet(at, base)
}

// settled gives a set that nothing else gives a range one that it fits. It
// leaves other values alone.
func (c *checker) settled(x tree.Expr) tree.Expr {
	if _, isSet := x.Type().(*types.Set); isSet {
		return c.fitSet(x, c.rangeFor(x.Pos(), x, x), false)
	}
	return x
}

// setOperation returns nil if op is not defined for the operands.
func (c *checker) setOperation(at source.Pos, op tree.Operator, x, y tree.Expr) tree.Expr {
	s, ok := x.Type().(*types.Set)
	t := y.Type().(*types.Set)
	if !ok || !c.compatibleSets(s, t) {
		return nil
	}
	switch op {
	case tree.Equal, tree.NotEqual, tree.LessEqual, tree.GreaterEqual:
		common := c.rangeFor(at, x, y)
		return binary(at, types.Boolean, op, c.fitSet(x, common, false), c.fitSet(y, common, false))
	case tree.Add, tree.Subtract, tree.Multiply:
	default:
		return nil
	}
	var base *types.Ordinal
	open, alsoOpen := isBoundless(s), isBoundless(t)
	if open && (alsoOpen || op != tree.Multiply) || alsoOpen && op == tree.Add || (open || alsoOpen) && (s == emptySet || t == emptySet) {
		base = types.Integer
	} else if base = hull(knownRange(x), knownRange(y)); base == nil {
		return x
	} else {
		c.boundedSet(at, base)
	}
	common := c.commonSet(base, s, t)
	if isBoundless(common) {
		return binary(at, common, op, x, y)
	}
	return binary(at, common, op, c.fitSet(x, common, open), c.fitSet(y, common, alsoOpen))
}

// commonSet is a set of base that is packed as the declared one of s and t is.
func (c *checker) commonSet(base *types.Ordinal, s, t *types.Set) *types.Set {
	for _, declared := range []*types.Set{s, t} {
		if !c.loose[declared] && declared.Base == base {
			return declared
		} else if !c.loose[declared] {
			return &types.Set{Base: base, Packed: declared.Packed}
		}
	}
	return c.looseSet(base)
}

func (c *checker) membership(at source.Pos, x, y tree.Expr) tree.Expr {
	t := y.Type().(*types.Set)
	if !types.IsOrdinal(x.Type()) || t != emptySet && !compatibleOrdinals(x.Type(), t.Base) {
		return nil
	}
	if _, listed := y.(*tree.SetOf); !listed {
		y = c.settled(y)
	}
	if types.HostOf(x.Type()) != types.Int64 {
		return binary(at, types.Boolean, tree.In, x, y)
	}
	// No set holds a value that needs 64 bits.
	pre := prelude{c: c}
	x = pre.value(x)
	limit := func(op tree.Operator, n int64) tree.Expr {
		return binary(at, types.Boolean, op, x, constOf(at, types.Int64, n))
	}
	fits := binary(at, types.Boolean, tree.And, limit(tree.GreaterEqual, types.Integer.Low), limit(tree.LessEqual, types.Integer.High))
	return pre.expr(binary(at, types.Boolean, tree.And, fits, binary(at, types.Boolean, tree.In, inRange(x, types.Integer), y)))
}
