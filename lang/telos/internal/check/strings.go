package check

import (
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// isText reports whether x has a string type, or is a string constant of any length.
func isText(x tree.Expr) bool {
	_, literal := stringValue(x)
	return types.IsString(x.Type()) || literal && !types.IsOrdinal(x.Type())
}

// stringValue also takes a Char constant as a string.
func stringValue(x tree.Expr) (string, bool) {
	if n, ok := ordinalValue(x); ok && types.HostOf(x.Type()) == types.Char {
		return string([]byte{byte(n)}), true
	}
	if k, ok := x.(*tree.Const); ok {
		s, ok := k.Value.(string)
		return s, ok
	}
	return "", false
}

// maxPadded limits the constants that padding makes; a longer string is filled at run time.
const maxPadded = 1 << 12

// padded gives a string constant the type t, or returns nil.
func (c *checker) padded(x tree.Expr, t *types.Array) tree.Expr {
	s, ok := stringValue(x)
	if !ok || t.Open || !t.Packed || t.Elem != types.Char || t.Index.Host != types.Integer || t.Index.Low != 1 ||
		int64(len(s)) > t.Index.High {
		return nil
	}
	at := x.Pos()
	if int64(len(s)) < t.Index.High || len(s) == 1 {
		c.convenience(at, "this string must have just %d characters", t.Index.High)
	}
	if t.Index.High <= maxPadded || int64(len(s)) == t.Index.High {
		return constOf(at, t, s+strings.Repeat(" ", int(t.Index.High)-len(s)))
	}
	c.requireRoom(at, t)
	v, i := c.temporary(at, t), c.temporary(at, t.Index)
	fill := func(last int64, char tree.Expr) tree.Stmt {
		return &tree.For{Placed: placed(at), Var: i.Var, From: literal(at, int64(1)), To: literal(at, last), Body: set(indexed(v, i), char)}
	}
	start := indexed(constOf(at, types.StringOf(len(s)+2), s+"  "), i)
	return after(block(at, fill(t.Index.High, literal(at, " ")), fill(int64(len(s)), start)), v)
}

// commonString makes two strings fit to be compared, or returns nils.
func (c *checker) commonString(x, y tree.Expr) (_, _ tree.Expr) {
	fit := func(x, other tree.Expr) tree.Expr {
		t, ok := other.Type().(*types.Array)
		if s, literal := stringValue(x); literal && ok && t.Open && s != "" {
			return constOf(x.Pos(), types.StringOf(len(s)), s)
		}
		if ok && !t.Open {
			if y := c.padded(x, t); y != nil {
				return y
			}
		}
		return x
	}
	x = fit(x, y)
	y = fit(y, x)
	a, _ := x.Type().(*types.Array)
	b, _ := y.Type().(*types.Array)
	if !isText(x) || !isText(y) || !a.Open && !b.Open && (a.Index.High != b.Index.High || a.Index.High == 0) {
		return nil, nil
	}
	return x, y
}

// isStringLike reports whether x may stand for a String.
func isStringLike(x tree.Expr) bool {
	a, _ := x.Type().(*types.Array)
	return x.Type() == types.String || types.HostOf(x.Type()) == types.Char || isText(x) || a != nil && a.Elem == types.Char
}

// asString gives a character or an array of them as a String, or returns nil.
func (c *checker) asString(x tree.Expr) tree.Expr {
	s, known := stringValue(x)
	switch {
	case types.IsShort(x.Type()):
		return lengthened(x)
	case known:
		return constOf(x.Pos(), types.String, s)
	case x.Type() == types.String:
		return x
	case !isStringLike(x):
		return nil
	case types.IsOrdinal(x.Type()):
		return library(x.Pos(), types.String, "CharString", x)
	}
	pre := prelude{c: c}
	if types.IsOpen(x.Type()) {
		x = pre.keep(x)
	}
	return pre.expr(library(x.Pos(), types.String, "StringFrom", located(x), countOf(x)))
}

// asCharacters gives a String as an array of characters, or returns nil. A fixed one is padded with blanks.
func (c *checker) asCharacters(x tree.Expr, t *types.Array) tree.Expr {
	if t.Elem != types.Char || t.Open && !types.IsString(t) {
		return nil
	}
	if s, known := stringValue(x); known && !t.Open && int64(len(s)) == t.Index.Count() {
		return constOf(x.Pos(), t, s)
	}
	return pointee(x.Pos(), library(x.Pos(), types.PointerTo(types.Heap, t), "Characters", typeOf(t), lent(x)))
}

// literalString is a constant as if it were written in quotes, so that it may go wherever such a one may.
func literalString(at source.Pos, s string) tree.Expr { return constOf(at, types.StringOf(len(s)), s) }

// joined is x + y, for two Strings.
func joined(at source.Pos, x, y tree.Expr) tree.Expr {
	a, known := stringValue(x)
	if b, alsoKnown := stringValue(y); known && alsoKnown {
		return literalString(at, a+b)
	}
	return library(at, types.String, "Concat", lent(x), lent(y))
}

// extension returns t if value is s + t, where t may itself be a sum; or else nil.
func extension(s, value tree.Expr) tree.Expr {
	sum, ok := value.(*tree.Library)
	if !ok || sum.Name != "Concat" {
		return nil
	}
	left, right := sum.Args[0].(*tree.Lent).X, sum.Args[1].(*tree.Lent).X
	if tree.SamePlace(s, left) {
		return right
	}
	if middle := extension(s, left); middle != nil {
		return library(sum.At, types.String, "Concat", lent(middle), lent(right))
	}
	return nil
}

// stringCase checks a case statement whose selector is a String.
func (c *checker) stringCase(s *syntax.Case, selector tree.Expr) tree.Stmt {
	at, seen := s.X.Pos(), map[string]bool{}
	value := c.temporary(at, types.String)
	result := &tree.Case{Placed: placed(s.Pos())}
	if !c.FreePascal {
		result.Otherwise = do(library(at, nil, "StringCaseError", value))
	}
	number := c.temporary(at, types.Integer)
	choose := block(at, set(value, selector), set(number, literal(at, int64(-1))))
	for i, arm := range s.Arms {
		for _, label := range arm.Labels {
			c.try(func() {
				k := c.constant(label)
				text, ok := stringValue(k)
				if !ok {
					c.fail(label.Pos(), "a constant of type String is needed here, not %s", k.T)
				} else if seen[text] {
					c.fail(label.Pos(), "the label '%s' appears twice", text)
				}
				seen[text] = true
				choose.List = append(choose.List, when(binary(at, types.Boolean, tree.Equal, value, c.asString(k)), set(number, literal(at, int64(i)))))
			})
		}
		result.Arms = append(result.Arms, tree.Arm{Labels: []int64{int64(i)}, Body: c.stmt(arm.Body)})
	}
	result.X = after(choose, number)
	return c.withOtherwise(s, result)
}

// amongStrings checks s In [a, b, c].
func (c *checker) amongStrings(at source.Pos, s tree.Expr, members []syntax.Expr) tree.Expr {
	pre := prelude{c: c}
	s = pre.value(c.asString(s))
	var found tree.Expr = truth(at, false)
	for _, m := range members {
		found = binary(at, types.Boolean, tree.Or, found, binary(at, types.Boolean, tree.Equal, s, c.exprOf(m, types.String)))
	}
	return pre.expr(found)
}
