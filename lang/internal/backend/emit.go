package backend

import (
	"fmt"
	"slices"

	"github.com/telos/telos/lang/internal/ir"
)

// An emitter encodes one optimised function.
type emitter struct {
	*locals
	structure
	module   *encoder // only read, since other functions are being emitted too
	f        *ir.Func
	block    *ir.Block
	out      code
	open     []*construct
	indirect []indirectCall

	checks   []int // by block: how many bases wazero has checked by its end
	lastBase *ir.Var
}

// An encoded function is all that is kept of one, so that a module's optimised IR is never held at once.
type encoded struct {
	body      code
	signature code
	locals    int
	indirect  []indirectCall
}

// An indirectCall is a place in a body that awaits the index of a signature.
type indirectCall struct {
	at        int
	signature code
}

func emit(f *ir.Func, module *encoder) *encoded {
	avoidRemainders(f)
	m := &emitter{f: f, module: module, structure: layOut(f), checks: make([]int, len(f.Blocks))}
	m.locals = newLocals(f)
	m.out = slices.Grow(m.declarations(len(f.Params)), 8*f.Size())
	m.body()
	return &encoded{slices.Clone(m.out), signatureOf(typesOf(f.Params), f.Results), len(m.types), m.indirect}
}

func (m *emitter) body() {
	f := m.f
	for _, b := range f.Blocks {
		m.block = b
		m.closeUpTo(b.ID)
		m.forgetChecks(b)
		for _, c := range m.opens[b.ID] {
			c.depth, m.open = len(m.open), append(m.open, c)
			if c.loop {
				m.op(opLoop, typeEmpty)
			} else {
				m.op(opBlock, typeEmpty)
			}
		}
		for _, in := range b.Instrs[:len(b.Instrs)-1] {
			m.instr(in)
			m.assign(in.Dst)
		}
		m.terminator(b)
	}
	m.closeUpTo(len(f.Blocks))
	m.op(opUnreachable, opEnd)
}

func (m *emitter) op(bytes ...byte) { m.out = m.out.op(bytes...) }

func (m *emitter) indexed(op byte, index uint32) { m.out = m.out.op(op).unsigned(index) }

func (m *emitter) closeUpTo(block int) {
	for len(m.open) > 0 && m.open[len(m.open)-1].end == block {
		m.open = m.open[:len(m.open)-1]
		m.op(opEnd)
	}
}

func (m *emitter) push(vars ...*ir.Var) {
	for _, v := range vars {
		switch {
		case v.Const:
			m.out = m.out.constant(v)
		case m.homes[v.ID].deferred != nil:
			m.instr(m.homes[v.ID].deferred)
		default:
			m.indexed(opLocalGet, m.of(v))
		}
	}
}

func (m *emitter) assign(vars []*ir.Var) {
	for _, v := range slices.Backward(vars) {
		if m.homes[v.ID].uses == 0 {
			m.op(opDrop)
		} else {
			m.indexed(opLocalSet, m.of(v))
		}
	}
}

