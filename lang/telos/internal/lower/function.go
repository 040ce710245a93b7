package lower

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A function is the lowering of one unit.
type function struct {
	*lowering
	*ir.Builder
	unit   *unit
	pos    source.Pos
	unpaid unpaid

	words    map[*variable][]*ir.Var
	places   map[*variable]place // the variables of with and for statements under way
	targets  map[*tree.Label]*target
	cleanups []func() // what leaving each statement under way must do
}

func (l *lowering) start(u *unit) *function {
	f := &function{
		lowering: l, Builder: l.module.Build(u.fn), unit: u,
		words: map[*variable][]*ir.Var{}, places: map[*variable]place{}, targets: map[*tree.Label]*target{},
	}
	u.fn.Pos = u.routine.Pos
	if file := u.routine.Pos.File; file != nil {
		f.Scope = &ir.Scope{Name: u.routine.Name, File: file.Name}
		if l.Debug {
			f.Scope.Vars = []*ir.Var{f.Var(ir.Value)}
		}
	}
	return f
}

// at sets the place that an error or a backtrace reports from here on.
func (f *function) at(pos source.Pos) {
	if pos.File != nil && pos != f.pos {
		f.pos = pos
		line, column := pos.LineColumn()
		f.Pos = ir.Position{Line: int32(line), Column: int32(column)}
	}
}

// parameterTypes are the words in which an argument is passed. The routine
// copies a structured value for itself.
func parameterTypes(t types.Type, reference bool) []ir.Type {
	if reference || !isScalar(t) {
		return referenceTypes(t)
	}
	return []ir.Type{irType(t)}
}

// resultType is what a routine returns: a structured result is a new object.
func resultType(t types.Type) ir.Type {
	switch {
	case t == nil:
		return ir.Void
	case isScalar(t):
		return irType(t)
	}
	return ir.Ref
}

func formTypes(form *types.Form) (words []ir.Type) {
	for _, p := range form.Params {
		words = append(words, parameterTypes(p.Type, p.Mode != types.Value)...)
	}
	return words
}

func (u *unit) freeTypes() (words []ir.Type) {
	for _, v := range u.free {
		words = append(words, v.wordTypes()...)
	}
	return words
}

// declare makes u's function. Called directly, it takes its arguments, a team's
// call, and what its closure would hold.
func (l *lowering) declare(u *unit) {
	if u.closed() {
		u.fn = l.module.NewFunc(u.routine.Name, ir.I32, ir.Ref, ir.Ref)
		if !l.Debug {
			u.fn.Inline = ir.InlineSmall
		}
		run, _ := u.body.(*tree.Block)
		u.fn.Seldom = l.runs[run] // it is only called directly
		return
	}
	words := formTypes(u.routine.Form)
	if u.routine.Form.Kind == types.Team {
		words = append(words, ir.Ref)
	}
	u.fn = l.module.NewFunc(u.routine.Name, resultType(u.routine.Form.Result), append(words, u.freeTypes()...)...)
	if !l.Debug && u.routine != l.program.Main {
		u.fn.Inline = ir.InlineSmall
	}
}

func (l *lowering) define(u *unit) {
	f := l.start(u)
	f.at(u.routine.Pos)
	if u.part {
		f.at(u.body.Pos())
	}
	if u.nests || u.closed() {
		f.Prologue()
	}
	f.enter()
	f.reveal()
	f.unpaid.work = u.entryWork()
	if u.routine.External {
		f.external()
	} else {
		f.stmt(u.body)
	}
	if !u.part {
		f.at(u.routine.End)
	}
	f.leave()
}

// enter makes the unit's variables.
func (f *function) enter() {
	u, params := f.unit, f.Func.Params
	take := func(n int) (words []*ir.Var) {
		words, params = params[:n], params[n:]
		return words
	}
	// The result outlives the frame, so it is the older.
	result := f.variables[u.routine.Result]
	var room place
	if !u.part && result != nil && result.reference {
		room = f.newTemporary(result.Type, nil)
	}
	if u.frame != nil {
		f.bind(u.frame, f.allocate(u.frameObject))
	}
	for _, v := range u.declared {
		if v.local && !v.reference && !v.parameter && v != u.frame {
			f.words[v] = []*ir.Var{promise(f.Var(irType(v.Type)), v.Type)}
			f.Set(f.words[v][0], ir.Const(irType(v.Type), 0))
		}
	}
	if room.base != nil {
		f.bind(result, f.reference(room)...)
	}
	if u.closed() {
		if u.block != nil {
			f.bind(u.block, params[1])
		}
		params = f.captured(params[0], u)
	} else {
		for i, p := range u.routine.Form.Params {
			f.receive(f.variables[u.routine.Params[i]], take(len(parameterTypes(p.Type, p.Mode != types.Value))))
		}
	}
	switch kind := u.routine.Form.Kind; {
	case u.part:
	case kind == types.Team:
		f.bind(u.guard, take(1)...)
	case kind == types.Overseer:
		f.bind(u.guard, f.Core("control.Enter"))
		f.cleanups = append(f.cleanups, func() { f.Core("control.Leave", f.valueOf(u.guard)) })
	case kind == types.Handler && u.guard.read:
		f.bind(u.guard, f.controlState("control.Top"))
	}
	for _, v := range u.free {
		f.words[v] = take(len(v.wordTypes()))
		if !v.reference {
			promise(f.words[v][0], v.Type)
		}
	}
}

func (f *function) receive(v *variable, words []*ir.Var) {
	switch {
	case v.Ref || isScalar(v.Type):
		f.bind(v, words...)
	case !v.reference:
		f.copy(f.memory(v), referent(words), v.Type)
	case v.assigned || f.unit.writes || f.hashed:
		f.bind(v, f.reference(f.duplicate(referent(words), v.Type))...)
	default:
		f.bind(v, words...)
	}
}

// leave ends the unit as its last statement does.
func (f *function) leave() {
	result := f.variables[f.unit.routine.Result]
	switch {
	case f.unit.closed():
		f.exit(ir.Int(f.number("Finished")))
	case result == nil:
		f.exit()
	case result.reference:
		f.exit(f.variable(result).base)
	default:
		f.exit(f.loadScalar(f.variable(result), result.Type))
	}
}

func (f *function) exit(results ...*ir.Var) {
	f.cleanUp(0)
	if f.unit.frame != nil && !f.Debug {
		f.release(f.unit.frameObject, f.valueOf(f.unit.frame))
	}
	f.Return(results...)
}

func (f *function) cleanUp(depth int) {
	for i := len(f.cleanups) - 1; i >= depth; i-- {
		f.cleanups[i]()
	}
}

// fail calls one of the run time's errors if cond holds. The arguments are
// worked out only then.
func (f *function) fail(cond *ir.Var, name string, args func() []*ir.Var) {
	f.Unlikely(cond, func() { f.Core("telos."+name, args()...) }, nil)
}

func given(args ...*ir.Var) func() []*ir.Var { return func() []*ir.Var { return args } }

// refuse causes a RunError with a fixed message if cond holds.
func (f *function) refuse(cond *ir.Var, message string) {
	f.fail(cond, "Raise", given(f.text(message)))
}

func (f *function) text(s string) *ir.Var { return ir.Static(f.module.String(s)) }

func (f *function) typeOf(t types.Type) *ir.Var { return ir.Static(f.descriptor(t)) }
