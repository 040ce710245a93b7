package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/stack"
)

// The system's events, numbered as the compiler numbers them.
const (
	RunError = iota
	Step
	EOP
	_ // Matched
	dboConflict
	Waiting
)

// Handle adds a handler to the end of g's list.
func Handle(g *control.Guard, event int32, closure guest.Ref) {
	g.Add(&control.Handler{Event: event, Closure: closure})
}

// Install is Handle for a team's handler.
func Install(team *control.Team, event int32, closure guest.Ref) {
	team.Guard.Add(&control.Handler{Event: event, Closure: closure, Team: team})
}

// NewTeam prepares to call a team for g's list.
func NewTeam(g *control.Guard, id int32) *control.Team { return &control.Team{Guard: g, ID: id} }

// NewSubteam prepares to call a team that another lists.
func NewSubteam(parent *control.Team, id int32) *control.Team {
	return &control.Team{Guard: parent.Guard, ID: id, Parent: parent}
}

// Enable puts the handlers of added before the others in a running handler's list.
func Enable(running, added *control.Guard) {
	added.Add(running.List.Handlers)
	running.List.Handlers = added.Handlers
}

// Disable takes a team's handlers off a running handler's list, or for team 0
// that handler itself.
func Disable(running *control.Guard, team int32) {
	var kept *control.Handler
	for h := running.List.Handlers; h != nil; h = h.Next {
		guest.Charge(1)
		switch {
		case team == 0 && guest.RefOf(h) != running.Subject, team != 0 && !isInTeam(h, team):
			kept = h
		case kept == nil:
			running.List.Handlers = h.Next
		default:
			kept.Next = h.Next
		}
	}
}

func isInTeam(h *control.Handler, id int32) bool {
	for team := h.Team; team != nil; team = team.Parent {
		guest.Charge(1)
		if team.ID == id {
			return true
		}
	}
	return false
}

// runHandler calls one of g's handlers as if from g's statement.
//
//telos:inline
func runHandler(g *control.Guard, h *control.Handler, block guest.Ref) int32 {
	running := &control.Guard{Next: control.Top, List: g, Subject: guest.RefOf(h), Process: control.Current, Context: control.Context, Kind: control.Handling}
	control.Top, control.Context = running, g.Context
	if control.Current != g.Process {
		control.Current = g.Process
	}
	code := call(h.Closure, block)
	control.Top, control.Context = running.Next, running.Context
	if control.Current != running.Process {
		control.Current = running.Process
	}
	return code
}

// handle runs h, and returns only if that resumes.
//
//telos:noinline
func handle(g *control.Guard, h *control.Handler, block guest.Ref) {
	if code := runHandler(g, h, block); code != Resumed {
		abandon(g, code)
	}
}

// Cause causes a signal event.
func Cause(event int32, block guest.Ref) {
	for g := control.Top; g != nil; g = g.Outer() {
		if h := g.Handler(event); h != nil {
			handle(g, h, block)
			return
		}
	}
}

// causeEscape returns only if the event has no handler. The handler finds
// every process between itself and the cause ended.
func causeEscape(event int32, block guest.Ref) {
	for g := control.Top; g != nil; g = g.Outer() {
		if h := g.Handler(event); h != nil {
			if continuing := outermostContinue(g); continuing != nil {
				guest.Spill()
				control.EndGuards(control.Top, continuing)
				stack.Caller = stack.Frame(continuing.Subject)
				control.Top, control.Current = continuing, continuing.Process
			}
			handle(g, h, block)
		}
	}
}

// outermostContinue returns the guard of the lowest Continue under way from the top down to g, or nil.
func outermostContinue(g *control.Guard) *control.Guard {
	var found *control.Guard
	for above := control.Top; above != g; above = above.Next {
		if above.Kind == control.ProcessBase {
			found = above.Next
		}
	}
	return found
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
	causeEscape(event, block)
	fail("the escape event " + withParameters(name, block) + " has no handler")
}

// withParameters names an event as Found(x: 3, y: 4).
//
//telos:noinline
func withParameters(name string, block guest.Ref) string {
	if block == 0 || typeOf(block) == nil {
		return name
	}
	return name + abridged(Show(typeOf(block), block, dataOffset))
}

func handlingError() bool {
	for g := control.Top; g != nil; g = g.Next {
		guest.Charge(1)
		if g.Kind == control.Handling && g.Subject.Layout() == guest.LayoutOf[*control.Handler]() {
			return guest.From[*control.Handler](g.Subject).Event == RunError
		}
	}
	return false
}

// ForStep runs a coroutine under g, and a loop's body at each of its Steps. The
// body runs on top of the coroutine, as a handler does, so a step is a call.
//
//telos:inline
func ForStep(g *control.Guard, body, coroutine, block guest.Ref) int32 {
	g.Kind, g.Subject = control.Stepping, block
	g.List = &control.Guard{List: g, Subject: body, Process: g.Process, Kind: control.Handling}
	return Protect(g, coroutine, block)
}

// step runs the loop's body. No process lies between g and the top.
//
//telos:noinline
func step(g *control.Guard) {
	running := g.List
	running.Next = control.Top
	if control.Context == g.Context && (control.Top == g || control.Top.Kind == control.Handling && control.Top.List.Next == g) {
		control.Top.Loop = running
	}
	control.Top, control.Context, running.Context = running, g.Context, control.Context
	if code := call(running.Subject, 0); code != Finished {
		EndLoop(running, code)
	}
	control.Top, control.Context = running.Next, running.Context
}

// EndLoop abandons the ForStep whose body has ended with a code.
//
//telos:noreturn
func EndLoop(running *control.Guard, code int32) { abandon(running.List, code) }

// Suspend causes a suspend event.
//
//telos:noinline
func Suspend(event int32, name string, block guest.Ref) {
	for g := control.Top; g != nil; g = g.Outer() {
		switch g.Kind {
		case control.Stepping:
			if event != Step {
				suspendError(withParameters(name, block), "occurred in a ForStep, which takes only Step")
			}
			step(g)
			return
		case control.ProcessBase:
			Pending, PendingName, PendingBlock = event, name, block
			stack.Leave(suspend, 0, 0, 0)
			guest.Unwind()
			return
		}
		if h := g.Handler(event); h != nil {
			handle(g, h, block)
			return
		}
	}
	suspendError(withParameters(name, block), "has no handler")
}

//telos:noreturn
func suspendError(name, problem string) { Raise("the suspend event " + name + " " + problem) }
