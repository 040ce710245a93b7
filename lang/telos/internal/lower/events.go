package lower

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// eventStmt lowers the statements of events and processes, and reports whether
// node is one.
func (f *function) eventStmt(node tree.Stmt) bool {
	switch s := node.(type) {
	case *tree.Handle:
		guard, units := f.guard(s.Handlers)
		part := f.unitOf[s]
		f.dispatch(f.hiddenCall(f.module.Import("telos.Protect"), guard, f.closure(part), ir.Static(0)), append(units, part)...)
	case *tree.ForStep:
		f.forStep(s)
	case *tree.Continue:
		f.continueStmt(s)
	case *tree.Cause:
		f.cause(s)
	case *tree.Resume:
		f.jump(resumeLabel)
	case *tree.Leave:
		f.jump(leaveLabel)
	case *tree.Install:
		f.install(s.Handlers, "Install", "NewSubteam", f.guardOf(types.Team))
	case *tree.Enable:
		added, _ := f.guard([]tree.Handler{{Team: s.Team}})
		f.Core("telos.Enable", f.guardOf(types.Handler), added)
	case *tree.Disable:
		team := 0
		if s.Team != nil {
			team = f.unitOf[s.Team].id
		}
		f.Core("telos.Disable", f.guardOf(types.Handler), ir.Int(team))
	default:
		return false
	}
	return true
}

// controlState loads the top guard or the current process.
func (f *function) controlState(name string) *ir.Var {
	return f.Load(ir.RefSlot, ir.Int(f.module.Number(name)), 0)
}

// guardOf returns the guard variable of the innermost routine of a kind, or Nil.
func (f *function) guardOf(kind types.RoutineKind) *ir.Var {
	if u := f.unit.enclosing(kind); u != nil {
		return f.valueOf(u.guard)
	}
	return ir.Static(0)
}

// guard makes a guard with a list of handlers, and also returns their units.
func (f *function) guard(handlers []tree.Handler) (*ir.Var, []*unit) {
	guard := f.Core("control.NewGuard")
	return guard, f.install(handlers, "Handle", "NewTeam", guard)
}

// install adds handlers to a list, by the run time's functions for that kind of list.
func (f *function) install(handlers []tree.Handler, add, newTeam string, list *ir.Var) (units []*unit) {
	for _, h := range handlers {
		if h.Team != nil {
			f.call(h.Team, f.Core("telos."+newTeam, list, ir.Int(f.unitOf[h.Team.Routine].id)))
			continue
		}
		u := f.unitOf[h.Routine]
		f.Core("telos."+add, list, ir.Int(h.Event.ID), f.closure(u))
		units = append(units, u)
	}
	return units
}

func (f *function) cause(s *tree.Cause) {
	event, block := ir.Int(s.Event.ID), ir.Static(0)
	if len(s.Args) > 0 {
		block, _ = f.parameterBlock(s.Event.Form, s.Args)
	}
	f.at(s.Pos())
	switch s.Event.Kind {
	case tree.Escape:
		f.Core("telos.Escape", event, f.text(s.Event.Name), block)
	case tree.Signal:
		f.Core("telos.Cause", event, block)
	case tree.Suspend:
		if s.Event.ID == tree.Step {
			f.suspendStep()
		} else {
			f.suspend(event, f.text(s.Event.Name), block)
		}
	}
}

// suspend leaves the process itself, if no guard lies between.
func (f *function) suspend(event, name, block *ir.Var) {
	kind := f.Load(ir.U8, f.controlState("control.Top"), f.module.Number("control.Guard.Kind"))
	f.If(f.OpN(ir.Eq, kind, int64(f.module.Number("control.ProcessBase"))), func() {
		f.Init(ir.Int32, ir.Int(f.number("Pending")), 0, event)
		f.Init(ir.RefSlot, ir.Int(f.number("PendingName")), 0, name)
		f.Init(ir.RefSlot, ir.Int(f.number("PendingBlock")), 0, block)
		f.Then(f.runtime(ir.Int32, "SuspendAction"), ir.Const(ir.Value, 0))
	}, func() { f.Core("telos.Suspend", event, name, block) })
}

// suspendStep calls the loop's body itself, once the run time has found it.
func (f *function) suspendStep() {
	field := func(guard *ir.Var, name string) *ir.Var {
		return f.Load(ir.RefSlot, guard, f.module.Number("control.Guard."+name))
	}
	setTop := func(guard *ir.Var) { f.Init(ir.RefSlot, ir.Int(f.module.Number("control.Top")), 0, guard) }
	top := f.controlState("control.Top")
	loop := field(top, "Loop")
	f.Unlikely(f.Op(ir.Or, f.Not(loop), f.Op(ir.Ne, field(loop, "Next"), top)), func() {
		f.Core("telos.Suspend", ir.Int(tree.Step), f.text("Step"), ir.Static(0))
	}, func() {
		setTop(loop)
		code := f.callClosure(field(loop, "Subject"), ir.I32, f.loops[f.unit.enclosing(types.Coroutine)], ir.Static(0))
		f.fail(code, "EndLoop", given(loop, code))
		setTop(top)
	})
}

func (f *function) forStep(s *tree.ForStep) {
	call := s.Generator.(*tree.Call)
	block, _ := f.parameterBlock(call.Form, call.Args)
	coroutine := f.callee(call)
	guard, units := f.guard(s.Handlers)
	body := f.unitOf[s]
	f.at(s.Pos())
	f.dispatch(f.Core("telos.ForStep", guard, f.closure(body), coroutine, block), append(units, body)...)
}

// control calls an operation on a process, for the overseer that this code is in.
func (f *function) control(name string, at source.Pos, args ...*ir.Var) *ir.Var {
	f.at(at)
	return f.Core("telos."+name, append(args, f.guardOf(types.Overseer))...)
}

func (f *function) newProcess(e *tree.NewProcess) *ir.Var {
	block, others := f.parameterBlock(e.Call.Form, e.Call.Args)
	overseer := ir.Static(0)
	if e.Overseer != nil {
		overseer = f.guardOf(types.Overseer)
	}
	process := f.Core("telos.NewProcess", f.callee(e.Call), block, overseer)
	if f.owned {
		for _, object := range append(others, block) {
			f.Core("telos.Adopt", process, object)
		}
	}
	return process
}

// processParameter is the place of the parameter itself, even if it is a reference.
func (f *function) processParameter(e *tree.ProcessParam) place {
	process := f.scalar(e.Process)
	f.at(e.Pos())
	return place{base: f.Core("telos.Parameters", process), offset: f.block(e.Form).offsets[e.Index]}
}
