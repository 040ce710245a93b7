package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/stack"
)

// The entries other than EnterRun.
var callEntry, viewEntry func()

func init() {
	driver.Main, driver.Abandon, driver.Describe, driver.Preempt = start, abandon, describeFrame, preempt
	stack.Reload, stack.WriteBack = reload, writeBack
	heap.BeforeCollection = beforeCollection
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

// buildLibrary is given (table-end built-ins files).
func buildLibrary(r *message.Reader) {
	buildingLibrary = true
	bootSymbols()
	r.Count()
	tableEnd = uint32(r.Int())
	for number := range r.Count() {
		receiveBuiltin(r, int32(number))
	}
	envevalScope = primitiveScope(symEnveval)
	bootSpecialForms()
	bootErrors()
	bootHints()
	bootPure()
	bootContexts()
	bootGenerators()
	loadProgram(r)
	compileLibrary()
	forgetPlaces()
	notePresets()
	latestApplied, lastError, buildingLibrary = nil, Nil, false
	dropCaches()
	heap.Trim()
}

// receiveBuiltin reads (entry flags required name…).
func receiveBuiltin(r *message.Reader, number int32) {
	const fields = 3
	names := r.Count() - fields
	f := &Function{Entry: guest.Func[Entry](uint32(r.Int())), kind: kindBuiltin, number: number, name: Nil, definition: Nil}
	f.flags = uint32(r.Int())
	f.required = int32(r.Int())
	for range names {
		s := intern(r.Text())
		if f.name == Nil {
			f.name = s.Value()
		}
		s.define(f)
	}
}

// compileLibrary compiles every function and macro of the library, and drops their text.
func compileLibrary() {
	functions := Nil
	for s := NextSymbol(nil); s != nil; s = NextSymbol(s) {
		if f := s.library; f != nil && f.kind == kindMacro {
			functions = guest.Cons(guest.Box(f.expander), functions)
			f.definition = Nil
		} else if f != nil && f.kind == kindLambda {
			functions = guest.Cons(guest.Box(f), functions)
		}
	}
	// Each is expanded afresh, now that all that it names is defined.
	for list := functions; list.IsPair(); list = list.Cdr() {
		expandFunction(guest.As[*Function](list.Car()), false)
	}
	for s := NextSymbol(nil); s != nil; s = NextSymbol(s) {
		if s.Fn != nil && s.Fn.kind == kindUndefined {
			driver.Fail("the library calls " + s.Name + ", which it does not define")
		}
	}
	g := newGathering()
	g.library = true
	for ; functions.IsPair(); functions = functions.Cdr() {
		g.consider(guest.As[*Function](functions.Car()))
	}
	hints = lispcode.Versioned | lispcode.FromZero | lispcode.FromOne
	if !g.compile() {
		driver.Fail("the library cannot be compiled")
	}
	for list := g.batch.members; list.IsPair(); list = list.Cdr() {
		f := guest.As[*Function](list.Car())
		f.body, f.definition = nil, list2(symLambda, cadr(f.definition))
		if f.is(lispcode.Frameless) && f.firstBorrowed() == nil {
			f.scope = nil
		}
	}
	g.batch.members, nilSymbol.dependents, hints = Nil, nil, 0
}
