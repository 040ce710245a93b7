package object

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// An Entry is how any function is called. Self is the Function, or a Closure of
// it. Of the n arguments, the first three come directly, NIL if missing, and the
// others as a fresh list.
type Entry func(self guest.Ref, n int32, a, b, c, more Value) Value

// A Function is a definition of any kind.
//
//telos:export
type Function struct {
	Entry Entry
	Kind  uint8
	Quick uint8  // not 0 for a built-in that the interpreter may do itself
	Flags uint32 // lispcode's
	Name  Value
	// The definition as GETD gives it: a list, or what an alias stands for.
	Definition Value
	Source     *Source
	Position   uint32

	Required int32 // its parameters before any rest; a fold's identity
	Number   int32 // of a built-in or a special form
	Scope    *Scope
	Body     *Node     // nil until it is expanded
	Expander *Function // of a macro
	Size     int32     // in nodes
	PackedAt int32     // where packedCode has its body, or 0

	Lexical        bool // its file starts with (LEXICAL); see eval/lexical.go
	Pure, Examined bool // see pure.go
	Tried          bool // it has had a trial expansion

	IsGo bool // it is undefined, but has been found to name one of the embedder's functions

	Turns        uint32 // its calls and the turns of its loops, in the interpreter
	Compilations uint8  // that have been discarded
	Refusals     uint8  // of batches that it was in
	Warm         bool   // it waits to join the next batch
	Offered      bool   // it is in the batch that the host has been offered
	Batch        *Batch
	Owned        guest.Ref // what its batch refers to; see compile/release.go
	Member       int32     // 1 + its index in the batch being made
}

// The kinds of function.
const (
	KindUndefined = iota
	KindLambda
	KindBuiltin
	KindAlias
	KindMacro
	KindSpecial
)

// A Closure is a Function, then the cell of each variable that it borrows.
//
//telos:export
type Closure []Value

func (f *Function) Is(flags uint32) bool { return f.Flags&flags != 0 }

// Hides reports whether f's variables of that name are seen only in its own text.
func (f *Function) Hides(name *Symbol) bool {
	if !f.Lexical {
		return f.Is(lispcode.Library) && !name.Dynamic
	}
	for lists := f.Source.Specials; lists.IsPair(); lists = lists.Cdr() {
		for names := lists.Car(); names.IsPair(); names = names.Cdr() {
			guest.Poll()
			if names.Car() == name.Value() {
				return false
			}
		}
	}
	return !name.Dynamic && !name.Preset
}

func (f *Function) EvaluatesArguments() bool { return f.Kind < KindMacro && !f.Is(lispcode.Nlambda) }

//telos:inline
func (f *Function) Invoke(n int32, a, b, c, more Value) Value {
	return f.Entry(guest.RefOf(f), n, a, b, c, more)
}

// Function returns s's definition, which may be the one that says it has none.
func (s *Symbol) Function() *Function {
	if s.Fn == nil {
		s.Fn = UndefinedFunction(s)
	}
	return s.Fn
}

func UndefinedFunction(s *Symbol) *Function {
	return &Function{Entry: CallUndefined, Name: s.Value(), Definition: Nil}
}

func IsLambda(v Value) bool { return Car(v) == SymLambda || Car(v) == SymNlambda }

// ArgumentsFrom returns, as a fresh list, an Entry's arguments after the first few.
//
//telos:export
func ArgumentsFrom(skip, n int32, a, b, c, more Value) Value {
	for ; skip > lispcode.Positional; skip-- {
		more = Cdr(more)
	}
	if n > 2 && skip <= 2 {
		more = guest.Cons(c, more)
	}
	if n > 1 && skip <= 1 {
		more = guest.Cons(b, more)
	}
	if n > 0 && skip == 0 {
		more = guest.Cons(a, more)
	}
	return more
}

// ArgumentInMore returns element i of an Entry's list, or NIL.
//
//telos:export
func ArgumentInMore(more Value, i int32) Value {
	for range i {
		more = Cdr(more)
	}
	return Car(more)
}
