package backend

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/opt"
)

// resumeEntry makes the function start by going to the site that it is given.
func (l *lowering) resumeEntry(sites []*site) *opt.Dispatch {
	f := l.Func
	d := &opt.Dispatch{Label: l.Var(ir.I32), Natural: map[*ir.Block]int{}}
	flow.Order(f)
	for i, b := range f.Blocks {
		d.Natural[b] = i
	}
	looping := flow.Looping(f)
	start, called := f.Blocks[0], f.Blocks[0].Succs[0]
	if l.again != nil {
		start, looping = l.again, nil // the source has no loops
	}
	start.Instrs, start.Succs, l.Block, l.Region = nil, nil, start, 0
	address := f.Params[1]
	if l.version == resume {
		address = l.Unary(ir.Wrap, address)
	} else {
		resuming := l.ColdBlock()
		l.Branch(address, resuming, called)
		l.Block = resuming
	}
	frame := l.Load(ir.Int32, ir.Int(0), abi.ResumedAt)
	never := l.ColdBlock()
	reloads := []*ir.Block{never}
	for _, s := range sites {
		reload := l.ColdBlock()
		reload.Cold = !s.isThen() && (l.again == nil || s.instr.Callee != l.source) || l.after[s].Cold
		reloads = append(reloads, reload)
	}
	if len(sites) == 1 {
		l.Jump(reloads[1])
	} else {
		// Dividing a multiple of the site's size, 24, is a shift and a multiplication.
		const inverseOf3 = 0xAAAAAAAB
		distance := l.OpN(ir.Sub, address, int64(sites[0].address)-abi.SiteSize)
		l.Set(d.Label, l.OpN(ir.Mul, l.OpN(ir.ShrU, distance, 3), inverseOf3))
		l.Switch(d.Label, reloads, never)
	}
	for i, s := range sites {
		l.Block = reloads[i+1]
		if looping[l.after[s]] {
			// The way there may be through the loop's header, where only the label should be live.
			l.reload(s, l.Load(ir.Int32, ir.Int(0), abi.ResumedAt))
		} else {
			l.reload(s, frame)
		}
	}
	return d
}

func (l *lowering) reload(s *site, frame *ir.Var) {
	for _, v := range s.instr.Dst {
		l.loadInto(v, ir.Int(0), abi.ResultAt)
	}
	for i, v := range slices.Backward(s.slots) {
		if s.needed[i] {
			l.loadInto(v, frame, abi.HeaderSize+uint32(i)*abi.SlotSize)
		}
	}
	l.Jump(l.after[s])
}

func (l *lowering) loadInto(v, base *ir.Var, offset uint32) {
	l.LoadInto(v, ir.KindOf(v.Type), base, offset)
}
