package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

const interlispPrefix = "INTERLISP:"

// A name that is defined more often than this is being generated, and its
// definitions are compiled only once they prove busy.
const manyDefinitions = 16

var (
	BuildingLibrary bool
	expanded        *heap.WeakTable // the named functions of the user's that have a body
)

func newLambda(name, lambda Value) *object.Function {
	f := &object.Function{Entry: Interpret, Kind: object.KindLambda, Name: name, Definition: lambda}
	if object.Car(lambda) == object.SymNlambda {
		f.Flags |= lispcode.Nlambda
	}
	place := object.PlaceOf(lambda)
	if place == 0 { // a program has put it together, perhaps around text of another dialect
		place = object.PlaceOf(object.Caddr(lambda))
	}
	adopt(f, place)
	return f
}

// adopt gives f the source and dialect of a place, or else its maker's dialect.
func adopt(f *object.Function, p object.Place) {
	f.Source = p.Source()
	f.Lexical = f.Source != nil && f.Source.Lexical
	switch {
	case BuildingLibrary:
		f.Flags |= lispcode.Library
	case f.Source != nil && f.Source.Interlisp, f.Source == nil && frames.CallerIsInterlisp():
		f.Flags |= lispcode.Interlisp
	}
}

// isCommonLambda reports whether v is a CL:LAMBDA, which the library makes into one of ours.
func isCommonLambda(v Value) bool {
	return guest.Is[*object.Symbol](object.Car(v)) && object.SymbolOf(v.Car()).Name == "CL:LAMBDA"
}

func functionFor(s *object.Symbol, definition Value) *object.Function {
	name := s.Value()
	if isCommonLambda(definition) {
		definition = definitionAt(definition, object.SymLambda, object.Cdr(CallLibrary("%PLAIN-LAMBDA", object.List1(definition))))
	}
	switch {
	case definition == Nil:
		return object.UndefinedFunction(s)
	case guest.Is[*object.Function](definition):
		return guest.As[*object.Function](definition)
	case object.IsLambda(definition):
		return newLambda(name, definition)
	case object.Car(definition) == object.SymMacro:
		expander := newLambda(name, definition)
		return &object.Function{
			Entry: callForm, Kind: object.KindMacro, Flags: expander.Flags,
			Name: name, Definition: definition, Expander: expander,
		}
	}
	return &object.Function{Entry: callAlias, Kind: object.KindAlias, Name: name, Definition: definition}
}

func Define(s *object.Symbol, f *object.Function) {
	if BuildingLibrary {
		defineInLibrary(s, f)
		return
	}
	if s.Definitions == 0 {
		noteDefinition(s)
	}
	if s.Definitions < manyDefinitions {
		s.Definitions++
		if f.Kind == object.KindLambda && !f.Is(lispcode.Library) {
			f.Flags |= lispcode.Kept
		}
	}
	old := s.Function()
	if object.Versioned {
		s.Own()
		s.Volatile = true
	}
	unfixLambdas(old)
	s.Fn = f
	Redefined(s, old)
	frames.PromoteIfStale()
}

// Redefined discards what relied on s's old definition.
func Redefined(s *object.Symbol, old *object.Function) {
	frames.DiscardBatches(s, object.CallsDirectly)
	if old.Kind != object.KindUndefined && !old.Is(lispcode.Library) {
		s.Volatile = true
	}
	f := s.Fn
	if s.Mentioned() && (old.Is(lispcode.Library) && !s.Volatile || old.Kind >= object.KindMacro || f.Kind >= object.KindMacro ||
		old.Is(lispcode.Nlambda) != f.Is(lispcode.Nlambda) || s.Property(object.SymMacro) != Nil) {
		s.SetMentioned(false)
		forgetExpansions()
	}
}

// forgetExpansions has every function expanded again at its next call.
func forgetExpansions() {
	for i := 0; expanded != nil && i < expanded.Len(); i++ {
		f := guest.From[*object.Function](expanded.Object(i))
		f.Body, f.Tried = nil, false
	}
	frames.DiscardBatches(object.NilSymbol, object.CallsDirectly)
	if expanded != nil {
		expanded.Clear()
	}
	LatestApplied = nil
}

func noteExpanded(f *object.Function) {
	if expanded == nil {
		expanded = heap.NewWeakTable()
	}
	expanded.Put(guest.Box(f), 0)
}

func defineInLibrary(s *object.Symbol, f *object.Function) {
	s.Fn, s.Library = f, f
	name, n := s.Name, len(s.Name)
	if n > 2 && name[n-2] == '/' && name[n-1] >= '0' && name[n-1] <= '9' {
		object.InternSymbol(name[:n-2]).HasVariants = true
	}
	if n > len(interlispPrefix) && name[:len(interlispPrefix)] == interlispPrefix {
		object.InternSymbol(name[len(interlispPrefix):]).InInterlisp = true
	}
}

//telos:section Definitions

