package opt

import (
	"math/bits"

	"github.com/telos/telos/lang/internal/ir"
)

// learn adds to what is known of v from here down, and of what v was made from.
func (n *numberer) learn(v *ir.Var, more fact) {
	if v.Const || v.Type == ir.F64 {
		return
	}
	old := n.facts[v.ID]
	now := old.and(more).fit(v.Type)
	if now == old {
		return
	}
	n.undo = append(n.undo, oldFact{v.ID, old})
	n.facts[v.ID] = now
	in := n.origin[v.ID]
	if in == nil {
		return
	}
	x := in.Args[0]
	switch all := anything(x.Type); in.Op {
	case ir.Extend:
		n.learn(x, now.withLow(min(now.known, 32), now.low))
	case ir.Wrap:
		n.learn(x, all.withLow(min(now.known, 32), now.low))
	case ir.Add:
		// The sum wraps, and so does undoing it.
		if c := in.Args[1]; c.Const {
			n.learn(x, corners(now, exactly(c.Bits), sub).fit(x.Type))
		}
	case ir.And:
		if c := in.Args[1]; c.Const {
			n.learn(x, all.withLow(min(now.known, bits.TrailingZeros64(^uint64(c.Bits))), now.low))
		}
	case ir.Or:
		n.learn(x, all.withLow(now.zeros(), 0))
		n.learn(in.Args[1], all.withLow(now.zeros(), 0))
	}
}

// learnTruth takes in the outcome of a branch on cond.
func (n *numberer) learnTruth(cond *ir.Var, holds bool) {
	if cond.Const {
		return
	}
	if holds {
		n.learnUnequal(cond, 0)
	} else {
		n.learn(cond, exactly(0))
	}
	in := n.origin[cond.ID]
	switch {
	case in == nil:
	case in.Op == ir.And && holds, in.Op == ir.Or && !holds:
		n.learnTruth(in.Args[0], holds)
		n.learnTruth(in.Args[1], holds)
	case in.Op.Compares():
		key, negate := comparison(in)
		n.values[key] = placed{ir.Int(truth(holds) ^ negate), n.block}
		if in.Args[0].Type != ir.F64 {
			n.learnComparison(in, holds)
		}
	}
}

func (n *numberer) learnComparison(in *ir.Instr, holds bool) {
	x, y := in.Args[0], in.Args[1]
	base, swap, negate := canonical(in.Op)
	if swap {
		x, y = y, x
	}
	holds = holds != negate
	a, b, all := n.of(x), n.of(y), anything(x.Type)
	if base == ir.Eq {
		if holds {
			n.learn(x, b)
			n.learn(y, a)
		} else if b.constant() {
			n.learnUnequal(x, b.min)
		}
		return
	}
	// From here x < y, with a gap of 1, or x <= y.
	gap := truth(holds)
	if !holds {
		x, y, a, b = y, x, b, a
	}
	if base == ir.LtU {
		if b.min < 0 {
			return
		}
		all.min, a.min = 0, max(a.min, 0)
	}
	if b.max > all.min && a.min < all.max {
		n.learn(x, between(all.min, b.max-gap))
		n.learn(y, between(a.min+gap, all.max))
	}
}

func (n *numberer) learnUnequal(v *ir.Var, c int64) {
	switch a := n.of(v); {
	case a.constant():
	case a.min == c:
		n.learn(v, between(c+1, a.max))
	case a.max == c:
		n.learn(v, between(a.min, c-1))
	}
}
