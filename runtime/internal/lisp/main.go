package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/stack"
)

// The entries other than EnterRun.
var callEntry, viewEntry func()

func init() {
	driver.Main, driver.Abandon, driver.Describe, driver.Preempt = start, abandon, describeFrame, preempt
	heap.BeforeCollection = beforeCollection
	stack.Reload = Reload
	stack.WriteBack = WriteBack
}

// start begins a computation. The first run of a new core builds the base image.
func start(entry int32) {
	if entry == boundary.EnterView {
		writeOwnersBack()
		viewEntry()
		return
	}
	if buckets == nil {
		buildLibrary(message.Receive())
		return
	}
	dropCaches()
	becomeMain()
	mode := guest.Host(boundary.OpCompileMode, 0, 0, 0, 0, 0)
	canCompile, eager = mode != boundary.CompileNever, mode == boundary.CompileAlways
	if entry == boundary.EnterCall {
		callEntry()
		return
	}
	// The input is (interlisp debug files).
	r := message.Receive()
	r.Count()
	readAllAsInterlisp = r.Int() != 0
	stepping = r.Int() != 0
	yieldNamesToGo()
	loadProgram(r)
	stack.Then(finish, Nil, Nil, Nil)
}

func finish(_, _, _ Value) Value {
	stack.Caller = 0
	return halt(Nil, Nil)
}

func abandon() {
	dropCaches()
	abandonProcess()
	if compiling != nil {
		compiling.disband()
	}
}
