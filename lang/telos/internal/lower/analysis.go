package lower

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A unit becomes one function. It is a routine, a handler, or a part: a
// statement that runs under a guard, and so needs a frame of its own to abandon.
type unit struct {
	id      int
	routine *tree.Routine // whose text it is, or is part of
	parent  *unit
	part    bool
	body    tree.Stmt
	entries []*tree.Label // of a part that is a block: where a goto from another routine enters it

	declared []*variable
	uses     []*variable // those of other units
	calls    []*unit     // also those that it makes closures of
	exits    []*tree.Label
	free     []*variable // what its closure holds: see variable.root

	// Variables that the lowering adds, or nil.
	frame, block *variable
	guard        *variable // an overseer's activation, a handler's run, a team's call, or that of a part with entries

	nests  bool // it calls code of the program, so it counts native depth
	busy   bool // it loops or allocates
	writes bool // it or what it calls may change a structure that is not its own

	fn, thunk   *ir.Func
	frameObject object
	views       []view // of its outsiders, in its heap frame
}

// closed reports whether u is always called as a closure, with a parameter block.
func (u *unit) closed() bool {
	return u.part || u.routine.Form.Kind == types.Handler || u.routine.Form.Kind == types.Coroutine
}

// A variable is what analysis knows of a tree.Var, and then its home.
type variable struct {
	*tree.Var
	owner     *unit // the main program for a global
	parameter bool
	assigned  bool
	addressed bool
	captured  bool
	read      bool // other than in the body of its own for statement
	weight    int  // its uses, those in loops counting for more
	crowded   bool // its unit has too many scalars to keep it in an IR variable
	home
}

// An analysis holds what is known of the whole program.
type analysis struct {
	units     []*unit
	unitOf    map[any]*unit // by routine, or by the statement that has a part
	variables map[*tree.Var]*variable
	labels    map[*tree.Label]*label
	returned  map[*tree.Routine]*tree.Var
	arms      map[*tree.Continue][]arm
	features  struct{ clone, varHash, subpools, processes, disposes bool }

	closedOver map[string][]*unit    // routines that closures are made of, by signature
	loops      map[*unit][]*unit     // the bodies of each coroutine's ForSteps
	aliased    map[*types.Field]bool // some reference leads to the field itself
	untrusted  map[types.Type]bool   // memory of the type may hold any bytes
}

// A label is a place to go to, and the code with which other units ask for it.
type label struct {
	id   int
	unit *unit
	far  bool // a goto to it leaves a routine, not only parts and handlers
}

// A handler's parts end it by going to these.
var resumeLabel, leaveLabel = &tree.Label{Name: "Resume"}, &tree.Label{Name: "Leave"}

// A scan is the walk over one unit.
type scan struct {
	*analysis
	*unit
	walker  tree.Walker
	looping []*tree.Var
	depth   int       // in loops of any kind
	pending *[]func() // what must wait for all units
}

func analyse(p *tree.Program, debug bool) *analysis {
	a := &analysis{
		unitOf: map[any]*unit{}, variables: map[*tree.Var]*variable{}, labels: map[*tree.Label]*label{},
		loops: map[*unit][]*unit{}, closedOver: map[string][]*unit{}, aliased: map[*types.Field]bool{}, untrusted: map[types.Type]bool{},
	}
	if !debug {
		a.arms, a.returned = flatten(p), takeReturned(p)
	}
	routines := append([]*tree.Routine{p.Main}, p.Routines...)
	for _, r := range routines {
		a.addRoutine(r)
	}
	for _, v := range p.Globals {
		a.addVariable(a.unitOf[p.Main], v)
	}
	for _, v := range p.Files {
		a.distrust(v.Type.(*types.File).Elem)
	}
	var pending []func()
	for _, r := range routines {
		a.scan(a.unitOf[r], &pending)
	}
	for _, v := range a.variables {
		if debug && v.Name != "" {
			v.addressed, v.read = true, true
		}
	}
	for _, finish := range pending {
		finish()
	}
	return a
}

func (a *analysis) addUnit(key any, u *unit) *unit {
	u.id = len(a.units) + 1
	a.units, a.unitOf[key] = append(a.units, u), u
	return u
}

