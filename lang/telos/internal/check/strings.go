package check

import (
	"strings"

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
