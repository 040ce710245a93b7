package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// smallSet is the most words that a set has and is worked on in IR variables.
// A larger one goes through temporaries and the run time.
const smallSet = 4

// evaluateSet gives the words of a small set.
func (f *function) evaluateSet(e tree.Expr, t *types.Set) []*ir.Var {
	switch e := e.(type) {
	case *tree.SetOf:
		return f.smallSetOf(e, t)
	case *tree.Binary:
		x, y := f.evaluateSet(e.X, t), f.evaluateSet(e.Y, t)
		words := make([]*ir.Var, len(x))
		for i := range words {
			words[i] = f.combine(e.Op, x[i], y[i])
		}
		return words
	case *tree.Convert:
		if from := e.X.Type().(*types.Set); setWords(from) <= smallSet {
			words := f.evaluateSet(e.X, from)
			f.at(e.Pos())
			return f.rebaseWords(words, from, t)
		}
		return f.loadSet(f.rebase(e, t), t)
	}
	if isScalar(t) {
		return []*ir.Var{f.operand(e)}
	}
	return f.loadSet(f.place(e), t)
}

func (f *function) combine(op tree.Operator, x, y *ir.Var) *ir.Var {
	switch op {
	case tree.Add:
		return f.Op(ir.Or, x, y)
	case tree.Subtract:
		y = f.OpN(ir.Xor, y, -1)
	}
	return f.Op(ir.And, x, y)
}

func (f *function) loadSet(p place, t *types.Set) []*ir.Var {
	words := make([]*ir.Var, setWords(t))
	for i := len(words) - 1; i >= 0; i-- {
		words[i] = f.loadIn(anyRegion, ir.Int64, p.plus(8*int64(i)))
	}
	return words
}

func (f *function) storeSet(p place, words []*ir.Var) {
	for i := len(words) - 1; i >= 0; i-- {
		f.storeIn(anyRegion, ir.Int64, p.plus(8*int64(i)), words[i])
	}
}

func (f *function) rebaseWords(x []*ir.Var, from, to *types.Set) []*ir.Var {
	words := make([]*ir.Var, setWords(to))
	for i := range words {
		words[i] = ir.Long(0)
	}
	for i, word := range x {
		first := setOrigin(from) + 64*int64(i)
		var allowed uint64
		if kept := rangeOf(to.Base).meet(interval{first, first + 63}); !kept.empty() {
			allowed = bitmap([]interval{kept}, first, 1)[0]
			words[(first-setOrigin(to))>>6] = word
		}
		if !to.Base.Contains(from.Base) {
			stray := f.OpN(ir.And, word, int64(^allowed))
			f.fail(f.OpN(ir.Ne, stray, 0), "StrayError", given(stray, ir.Long(first), f.typeOf(to.Base)))
		}
	}
	return words
}

// members evaluates a constructor's members: those that are constants, and the rest.
func (f *function) members(e *tree.SetOf) (fixed []interval, rest [][2]*ir.Var) {
	for _, m := range e.Members {
		low := f.scalar(m.Low)
		high := low
		if m.High != nil {
			high = f.scalar(m.High)
		}
		if low.Const && high.Const {
			fixed = append(fixed, interval{low.Bits, high.Bits})
		} else {
			rest = append(rest, [2]*ir.Var{low, high})
		}
	}
	f.at(e.Pos())
	return fixed, rest
}

// constituents calls start with the words of a constructor's constant members, and
// then add for each other range that is within t's base and not empty. Its
// ends count from t's origin, and are one variable for a single member.
func (f *function) constituents(e *tree.SetOf, t *types.Set, start func([]uint64), add func(low, high *ir.Var)) {
	fixed, rest := f.members(e)
	base := rangeOf(t.Base)
	for n, i := range fixed {
		if !e.Clip && !i.empty() {
			f.confine(ir.Long(i.low), base, "MemberError", t.Base)
			f.confine(ir.Long(i.high), base, "MemberError", t.Base)
		}
		fixed[n] = i.meet(base)
	}
	start(bitmap(merged(fixed), setOrigin(t), setWords(t)))
	bit := func(x *ir.Var) *ir.Var {
		return f.OpN(ir.Sub, f.widen(f.confine(x, base, "MemberError", t.Base)), setOrigin(t))
	}
	for _, m := range rest {
		low, high, present := m[0], m[1], ir.Int(1)
		switch {
		case low == high && e.Clip:
			present = f.Not(f.outside(low, base))
		case low != high:
			if low, high = f.widen(low), f.widen(high); e.Clip {
				low = f.Select(f.OpN(ir.Lt, low, base.low), ir.Long(base.low), low)
				high = f.Select(f.OpN(ir.Gt, high, base.high), ir.Long(base.high), high)
			}
			present = f.Op(ir.Le, low, high)
		}
		f.If(present, func() {
			if first := bit(low); m[0] == m[1] {
				add(first, first)
			} else {
				add(first, bit(high))
			}
		}, nil)
	}
}

