package ir

// NewBlock returns a block to jump to, as cold as the current one.
func (b *Builder) NewBlock() *Block {
	block := b.Func.NewBlock()
	block.Cold = b.Block.Cold
	return block
}

// ColdBlock returns a block that is seldom run.
func (b *Builder) ColdBlock() *Block {
	block := b.Func.NewBlock()
	block.Cold = true
	return block
}

// Ended reports whether the current block has its terminator.
func (b *Builder) Ended() bool { return len(b.Block.Instrs) > 0 && b.Block.Last().Op.Terminates() }

// Enter goes on in an empty block. The current one, if open, falls into it.
func (b *Builder) Enter(block *Block) {
	if !b.Ended() {
		b.Jump(block)
	}
	b.Block = block
}

func (b *Builder) end(op Op, args []*Var, succs ...*Block) {
	b.Emit(b.Func.NewInstr(op, nil, args...))
	b.Block.Succs = append(b.Block.Succs[:0], succs...)
}

// Jump goes to a block.
func (b *Builder) Jump(to *Block) { b.end(Jump, nil, to) }

// Branch goes to yes if the I32 cond is not 0, else to no.
func (b *Builder) Branch(cond *Var, yes, no *Block) {
	b.agree(cond.Type, I32)
	b.end(Branch, []*Var{cond}, yes, no)
}

// Switch goes to targets[index], or to otherwise if there is none.
func (b *Builder) Switch(index *Var, targets []*Block, otherwise *Block) {
	b.agree(index.Type, I32)
	b.end(Switch, []*Var{index}, append(targets[:len(targets):len(targets)], otherwise)...)
}

// Return leaves the function.
func (b *Builder) Return(results ...*Var) {
	for i, t := range b.Func.Results {
		b.agree(t, results[i].Type)
	}
	b.end(Return, results)
}

// Trap ends a path that is never taken.
func (b *Builder) Trap() { b.end(Trap, nil) }

// If runs then, or else otherwise, which may be nil.
func (b *Builder) If(cond *Var, then, otherwise func()) {
	b.choose(cond, b.NewBlock(), then, otherwise)
}

// Unlikely is If for a condition that seldom holds.
func (b *Builder) Unlikely(cond *Var, then, otherwise func()) {
	b.choose(cond, b.ColdBlock(), then, otherwise)
}

func (b *Builder) choose(cond *Var, yes *Block, then, otherwise func()) {
	done := b.NewBlock()
	no := done
	if otherwise != nil {
		no = b.NewBlock()
	}
	b.Branch(cond, yes, no)
	b.Enter(yes)
	then()
	if otherwise != nil {
		if !b.Ended() {
			b.Jump(done)
		}
		b.Enter(no)
		otherwise()
	}
	b.Enter(done)
}
