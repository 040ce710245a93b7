package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// What package control does for a computation, with the Lisp's contexts kept in step.

// Begin starts a computation: the outermost in the main process's own context, and
// any other in that of the code which called Go.
//
//telos:inline
func Begin() {
	control.Begin()
	if !driver.Outermost() {
		control.Root.Block = guest.RefOf(object.Current)
	} else if object.Versioned {
		object.EnterContext(frames.ContextAt(nil))
	}
}

// EndCall follows a call from Go that has returned.
//
//telos:inline
func EndCall() {
	if unjoined > 0 && driver.Outermost() {
		guest.Seldom()
		ReportUnjoined()
	}
}

// Abandon gives up a computation that has failed or been dropped.
func Abandon() {
	control.Abandon()
	eval.Uninterruptible = false
	if driver.Outermost() {
		forgetEnded()
	}
}

type setAside struct {
	state   guest.Ref
	context *object.Context
}

// SetAside returns the state of the running computation, for Restore.
func SetAside() guest.Ref {
	return guest.RefOf(&setAside{state: control.SetAside(), context: object.Current})
}

// Restore goes back to a computation when the one on top of it has ended.
func Restore(state guest.Ref) {
	s := guest.From[*setAside](state)
	control.Restore(s.state)
	object.EnterContext(s.context)
}