func (f *function) smallSetOf(e *tree.SetOf, t *types.Set) (words []*ir.Var) {
	f.constituents(e, t, func(fixed []uint64) {
		for i, bits := range fixed {
			words = append(words, f.Var(ir.I64))
			f.Set(words[i], ir.Long(int64(bits)))
		}
	}, func(low, high *ir.Var) {
		for i, word := range words {
			var bits *ir.Var
			switch first := 64 * int64(i); {
			case low != high:
				bits = f.Core("telos.Span", f.OpN(ir.Sub, low, first), f.OpN(ir.Sub, high, first))
			case len(words) == 1:
				bits = f.Op(ir.Shl, ir.Long(1), low)
			default:
				bits = f.Op(ir.Shl, f.Unary(ir.ExtendU, f.OpN(ir.Eq, f.OpN(ir.ShrU, low, 6), int64(i))), low)
			}
			f.Set(word, f.Op(ir.Or, word, bits))
		}
	})
	return words
}

var setOperations = map[tree.Operator]string{tree.Add: "Union", tree.Subtract: "Difference", tree.Multiply: "Intersection"}

// setValue puts a set in memory.
func (f *function) setValue(e tree.Expr, t *types.Set) (p place) {
	if setWords(t) <= smallSet {
		words := f.evaluateSet(e, t)
		p = f.newTemporary(t, nil)
		f.storeSet(p, words)
		return p
	}
	switch e := e.(type) {
	case *tree.SetOf:
		f.constituents(e, t, func(fixed []uint64) {
			p = f.duplicate(place{offset: int64(f.module.String(string(longs(fixed...)))) + f.dataOffset(t)}, t)
		}, func(low, high *ir.Var) { f.Core("telos.Include", f.address(p), low, high) })
	case *tree.Binary:
		x, y := f.place(e.X), f.place(e.Y)
		p = f.newTemporary(t, nil)
		f.Core("telos."+setOperations[e.Op], f.address(p), f.address(x), f.address(y), ir.Int(f.shape(t).size))
	case *tree.Convert:
		p = f.rebase(e, t)
	}
	return p
}

func (f *function) rebase(e *tree.Convert, t *types.Set) place {
	from := e.X.Type().(*types.Set)
	var x place
	if isScalar(from) {
		x = f.setValue(e.X, from)
	} else {
		x = f.place(e.X)
	}
	f.at(e.Pos())
	p := f.newTemporary(t, nil)
	f.Core("telos.Rebase", f.address(p), f.typeOf(t), f.address(x), f.typeOf(from))
	return p
}

// assignSet assigns a set of several words. For s := s + [x] and s := s - [x]
// it changes only x's byte.
func (f *function) assignSet(s *tree.Assign, t *types.Set) {
	if x, op := changesOneMember(s); x != nil {
		n := f.scalar(x)
		f.at(x.Pos())
		n = f.narrow(f.OpN(ir.Sub, f.confine(n, rangeOf(t.Base), "MemberError", t.Base), setOrigin(t)))
		p := f.advance(f.place(s.Target), f.OpN(ir.ShrU, n, 3))
		bit := f.Op(ir.Shl, ir.Int(1), f.OpN(ir.And, n, 7))
		f.storeIn(anyRegion, ir.U8, p, f.combine(op, f.loadIn(anyRegion, ir.U8, p), bit))
		return
	}
	if setWords(t) <= smallSet {
		words := f.evaluateSet(s.Value, t)
		f.storeSet(f.place(s.Target), words)
		return
	}
	from := f.place(s.Value)
	f.copy(f.place(s.Target), from, t)
}

func changesOneMember(s *tree.Assign) (tree.Expr, tree.Operator) {
	if e, ok := s.Value.(*tree.Binary); ok && e.Op != tree.Multiply && tree.SamePlace(s.Target, e.X) {
		if set, ok := e.Y.(*tree.SetOf); ok && !set.Clip && len(set.Members) == 1 && set.Members[0].High == nil {
			return set.Members[0].Low, e.Op
		}
	}
	return nil, 0
}

func (f *function) compareSets(op ir.Op, a, b tree.Expr, t *types.Set) *ir.Var {
	inclusion := op == ir.Le || op == ir.Ge
	if setWords(t) > smallSet {
		x, y := f.place(a), f.place(b)
		if op == ir.Ge {
			x, y = y, x
		}
		if inclusion {
			return f.Core("telos.Subset", f.address(x), f.address(y), ir.Int(f.shape(t).size))
		}
		return f.compareBytes(op, x, y, f.shape(t).size)
	}
	x, y := f.evaluateSet(a, t), f.evaluateSet(b, t)
	if op == ir.Ge {
		x, y = y, x
	}
	differ := ir.Long(0)
	for i := range x {
		if inclusion {
			differ = f.Op(ir.Or, differ, f.combine(tree.Subtract, x[i], y[i]))
		} else {
			differ = f.Op(ir.Or, differ, f.Op(ir.Xor, x[i], y[i]))
		}
	}
	if inclusion {
		op = ir.Eq
	}
	return f.OpN(op, differ, 0)
}
