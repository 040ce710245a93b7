package check

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A watch is an entry or exit event. The statements that cause it are put into
// the routine's body, or around each call of a standard routine, once the whole
// program is known.
type watch struct {
	*event
	name     *syntax.Qualified
	exit     bool
	at       where
	resolved bool
	context  []*variable // each handler's EventContext
}

// A watchKey is a standard routine and, for a demon, the type of its object.
type watchKey struct {
	op     string
	object types.Type
}

type eventFacts struct {
	watchedOps map[string]bool // the last names before $Entry or $Exit anywhere in the program
	watches    map[watchKey][]*watch
	demonTypes map[string][]types.Type
	oldValues  []*variable // each Change demon's OldValue

	processForms map[string]*types.Form // of the standard coroutines
}

func newEventFacts() eventFacts {
	return eventFacts{map[string]bool{}, map[watchKey][]*watch{}, map[string][]types.Type{}, nil, map[string]*types.Form{}}
}

func isWatch(x *syntax.Qualified) bool { return x.Name.Key == "entry" || x.Name.Key == "exit" }

// watchName is the name under which the event is declared.
func watchName(x *syntax.Qualified) *syntax.Name {
	return syntax.NameAt(x.Pos(), spell(x), keyOf(spell(x)))
}

// noteWatches finds which standard routines may be watched, so that calls of
// the others pay nothing.
func (c *checker) noteWatches(b *syntax.Block) {
	for _, d := range b.Decls {
		switch d := d.(type) {
		case *syntax.EventDecl:
			if names := strings.Split(keyOf(spell(d.Name)), "$"); len(names) > 1 {
				c.watchedOps[names[len(names)-2]] = true
			}
		case *syntax.RoutineDecl:
			if d.Block != nil {
				c.noteWatches(d.Block)
			}
		case *syntax.CapsuleBody:
			c.noteWatches(d.Block)
		case *syntax.TypePart:
			for _, def := range d.Defs {
				if spec, ok := def.Type.(*syntax.Capsule); ok {
					c.noteWatches(spec.Block)
				}
			}
		}
	}
}

func (c *checker) watchDecl(d *syntax.EventDecl, name *syntax.Qualified) {
	c.declareAs(watchName(name), func() object {
		switch {
		case !isWatch(name):
			c.fail(name.Name.Pos(), "an event's name may have a $ only before Entry or Exit")
		case d.Kind != "signal":
			c.fail(d.Pos(), "entry and exit events are signal events")
		case d.Params != nil:
			c.fail(name.Pos(), "an entry or exit event has the parameters of its routine, and declares none")
		}
		e := c.newEvent(spell(name), tree.Signal)
		w := &watch{event: e, name: name, exit: name.Name.Key == "exit", at: c.where}
		e.system, e.watch = true, w
		if !c.watchStandard(w) {
			c.later(func() { c.instrument(w) })
		}
		return e
	})
}

// setForm gives the event the routine's parameters, by reference, and then its own.
func (w *watch) setForm(of *types.Form) {
	add := func(name string, t types.Type, mode types.Mode) {
		w.Form.Params = append(w.Form.Params, &types.Param{Name: name, Type: t, Mode: mode})
	}
	for _, p := range of.Params {
		if _, routine := p.Type.(*types.Form); routine {
			add(p.Name, p.Type, types.Value)
		} else {
			add(p.Name, p.Type, max(p.Mode, types.Var))
		}
	}
	if of.Result != nil && w.exit {
		add("ExitResult", of.Result, types.ReadOnly)
	}
	if of.Kind == types.Coroutine {
		add("EventProcess", types.PointerTo(types.Process, of), types.ReadOnly)
	}
	add("EventContext", types.ContextRef, types.ReadOnly)
	w.resolved = true
}

