package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// OnFailure has a function of no arguments called when FAIL goes back past this
// moment, in the context that is current now.
//
//telos:builtin %ON-FAILURE
func OnFailure(fn Value) Value {
	control.OnFailure(callUndo, fn, Nil)
	return Nil
}

func callUndo(u *control.Undo) {
	if c := frames.ContextAt(u.Boundary); c != object.Current {
		InContext(guest.Box(c), u.Subject)
	} else {
		eval.Call0(u.Subject)
	}
}
