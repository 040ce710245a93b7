package backend

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
)

// A home says where a variable's value is kept.
type home struct {
	uses     int
	block    int       // of its uses, or -1 if they are in several
	effects  int       // for one use: how many effects in its block come before it
	deferred *ir.Instr // it is computed where it is used, on the operand stack
	brief    bool      // it lives in one block, so its local can be used again
	local    uint32
	hasLocal bool
}

// locals gives wasm locals to the variables of a function in SSA form.
type locals struct {
	homes []home
	types []byte // of every local, parameters first
	free  map[byte][]uint32
}

func newLocals(f *ir.Func) *locals {
	l := &locals{homes: make([]home, len(f.Vars)), free: map[byte][]uint32{}}
	for _, p := range f.Params {
		l.of(p)
	}
	// Going backward meets every use of a variable before its definition.
	for _, b := range slices.Backward(f.Blocks) {
		effects := 0
		for _, in := range slices.Backward(b.Instrs) {
			if in.Op.HasEffect() {
				effects--
			}
			block, before := b.ID, effects
			for _, v := range in.Dst {
				h := &l.homes[v.ID]
				here := h.block == b.ID
				h.brief = here
				sinks := in.Op.Pure() && (here || h.block >= 0 && f.Blocks[h.block].Cold && !b.Cold)
				if h.uses == 1 && !in.Op.HasEffect() && (sinks || here && h.effects == effects) {
					h.deferred, block, before = in, h.block, h.effects
				}
			}
			for _, v := range in.Args {
				if v.Const {
					continue
				}
				h := &l.homes[v.ID]
				if h.uses++; h.uses == 1 {
					h.block, h.effects = block, before
				} else if h.block != block {
					h.block = -1
				}
			}
		}
	}
	return l
}

func (l *locals) of(v *ir.Var) uint32 {
	h := &l.homes[v.ID]
	if !h.hasLocal {
		t := valueType(v.Type)
		if free := l.free[t]; h.brief && len(free) > 0 {
			h.local, l.free[t] = free[len(free)-1], free[:len(free)-1]
		} else {
			h.local = uint32(len(l.types))
			l.types = append(l.types, t)
		}
		h.hasLocal = true
	}
	return h.local
}

// read returns v's local, and frees it after its last use.
func (l *locals) read(v *ir.Var) uint32 {
	local, h := l.of(v), &l.homes[v.ID]
	if h.brief {
		if h.uses--; h.uses == 0 {
			l.free[l.types[local]] = append(l.free[l.types[local]], local)
		}
	}
	return local
}

// declarations encodes the locals that are not parameters.
func (l *locals) declarations(params int) code {
	var groups []code
	for types := l.types[params:]; len(types) > 0; {
		n := 1
		for n < len(types) && types[n] == types[0] {
			n++
		}
		groups = append(groups, code{}.unsigned(uint32(n)).op(types[0]))
		types = types[n:]
	}
	return code{}.vector(groups)
}
