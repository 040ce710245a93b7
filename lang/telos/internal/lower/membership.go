package lower

import (
	"cmp"
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// merged sorts intervals, and joins those that touch.
func merged(list []interval) (out []interval) {
	slices.SortFunc(list, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	for _, i := range list {
		switch last := len(out) - 1; {
		case i.empty():
		case last >= 0 && (i.low <= out[last].high || i.low-1 == out[last].high):
			out[last].high = max(out[last].high, i.high)
		default:
			out = append(out, i)
		}
	}
	return out
}

func intervalsOf(values []int64) (list []interval) {
	for _, n := range values {
		list = append(list, interval{n, n})
	}
	return list
}

// bitmap returns words whose bits, from origin on, are the members of list.
func bitmap(list []interval, origin, words int64) []uint64 {
	bits := make([]uint64, words)
	for _, i := range list {
		for n := i.low - origin; n <= i.high-origin; n++ {
			bits[n>>6] |= 1 << (n & 63)
		}
	}
	return bits
}

// among tests whether x is in one of the intervals.
func (f *function) among(x *ir.Var, list []interval) *ir.Var {
	for n := range list {
		list[n] = list[n].meet(known(x))
	}
	if list = merged(list); len(list) > 2 {
		hull := interval{list[0].low, list[len(list)-1].high}
		if known(x).span() < 64 || hull.span() >= 64 && known(x).span() < 256 {
			hull = known(x)
		}
		if hull.span() < types.MaxSetSize {
			bits := bitmap(list, hull.low, int64(hull.span()>>6+1))
			if len(bits) == 1 {
				return f.testWord(ir.Long(int64(bits[0])), x, hull.low, hull)
			}
			return f.testBit(place{offset: int64(f.module.Raw(longs(bits...)))}, x, hull.low, hull)
		}
	}
	found := ir.Int(0)
	for _, i := range list {
		found = f.Op(ir.Or, found, f.Not(f.outside(x, i)))
	}
	return found
}

// testWord tests whether x is in i and has its bit, counted from origin, in a word.
func (f *function) testWord(word, x *ir.Var, origin int64, i interval) *ir.Var {
	bit := f.OpN(ir.And, f.Unary(ir.Wrap, f.Op(ir.ShrU, word, f.widen(f.OpN(ir.Sub, x, origin)))), 1)
	return truth(f.Op(ir.And, bit, f.Not(f.outside(x, i))))
}

// testBit is testWord for the bits at p.
func (f *function) testBit(p place, x *ir.Var, origin int64, i interval) *ir.Var {
	found := truth(f.Var(ir.I32))
	f.Set(found, ir.Int(0))
	f.If(f.Not(f.outside(x, i)), func() {
		n := f.narrow(f.OpN(ir.Sub, x, origin))
		bits := f.loadIn(anyRegion, ir.U8, f.advance(p, f.OpN(ir.ShrU, n, 3)))
		f.Set(found, f.OpN(ir.And, f.Op(ir.ShrU, bits, f.OpN(ir.And, n, 7)), 1))
	}, nil)
	return found
}

// membership tests x in e.
func (f *function) membership(x *ir.Var, e tree.Expr) *ir.Var {
	t := e.Type().(*types.Set)
	if e, ok := e.(*tree.SetOf); ok {
		fixed, rest := f.members(e)
		found := f.among(x, fixed)
		for _, m := range rest {
			x, low, high := f.widen(x), f.widen(m[0]), f.widen(m[1])
			found = f.Op(ir.Or, found, f.Op(ir.And, f.Op(ir.Le, low, x), f.Op(ir.Le, x, high)))
		}
		return found
	}
	if irType(t.Base) == ir.I64 {
		x = f.widen(x)
	}
	if isScalar(t) {
		return f.testWord(f.scalar(e), x, setOrigin(t), rangeOf(t.Base))
	}
	if _, computed := e.(*tree.Binary); !computed || setWords(t) > smallSet {
		return f.testBit(f.place(e), x, setOrigin(t), rangeOf(t.Base))
	}
	words := f.evaluateSet(e, t)
	word, number := words[0], f.OpN(ir.Shr, f.OpN(ir.Sub, x, setOrigin(t)), 6)
	for i := 1; i < len(words); i++ {
		word = f.Select(f.OpN(ir.Eq, number, int64(i)), words[i], word)
	}
	return f.testWord(word, x, setOrigin(t), rangeOf(t.Base))
}
