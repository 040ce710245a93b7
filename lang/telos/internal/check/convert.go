package check

import (
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// assignable gives an operand as a value that may be stored in a variable of type t.
func (c *checker) assignable(o operand, t types.Type) tree.Expr {
	if types.IsShort(t) && o.Type() == t {
		return c.load(o)
	}
	if p, ok := t.(*types.Pointer); ok {
		c.complete(o.Pos(), p)
		if p.Space == types.Pattern && o.Type() != types.Nil {
			return c.patternOf(o, p)
		}
		if p.Space == types.Routine && types.PointerIn(o.Type(), types.Routine) != nil {
			return c.convert(c.load(o), t)
		}
	}
	return c.convert(c.value(o), t)
}

// convert applies the rules of assignment compatibility.
func (c *checker) convert(x tree.Expr, t types.Type) tree.Expr {
	y := c.conversion(x, t)
	if y == nil {
		c.fail(x.Pos(), "%s is needed here, not %s%s", t, x.Type(), c.advice(x, t))
	}
	return y
}

// conversion is convert, but returns nil if the types do not agree.
func (c *checker) conversion(x tree.Expr, t types.Type) tree.Expr {
	s := x.Type()
	if s == t {
		return x
	}
	switch t := t.(type) {
	case *types.Ordinal:
		if b, ok := x.(*tree.Builtin); ok && (b.Op == tree.Trunc || b.Op == tree.Round) && t.Host == types.Int64 {
			x = builtin(b.At, types.Int64, b.Op, b.Args...)
		}
		if compatibleOrdinals(s, t) {
			return inRange(x, t)
		}
	case *types.Float:
		if n, ok := ordinalValue(x); ok && types.IsInteger(s) {
			return constOf(x.Pos(), t, float64(n))
		} else if types.IsInteger(s) {
			return converted(x, tree.ToReal, t)
		}
	case *types.Set:
		if s, ok := s.(*types.Set); ok && c.compatibleSets(s, t) {
			return c.fitSet(x, t, false)
		}
	case *types.Array:
		if t.Short {
			return c.shortened(x, t)
		}
		if s == types.String {
			return c.asCharacters(x, t)
		}
		if y := c.arrayConversion(x, t); y != nil || !c.FreePascal {
			return y
		}
		return c.freeArrayConversion(x, t)
	case *types.Dynamic:
		return c.dynamicConversion(x, t)
	case *types.Pointer:
		if s == types.Nil {
			return constOf(x.Pos(), t, nil)
		}
		if r := c.congruentReference(x, t); r != nil {
			return r
		}
		if p, ok := s.(*types.Pointer); ok && (t.Covers(p) || p.Space == types.Pattern && t.Covers(types.PointerTo(types.Heap))) {
			return converted(x, tree.Widen, t)
		}
	}
	return nil
}

// advice explains the commoner reasons why x is not a t.
func (c *checker) advice(x tree.Expr, t types.Type) string {
	s := x.Type()
	p, _ := s.(*types.Pointer)
	q, _ := t.(*types.Pointer)
	a, _ := s.(*types.Array)
	b, _ := t.(*types.Array)
	switch {
	case s == types.Real && types.IsInteger(t):
		return ": use round or trunc"
	case p != nil && q != nil && p.Space == q.Space && p.Overlaps(q):
		return ": a multi-type value may go to a more restricted variable only in a Typecase"
	case p != nil && q != nil && p.Space == q.Space && (p.Space == types.Routine || p.Space == types.Process):
		return ": a routine has a form only if its heading names it after Form"
	case a != nil && b != nil && isText(x) && types.IsString(b):
		return ": the lengths differ"
	case a != nil && b != nil && family(a) == family(b):
		return ": the bounds differ"
	}
	return twins(s, t)
}

// twins explains why two types that read alike are not the same.
func twins(s, t types.Type) string {
	if s != t && s.String() == t.String() {
		return ": they are written alike but declared apart, so they are different types"
	}
	return ""
}

func compatibleOrdinals(s, t types.Type) bool {
	return types.HostOf(s) != nil && types.HostOf(s) == types.HostOf(t) || types.IsInteger(s) && types.IsInteger(t)
}

// inRange gives an ordinal as one within t, checked at run time if it may not be.
func inRange(x tree.Expr, t *types.Ordinal) tree.Expr {
	if n, ok := ordinalValue(x); ok && n >= t.Low && n <= t.High {
		return constOf(x.Pos(), t, n)
	}
	if s := x.Type().(*types.Ordinal); s.Host == t.Host && t.Contains(s) {
		return x
	}
	return converted(x, tree.Range, t)
}

// exactly gives a converted value just the type t, as a reference to it needs.
func exactly(x tree.Expr, t types.Type) tree.Expr {
	if _, ordinal := t.(*types.Ordinal); ordinal && x.Type() != t {
		return converted(x, tree.Range, t)
	}
	return x
}
