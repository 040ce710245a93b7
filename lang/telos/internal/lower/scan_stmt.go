package lower

import (
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A scan is the walk over one unit.
type scan struct {
	*analysis
	*unit
	walker  tree.Walker
	looping []*tree.Var
	depth   int       // of loops
	pending *[]func() // what must wait for all units
}

func (a *analysis) scan(u *unit, pending *[]func()) {
	s := &scan{analysis: a, unit: u, pending: pending}
	s.walker = tree.Walker{Expr: func(e *tree.Expr) { s.expr(*e) }, Stmt: func(st *tree.Stmt) { s.stmt(*st) }}
	if block, ok := u.body.(*tree.Block); ok && a.unitOf[block] == u {
		s.walker.Parts(block)
	} else if u.body != nil {
		s.stmt(u.body)
	}
}

func (s *scan) later(finish func()) { *s.pending = append(*s.pending, finish) }

func (s *scan) use(v *variable) *variable {
	v.weight += 1 << (3 * min(s.depth, 5))
	if v.owner != s.unit {
		v.captured = true
		s.uses = append(s.uses, v)
	}
	return v
}

func (s *scan) call(u *unit) {
	s.mention(u)
	s.nests = true
}

// mention notes a call of u, or a closure.
func (s *scan) mention(u *unit) {
	if n := len(u.callers); n == 0 || u.callers[n-1] != s.unit {
		u.callers = append(u.callers, s.unit)
	}
}

// anything notes that code which is not known here may run.
func (s *scan) anything() { s.nests, s.writes, s.disposes, s.resizes = true, true, true, true }

// outline makes a part of body, for the statement key.
func (s *scan) outline(key, body tree.Stmt, entries []*tree.Label) *unit {
	part := s.addUnit(key, &unit{routine: s.routine, parent: s.unit, part: true, body: body, entries: entries})
	s.call(part)
	s.anything()
	s.scan(part, s.pending)
	return part
}

func (s *scan) handlers(list []tree.Handler) {
	s.anything()
	for _, h := range list {
		if h.Team != nil {
			s.expr(h.Team)
			continue
		}
		s.unitOf[h.Routine].parent = s.unit
		s.call(s.unitOf[h.Routine])
	}
}

func (s *scan) useGuard(kind types.RoutineKind) {
	if u := s.enclosing(kind); u != nil {
		s.use(u.guard).read = true
	}
}

func (s *scan) stmt(node tree.Stmt) {
	switch n := node.(type) {
	case *tree.Block:
		if s.runs[n] {
			s.outlineRun(n)
			return
		}
		if s.guardsBlock(n) {
			return
		}
	case *tree.Labeled:
		s.label(n.Label).unit = s.unit
		s.busy = true
	case *tree.Goto:
		s.later(func() { s.jump(n.Label) })
	case *tree.Resume:
		s.exit(resumeLabel, s.enclosing(types.Handler))
	case *tree.Leave:
		s.exit(leaveLabel, s.enclosing(types.Handler))
	case *tree.Assign:
		s.assign(n.Target)
	case *tree.While, *tree.Repeat:
		s.busy = true
		s.depth++
		defer func() { s.depth-- }()
	case *tree.For:
		s.loop(n)
		return
	case *tree.With:
		whole := entire(n.Place)
		s.addVariable(s.unit, n.Var).outsideHeap = whole != nil && !whole.Ref
		s.refer(n.Place)
	default:
		if s.eventStmt(node) {
			return
		}
	}
	s.walker.Parts(node)
}

// eventStmt reports whether it has scanned node's parts too.
func (s *scan) eventStmt(node tree.Stmt) bool {
	switch n := node.(type) {
	case *tree.Handle:
		s.handlers(n.Handlers)
		s.outline(n, n.Body, nil)
	case *tree.ForStep:
		s.expr(n.Generator)
		s.handlers(n.Handlers)
		body := s.outline(n, n.Body, nil)
		if r := n.Generator.(*tree.Call).Routine; r != nil {
			s.loops[s.unitOf[r]] = append(s.loops[s.unitOf[r]], body)
		}
	case *tree.Continue:
		s.continueStmt(n)
	case *tree.Install:
		s.handlers(n.Handlers)
	case *tree.Cause:
		s.anything()
		s.arguments(n.Event.Form, n.Args)
		return false
	case *tree.Enable, *tree.Disable:
		s.useGuard(types.Handler)
		return false
	default:
		return false
	}
	return true
}

// guardsBlock makes a part of a block that has far labels.
func (s *scan) guardsBlock(block *tree.Block) bool {
	var entries []*tree.Label
	for _, stmt := range block.List {
		if l, ok := stmt.(*tree.Labeled); ok && s.label(l.Label).far {
			entries = append(entries, l.Label)
		}
	}
	if entries != nil {
		s.outline(block, block, entries).guard = s.hidden(s.unit)
	}
	return entries != nil
}

func (s *scan) jump(to *tree.Label) {
	if leavesRoutine(s.routine, to) {
		s.use(s.labels[to].unit.guard)
	} else {
		s.exit(to, s.labels[to].unit)
	}
}

// exitUnits is what the budget is charged for each unit that a label can end.
const exitUnits = 8

func (s *scan) exit(to *tree.Label, within *unit) {
	for u := s.unit; u != within; u = u.parent {
		if !s.exited[exit{u, to}] {
			s.budget.Spend(exitUnits, s.routine.Pos)
			s.exited[exit{u, to}], u.exits = true, append(u.exits, to)
		}
	}
}

// loop lets a for statement count in an IR variable. The control variable
// itself is stored only if something else reads it.
func (s *scan) loop(n *tree.For) {
	s.busy = true
	s.expr(n.From)
	s.expr(n.To)
	s.looping = append(s.looping, n.Var)
	s.depth++
	s.stmt(n.Body)
	s.depth--
	s.looping = s.looping[:len(s.looping)-1]
	s.later(func() {
		if v := s.variables[n.Var]; v.read || v.Ref {
			s.use(v).assigned = true
		}
	})
	s.writes = s.writes || n.Var.Ref
}
