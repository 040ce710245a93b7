package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A unit becomes one function. It is a routine, a handler, or a part: a
// statement that runs under a guard, and so needs a frame of its own to abandon,
// or a run of statements in a very long routine.
type unit struct {
	id      int
	routine *tree.Routine // whose text it is, or is part of
	parent  *unit
	part    bool
	body    tree.Stmt
	entries []*tree.Label // of a part that is a block: where a goto from another routine enters it

	declared []*variable
	uses     []*variable // those of other units
	callers  []*unit     // also those that make closures of it
	exits    []*tree.Label
	free     []*variable // what its closure holds: see variable.root

	// Variables that the lowering adds, or nil.
	frame, block *variable
	guard        *variable // an overseer's activation, a handler's run, a team's call, or that of a part with entries

	nests    bool // it calls code of the program, so it counts native depth
	busy     bool // it loops or allocates
	disposes bool // it or what it calls may dispose an object, if anything in the program does
	writes   bool // it or what it calls may change a structure that is not its own
	resizes  bool // it or what it calls may change in place a Dynamic that is not its own

	work int // see leafWork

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
	owner       *unit // the main program for a global
	parameter   bool
	assigned    bool
	addressed   bool
	captured    bool
	outsideHeap bool // a reference that cannot lead into an object that New made
	read        bool // other than in the body of its own for statement
	weight      int  // its uses, counting more within loops
	crowded     bool // its unit has too many scalars to keep it in an IR variable
	home
}

// enclosing returns the innermost unit that is a routine of some kind, or nil.
func (u *unit) enclosing(kind types.RoutineKind) *unit {
	for u != nil && (u.part || u.routine.Form.Kind != kind) {
		u = u.parent
	}
	return u
}