func (a *analysis) addRoutine(r *tree.Routine) {
	u := a.addUnit(r, &unit{routine: r, parent: a.unitOf[r.Parent]})
	for _, v := range r.Params {
		a.addVariable(u, v).parameter = true
	}
	if r.Result != nil {
		a.addVariable(u, r.Result).read = true
	}
	if r.External {
		u.nests, u.writes = true, true
		for _, v := range u.declared {
			v.addressed = true
		}
		return
	}
	returned := a.returned[r]
	for _, v := range r.Locals {
		if v == returned {
			a.variables[v] = a.variables[r.Result]
		} else {
			a.addVariable(u, v)
		}
	}
	if kind := r.Form.Kind; kind == types.Overseer || kind == types.Team || kind == types.Handler {
		u.guard = a.hidden(u)
	}
	u.body = r.Body
	tree.Inspect(r.Body, func(node any) bool {
		if s, ok := node.(*tree.Goto); ok && leavesRoutine(r, s.Label) {
			a.label(s.Label).far = true
		}
		_, simple := node.(*tree.Use)
		return !simple
	})
}

func leavesRoutine(from *tree.Routine, to *tree.Label) bool {
	for from != to.Owner && from.Form.Kind == types.Handler {
		from = from.Parent
	}
	return from != to.Owner
}

func (a *analysis) label(l *tree.Label) *label {
	if a.labels[l] == nil {
		a.labels[l] = &label{id: len(a.labels)}
	}
	return a.labels[l]
}

func (a *analysis) addVariable(u *unit, v *tree.Var) *variable {
	a.variables[v] = &variable{Var: v, owner: u}
	u.declared = append(u.declared, a.variables[v])
	return a.variables[v]
}

// hidden adds a variable that refers to an object of the lowering's own.
func (a *analysis) hidden(u *unit) *variable { return a.addVariable(u, &tree.Var{Type: types.Nil}) }

func (a *analysis) distrust(t types.Type) {
	types.Holds(t, func(t types.Type) bool { a.untrusted[t] = true; return false })
}

func (a *analysis) scan(u *unit, pending *[]func()) {
	s := &scan{analysis: a, unit: u, pending: pending}
	s.walker = tree.Walker{Expr: func(e *tree.Expr) { s.expr(*e) }, Stmt: func(st *tree.Stmt) { s.stmt(*st) }}
	if block, ok := u.body.(*tree.Block); ok && u.entries != nil {
		s.walker.Parts(block)
	} else if u.body != nil {
		s.stmt(u.body)
	}
}

func (s *scan) later(finish func()) { *s.pending = append(*s.pending, finish) }

func (s *scan) use(v *variable) *variable {
	if v.weight += 1 << min(2*s.depth, 8); v.owner != s.unit {
		v.captured = true
		s.uses = append(s.uses, v)
	}
	return v
}

func (s *scan) call(u *unit) {
	s.calls, s.nests = append(s.calls, u), true
}

// anything notes that code which is not known here may run.
func (s *scan) anything() { s.nests, s.writes = true, true }

