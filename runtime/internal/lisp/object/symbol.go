package object

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/text"
)

// A Symbol is a literal atom. intern.go says where it lies, and how long it lasts.
//
//telos:export
type Symbol struct {
	// A search of the table reads these three, so they lie together.
	Hash uint32
	Name string
	next *Symbol // in its bucket

	Cell  *Cell     // the binding now in force, or miss; see binding.go
	Fn    *Function // the definition that users' code sees
	Plist Value

	Top        *Cell
	Library    *Function // the definition that the library's code sees
	nextCached *Symbol
	Dependents *dependent
	stamp      uint32

	Interned    bool  // it is in the symbol table
	Cached      bool  // it is on the list of cached symbols
	Bound       bool  // some code binds it where others can see
	Special     bool  // some code uses it free, so binders keep Cell up to date
	Dynamic     bool  // the library's bindings of it are not hidden
	mentioned   bool  // see mention.go
	Preset      bool  // the library gave it a top value
	Volatile    bool  // it has been redefined, so calls go through Fn
	marks       uint8 // see versions.go
	HasVariants bool  // the library defines NAME/n
	InInterlisp bool  // the library defines INTERLISP:NAME
	Newer       bool  // the first release had no function of this name; see eval/newer.go
	Claimed     bool  // it is newer, and the program may have its own meaning for it
	Searches    uint8 // for its binding, while it is not special
	Definitions uint8
}

// The symbols that the engine knows.
var (
	SymQuote, SymLambda, SymNlambda, SymMacro, SymFunarg, SymFunction Value
	SymRest, SymOptional, SymNobind, SymProgn, SymStop, SymBreak      Value
	SymTopLevel, SymEnveval                                           Value
)

func BootSymbols() {
	guest.Store64(abi.NilAt, uint64(Nil))
	guest.Store64(abi.NilAt+abi.SlotSize, uint64(Nil))
	bootTable()
	Miss = guest.From[*Cell](heap.NewStatic(guest.LayoutOf[*Cell]()))
	Miss.Value = Unbound
	NilSymbol, tSymbol = InternSymbol("NIL"), InternSymbol("T")
	NilSymbol.Top.Value, tSymbol.Top.Value = Nil, T
	SymQuote, SymLambda, SymNlambda = Intern("QUOTE"), Intern("LAMBDA"), Intern("NLAMBDA")
	SymMacro, SymFunarg, SymFunction = Intern("MACRO"), Intern("FUNARG"), Intern("FUNCTION")
	SymRest, SymOptional, SymNobind = Intern("&REST"), Intern("&OPTIONAL"), Intern("NOBIND")
	SymProgn, SymStop, SymBreak = Intern("PROGN"), Intern("STOP"), Intern("%BREAK")
	SymTopLevel, SymEnveval = Intern("TOP-LEVEL"), Intern("ENVEVAL")
}

// IsSymbol reports whether v is a symbol, as NIL and T are.
func IsSymbol(v Value) bool { return guest.Is[*Symbol](v) || v == Nil || v == T }

// SymbolOf returns the symbol that v is.
func SymbolOf(v Value) *Symbol {
	switch v {
	case Nil:
		return NilSymbol
	case T:
		return tSymbol
	}
	return guest.As[*Symbol](v)
}

// Value returns s as a value.
func (s *Symbol) Value() Value {
	switch s {
	case NilSymbol:
		return Nil
	case tSymbol:
		return T
	}
	return guest.Box(s)
}

func (s *Symbol) start(name string, hash uint32, top *Cell) {
	top.Value = Unbound
	s.Name, s.Hash, s.Top, s.Cell, s.Plist = name, hash, top, top, Nil
}

var uninterned uint32

// NewSymbol returns a symbol that is not interned.
func NewSymbol(name string) Value {
	uninterned++
	s := new(Symbol)
	s.start(name, uninterned*2654435761, NewCell(Unbound, nil))
	return guest.Box(s)
}

// TopValue returns s's global value, which may be Unbound.
func (s *Symbol) TopValue() Value { return s.Top.Value }

// OwnPlist returns s's property list, which the current context may then change in place.
func (s *Symbol) OwnPlist() Value {
	if Versioned {
		s.Own()
	}
	return s.Plist
}

// SetPlist replaces s's property list.
func (s *Symbol) SetPlist(v Value) {
	s.OwnPlist()
	s.Plist = v
}

// A longer property list is taken to be circular.
const maxProperties = 1 << 20

// Property has no safe point.
func (s *Symbol) Property(name Value) Value {
	list := s.Plist
	for n := 0; n < maxProperties && list.IsPair(); n++ {
		guest.Charge(1)
		if list.Car() == name {
			return Cadr(list)
		}
		list = Cddr(list)
	}
	return Nil
}

// Hashes of values, which depend on no address.

func Scatter(x uint64) uint32 { return uint32((x ^ x>>32) * 0x9E3779B97F4A7C15 >> 32) }

//telos:inline
func HashText(s string) uint32 {
	guest.Charge(int64(len(s) >> 4))
	h := uint64(len(s))
	for at := 0; at < len(s); at += 8 {
		h = (h ^ h>>29 ^ text.WordAt(s, at)) * 0x9E3779B97F4A7C15
	}
	return Scatter(h)
}

func SymbolArgument(v Value) *Symbol {
	for !IsSymbol(v) {
		v = Raise("NOT-SYMBOL", "not a symbol", v)
	}
	return SymbolOf(v)
}
