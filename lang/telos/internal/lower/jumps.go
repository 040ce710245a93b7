package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A goto takes one of three ways. Within a unit it is a jump. Out of parts and
// handlers, each returns the label's code to the unit that made it. Out of a
// routine, it abandons the label's block, which runs under a guard.

// A target is a label of the unit being lowered.
type target struct {
	block    *ir.Block
	cleanups int
	passed   bool
	work     int // the most that a goto before it leaves unpaid
}

func (f *function) sequence(s *tree.Block) {
	switch part := f.unitOf[s]; {
	case part == nil || part == f.unit:
		f.declareLabels(s)
		f.enterBlock(part)
		for _, stmt := range s.List {
			f.stmt(stmt)
		}
	case part.entries != nil:
		f.guardBlock(part)
	default:
		f.dispatch(f.hiddenCall(part.fn, f.closure(part), ir.Static(0)), part)
	}
}

func (f *function) declareLabels(s *tree.Block) {
	for _, stmt := range s.List {
		if l, ok := stmt.(*tree.Labeled); ok {
			f.targets[l.Label] = &target{block: f.NewBlock(), cleanups: len(f.cleanups)}
		}
	}
}

// guardBlock runs a block that has far labels, and again for each goto to one.
func (f *function) guardBlock(part *unit) {
	guard := f.Core("control.NewGuard")
	f.bind(part.guard, guard)
	again := f.NewBlock()
	f.Enter(again)
	code := f.hiddenCall(f.module.Import("telos.Protect"), guard, f.closure(part), guard)
	f.dispatch(code, part)
	f.If(code, func() {
		f.Poll()
		f.Jump(again)
	}, nil)
}

// enterBlock starts the body of that part, which takes its guard.
func (f *function) enterBlock(part *unit) {
	if part == nil {
		return
	}
	for _, l := range part.entries {
		code := f.Load(ir.Int32, f.Func.Params[1], abi.AuxOffset) // see control.Guard.ExitAt
		f.If(f.OpN(ir.Eq, code, f.labelCode(l)), func() { f.Jump(f.targets[l].block) }, nil)
	}
}

// hiddenCall runs a part, whose frame stands for this one in a backtrace.
func (f *function) hiddenCall(callee *ir.Func, args ...*ir.Var) *ir.Var {
	scope := f.Scope
	f.Scope = nil
	code := f.Call(callee, args...)
	f.Scope = scope
	return code
}

func (f *function) labelCode(l *tree.Label) int64 {
	switch l {
	case resumeLabel:
		return f.number("Resumed")
	case leaveLabel:
		return f.number("Left")
	}
	return f.number("FirstLabel") + int64(f.labels[l].id)
}

// dispatch goes on to the label whose code one of the units has ended with.
func (f *function) dispatch(code *ir.Var, units ...*unit) {
	done := map[*tree.Label]bool{}
	for _, u := range units {
		for _, l := range u.exits {
			if !done[l] {
				done[l] = true
				f.If(f.OpN(ir.Eq, code, f.labelCode(l)), func() { f.jump(l) }, nil)
			}
		}
	}
}

func (f *function) jump(l *tree.Label) {
	t := f.targets[l]
	switch {
	case t != nil:
		f.cleanUp(t.cleanups)
		if t.passed {
			f.Poll()
		}
		t.work = max(t.work, f.unpaid.work)
		f.Jump(t.block)
	case l == leaveLabel && f.unit == f.unit.enclosing(types.Handler):
		f.leave()
	case l == resumeLabel || l == leaveLabel || !leavesRoutine(f.unit.routine, l):
		f.exit(ir.Int(f.labelCode(l)))
	default:
		f.Core("telos.Goto", f.valueOf(f.labels[l].unit.guard), ir.Int(f.labelCode(l)))
	}
}
