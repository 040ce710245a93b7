package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// The system's events, numbered as the compiler numbers them.
const (
	RunError = iota
	Step
	EOP
)

// A Handler is an item of a guard's list. Its closure takes the event's
// parameter block, and runs on top of the code that caused the event.
type Handler struct {
	next    *Handler
	event   int32
	closure guest.Ref
	team    *Team
}

// A Team is one call of a team, which adds its handlers to a guard's list.
type Team struct {
	guard  *Guard
	id     int32
	parent *Team
}

// Handle adds a handler to the end of g's list.
func Handle(g *Guard, event int32, closure guest.Ref) {
	g.add(&Handler{event: event, closure: closure})
}

// Install is Handle for a team's handler.
func Install(team *Team, event int32, closure guest.Ref) {
	team.guard.add(&Handler{event: event, closure: closure, team: team})
}

func (g *Guard) add(h *Handler) {
	if g.handlers == nil {
		g.handlers = h
		return
	}
	last := g.handlers
	for last.next != nil {
		last = last.next
	}
	last.next = h
}

// NewTeam prepares to call a team for g's list.
func NewTeam(g *Guard, id int32) *Team { return &Team{guard: g, id: id} }

// NewSubteam prepares to call a team that another lists.
func NewSubteam(parent *Team, id int32) *Team {
	return &Team{guard: parent.guard, id: id, parent: parent}
}

// Enable puts the handlers of added before the others in a running handler's list.
func Enable(running, added *Guard) {
	added.add(running.list.handlers)
	running.list.handlers = added.handlers
}

// Disable takes a team's handlers off a running handler's list, or for team 0
// that handler itself.
func Disable(running *Guard, team int32) {
	var kept *Handler
	for h := running.list.handlers; h != nil; h = h.next {
		guest.Charge(1)
		switch {
		case team == 0 && guest.RefOf(h) != running.Subject, team != 0 && !h.isIn(team):
			kept = h
		case kept == nil:
			running.list.handlers = h.next
		default:
			kept.next = h.next
		}
	}
}

func (h *Handler) isIn(id int32) bool {
	for team := h.team; team != nil; team = team.parent {
		if team.id == id {
			return true
		}
	}
	return false
}

func (g *Guard) handler(event int32) *Handler {
	h := g.handlers
	for h != nil && h.event != event {
		h = h.next
		guest.Charge(1)
	}
	return h
}

// outer is the next guard to search. A handler sees those around its own list.
func (g *Guard) outer() *Guard {
	guest.Charge(1)
	if g.kind == handling {
		return g.list.Next
	}
	return g.Next
}

// run calls one of g's handlers as if from g's statement.
//
//telos:inline
func (g *Guard) run(h *Handler, block guest.Ref) int32 {
	running := &Guard{Next: Top, list: g, Subject: guest.RefOf(h), process: Current, context: Context, kind: handling}
	Top, Context = running, g.context
	if Current != g.process {
		Current = g.process
	}
	code := call(h.closure, block)
	Top, Context = running.Next, running.context
	if Current != running.process {
		Current = running.process
	}
	return code
}

// handle runs h, and returns only if that resumes.
//
//telos:noinline
func (g *Guard) handle(h *Handler, block guest.Ref) {
	if code := g.run(h, block); code != Resumed {
		abandon(g, code)
	}
}

// Cause causes a signal event, and reports whether it had a handler.
func Cause(event int32, block guest.Ref) bool {
	for g := Top; g != nil; g = g.outer() {
		if h := g.handler(event); h != nil {
			g.handle(h, block)
			return true
		}
	}
	return false
}

// Escape causes an escape event.
//
//telos:noreturn
func Escape(event int32, name string, block guest.Ref) {
	if event == RunError {
		if !handlingError() {
			errorMessage = "the program caused RunError"
		}
		Raise(errorMessage)
	}
	Cause(event, block)
	fail("the escape event " + name + " has no handler")
}

func handlingError() bool {
	for g := Top; g != nil; g = g.Next {
		if g.kind == handling && g.Subject.Layout() == guest.LayoutOf[*Handler]() {
			return guest.From[*Handler](g.Subject).event == RunError
		}
	}
	return false
}

// ForStep runs a coroutine under g, and a loop's body at each of its Steps. The
// body runs on top of the coroutine, as a handler does, so a step is a call.
//
//telos:inline
func ForStep(g *Guard, body, coroutine, block guest.Ref) int32 {
	g.kind, g.Subject = stepping, block
	g.list = &Guard{list: g, Subject: body, process: g.process, kind: handling}
	return Protect(g, coroutine, block)
}

// step runs the loop's body. No process lies between g and the top.
//
//telos:noinline
func (g *Guard) step() {
	running := g.list
	running.Next = Top
	if Context == g.context && (Top == g || Top.kind == handling && Top.list.Next == g) {
		Top.Loop = running
	}
	Top, Context, running.context = running, g.context, Context
	if code := call(running.Subject, 0); code != Finished {
		EndLoop(running, code)
	}
	Top, Context = running.Next, running.context
}

// EndLoop abandons the ForStep whose body has ended with a code.
//
//telos:noreturn
func EndLoop(running *Guard, code int32) { abandon(running.list, code) }

// Suspend causes a suspend event.
//
//telos:noinline
func Suspend(event int32, name string, block guest.Ref) {
	for g := Top; g != nil; g = g.outer() {
		switch g.kind {
		case stepping:
			if event != Step {
				suspendError(name, "occurred in a ForStep, which takes only Step")
			}
			g.step()
			return
		case ProcessBase:
			Pending, PendingName, PendingBlock = event, name, block
			stack.Leave(suspend, 0, 0, 0)
			guest.Unwind()
			return
		}
		if h := g.handler(event); h != nil {
			g.handle(h, block)
			return
		}
	}
	suspendError(name, "has no handler")
}

//telos:noreturn
func suspendError(name, problem string) { Raise("the suspend event " + name + " " + problem) }
