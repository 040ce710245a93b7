package backend

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/opt"
)

// A function that must keep a frame of its own, or that calls itself, cannot be
// inlined as its front end wrote it. But once its spills are plain code, a caller
// can absorb its direct version: that writes the callee's frame and then the
// caller's, and is resumed by the callee's own entry.

// An absorption is what a function takes in, and what it then costs to take in.
type absorption struct {
	calls    map[*ir.Instr]choice
	hot      int
	possible bool
	done     bool
}

type choice struct {
	looping   bool // so a resume entry wants it too
	recursive bool // so it is not absorbed again in a copy of the caller
}

// mostAbsorbed bounds the instructions that a whole module takes in.
const mostAbsorbed = 10_000

// chooseAbsorbed goes through callees first.
func (c *compiler) chooseAbsorbed(f *ir.Func) *absorption {
	if a := c.absorptions[f]; a != nil {
		return a
	}
	a := &absorption{calls: map[*ir.Instr]choice{}}
	a.hot, _ = f.Work()
	c.absorptions[f] = a
	if f.Blocks == nil || c.effort.Absorbed == 0 {
		return a
	}
	looping := flow.Looping(f)
	keepsFrame := f.Class == abi.Spilling || f.Class == abi.Metered && f.Mark != nil
	a.possible = f.Inline != ir.InlineNever && keepsFrame && !f.NoReturn && len(looping) == 0
	own, total := a.hot, a.hot
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			if in.Op != ir.Call || b.Cold || f.Rare && !looping[b] {
				continue
			}
			callee := c.chooseAbsorbed(in.Callee)
			chosen, cost, limit := choice{looping[b], !callee.done}, callee.hot, c.effort.Absorbed
			if in.Callee == f {
				cost = own
			} else if !chosen.looping && !chosen.recursive {
				limit /= 2
			}
			if callee.possible && cost <= limit && total+cost <= c.effort.AbsorbedTotal && c.absorbed < mostAbsorbed {
				c.absorbed += cost
				if a.calls[in], total = chosen, total+cost; !chosen.recursive {
					a.hot += cost
				}
			}
		}
	}
	a.done = true
	return a
}

// absorbs reports whether this version takes in the callee of one of the source's calls.
func (l *lowering) absorbs(call *ir.Instr) bool {
	chosen, ok := l.c.absorptions[l.source].calls[call]
	switch l.version {
	case resume:
		return ok && chosen.looping
	case absorbed:
		return ok && !chosen.recursive
	}
	return ok
}

// absorb replaces the calls that were left for it.
func (l *lowering) absorb() {
	for _, b := range l.absorbing {
		body, _ := l.c.lower(l.arena, b.Instrs[0].Callee, absorbed, 0)
		flow.Tidy(body)
		opt.Splice(l.Func, b, 0, body)
	}
}
