package check

import (
	"fmt"
	"math"
	"strings"

	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A string[n] lies within its variable, so a file on a disk can hold it. Its value
// is used as a String, and a String that is assigned to it is cut to fit.

// shortString returns the type string[n].
func (c *checker) shortString(n int64) *types.Array {
	if c.shorts[n] == nil {
		name := types.Named{Name: fmt.Sprintf("string[%d]", n)}
		c.shorts[n] = &types.Array{Named: name, Index: types.Integer.Subrange(0, n), Elem: types.Char, Rank: 1, Short: true}
	}
	return c.shorts[n]
}

func (c *checker) shortType(length syntax.Expr) types.Type {
	n := c.ordinalConstant(length, types.Integer)
	if n < 1 || n > math.MaxUint8 {
		c.fail(length.Pos(), "a short string has room for 1 to 255 bytes")
	}
	return c.shortString(n)
}

// lengthened gives a string[n] as a String, and anything else unchanged.
func lengthened(x tree.Expr) tree.Expr {
	if !types.IsShort(x.Type()) {
		return x
	}
	return library(x.Pos(), types.String, "ShortText", typeOf(x.Type()), located(x))
}

// shortened gives text as a value of the short type t, or returns nil.
func (c *checker) shortened(x tree.Expr, t *types.Array) tree.Expr {
	if x = c.asString(x); x == nil {
		return nil
	}
	if s, known := stringValue(x); known {
		n := min(len(s), int(t.Index.High))
		return constOf(x.Pos(), t, string([]byte{byte(n)})+s[:n]+strings.Repeat("\x00", int(t.Index.High)-n))
	}
	return pointee(x.Pos(), library(x.Pos(), types.PointerTo(types.Heap, t), "Shorten", typeOf(t), lent(x)))
}

func isStringVariable(t types.Type) bool { return t == types.String || types.IsShort(t) }

// standIn gives a call a variable of type t for a string of another type, which gets its value afterwards.
func (c *checker) standIn(in *invocation, s tree.Expr, t types.Type) tree.Expr {
	s = in.keep(s)
	other := c.temporary(s.Pos(), t)
	in.first(set(other, c.convert(s, t)))
	in.last(set(s, c.convert(other, s.Type())))
	return other
}
