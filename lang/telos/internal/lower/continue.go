package lower

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// The handler of a suspend event runs after the switch, in the frame that
// continued the process. So unless its list can change, it is a plain statement:
//
//	Continue p Until e: Begin a; Resume End; RunError: b End
//
//	process := p
//	again: Continue process Until RunError: b End, and at e go to arm
//	Goto done
//	arm: a; Goto again
//	done:

// An arm is where a Continue goes on after one suspend event.
type arm struct {
	handler tree.Handler
	label   *tree.Label
}

// flatten rewrites the Continue statements of a program, and returns their arms.
func flatten(p *tree.Program) map[*tree.Continue][]arm {
	arms, host := map[*tree.Continue][]arm{}, map[*tree.Routine]*tree.Routine{}
	for _, r := range append([]*tree.Routine{p.Main}, p.Routines...) {
		if host[r.Parent] != nil {
			r.Parent = host[r.Parent]
		}
		var w tree.Walker
		w = tree.Walker{Expr: func(e *tree.Expr) { w.Parts(*e) }, Stmt: func(s *tree.Stmt) {
			if c, ok := (*s).(*tree.Continue); ok && arms[c] == nil && fixedList(c.Handlers) {
				*s, arms[c] = flattenContinue(c, r)
				for _, a := range arms[c] {
					host[a.handler.Routine] = r
				}
			}
			w.Parts(*s)
		}}
		if host[r] == nil && r.Body != nil {
			w.Parts(r.Body)
		}
	}
	p.Routines = slices.DeleteFunc(p.Routines, func(r *tree.Routine) bool { return host[r] != nil })
	return arms
}

func fixedList(handlers []tree.Handler) bool {
	fixed := true
	for _, h := range handlers {
		if h.Team != nil {
			return false
		}
		tree.Inspect(h.Routine.Body, func(node any) bool {
			switch node.(type) {
			case *tree.Enable, *tree.Disable:
				fixed = false
			}
			return fixed
		})
	}
	return fixed
}

func flattenContinue(c *tree.Continue, r *tree.Routine) (tree.Stmt, []arm) {
	at, arms := c.Placed, []arm{}
	again, done := &tree.Label{Owner: r}, &tree.Label{Owner: r}
	process := &tree.Use{Typed: tree.Typed{At: c.At, T: c.Process.Type()}, Var: &tree.Var{Type: c.Process.Type(), Owner: r}}
	r.Locals = append(r.Locals, process.Var)
	list := []tree.Stmt{&tree.Assign{Placed: at, Target: process, Value: c.Process}, &tree.Labeled{Placed: at, Label: again}, c}
	c.Process = process
	var w tree.Walker
	w = tree.Walker{Expr: func(e *tree.Expr) { w.Parts(*e) }, Stmt: func(s *tree.Stmt) {
		switch n := (*s).(type) {
		case *tree.Resume:
			*s = &tree.Goto{Placed: n.Placed, Label: again}
		case *tree.Leave:
			*s = &tree.Goto{Placed: n.Placed, Label: done}
		case *tree.Labeled:
			n.Label.Owner = r
		default:
			w.Parts(n)
		}
	}}
	c.Handlers = slices.DeleteFunc(slices.Clone(c.Handlers), func(h tree.Handler) bool {
		if h.Event.Kind != tree.Suspend || h.Event.ID == tree.Waiting { // the run time looks for that one in the list
			return false
		}
		a := arm{h, &tree.Label{Owner: r}}
		arms, r.Locals = append(arms, a), append(append(r.Locals, h.Routine.Params...), h.Routine.Locals...)
		w.Parts(h.Routine.Body)
		list = append(list, &tree.Goto{Placed: at, Label: done}, &tree.Labeled{Placed: at, Label: a.label}, h.Routine.Body)
		return true
	})
	return &tree.Block{Placed: at, List: append(list, &tree.Labeled{Placed: at, Label: done})}, arms
}

// continueStmt notes that the arms' parameters are assigned here, and that it may go to the arms.
func (s *scan) continueStmt(c *tree.Continue) {
	s.expr(c.Process)
	s.handlers(c.Handlers)
	s.useGuard(types.Overseer)
	for _, a := range s.arms[c] {
		s.later(func() { s.jump(a.label) })
		for _, p := range a.handler.Routine.Params {
			s.use(s.variables[p]).assigned = true
		}
	}
}

func (f *function) continueStmt(s *tree.Continue) {
	process := f.scalar(s.Process)
	guard, units := ir.Static(0), []*unit(nil)
	if len(s.Handlers) > 0 {
		guard, units = f.guard(s.Handlers)
	}
	again := f.NewBlock()
	f.Enter(again)
	f.control("Continue", s.Pos(), process, guard)
	event := f.runtime(ir.Int32, "Pending")
	for _, a := range f.arms[s] {
		f.If(f.OpN(ir.Eq, event, int64(a.handler.Event.ID)), func() {
			f.takeParameters(a.handler)
			f.jump(a.label)
		}, nil)
	}
	code := f.Core("telos.Dispatch", guard)
	f.If(f.OpN(ir.Eq, code, f.number("Resumed")), func() { f.Jump(again) }, nil)
	f.dispatch(code, units...)
}

// takeParameters gives an arm's variables their values from the event's block.
func (f *function) takeParameters(h tree.Handler) {
	block := f.runtime(ir.RefSlot, "PendingBlock")
	for i, p := range h.Event.Form.Params {
		v := f.variables[h.Routine.Params[i]]
		switch from := (place{base: block, offset: f.block(h.Event.Form).offsets[i]}); {
		case v.reference:
			f.bind(v, f.loadWords(from, v.wordTypes())...)
		case isScalar(p.Type):
			f.storeScalar(f.home(v), p.Type, f.loadScalar(from, p.Type))
		default:
			f.copy(f.home(v), from, p.Type)
		}
	}
}
