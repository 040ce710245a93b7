package opt

import "github.com/telos/telos/lang/internal/ir"

// propagate finds constants and low bits that hold round loops, by assuming
// that no block runs until an edge to it is shown to.
func propagate(f *ir.Func, room int) []fact {
	facts := ir.Make[fact](f, room)[:len(f.Vars)]
	for i, v := range f.Vars {
		facts[i] = anything(v.Type)
	}
	of := func(v *ir.Var) fact {
		if v.Const {
			return exactly(v.Bits)
		}
		return facts[v.ID]
	}
	reached := ir.Make[bool](f, len(f.Blocks))
	reached[0] = true
	for again := true; again; {
		again = false
		for _, b := range f.Blocks {
			if !reached[b.ID] {
				continue
			}
			for _, in := range b.Instrs {
				if len(in.Dst) == 1 && !in.Op.HasEffect() {
					facts[in.Dst[0].ID] = deduce(in, of)
				}
			}
			last := b.Last()
			for _, s := range taken(b, of) {
				back := s.ID <= b.ID
				for i, p := range s.Params {
					next := of(last.Args[i])
					if reached[s.ID] {
						old := facts[p.ID]
						if next = old.or(next); back && next != old {
							next, again = widen(old, next, p.Type), true
						}
					}
					facts[p.ID] = next
				}
				reached[s.ID] = true
			}
		}
	}
	return facts
}

// widen gives up at once on a bound that has moved, so that loops settle.
func widen(old, next fact, t ir.Type) fact {
	if next.min < old.min {
		next.min = anything(t).min
	}
	if next.max > old.max {
		next.max = anything(t).max
	}
	return next
}

// taken returns the successors that b may go to.
func taken(b *ir.Block, of func(*ir.Var) fact) []*ir.Block {
	last := b.Last()
	if last.Op != ir.Branch && last.Op != ir.Switch {
		return b.Succs
	}
	switch c := of(last.Args[0]); {
	case last.Op == ir.Branch && (c.min > 0 || c.max < 0 || c.low != 0):
		return b.Succs[:1]
	case !c.constant():
		return b.Succs
	case last.Op == ir.Branch:
		return b.Succs[1:]
	default:
		i := min(uint32(c.min), uint32(len(b.Succs)-1))
		return b.Succs[i : i+1]
	}
}
