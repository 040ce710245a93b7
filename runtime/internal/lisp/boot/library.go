package boot

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/compile"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/picture"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/message"
)

// Building the base image.

// buildLibrary is given (table-end built-ins files).
func buildLibrary(r *message.Reader) {
	eval.BuildingLibrary = true
	object.BootSymbols()
	builtin.BootCharacters()
	builtin.BootJSON()
	r.Count()
	compile.TableEnd = uint32(r.Int())
	for number := range r.Count() {
		receiveBuiltin(r, int32(number))
	}
	primitives.EnvevalScope = frames.PrimitiveScope(object.SymEnveval)
	eval.BootSpecialForms()
	eval.BootErrors()
	eval.BootHints()
	eval.BootPure()
	object.BootContexts()
	regimes.Begin()
	regimes.BootGenerators()
	builtin.LoadProgram(r)
	finishLibrary()
	object.ForgetPlaces()
	picture.NotePresets()
	eval.LatestApplied, eval.LastError, eval.BuildingLibrary = nil, Nil, false
	object.InLibrary = false
	object.DropCaches()
	heap.Trim()
}

// receiveBuiltin reads (entry flags required name…).
func receiveBuiltin(r *message.Reader, number int32) {
	const fields = 3
	names := r.Count() - fields
	f := &object.Function{Entry: guest.Func[object.Entry](uint32(r.Int())), Kind: object.KindBuiltin, Number: number, Name: Nil, Definition: Nil}
	f.Flags = uint32(r.Int())
	f.Required = int32(r.Int())
	for range names {
		s := object.InternSymbol(r.Text())
		if f.Name == Nil {
			f.Name = s.Value()
		}
		eval.Define(s, f)
	}
}

// finishLibrary compiles the mapping functions, since one call of them may do
// much work, and packs all. The rest are compiled in a run that finds them busy.
func finishLibrary() {
	functions := Nil
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		f := s.Library
		if f != nil && f.Kind == object.KindMacro {
			f.Definition, f = Nil, f.Expander
		}
		if f != nil && f.Kind == object.KindLambda && data.Memb(guest.Box(f), functions) == Nil {
			functions = guest.Cons(guest.Box(f), functions)
		}
	}
	// Each is expanded afresh, now that all that it names is defined.
	mapping := Nil
	for list := functions; list.IsPair(); list = list.Cdr() {
		f := guest.As[*object.Function](list.Car())
		if eval.ExpandFunction(f, false); f.Is(lispcode.Mapping) {
			mapping = guest.Cons(guest.Box(f), mapping)
		}
	}
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		if s.Fn != nil && s.Fn.Kind == object.KindUndefined {
			driver.Fail("the library calls " + s.Name + ", which it does not define")
		}
	}
	if !compile.CompileLibrary(mapping) {
		driver.Fail("the library cannot be compiled")
	}
	compile.Pack(functions)
	eval.Hints = 0
	readyCommonMacros()
}

// readyCommonMacros spares each machine the time and the memory of unpacking the macros that most programs use.
func readyCommonMacros() {
	for _, name := range []string{
		"IF", "WHEN", "UNLESS", "CASE", "SELECTQ", "LET*", "PROG1", "NLSETQ", "FOR", "ADD", "PUSH", "POP", "SETF", "DEFMACRO", "BQUOTE",
	} {
		compile.MakeReady(object.FindSymbol(name).Library)
	}
}
