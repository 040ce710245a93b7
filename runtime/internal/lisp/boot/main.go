package boot

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/compile"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/foreign"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/picture"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/stack"
)

// Start begins a computation. The first run of a new core builds the base image.
func Start(entry int32) {
	if entry == boundary.EnterView {
		frames.WriteOwnersBack()
		picture.SendView()
		return
	}
	if object.Buckets == nil {
		buildLibrary(message.Receive())
		object.NoteBaseImage()
		return
	}
	if entry != boundary.EnterRun {
		object.BeginTelosCall()
	}
	object.DropCaches()
	regimes.Begin()
	foreign.NoteCallBack()
	if driver.Outermost() {
		eval.RenewAllowances()
	}
	if driver.Fresh {
		driver.Fresh = false
		compile.SetMode(guest.Host(boundary.OpCompileMode, 0, 0, 0, 0, 0))
	}
	if entry == boundary.EnterCall {
		foreign.AnswerCall()
		regimes.EndCall()
		return
	}
	if entry == boundary.EnterCallJSON {
		foreign.AnswerCallJSON()
		regimes.EndCall()
		return
	}
	// The input is (interlisp debug size files).
	r := message.Receive()
	object.LinkTelos(r)
	r.Count()
	builtin.ReadAllAsInterlisp = r.Int() != 0
	eval.Stepping = r.Int() != 0
	eval.BeginProgram(r.Int())
	foreign.YieldNamesToGo()
	object.RunTelos()
	builtin.LoadProgram(r)
	eval.ExpandDefinitions()
	stack.Then(finish, Nil, Nil, Nil)
}

func finish(_, _, _ Value) Value {
	stack.Caller = 0
	return regimes.Halt(Nil, Nil)
}

func Abandon() {
	object.AbandonTelos()
	object.DropCaches()
	regimes.Abandon()
	compile.Abandon()
}

// BeforeFull lets go of what may be garbage though tables refer to it, for a full collection.
func BeforeFull() {
	object.DropBlankSymbols()
	compile.ReleaseCode()
}

// AfterFull takes back what has survived.
func AfterFull() {
	object.RestoreBlankSymbols()
	compile.RestoreCode()
}
