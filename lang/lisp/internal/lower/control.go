package lower

import (
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// at runs emit at a node's position.
func (f *function) at(n *batch.Node, emit func()) {
	outer := f.Pos
	f.Pos = n.Pos
	emit()
	f.Pos = outer
}

func (f *function) values(nodes []*batch.Node) []*ir.Var {
	values, outer := make([]*ir.Var, len(nodes)), f.waiting
	for i, n := range nodes {
		values[i] = f.value(n)
		f.waiting = append(f.waiting, number{value: values[i]})
	}
	f.waiting = outer
	return values
}

// value lowers an expression. Its result is not assigned again.
func (f *function) value(n *batch.Node) (v *ir.Var) {
	f.at(n, func() { v = f.evaluate(n) })
	return v
}

func (f *function) evaluate(n *batch.Node) *ir.Var {
	switch n.Kind {
	case lispcode.Const:
		return f.constant(n.Value)
	case lispcode.Local:
		return f.local(n)
	case lispcode.Free:
		return f.free(n.Value)
	case lispcode.SetLocal:
		v := f.value(n.Operands[0])
		f.setLocal(n, v)
		return v
	case lispcode.SetFree:
		v := f.value(n.Operands[0])
		f.setFree(n.Value, v)
		return v
	case lispcode.If:
		result := f.Var(ir.Value)
		f.choose(n, func(arm *batch.Node) { f.Set(result, f.value(arm)) })
		return result
	case lispcode.Or:
		result := f.Var(ir.Value)
		f.Set(result, f.value(n.Operands[0]))
		f.If(f.isNil(result), func() { f.Set(result, f.value(n.Operands[1])) }, nil)
		return result
	case lispcode.Seq, lispcode.Charge, lispcode.Prologue:
		return f.value(f.allButLast(n))
	case lispcode.Let:
		s, rest := f.enterBlock(n)
		v := f.value(rest[0])
		f.finish(s)
		return v
	case lispcode.Prog:
		return f.prog(n)
	case lispcode.Go:
		f.goTo(n)
		return nilValue
	case lispcode.Return:
		f.returnTo(n.Depth, f.value(n.Operands[0]))
		return nilValue
	case lispcode.Builtin:
		return f.builtin(n)
	case lispcode.Closure:
		return f.closure(n)
	}
	return f.received(n, f.call(n))
}

// effect lowers an expression whose value is not used.
func (f *function) effect(n *batch.Node) {
	switch n.Kind {
	case lispcode.If:
		f.choose(n, f.effect)
	case lispcode.Seq, lispcode.Charge, lispcode.Prologue:
		f.effect(f.allButLast(n))
	case lispcode.Or:
		second, done := f.NewBlock(), f.NewBlock()
		f.test(n.Operands[0], done, second)
		f.Enter(second)
		f.effect(n.Operands[1])
		f.Enter(done)
	default:
		f.value(n)
	}
}

// allButLast lowers all that comes before the operand that gives a node its value.
func (f *function) allButLast(seq *batch.Node) (last *batch.Node) {
	switch seq.Kind {
	case lispcode.Charge:
		f.Charge(ir.Long(int64(seq.Index)))
	case lispcode.Prologue:
		f.at(seq, f.Prologue)
	}
	for _, n := range seq.Operands[:len(seq.Operands)-1] {
		f.effect(n)
	}
	return seq.Operands[len(seq.Operands)-1]
}

func (f *function) choose(n *batch.Node, arm func(*batch.Node)) {
	yes, no, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.test(n.Operands[0], yes, no)
	for i, block := range []*ir.Block{yes, no} {
		f.Enter(block)
		if arm(n.Operands[1+i]); !f.Ended() {
			f.Jump(done)
		}
	}
	f.Enter(done)
}

// test lowers an expression, and goes to no if it is NIL and otherwise to yes.
func (f *function) test(n *batch.Node, yes, no *ir.Block) {
	switch n.Kind {
	case lispcode.If:
		then, otherwise := f.NewBlock(), f.NewBlock()
		f.test(n.Operands[0], then, otherwise)
		f.Enter(then)
		f.test(n.Operands[1], yes, no)
		f.Enter(otherwise)
		f.test(n.Operands[2], yes, no)
	case lispcode.Or:
		second := f.NewBlock()
		f.test(n.Operands[0], yes, second)
		f.Enter(second)
		f.test(n.Operands[1], yes, no)
	case lispcode.Seq, lispcode.Charge, lispcode.Prologue:
		f.test(f.allButLast(n), yes, no)
	case lispcode.Const:
		if n.Value == (batch.Value{Bits: lispcode.Nil}) {
			f.Jump(no)
		} else {
			f.Jump(yes)
		}
	case lispcode.Builtin:
		f.at(n, func() { f.testBuiltin(n, yes, no) })
	default:
		f.Branch(f.isNil(f.value(n)), no, yes)
	}
}

// enterBlock binds the variables of a LET or PROG, and returns its other operands.
func (f *function) enterBlock(n *batch.Node) (*scope, []*batch.Node) {
	count := len(n.Scope.Variables)
	return f.enter(n.Scope, f.values(n.Operands[:count])), n.Operands[count:]
}

type prog struct {
	labels map[int]*label
	result *ir.Var
	end    *ir.Block
}

type label struct {
	block           *ir.Block
	passed, exposed bool
}

func (f *function) prog(n *batch.Node) *ir.Var {
	s, statements := f.enterBlock(n)
	p := &prog{labels: map[int]*label{}, result: f.Var(ir.Value), end: f.NewBlock()}
	s.prog = p
	for _, statement := range statements {
		if statement.Kind == lispcode.Label {
			p.labels[statement.Index] = &label{block: f.NewBlock(), exposed: statement.Exposed}
		}
	}
	for _, statement := range statements {
		if statement.Kind == lispcode.Label {
			f.Enter(p.labels[statement.Index].block)
			p.labels[statement.Index].passed = true
		} else {
			f.effect(statement)
		}
	}
	f.Set(p.result, nilValue)
	f.Enter(p.end)
	f.finish(s)
	return p.result
}

func (f *function) goTo(n *batch.Node) {
	f.leaveTo(n.Depth)
	target := f.scopes[n.Depth].prog.labels[n.Index]
	if target.passed {
		f.turn(n)
	}
	f.Jump(target.block)
}

func (f *function) returnTo(depth int, v *ir.Var) {
	f.leaveTo(depth)
	p := f.scopes[depth].prog
	f.Set(p.result, v)
	f.Jump(p.end)
}

// received passes on the result of a call, unless it is a GO or RETURN for one of this frame's PROGs.
func (f *function) received(call *batch.Node, v *ir.Var) *ir.Var {
	if receiver := f.receiverIfNeeded(call); receiver != nil {
		f.whenPromoted(func() {
			f.If(f.Is(v, f.number("object.Transfer")), func() {
				f.Set(f.transfer, v)
				f.Jump(receiver)
			}, nil)
		})
	}
	return v
}

func (f *function) receiverIfNeeded(call *batch.Node) *ir.Block {
	// The library's PROGs are seen only by its own code, which has no need of this.
	if f.source.Has(lispcode.Library) {
		return nil
	}
	// Open code can replace a closure that a variable is thought to hold.
	if !call.Opens() && call.Kind != lispcode.Apply && (call.Callee == nil || !call.Callee.Copy) {
		return nil
	}
	return f.receiver()
}

// receiver returns the block that takes a transfer in the present scope, or nil outside any PROG.
func (f *function) receiver() *ir.Block {
	for _, outer := range f.scopes {
		if outer.prog != nil {
			s := f.scopes[len(f.scopes)-1]
			if s.receiver == nil {
				s.receiver = f.ColdBlock()
			}
			return s.receiver
		}
	}
	return nil
}

// emitReceiver is called just after s is left.
func (f *function) emitReceiver(s *scope) {
	resume := f.Block
	f.Block = s.receiver
	outer := f.receiver()
	if p := s.prog; p != nil {
		field := func(name string, k ir.Kind) *ir.Var {
			return f.Load(k, f.Pointee(f.transfer), f.number("object.Transfer."+name))
		}
		own := func() {
			returned := f.NewBlock()
			targets := repeat(returned, len(p.labels))
			for i, l := range p.labels {
				if l.exposed {
					targets[i] = l.block
				}
			}
			f.Switch(field("Label", ir.Int32), targets, returned)
			f.Enter(returned)
			f.Set(p.result, field("Value", ir.ValueSlot))
			f.Jump(p.end)
		}
		if outer == nil {
			own()
		} else {
			f.If(f.OpN(ir.Eq, field("Depth", ir.Int32), int64(s.depth)), own, nil)
		}
	}
	if outer != nil {
		f.leave(s)
		f.Jump(outer)
	}
	f.Block = resume
}
