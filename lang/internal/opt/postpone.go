package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// An infinity or a NaN spoils every sum and product that it goes into. So if a value that has
// been checked goes into another that is checked before anything is stored, the hot path
// needs only the second check. The first moves to the cold ways out, to report the same fault:
//
//	if infinite x fail1          y = x * z
//	y = x * z             =>     if infinite y { if infinite x fail1; fail2 }
//	if infinite y fail2
//
// A zero divisor and a negative square root spoil their results, so those checks move too.

// A check moves past at most so many others, as it is repeated in each.
const maxPassed = 4

func postponeRealChecks(f *ir.Func) {
	if !slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool { return testOf(b) != nil && testOf(b).Op == ir.Infinite }) {
		return
	}
	for _, b := range slices.Backward(f.Blocks) {
		test := testOf(b)
		if test == nil || len(b.Succs[0].Preds) > 1 || test.Args[0].Type != ir.F64 {
			continue
		}
		failure, passed := b.Succs[0], checksUpToCover(b, test)
		for _, later := range passed {
			retest, cond := f.NewBlock(), f.NewVar(ir.I32)
			retest.Instrs = append(retest.Instrs, f.NewInstr(test.Op, cond, test.Args...), f.NewInstr(ir.Branch, nil, cond))
			retest.Cold, retest.Succs, later.Succs[0] = true, []*ir.Block{failure, later.Succs[0]}, retest
		}
		if passed != nil {
			b.Last().Op, b.Last().Args, b.Succs = ir.Jump, nil, b.Succs[1:]
		}
	}
	flow.Order(f)
}

// isCheck reports whether b is hot, and leaves the hot path if its condition holds.
func isCheck(b *ir.Block) bool {
	return !b.Cold && b.Last().Op == ir.Branch && b.Succs[0].Cold && !b.Succs[1].Cold
}

// testOf returns the instruction that decides a check, if that comes just before it.
func testOf(b *ir.Block) *ir.Instr {
	if n := len(b.Instrs); isCheck(b) && n > 1 && slices.Equal(b.Instrs[n-2].Dst, b.Last().Args) {
		return b.Instrs[n-2]
	}
	return nil
}

// checksUpToCover returns the checks after b's, up to the first that must fail if b's test holds; or nil.
func checksUpToCover(b *ir.Block, test *ir.Instr) (passed []*ir.Block) {
	const reach = 64 // instructions
	var spoiled []*ir.Var
	if test.Op == ir.Infinite {
		spoiled = append(spoiled, test.Args[0])
	}
	seen := 0
	for b = b.Succs[1]; len(b.Preds) == 1 && len(passed) < maxPassed; b = b.Succs[len(b.Succs)-1] {
		for _, in := range b.Instrs[:len(b.Instrs)-1] {
			if seen++; seen > reach || in.Op.HasEffect() && in.Op != ir.Assume {
				return nil
			}
			if spoils(in, test, spoiled) {
				spoiled = append(spoiled, in.Dst[0])
			}
		}
		if b.Last().Op == ir.Jump {
			continue
		}
		if !isCheck(b) {
			return nil
		}
		passed = append(passed, b)
		if own := testOf(b); own != nil && own.Op == ir.Infinite && slices.Contains(spoiled, own.Args[0]) {
			return passed
		}
	}
	return nil
}

// spoils reports whether in gives an infinity or a NaN if test holds, as the spoiled values then are.
func spoils(in, test *ir.Instr, spoiled []*ir.Var) bool {
	withZero := func(op ir.Op, x *ir.Var) bool {
		return test.Op == op && test.Args[0] == x && test.Args[1].Const && test.Args[1].Bits == 0
	}
	switch in.Op {
	case ir.Add, ir.Sub, ir.Mul:
		return slices.Contains(spoiled, in.Args[0]) || slices.Contains(spoiled, in.Args[1])
	case ir.Div:
		return slices.Contains(spoiled, in.Args[0]) || withZero(ir.Eq, in.Args[1])
	case ir.Sqrt:
		return slices.Contains(spoiled, in.Args[0]) || withZero(ir.Lt, in.Args[0])
	case ir.Neg, ir.Abs:
		return slices.Contains(spoiled, in.Args[0])
	}
	return false
}
