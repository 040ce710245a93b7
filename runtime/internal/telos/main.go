package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/system"
)

// Strict makes errors of what the standard forbids but Free Pascal lets pass.
var Strict bool

// FreePascal has text read and written as Free Pascal does outside its ISO mode.
var FreePascal bool

// Globals is the static object that holds the program's global variables.
var Globals guest.Ref

// Abandon ends the processes and overseers of a computation that has failed or been dropped.
func Abandon() {
	control.EndGuards(control.Top, nil)
	control.Top = nil
}

// Compute starts a computation. The program's entry takes whether it is the
// embedder's call of a routine.
func Compute(entry int32) {
	if entry == boundary.EnterView {
		sendView()
		return
	}
	control.Top, control.Current, control.Context = nil, nil, 0
	guest.Func[func(bool)](driver.Program())(entry != boundary.EnterRun)
}

// Halt ends the run with an exit status.
//
//telos:noreturn
func Halt(status int32) {
	system.SetStatus(status)
	driver.Exit()
}
