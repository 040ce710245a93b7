package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

const interlispPrefix = "INTERLISP:"

// A name that is defined more often than this is being generated, and its
// definitions are compiled only once they prove busy.
const manyDefinitions = 16

var (
	buildingLibrary bool
	expanded        = Nil // the named functions of the user's that have a body
)

func newLambda(name, lambda Value) *Function {
	f := &Function{Entry: interpret, kind: kindLambda, name: name, definition: lambda}
	if car(lambda) == symNlambda {
		f.flags |= lispcode.Nlambda
	}
	f.adopt(placeOf(lambda))
	return f
}

// adopt gives f the source and dialect of a place, or else its maker's dialect.
func (f *Function) adopt(p Place) {
	f.source = p.source()
	switch {
	case buildingLibrary:
		f.flags |= lispcode.Library
	case f.source != nil && f.source.Interlisp, f.source == nil && callerIsInterlisp():
		f.flags |= lispcode.Interlisp
	}
}

func functionFor(s *Symbol, definition Value) *Function {
	name := s.Value()
	switch {
	case definition == Nil:
		return undefinedFunction(s)
	case guest.Is[*Function](definition):
		return guest.As[*Function](definition)
	case isLambda(definition):
		return newLambda(name, definition)
	case car(definition) == symMacro:
		expander := newLambda(name, definition)
		return &Function{
			Entry: callForm, kind: kindMacro, flags: expander.flags,
			name: name, definition: definition, expander: expander,
		}
	}
	return &Function{Entry: callAlias, kind: kindAlias, name: name, definition: definition}
}

func (s *Symbol) define(f *Function) {
	if buildingLibrary {
		s.defineInLibrary(f)
		return
	}
	if s.definitions < manyDefinitions {
		s.definitions++
		if f.kind == kindLambda && !f.is(lispcode.Library) {
			f.flags |= lispcode.Kept
		}
	}
	old := s.function()
	if Versioned {
		s.own()
		s.volatile = true
	}
	s.Fn = f
	s.redefined(old)
	holdIfStale()
}

// redefined discards what relied on s's old definition.
func (s *Symbol) redefined(old *Function) {
	s.discardBatches(callsDirectly)
	if old.kind != kindUndefined && !old.is(lispcode.Library) {
		s.volatile = true
	}
	f := s.Fn
	if s.mentioned && (old.is(lispcode.Library) && !s.volatile || old.kind >= kindMacro || f.kind >= kindMacro ||
		old.is(lispcode.Nlambda) != f.is(lispcode.Nlambda) || s.property(symMacro) != Nil) {
		s.mentioned = false
		forgetExpansions()
	}
}

// forgetExpansions has every function expanded again at its next call.
func forgetExpansions() {
	for ; expanded.IsPair(); expanded = expanded.Cdr() {
		f := guest.As[*Function](expanded.Car())
		f.body = nil
		if f.batch != nil {
			f.batch.discard()
		}
	}
	latestApplied = nil
}

func (s *Symbol) defineInLibrary(f *Function) {
	s.Fn, s.library = f, f
	name, n := s.Name, len(s.Name)
	if n > 2 && name[n-2] == '/' && name[n-1] >= '0' && name[n-1] <= '9' {
		intern(name[:n-2]).hasVariants = true
	}
	if n > len(interlispPrefix) && name[:len(interlispPrefix)] == interlispPrefix {
		intern(name[len(interlispPrefix):]).inInterlisp = true
	}
}

// Putd is PUTD.
//
//telos:builtin PUTD
//telos:calls
func Putd(name, definition Value) Value {
	s := SymbolOf(variableArgument(name))
	s.define(functionFor(s, definition))
	return definition
}

// Getd is GETD. The library's definitions are compiled code, not lists.
//
//telos:builtin GETD
func Getd(name Value) Value {
	if !IsSymbol(name) || SymbolOf(name).Fn == nil {
		return Nil
	}
	f := SymbolOf(name).Fn
	if f.is(lispcode.Library) {
		return guest.Box(f)
	}
	return f.definition
}

// Movd is MOVD.
//
//telos:builtin MOVD
//telos:calls
func Movd(from, to Value) Value {
	Putd(to, Getd(from))
	return to
}

// Defineq is DEFINEQ. An entry is (name definition), or (name parameters form…).
//
//telos:builtin DEFINEQ
//telos:nospread
//telos:nlambda
//telos:calls
func Defineq(entries Value) Value {
	names := Nil
	for ; entries.IsPair(); entries = entries.Cdr() {
		entry := entries.Car()
		if cddr(entry) == Nil {
			Putd(car(entry), cadr(entry))
		} else {
			Putd(car(entry), definitionAt(entry, symLambda, cdr(entry)))
		}
		names = guest.Cons(car(entry), names)
	}
	return reverseInPlace(names)
}

// definitionAt makes a definition that has the place of the form it came from.
func definitionAt(form, head, rest Value) Value {
	p := placeOf(form)
	definition := guest.Cons(head, rest)
	if p != 0 {
		notePlace(definition, p)
	}
	return definition
}

// DefineForm does the work of DE, DF and DM, given the whole form.
//
//telos:builtin %DEFINE
//telos:calls
func DefineForm(form, head Value) Value {
	Putd(cadr(form), definitionAt(form, head, cddr(form)))
	return cadr(form)
}

// functionOfValue returns the function that v names or is, or nil.
func functionOfValue(v Value) *Function {
	switch {
	case IsSymbol(v):
		return SymbolOf(v).Fn
	case guest.Is[*Function](v):
		return guest.As[*Function](v)
	case guest.Is[Closure](v):
		return guest.As[*Function](guest.As[Closure](v)[0])
	case isLambda(v):
		return newLambda(symLambda, v)
	}
	return nil
}

// Fntyp is FNTYP.
//
//telos:builtin FNTYP
func Fntyp(v Value) Value {
	f := functionOfValue(v)
	if car(v) == symFunarg || f != nil && f.kind == kindAlias {
		return symFunarg
	}
	if f == nil || f.kind == kindUndefined {
		return Nil
	}
	if f.kind == kindMacro {
		return symMacro
	}
	name, parameters := "EXPR", cadr(f.definition)
	if f.is(lispcode.Library) {
		name = "SUBR"
	}
	if !f.evaluatesArguments() {
		name = "F" + name
	}
	if f.kind == kindSpecial || f.is(lispcode.Nospread|lispcode.Folds|lispcode.Chains) || guest.Is[*Symbol](parameters) {
		name += "*"
	}
	return Intern(name)
}

// Arglist is ARGLIST.
//
//telos:builtin ARGLIST
func Arglist(v Value) Value {
	f := functionOfValue(v)
	if f == nil || f.kind == kindUndefined {
		return Raise("NOT-FUNCTION", "not a function", v)
	}
	if f.kind != kindBuiltin {
		return cadr(f.definition)
	}
	if f.is(lispcode.Nospread | lispcode.Folds | lispcode.Chains) {
		return Intern("U")
	}
	names := Nil
	for i := f.required; i > 0; i-- {
		names = guest.Cons(Intern("UVWXYZ"[i-1:i]), names)
	}
	return names
}

// DeclareMapping says that the named functions of the library keep no functional argument.
//
//telos:builtin %MAPPING
//telos:nospread
func DeclareMapping(names Value) Value {
	for ; names.IsPair(); names = names.Cdr() {
		f := symbolArgument(names.Car()).library
		if f == nil || !buildingLibrary {
			return Raise("UNDEFINED", "not a function of the library", names.Car())
		}
		f.flags |= lispcode.Mapping
	}
	return Nil
}
