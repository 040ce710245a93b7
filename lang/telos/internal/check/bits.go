package check

import (
	"math/bits"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

var bitOperators = map[syntax.Token]tree.BitOperator{
	syntax.And: tree.BitAnd, syntax.Or: tree.BitOr, syntax.Xor: tree.BitXor, syntax.Shl: tree.ShiftLeft, syntax.Shr: tree.ShiftRight,
}

// bitOperation checks and, or, xor, shl and shr on integers, and xor on Booleans. For anything else it returns nil.
func (c *checker) bitOperation(at source.Pos, token syntax.Token, x, y tree.Expr) tree.Expr {
	op, ok := bitOperators[token]
	s, t := x.Type(), y.Type()
	switch {
	case !ok:
		return nil
	case token == syntax.Xor && types.HostOf(s) == types.Boolean && types.HostOf(t) == types.Boolean:
		return folded(at, types.Boolean, tree.NotEqual, x, y)
	case token >= syntax.Shl && (!types.IsInteger(s) || !types.IsInteger(t)):
		c.fail(at, "%s is not defined for %s and %s", token, s, t)
	case !types.IsInteger(s) || !types.IsInteger(t) || c.Strict && token < syntax.Shl:
		return nil
	}
	host := commonNumber(s, t).(*types.Ordinal)
	if op < tree.ShiftLeft {
		return bitwise(at, host, op, inRange(x, host), inRange(y, host))
	}
	// As in Free Pascal, a shift has the width of what is shifted, but constants have 64 bits.
	_, constant := ordinalValue(x)
	if _, alsoConstant := ordinalValue(y); constant && alsoConstant {
		n, _ := ordinalValue(bitwise(at, types.Int64, op, x, y))
		return literal(at, n)
	}
	host = types.HostOf(s)
	shifted := bitwise(at, host, op, x, wrapped(y, host))
	if s == longWord {
		return wrapped(shifted, longWord)
	}
	return shifted
}

// bitwise is x op y, worked out if both are constants. The result is known to be a t.
func bitwise(at source.Pos, t *types.Ordinal, op tree.BitOperator, x, y tree.Expr) tree.Expr {
	a, known := ordinalValue(x)
	b, alsoKnown := ordinalValue(y)
	if !known || !alsoKnown || op >= tree.ShiftLeft && t.Host != types.Int64 {
		return &tree.Bitwise{Typed: typed(at, t), Op: op, X: x, Y: y}
	}
	count := uint(b) & 63
	return constOf(at, t, [...]int64{a & b, a | b, a ^ b, a << count, int64(uint64(a) >> count), a >> count}[op])
}

// complement is not x, for an integer. That of a Byte, a Word or a LongWord has its type.
func complement(at source.Pos, x tree.Expr) tree.Expr {
	t := x.Type().(*types.Ordinal)
	if t == byteType || t == wordType || t == longWord {
		return bitwise(at, t, tree.BitXor, x, constOf(at, t, t.High))
	}
	return bitwise(at, t.Host, tree.BitXor, x, constOf(at, t.Host, int64(-1)))
}

// wrapped gives the low bits of the ordinal x as a t. If t is not all the values
// of some number of bits, x is checked instead.
func wrapped(x tree.Expr, t *types.Ordinal) tree.Expr {
	at, width := x.Pos(), int64(bits.Len64(uint64(t.High-t.Low)))
	if t.Contains(x.Type().(*types.Ordinal)) || width%8 != 0 || t.Count() != 1<<width || t.Low != 0 && t.Low != -t.High-1 {
		return exactly(inRange(x, t), t)
	}
	x, fits := inRange(x, types.Int64), types.Int64.Subrange(t.Low, t.High)
	if t.Low == 0 {
		return exactly(inRange(bitwise(at, fits, tree.BitAnd, x, constOf(at, types.Int64, t.High)), t), t)
	}
	spare := constOf(at, types.Int64, 64-width)
	return exactly(inRange(bitwise(at, fits, tree.ShiftSigned, bitwise(at, types.Int64, tree.ShiftLeft, x, spare), spare), t), t)
}

// cast checks T(x).
func (c *checker) cast(at source.Pos, x tree.Expr, t types.Type) tree.Expr {
	from, ordinal := x.Type().(*types.Ordinal)
	if to, ok := t.(*types.Ordinal); ok && ordinal {
		if to == types.Boolean && types.IsInteger(from) {
			return folded(at, to, tree.NotEqual, x, constOf(at, from.Host, int64(0)))
		}
		return asValue(wrapped(x, to))
	}
	p, q := types.PointerIn(x.Type(), types.Heap), types.PointerIn(t, types.Heap)
	if p != nil && q != nil && p.Target() == nil && q.Target() != nil && p.Overlaps(q) {
		return narrowed(x, q.Target())
	}
	y := c.conversion(x, t)
	if y == nil && (types.IsPointer(t) || types.IsPointer(x.Type())) {
		c.fail(at, "%s cannot be made %s: Telos does not have pointer arithmetic or raw memory", x.Type(), t)
	} else if y == nil {
		c.fail(at, "%s cannot be made %s%s", x.Type(), t, c.advice(x, t))
	}
	return asValue(y)
}