// Putd makes `definition` that of the symbol `name`, or with NIL removes it, and returns it.
//
//telos:builtin PUTD
//telos:parameters name definition
//telos:raises NOT-SYMBOL
//telos:calls
func Putd(name, definition Value) Value {
	s := object.SymbolOf(variableArgument(name))
	Define(s, functionFor(s, definition))
	return definition
}

// Getd returns the definition of `name`, or NIL. The library's definitions are compiled code, not
// lists.
//
//telos:builtin GETD
//telos:parameters name
func Getd(name Value) Value {
	if !object.IsSymbol(name) || object.SymbolOf(name).Fn == nil {
		return Nil
	}
	f := object.SymbolOf(name).Fn
	if f.Is(lispcode.Library) {
		return guest.Box(f)
	}
	return f.Definition
}

// Movd gives `to` the definition of `from`, and returns `to`.
//
//telos:builtin MOVD
//telos:parameters from to
//telos:raises NOT-SYMBOL
//telos:calls
func Movd(from, to Value) Value {
	Putd(to, Getd(from))
	return to
}

// Defineq defines functions, and lists their names. Each of `entries` is `(name definition)` or `(name
// parameters form…)`, and is not evaluated.
//
//telos:builtin DEFINEQ
//telos:parameters &rest entries
//telos:raises NOT-SYMBOL
//telos:nospread
//telos:nlambda
//telos:calls
func Defineq(entries Value) Value {
	names := Nil
	for ; entries.IsPair(); entries = entries.Cdr() {
		entry := entries.Car()
		if object.Cddr(entry) == Nil {
			Putd(object.Car(entry), object.Cadr(entry))
		} else {
			Putd(object.Car(entry), definitionAt(entry, object.SymLambda, object.Cdr(entry)))
		}
		names = guest.Cons(object.Car(entry), names)
	}
	return object.ReverseInPlace(names)
}

// definitionAt makes a definition that has the place of the form it came from.
func definitionAt(form, head, rest Value) Value {
	p := object.PlaceOf(form)
	definition := guest.Cons(head, rest)
	if p != 0 {
		object.NotePlace(definition, p)
	}
	return definition
}

// DefineForm does the work of DE, DF and DM, given the whole form.
//
//telos:builtin %DEFINE
//telos:calls
func DefineForm(form, head Value) Value {
	Putd(object.Cadr(form), definitionAt(form, head, object.Cddr(form)))
	return object.Cadr(form)
}

// FunctionOfValue returns the function that v names or is, or nil.
func FunctionOfValue(v Value) *object.Function {
	switch {
	case object.IsSymbol(v):
		return object.SymbolOf(v).Fn
	case guest.Is[*object.Function](v):
		return guest.As[*object.Function](v)
	case guest.Is[object.Closure](v):
		return guest.As[*object.Function](guest.As[object.Closure](v)[0])
	case object.IsLambda(v):
		return newLambda(object.SymLambda, v)
	}
	return nil
}

// Fntyp returns the kind of `fn`: `EXPR`, or `SUBR` for the library's, with `F` before if it evaluates
// no arguments and `*` after if it takes any number; or `MACRO`, `FUNARG` or NIL.
//
//telos:builtin FNTYP
//telos:parameters fn
func Fntyp(v Value) Value {
	f := FunctionOfValue(v)
	if object.Car(v) == object.SymFunarg || f != nil && f.Kind == object.KindAlias {
		return object.SymFunarg
	}
	if f == nil || f.Kind == object.KindUndefined {
		return Nil
	}
	if f.Kind == object.KindMacro {
		return object.SymMacro
	}
	name, parameters := "EXPR", object.Cadr(f.Definition)
	if f.Is(lispcode.Library) {
		name = "SUBR"
	}
	if !f.EvaluatesArguments() {
		name = "F" + name
	}
	if f.Kind == object.KindSpecial || f.Is(lispcode.Nospread|lispcode.Folds|lispcode.Chains) || guest.Is[*object.Symbol](parameters) {
		name += "*"
	}
	return object.Intern(name)
}

// DeclareMapping says that the named functions of the library keep no functional argument.
//
//telos:builtin %MAPPING
//telos:nospread
func DeclareMapping(names Value) Value {
	for ; names.IsPair(); names = names.Cdr() {
		f := object.SymbolArgument(names.Car()).Library
		if f == nil || !BuildingLibrary {
			return Raise("UNDEFINED", "not a function of the library", names.Car())
		}
		f.Flags |= lispcode.Mapping
	}
	return Nil
}

// IsLibraryFunction reports whether v is one of the library's functions, or names one.
//
//telos:builtin %LIBRARYP
func IsLibraryFunction(v Value) bool {
	if object.Car(v) == object.SymFunarg {
		v = object.Cadr(v)
	}
	return (object.IsSymbol(v) || guest.Is[*object.Function](v)) && FunctionOfValue(v) != nil && FunctionOfValue(v).Is(lispcode.Library)
}