// outline makes a part of body, for the statement key.
func (s *scan) outline(key, body tree.Stmt, entries []*tree.Label) *unit {
	part := s.addUnit(key, &unit{routine: s.routine, parent: s.unit, part: true, body: body, entries: entries})
	s.call(part)
	s.anything()
	s.analysis.scan(part, s.pending)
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

// enclosing returns the innermost unit that is a routine of some kind, or nil.
func (u *unit) enclosing(kind types.RoutineKind) *unit {
	for u != nil && (u.part || u.routine.Form.Kind != kind) {
		u = u.parent
	}
	return u
}

func (s *scan) useGuard(kind types.RoutineKind) {
	if u := s.enclosing(kind); u != nil {
		s.use(u.guard).read = true
	}
}

func (s *scan) stmt(node tree.Stmt) {
	switch n := node.(type) {
	case *tree.Block:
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
		s.addVariable(s.unit, n.Var)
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

func (s *scan) exit(to *tree.Label, within *unit) {
	for u := s.unit; u != within; u = u.parent {
		if !slices.Contains(u.exits, to) {
			u.exits = append(u.exits, to)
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

// entire returns the variable that holds the place e, or nil if a pointer does.
func entire(e tree.Expr) *tree.Var {
	switch e := e.(type) {
	case *tree.Use:
		return e.Var
	case *tree.Index:
		return entire(e.Array)
	case *tree.Convert:
		if e.How == tree.Rebound {
			return entire(e.X)
		}
	case *tree.Select:
		if !e.Field.Bound {
			return entire(e.Record)
		}
	}
	return nil
}

func (s *scan) assign(target tree.Expr) {
	v := s.variables[entire(target)]
	if v == nil || v.Ref || v.owner != s.unit && !isScalar(v.Type) {
		s.writes = true
	}
	if v != nil {
		s.use(v).assigned = true
	}
}

// refer notes that a reference to e is made, if it is a place.
func (s *scan) refer(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Use:
		v := s.use(s.variables[e.Var])
		v.addressed, v.read = true, true
	case *tree.Select:
		s.aliased[e.Field] = true
	}
	if inOverlay(e) {
		s.distrust(e.Type())
	}
}

func inOverlay(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Index:
		return inOverlay(e.Array)
	case *tree.Select:
		return overlaid(e.Field) || inOverlay(e.Record)
	}
	return false
}

func (s *scan) arguments(form *types.Form, args []tree.Expr) {
	for i, arg := range args {
		if form.Params[i].Mode != types.Value {
			s.refer(arg)
		}
	}
}

func (s *scan) expr(node tree.Expr) {
	switch n := node.(type) {
	case *tree.Const:
		return
	case *tree.Use:
		if !slices.Contains(s.looping, n.Var) {
			s.use(s.variables[n.Var]).read = true
		}
		return
	case *tree.Select:
		if overlaid(n.Field) && !isScalar(n.Type()) {
			s.distrust(n.Type())
		}
	case *tree.Call:
		s.arguments(n.Form, n.Args)
		if n.Routine == nil {
			s.anything()
		} else {
			s.call(s.unitOf[n.Routine])
		}
	case *tree.Closure:
		u, signature := s.unitOf[n.Routine], signatureOf(n.Routine.Form)
		s.calls, s.busy = append(s.calls, u), true
		if known := s.closedOver[signature]; len(known) <= maxGuesses && !slices.Contains(known, u) {
			s.closedOver[signature] = append(known, u)
		}
	case *tree.Builtin:
		s.builtin(n)
	case *tree.RecordOf:
		for _, f := range n.Fields {
			if f.Field.Bound {
				s.refer(f.Value)
			}
		}
	case *tree.Clone:
		s.features.clone = true
		s.useGuard(types.Overseer)
	case *tree.NewProcess:
		s.features.processes = true
		s.useGuard(types.Overseer)
	case *tree.Runtime:
		s.anything()
	case *tree.Buffer:
		s.writes = true
	}
	s.busy = s.busy || allocates(node)
	s.walker.Parts(node)
}

// allocates reports whether e itself may make an object.
func allocates(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.New, *tree.Runtime, *tree.RecordOf, *tree.ArrayOf, *tree.NewProcess, *tree.Clone, *tree.Closure:
		return true
	case *tree.Builtin:
		return e.Op > tree.Fail
	}
	if d, ok := e.(*tree.Deref); ok {
		return inDatabase(d)
	}
	t, set := e.Type().(*types.Set)
	return set && setWords(t) > smallSet && !tree.IsPlace(e)
}

func (s *scan) builtin(n *tree.Builtin) {
	switch n.Op {
	case tree.VarHash:
		s.features.varHash = true
		s.refer(n.Args[0])
	case tree.Bind:
		s.refer(n.Args[1])
	case tree.DisposeSubpool:
		s.features.subpools, s.features.disposes = true, true
	case tree.Dispose, tree.DisposeStructure:
		s.features.disposes = true
	case tree.Terminate:
		s.useGuard(types.Overseer)
	case tree.Write, tree.WriteLine:
		return
	}
	s.writes = s.writes || n.Op > tree.Fail
}