// instr leaves in's results on the operand stack.
func (m *emitter) instr(in *ir.Instr) {
	switch in.Op {
	case ir.Select, ir.CallIndirect, ir.Enter:
		m.push(in.Args[1:]...)
		m.push(in.Args[0])
	case ir.Pin:
		local := m.of(in.Args[0])
		m.indexed(opLocalGet, local)
		m.indexed(opLocalSet, local)
		return
	case ir.Add:
		// wazero has no negative immediates of 64 bits.
		if c := in.Args[1]; c.Const && c.Bits < 0 && ir.Wide(c.Type) {
			in = &ir.Instr{Op: ir.Sub, Args: []*ir.Var{in.Args[0], ir.Long(-c.Bits)}}
		}
		m.push(in.Args...)
	case ir.Eq:
		if zero := in.Args[1]; zero.Const && zero.Bits == 0 && zero.Type != ir.F64 {
			m.push(in.Args[0])
			m.op([...]byte{opI32Eqz, opI64Eqz}[column(zero.Type)])
			return
		}
		fallthrough
	default:
		m.push(in.Args...)
	}
	switch in.Op {
	case ir.Move:
	case ir.Select:
		m.op(opSelect)
	case ir.Infinite:
		m.pushExponent()
		m.op(opI64Eqz)
	case ir.ToInt:
		m.op(opPrefix, opI64TruncSatF64S)
	case ir.Load:
		m.noteAccess(in.Args[0])
		m.out = m.out.op(accessOpcodes[in.Kind][0], 0).unsigned(in.Offset)
	case ir.Touch:
		m.out = m.out.op(accessOpcodes[ir.U8][0], 0).unsigned(in.Offset).op(opDrop)
	case ir.Store:
		m.noteAccess(in.Args[0])
		m.out = m.out.op(accessOpcodes[in.Kind][1], 0).unsigned(in.Offset)
	case ir.GetRegister:
		m.indexed(opGlobalGet, in.Offset)
	case ir.SetRegister:
		m.indexed(opGlobalSet, in.Offset)
	case ir.MemorySize:
		m.op(opMemorySize, 0)
	case ir.MemoryGrow:
		m.op(opMemoryGrow, 0)
	case ir.MemoryCopy:
		m.op(opPrefix, opMemoryCopy, 0, 0)
	case ir.MemoryFill:
		m.op(opPrefix, opMemoryFill, 0)
	case ir.Host:
		m.indexed(opCall, m.module.function(m.module.host))
	case ir.Call:
		m.indexed(opCall, m.module.function(in.Callee))
	case ir.CallIndirect, ir.Enter:
		m.op(opCallIndirect)
		m.indirect = append(m.indirect, indirectCall{len(m.out), signatureOf(typesOf(in.Args[1:]), typesOf(in.Dst))})
		m.op(paddedIndex(0)...)
		m.op(0)
	default:
		opcode := pureOpcodes[in.Op][column(in.Args[0].Type)]
		if opcode == 0 {
			panic(fmt.Sprintf("%s applies operation %d to type %d", m.f.Name, in.Op, in.Args[0].Type))
		}
		m.op(opcode)
	}
}

// label returns the depth of the construct that takes a branch from one block to another.
func (m *emitter) label(from, to *ir.Block) uint32 {
	c := m.blocks[to.ID]
	if to.ID <= from.ID {
		c = m.loops[to.ID]
	}
	return uint32(len(m.open) - 1 - c.depth)
}

func (m *emitter) goTo(from, to *ir.Block) {
	if to.ID != from.ID+1 {
		m.indexed(opBr, m.label(from, to))
	}
}

func (m *emitter) terminator(b *ir.Block) {
	switch last := b.Last(); last.Op {
	case ir.Jump:
		var params []*ir.Var
		for i, p := range b.Succs[0].Params {
			if v := last.Args[i]; v.Const || m.of(v) != m.of(p) {
				m.push(last.Args[i])
				params = append(params, p)
			}
		}
		m.assign(params)
		m.goTo(b, b.Succs[0])
	case ir.Branch:
		yes, no := b.Succs[0], b.Succs[1]
		if yes.ID == b.ID+1 {
			yes, no = no, yes
			m.pushNegation(last.Args[0])
		} else {
			m.push(last.Args[0])
		}
		m.indexed(opBrIf, m.label(b, yes))
		m.goTo(b, no)
	case ir.Switch:
		m.push(last.Args[0])
		m.checks[b.ID] = 0
		m.indexed(opBrTable, uint32(len(b.Succs)-1))
		for _, s := range b.Succs {
			m.out = m.out.unsigned(m.label(b, s))
		}
	case ir.Return:
		m.push(last.Args...)
		m.op(opReturn)
	default:
		m.op(opUnreachable)
	}
}

// pushExponent replaces the float on the stack by its exponent plus one, which is 0 unless it is finite.
func (m *emitter) pushExponent() {
	m.op(pureOpcodes[ir.ToBits][2])
	with := func(op ir.Op, n int64) { m.out = m.out.op(opI64Const).signed(n).op(pureOpcodes[op][1]) }
	with(ir.ShrU, 52)
	with(ir.Add, 1)
	with(ir.And, 1<<11-1)
}

func (m *emitter) pushNegation(cond *ir.Var) {
	if !cond.Const {
		if in := m.homes[cond.ID].deferred; in != nil && in.Op == ir.Infinite {
			m.push(in.Args...)
			m.pushExponent()
			m.op(opI64Const, 0, pureOpcodes[ir.Ne][1])
			return
		}
		if in := m.homes[cond.ID].deferred; in != nil && in.Op.Compares() && in.Args[0].Type != ir.F64 {
			m.instr(&ir.Instr{Op: in.Op.Opposite(), Args: in.Args})
			return
		}
	}
	m.push(cond)
	m.op(opI32Eqz)
}
