package ir

// CloneBlocks adds copies of blocks to f. Edges among them are copied too, and
// edges to other blocks are kept.
func (f *Func) CloneBlocks(blocks []*Block) map[*Block]*Block {
	copies := make(map[*Block]*Block, len(blocks))
	for _, b := range blocks {
		copies[b] = f.NewBlock()
	}
	for _, b := range blocks {
		c := copies[b]
		c.Cold = b.Cold
		c.Instrs = f.InstrList(len(b.Instrs))
		for _, in := range b.Instrs {
			c.Instrs = append(c.Instrs, f.CloneInstr(in))
		}
		for _, s := range b.Succs {
			if copied := copies[s]; copied != nil {
				s = copied
			}
			c.Succs = append(c.Succs, s)
		}
	}
	return copies
}

// NewJump adds a block that runs instrs and goes to another.
func (f *Func) NewJump(to *Block, cold bool, instrs ...*Instr) *Block {
	b := f.NewBlock()
	b.Instrs, b.Succs, b.Cold = append(append(b.Instrs, instrs...), f.NewInstr(Jump, nil)), append(b.Succs, to), cold
	return b
}

// Assign returns the instruction v = x.
func Assign(v, x *Var) *Instr { return &Instr{Op: Move, Dst: []*Var{v}, Args: []*Var{x}} }

// Size counts f's instructions.
func (f *Func) Size() int {
	n := 0
	for _, b := range f.Blocks {
		n += len(b.Instrs)
	}
	return n
}

// Work counts the instructions that are more than a move or a jump: in hot blocks, and in all.
func (f *Func) Work() (hot, all int) {
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			if in.Op != Move && in.Op != Jump {
				if all++; !b.Cold {
					hot++
				}
			}
		}
	}
	return hot, all
}

// Same reports whether x and y are one variable, or equal constants.
func Same(x, y *Var) bool { return x == y || x.Const && y.Const && x.Bits == y.Bits }
