package check

import (
	"cmp"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Control

type event struct {
	*tree.Event
	params []*syntax.Section // as declared
	system bool              // only the system causes it
	watch  *watch            // if it is an entry or exit event
}

func (*event) kind() string { return "an event" }

// A handlerSite is what a list of handlers is attached to.
type handlerSite struct {
	suspends bool      // it may take suspend events
	call     *callSite // if it is a function call
	team     *routine  // if it is a team, which does not know what it will be attached to
}

// A yielding is where Yield puts its value, and says that it has.
type yielding struct{ value, done tree.Expr }

// A callSite is a function call that has handlers.
type callSite struct {
	yielding
	owner         *routine
	before, after *tree.Block // around the call and its handlers
}

type handler struct {
	handlerSite
	event *event
	scope *scope // of the event's parameters
}

var eventKinds = map[string]tree.EventKind{"escape": tree.Escape, "signal": tree.Signal, "suspend": tree.Suspend}

func (c *checker) newEvent(name string, kind tree.EventKind, params ...*types.Param) *event {
	e := &event{Event: &tree.Event{ID: -1, Name: name, Kind: kind, Form: &types.Form{Kind: types.Handler, Params: params}}}
	if !c.abstract {
		e.ID = len(c.program.Events)
		c.program.Events = append(c.program.Events, e.Event)
	}
	return e
}

// predeclareEvents makes the system's events, in the order of their IDs.
func (c *checker) predeclareEvents() {
	for _, e := range []*event{
		c.newEvent("RunError", tree.Escape),
		c.newEvent("Step", tree.Suspend),
		c.newEvent("EOP", tree.Suspend),
		c.newEvent("Matched", tree.Escape),
		c.newEvent("DBOConflict", tree.Signal, &types.Param{Name: "Obj", Type: types.PointerTo(types.Object)},
			&types.Param{Name: "Change", Type: types.ContextRef}, &types.Param{Name: "Conflict", Type: types.ContextRef}),
		c.newEvent("Waiting", tree.Suspend),
	} {
		e.system = e.ID == tree.EOP || e.ID == tree.Waiting || e.ID == tree.DBOConflict
		c.declare(madeName(e.Name), e)
	}
}

func (c *checker) eventDecl(d *syntax.EventDecl) {
	name, ok := d.Name.(*syntax.Name)
	if !ok {
		c.watchDecl(d, d.Name.(*syntax.Qualified))
		return
	}
	c.declareAs(name, func() object {
		e := c.newEvent(c.qualify(name.Text), eventKinds[d.Kind], c.parameters(d.Params)...)
		e.params = d.Params
		return e
	})
}

func (c *checker) cause(s *syntax.Cause) tree.Stmt {
	in := c.invocationOf(s.X)
	e, ok := in.object.(*event)
	switch {
	case !ok:
		c.fail(in.at, "%s is not an event", in.name)
	case e.Kind != eventKinds[s.Kind]:
		c.fail(s.Pos(), "%s is declared as %s event, so that word must cause it", in.name, e.kindName())
	case e.system:
		c.fail(in.at, "only the system causes %s", in.name)
	case in.handlers != nil:
		c.fail(in.at, "an event statement has no handlers")
	case e.ID == tree.Matched && (c.routine.within(types.MatchRoutine) == nil || c.indexing):
		c.fail(in.at, "Matched may be caused only in the body of a matchroutine")
	case e.Kind == tree.Suspend && c.routine.within(types.Coroutine, types.Overseer) == nil:
		c.fail(s.Pos(), "a suspend event may be caused only within a coroutine or an overseer")
	}
	c.mayLeave(true)
	cause := block(s.Pos(), &tree.Cause{Placed: placed(s.Pos()), Event: e.Event, Args: c.arguments(in, e.Form, c.argument)})
	if r := c.routine.within(types.Coroutine, types.Overseer); e.Kind == tree.Suspend {
		r.suspends = append(r.suspends, cause)
	}
	return in.stmt(cause)
}

func (e *event) kindName() string {
	if e.Kind == tree.Escape {
		return "an escape"
	}
	return "a " + e.Kind.String()
}

func (c *checker) handlerList(items []*syntax.Handler, site handlerSite) (list []tree.Handler) {
	seen := map[*event]bool{}
	for _, item := range items {
		c.try(func() {
			if item.Body == nil {
				list = append(list, tree.Handler{Team: c.teamCall(item.Event, site)})
				return
			}
			at := item.Event.Pos()
			e, ok := c.resolve(item.Event).(*event)
			switch {
			case !ok:
				c.fail(at, "%s is not an event", spell(item.Event))
			case seen[e]:
				c.fail(at, "this list already has a handler for %s", e.Name)
			case e.ID == tree.Matched:
				c.fail(at, "Matched ends its matchroutine, and cannot be handled")
			}
			seen[e] = true
			c.requireHandleable(at, e, site)
			list = append(list, tree.Handler{Event: e.Event, Routine: c.handlerBody(item, e, site)})
		})
	}
	return list
}

func (c *checker) requireHandleable(at source.Pos, e *event, site handlerSite) {
	if e.Kind == tree.Suspend && !site.suspends {
		c.fail(at, "%s is a suspend event: its handler may stand only in a Continue or on a call of an overseer", e.Name)
	}
}

func (c *checker) handlerBody(item *syntax.Handler, e *event, site handlerSite) *tree.Routine {
	at := item.Event.Pos()
	if e.watch != nil {
		c.resolveWatch(e.watch)
	}
	r := c.newRoutine(e.Name+" handler", at, e.Form)
	c.routine = r
	c.openScope(at)
	r.handler = &handler{site, e, c.scope}
	c.declareParameters(r, e.params)
	c.declareSystemParameters(r, e)
	losses := c.losses
	r.Body = block(at, c.stmt(item.Body))
	if site.call != nil && !r.leaves && c.intactSince(losses) {
		c.fail(at, "a handler on a function call must Yield a value, Resume, or cause another event")
	}
	return r.Routine
}

// handledCall attaches handlers to a function call.
func (c *checker) handledCall(in *invocation, call tree.Expr) tree.Expr {
	at := in.at
	site := &callSite{owner: c.routine, before: block(at), after: block(at)}
	site.yielding = c.newYielding(at, call.Type(), site)
	return after(block(at,
		site.before,
		&tree.Handle{
			Placed: placed(at), Handlers: c.handlerList(in.handlers, handlerSite{call: site}),
			Body: site.give(call),
		},
		site.after,
		when(builtin(at, types.Boolean, tree.Not, site.done), runError(at, "a handler on the call of "+in.name+" ended without Yield or Resume")),
	), site.value)
}

func (c *checker) newYielding(at source.Pos, t types.Type, site *callSite) yielding {
	y := yielding{c.temporary(at, t), c.temporary(at, types.Boolean)}
	site.before.List = append(site.before.List, set(y.done, truth(at, false)))
	return y
}

func (y yielding) give(value tree.Expr) tree.Stmt {
	return block(value.Pos(), set(y.value, value), set(y.done, truth(value.Pos(), true)))
}

// eventParameter checks e.x within a handler for e. The word event means the innermost.
func (c *checker) eventParameter(x *syntax.Select) (operand, bool) {
	var e *event
	if name, ok := x.X.(*syntax.Name); ok && name.Key == "event" && c.routine.handler != nil && c.find(name) == nil {
		e = c.routine.handler.event
	} else if e, _ = c.resolve(x.X).(*event); e == nil {
		return operand{}, false
	}
	for r := c.routine; r.handler != nil; r = r.outer {
		if r.handler.event != e {
			continue
		}
		if p := cmp.Or(r.handler.scope.names[qualifiedOnly+x.Name.Key], r.handler.scope.names[x.Name.Key]); p != nil {
			if v, ok := p.object.(*variable); ok {
				return c.entire(x.Pos(), v), true
			}
		}
		c.fail(x.Name.Pos(), "the event %s has no parameter %s", e.Name, x.Name.Text)
	}
	c.fail(x.Pos(), "the parameters of %s may be used only in its handler", e.Name)
	return operand{}, false
}

// inHandler returns the handler that an event routine is called in.
func (c *checker) inHandler(in *invocation) *handler {
	if c.routine.handler == nil {
		c.fail(in.at, "%s may be used only within a handler", in.name)
	}
	return c.routine.handler
}

// resume ends a handler, and goes back to what caused its signal or suspend event.
//
//telos:builtin Procedure Resume
func (c *checker) resume(in *invocation) tree.Stmt {
	if e := c.inHandler(in).event; e.Kind == tree.Escape {
		c.fail(in.at, "Resume is not allowed in a handler for %s: an escape event ends what caused it", e.Name)
	}
	c.routine.leaves = true
	return &tree.Resume{Placed: placed(in.at)}
}

// yield ends a handler on a function call, and gives that call its value.
//
//telos:builtin Procedure Yield(value)
func (c *checker) yield(in *invocation) tree.Stmt {
	h, value := c.inHandler(in), c.operand(in.args[0])
	var y yielding
	switch {
	case h.call != nil:
		y = h.call.yielding
	case h.team != nil:
		y = c.teamYielding(value.Pos(), h.team, hostType(c.settled(c.value(value)).Type()))
	default:
		c.fail(in.at, "Yield may be used only in a handler that is attached to a function call")
	}
	c.routine.leaves = true
	return block(in.at, y.give(c.copied(c.assignable(value, y.value.Type()))), &tree.Leave{Placed: placed(in.at)})
}
