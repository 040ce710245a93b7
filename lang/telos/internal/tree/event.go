package tree

import "github.com/telos/telos/lang/telos/internal/types"

// An EventKind says what may follow an event.
type EventKind int

// The kinds of event.
const (
	Escape EventKind = iota
	Signal
	Suspend
)

func (k EventKind) String() string { return [...]string{"escape", "signal", "suspend"}[k] }

// An Event is Program.Events[ID].
type Event struct {
	ID   int
	Name string
	Kind EventKind
	Form *types.Form // of its handlers
}

// The IDs of the system's events. Only DBOConflict has parameters: the object,
// the context of the change and that of the conflict.
const (
	RunError = iota
	Step
	EOP
	Matched
	DBOConflict
	Waiting
)

// A Handler is one item of a handler list: an event and a routine nested in
// the current one, or else a call of a team, whose body is an Install.
type Handler struct {
	Event   *Event
	Routine *Routine
	Team    *Call
}

// Events and processes.
type (
	// Handle runs Body with Handlers active. When a handler reaches its end or
	// a Leave, Body is abandoned and control follows the Handle. Suspend events
	// are listed only when Body is a call of an overseer.
	Handle struct {
		Placed
		Handlers []Handler
		Body     Stmt
	}

	// Cause makes an event occur. Args are as for a Call. Matched is caused
	// only within a matchroutine, perhaps in a routine nested in it.
	Cause struct {
		Placed
		Event *Event
		Args  []Expr
	}

	// Resume ends the handler that is the current routine; its Cause goes on.
	Resume struct{ Placed }

	// Leave ends the handler that is the current routine, as its end does.
	Leave struct{ Placed }

	// Install adds a team's handlers to the list that the team was called for.
	Install struct {
		Placed
		Handlers []Handler
	}

	// Enable calls a team for the list of the handler that is the current routine.
	Enable struct {
		Placed
		Team *Call
	}

	// Disable takes Team's handlers off that list, or if Team is nil the
	// current handler.
	Disable struct {
		Placed
		Team *Routine
	}

	// ForStep runs Body at each Step of Generator: a Call of a coroutine, or
	// a Builtin. Handlers cover the generator, not Body; one that does not
	// resume ends the loop.
	ForStep struct {
		Placed
		Generator Expr
		Handlers  []Handler
		Body      Stmt
	}

	// Continue runs a process, whose reference may be multi-type, until an
	// event that one of Handlers does not resume.
	Continue struct {
		Placed
		Process  Expr
		Handlers []Handler
	}

	// NewProcess makes a process of a call of a coroutine. It is attached to
	// the running activation of Overseer, which is the current routine or one
	// around it; if that is nil, to a capsule.
	NewProcess struct {
		Typed
		Call     *Call
		Overseer *Routine
	}

	// Clone copies a process, and attaches the copy as NewProcess does.
	Clone struct {
		Typed
		Process  Expr
		Overseer *Routine
	}

	// ProcessParam is parameter Index of a process whose form is Form. For a
	// Var or ReadOnly parameter it is the variable referred to.
	ProcessParam struct {
		Typed
		Process Expr
		Form    *types.Form
		Index   int
	}
)
