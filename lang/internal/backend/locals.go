package backend

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A home says where a variable's value is kept.
type home struct {
	uses     int
	block    int       // of its one use
	effects  int       // how many effects in that block come after the use, negated
	deferred *ir.Instr // it is computed where it is used, on the operand stack
	flowsTo  *ir.Var   // a block parameter that it is passed to
	local    int       // 1 + its local
}

// locals gives wasm locals to the variables of a function in SSA form.
type locals struct {
	homes []home
	types []byte // of every local, parameters first
	busy  []bool // by local, at the point being allocated
}

// newLocals also takes out of f's blocks the instructions that it defers.
func newLocals(f *ir.Func) *locals {
	l := &locals{homes: ir.Make[home](f, len(f.Vars))}
	l.deferSingleUses(f)
	for _, p := range f.Params {
		l.allocate(p, nil)
	}
	var buffer []*ir.Var
	reads := func(in *ir.Instr) []*ir.Var {
		buffer = l.leaves(buffer[:0], in)
		return buffer
	}
	liveIn := flow.Live(f, reads)
	// In SSA form it is enough to walk the blocks in order, taking any free local.
	lastUse := ir.Make[*ir.Instr](f, len(f.Vars))
	for _, b := range f.Blocks {
		clear(l.busy)
		for _, id := range liveIn[b.ID] {
			l.busy[l.homes[id].local-1] = true
		}
		l.allocateParams(b)
		for _, in := range b.Instrs {
			for _, v := range reads(in) {
				lastUse[v.ID] = in
			}
		}
		for _, s := range b.Succs {
			for _, id := range liveIn[s.ID] {
				lastUse[id] = nil
			}
		}
		for _, in := range b.Instrs {
			for _, v := range reads(in) {
				if lastUse[v.ID] == in {
					l.busy[l.of(v)] = false
				}
			}
			for _, v := range in.Dst {
				if h := l.homes[v.ID]; h.uses > 0 {
					l.allocate(v, h.flowsTo)
				}
			}
		}
	}
	return l
}

// deferSingleUses goes backward, so it meets a variable's uses before its definition.
func (l *locals) deferSingleUses(f *ir.Func) {
	for _, b := range slices.Backward(f.Blocks) {
		effects := 0
		for i, in := range slices.Backward(b.Instrs) {
			block, before := b.ID, effects
			if in.Op.HasEffect() {
				effects--
				before--
			} else if h := &l.homes[in.Dst[0].ID]; h.uses == 1 {
				here := h.block == b.ID
				if here && h.effects == effects || in.Op.Pure() && (here || f.Blocks[h.block].Cold && !b.Cold) {
					h.deferred, block, before, b.Instrs[i] = in, h.block, h.effects, nil
				}
			}
			for k, v := range in.Args {
				if v.Const {
					continue
				}
				h := &l.homes[v.ID]
				h.uses, h.block, h.effects = h.uses+1, block, before
				if in.Op == ir.Jump && (h.flowsTo == nil || !b.Cold) {
					h.flowsTo = b.Succs[0].Params[k]
				}
			}
		}
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool { return in == nil })
	}
}

// leaves appends the variables that in and its deferred operands read from locals.
func (l *locals) leaves(to []*ir.Var, in *ir.Instr) []*ir.Var {
	for _, v := range in.Args {
		switch {
		case v.Const:
		case l.homes[v.ID].deferred != nil:
			to = l.leaves(to, l.homes[v.ID].deferred)
		default:
			to = append(to, v)
		}
	}
	return to
}

// allocateParams gives each parameter an argument's local where it can, which saves a move.
func (l *locals) allocateParams(b *ir.Block) {
	for i, p := range b.Params {
		for _, pred := range b.Preds[:min(len(b.Preds), 4)] {
			if l.share(p, pred.Last().Args[i]) {
				break
			}
		}
	}
	for _, p := range b.Params {
		if l.homes[p.ID].local == 0 {
			l.allocate(p, l.homes[p.ID].flowsTo)
		}
	}
}

func (l *locals) share(v, with *ir.Var) bool {
	if with == nil || with.Const || l.homes[with.ID].local == 0 || l.busy[l.of(with)] {
		return false
	}
	l.homes[v.ID].local, l.busy[l.of(with)] = l.homes[with.ID].local, true
	return true
}

func (l *locals) allocate(v, liked *ir.Var) {
	if l.share(v, liked) {
		return
	}
	t, local := valueType(v.Type), 0
	for local < len(l.types) && (l.busy[local] || l.types[local] != t) {
		local++
	}
	if local == len(l.types) {
		l.types, l.busy = append(l.types, t), append(l.busy, false)
	}
	l.homes[v.ID].local, l.busy[local] = local+1, true
}

func (l *locals) of(v *ir.Var) uint32 { return uint32(l.homes[v.ID].local - 1) }

// declarations encodes the locals that are not parameters.
func (l *locals) declarations(params int) code {
	var groups []code
	for _, t := range l.types[params:] {
		groups = append(groups, code{1, t})
	}
	return code{}.vector(groups)
}
