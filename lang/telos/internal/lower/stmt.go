package lower

import (
	"fmt"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (f *function) stmt(node tree.Stmt) {
	if node == nil {
		return
	}
	f.at(node.Pos())
	f.metered(node, func() { f.statement(node) })
}

func (f *function) statement(node tree.Stmt) {
	f.step(node)
	switch s := node.(type) {
	case *tree.Block:
		f.sequence(s)
	case *tree.Labeled:
		f.targets[s.Label].passed = true
		f.Enter(f.targets[s.Label].block)
	case *tree.Goto:
		f.jump(s.Label)
	case *tree.Assign:
		f.assign(s)
	case *tree.Do:
		f.discard(s.X)
	case *tree.If:
		f.ifStmt(s)
	case *tree.Case:
		f.caseStmt(s)
	case *tree.While:
		f.while(s)
	case *tree.Repeat:
		f.repeat(s)
	case *tree.For:
		f.forStmt(s)
	case *tree.With:
		f.with(s)
	case *tree.Typecase:
		f.typecase(s)
	case *tree.Incontext:
		guard := f.Core("telos.EnterContext", f.scalar(s.Context))
		f.finally(s.Body, func() { f.Core("control.Leave", guard) })
	default:
		if !f.eventStmt(node) {
			panic(fmt.Sprintf("lower: no code for %T", node))
		}
	}
}

// finally runs cleanup after body, also if a goto leaves it. An escape does not:
// what it must undo is in a guard.
func (f *function) finally(body tree.Stmt, cleanup func()) {
	f.cleanups = append(f.cleanups, cleanup)
	f.stmt(body)
	f.cleanups = f.cleanups[:len(f.cleanups)-1]
	cleanup()
}

func (f *function) discard(e tree.Expr) {
	if e.Type() == nil {
		f.operand(e)
	} else if isScalar(e.Type()) {
		f.scalar(e)
	} else {
		f.place(e)
	}
}

// assign evaluates the value first, so that the target's checks are the latest.
func (f *function) assign(s *tree.Assign) {
	t := s.Target.Type()
	if isScalar(t) {
		x := f.scalarFor(t, s.Value)
		p := f.target(s.Target)
		f.storeScalar(p, t, x)
		if field, ok := s.Target.(*tree.Select); ok {
			f.markTag(p, field.Field)
		}
		return
	}
	if set, ok := t.(*types.Set); ok {
		f.assignSet(s, set)
		return
	}
	if e, ok := s.Value.(*tree.RecordOf); ok && flat(e) {
		values := f.flatValues(e)
		f.storeFlat(f.place(s.Target), e, values)
		return
	}
	from := f.place(s.Value)
	to := f.place(s.Target)
	f.at(s.Pos())
	f.copy(to, from, t)
	switch s.Value.(type) {
	case *tree.Call, *tree.RecordOf:
		f.release(f.temporary(t), from.base)
	}
}

func (f *function) ifStmt(s *tree.If) {
	yes, no, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.condition(s.Cond, yes, no)
	f.arm(yes, s.Then, done)
	f.arm(no, s.Else, done)
	f.Enter(done)
}

func (f *function) arm(start *ir.Block, body tree.Stmt, done *ir.Block) {
	f.Enter(start)
	f.stmt(body)
	f.Jump(done)
}

func (f *function) with(s *tree.With) {
	v, p := f.variables[s.Var], f.target(s.Place)
	if p.base != nil {
		p.base = f.Copy(p.base)
	}
	if v.captured || v.stored {
		f.bind(v, f.reference(p)...)
	}
	f.places[v] = p
	f.stmt(s.Body)
}