// resolveWatch finds the form of the program's routine that w watches, which
// may be declared after a handler for w.
func (c *checker) resolveWatch(w *watch) {
	if w.resolved {
		return
	}
	defer c.restore(c.where)
	c.where = w.at
	var form *types.Form
	var h *syntax.Heading
	if name, ok := w.name.X.(*syntax.Name); ok && c.scope.names[name.Key] == nil && c.supplied(name) == nil {
		h = c.scope.headings[name.Key]
	}
	if h == nil {
		r := c.watchedRoutine(w)
		form, h = r.Form, r.heading
	} else if form = c.promisedForm(h.Name); form == nil {
		form = c.declaredForm(h)
	} else {
		*form = *c.declaredForm(h)
	}
	w.setForm(form)
	w.params = h.Params
}

func (c *checker) watchedRoutine(w *watch) *routine {
	r, ok := c.resolve(w.name.X).(*routine)
	if !ok || r.Form.Kind == types.Team || r.External || r.heading == nil {
		c.fail(w.name.Pos(), "%s is not a routine with a body, so it has no entry or exit", spell(w.name.X))
	}
	return r
}

// qualifiedOnly starts the key of a parameter that its name alone does not reach.
const qualifiedOnly = "."

// declareSystemParameters declares those of a handler's parameters that the
// text does not name.
func (c *checker) declareSystemParameters(r *routine, e *event) {
	for i, p := range e.Form.Params {
		if c.scope.names[keyOf(p.Name)] != nil || r.Params[i].Pos != r.Pos {
			continue
		}
		v := &variable{Var: r.Params[i], mode: p.Mode, parameter: true}
		if w := e.watch; w != nil {
			v.object = p.Name == "Obj" && types.PointerIn(p.Type, types.Object) != nil && e.params == nil
			if i == len(e.Form.Params)-1 {
				w.context = append(w.context, v)
			}
		}
		key := keyOf(p.Name)
		if e.watch != nil && e.params == nil && (key == "oldvalue" || key == "component") {
			if key == "oldvalue" {
				c.oldValues = append(c.oldValues, v)
			}
			// The thesis has no such parameters, so a name of the program's wins, and they are then reached as e.x.
			if c.find(madeName(p.Name)) != nil {
				key = qualifiedOnly + key
			}
		}
		c.scope.names[key] = &entry{name: madeName(p.Name), object: v}
	}
}

// signal causes w. The arguments are the routine's, then its result or process if it has one.
func (w *watch) signal(at source.Pos, context tree.Expr, args ...tree.Expr) tree.Stmt {
	if !slices.ContainsFunc(w.context, func(v *variable) bool { return v.used }) {
		context = constOf(at, types.ContextRef, nil)
	} else if context == nil {
		context = currentContext(at).Expr
	}
	args = append(slices.Clone(args[:len(w.Form.Params)-1]), context)
	return &tree.Cause{Placed: placed(at), Event: w.Event, Args: args}
}

// instrument puts the statements that cause w into its routine.
func (c *checker) instrument(w *watch) {
	c.resolveWatch(w)
	r := c.watchedRoutine(w)
	if r.Body == nil || len(c.faults) > 0 { // after a fault, r may not be the routine that gave the form
		return
	}
	at := r.Pos
	if w.exit {
		at = r.End
	}
	var args []tree.Expr
	for _, v := range r.Params[:len(r.Form.Params)] {
		args = append(args, use(at, v))
	}
	if r.Result != nil {
		args = append(args, use(at, r.Result))
	}
	sites := []*tree.Block{r.Body}
	if r.Form.Kind == types.Coroutine {
		args = append(args, builtin(at, types.PointerTo(types.Process, r.Form), tree.CurrentProcess))
		sites = append(sites, r.suspends...)
	}
	for i, b := range sites {
		// The body is entered before it and left after it; a Suspend is the other way round.
		if inner := block(b.At, b.List...); w.exit == (i == 0) {
			b.List = []tree.Stmt{inner, w.signal(at, nil, args...)}
		} else {
			b.List = []tree.Stmt{w.signal(at, nil, args...), inner}
		}
	}
}
