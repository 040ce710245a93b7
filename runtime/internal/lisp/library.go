package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
)

// Building the base image.

// buildLibrary is given (table-end built-ins files).
func buildLibrary(r *message.Reader) {
	buildingLibrary = true
	bootSymbols()
	bootCharacters()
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
	bootBacktracking()
	loadProgram(r)
	settleLibrary()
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

// settleLibrary compiles the mapping functions, since one call of them may do
// much work, and packs all. The rest are compiled in a run that finds them busy.
func settleLibrary() {
	functions := Nil
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		f := s.library
		if f != nil && f.kind == kindMacro {
			f.definition, f = Nil, f.expander
		}
		if f != nil && f.kind == kindLambda && Memb(guest.Box(f), functions) == Nil {
			functions = guest.Cons(guest.Box(f), functions)
		}
	}
	// Each is expanded afresh, now that all that it names is defined.
	g := newGathering()
	g.library = true
	for list := functions; list.IsPair(); list = list.Cdr() {
		f := guest.As[*Function](list.Car())
		if expandFunction(f, false); f.is(lispcode.Mapping) {
			g.add(f)
		}
	}
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		if s.Fn != nil && s.Fn.kind == kindUndefined {
			driver.Fail("the library calls " + s.Name + ", which it does not define")
		}
	}
	if !g.compile() {
		driver.Fail("the library cannot be compiled")
	}
	pack(functions)
	g.batch.members, nilSymbol.dependents, hints = Nil, nil, 0
}
