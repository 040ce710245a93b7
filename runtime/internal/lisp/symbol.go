package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Symbol is a literal atom. An interned one is static, so code embeds its address.
type Symbol struct {
	Hash  uint32
	Cell  *Cell     // the binding now in force, or miss; see binding.go
	Fn    *Function // the definition that users' code sees
	Plist Value
	Name  string

	top        *Cell
	library    *Function // the definition that the library's code sees
	next       *Symbol   // in its bucket
	nextCached *Symbol
	dependents *dependent
	stamp      uint32

	Cached      bool  // it is on the list of cached symbols
	bound       bool  // some code binds it where others can see
	special     bool  // some code uses it free, so binders keep Cell up to date
	dynamic     bool  // the library's bindings of it are not hidden
	mentioned   bool  // some expansion relies on what kind of definition it has
	preset      bool  // the library gave it a top value
	volatile    bool  // it has been redefined, so calls go through Fn
	merged      bool  // see prune.go
	hasVariants bool  // the library defines NAME/n
	inInterlisp bool  // the library defines INTERLISP:NAME
	searches    uint8 // for its binding, while it is not special
	definitions uint8
}

var (
	buckets            []*Symbol
	interned           int
	nilSymbol, tSymbol *Symbol
)

// The symbols that the engine knows.
var (
	symQuote, symLambda, symNlambda, symMacro, symFunarg, symFunction Value
	symRest, symOptional, symNobind, symProgn, symStop, symBreak      Value
	symTopLevel, symEnveval                                           Value
)

func bootSymbols() {
	guest.Store64(abi.NilAt, uint64(Nil))
	guest.Store64(abi.NilAt+abi.SlotSize, uint64(Nil))
	buckets = make([]*Symbol, 1024)
	miss = guest.From[*Cell](heap.NewStatic(guest.LayoutOf[*Cell]()))
	miss.Value = Unbound
	nilSymbol, tSymbol = intern("NIL"), intern("T")
	nilSymbol.top.Value, tSymbol.top.Value = Nil, T
	symQuote, symLambda, symNlambda = Intern("QUOTE"), Intern("LAMBDA"), Intern("NLAMBDA")
	symMacro, symFunarg, symFunction = Intern("MACRO"), Intern("FUNARG"), Intern("FUNCTION")
	symRest, symOptional, symNobind = Intern("&REST"), Intern("&OPTIONAL"), Intern("NOBIND")
	symProgn, symStop, symBreak = Intern("PROGN"), Intern("STOP"), Intern("%BREAK")
	symTopLevel, symEnveval = Intern("TOP-LEVEL"), Intern("ENVEVAL")
}

// IsSymbol reports whether v is a symbol, as NIL and T are.
func IsSymbol(v Value) bool { return guest.Is[*Symbol](v) || v == Nil || v == T }

// SymbolOf returns the symbol that v is.
func SymbolOf(v Value) *Symbol {
	switch v {
	case Nil:
		return nilSymbol
	case T:
		return tSymbol
	}
	return guest.As[*Symbol](v)
}

// Value returns s as a value.
func (s *Symbol) Value() Value {
	switch s {
	case nilSymbol:
		return Nil
	case tSymbol:
		return T
	}
	return guest.Box(s)
}

func bucketOf(hash uint32) int { return int(hash) & (len(buckets) - 1) }

// findSymbol returns the interned symbol of that name, or nil.
//
//telos:busy
func findSymbol(name string) *Symbol {
	h := hashText(name)
	for s := buckets[bucketOf(h)]; s != nil; s = s.next {
		if s.Hash == h && s.Name == name {
			return s
		}
	}
	return nil
}

// Intern returns the symbol of that name.
func Intern(name string) Value { return intern(name).Value() }

func intern(name string) *Symbol {
	if s := findSymbol(name); s != nil {
		return s
	}
	return newInterned(name)
}

//telos:noinline
func newInterned(name string) *Symbol {
	if interned++; interned > len(buckets) {
		growBuckets()
	}
	s := guest.From[*Symbol](heap.NewStatic(guest.LayoutOf[*Symbol]()))
	s.start(heap.StaticString(name), hashText(name), guest.From[*Cell](heap.NewStatic(guest.LayoutOf[*Cell]())))
	s.link()
	return s
}

func (s *Symbol) start(name string, hash uint32, top *Cell) {
	top.Value = Unbound
	s.Name, s.Hash, s.top, s.Cell, s.Plist = name, hash, top, top, Nil
}

func (s *Symbol) link() {
	i := bucketOf(s.Hash)
	s.next, buckets[i] = buckets[i], s
}

func growBuckets() {
	old := buckets
	buckets = make([]*Symbol, 4*len(old))
	for _, s := range old {
		for s != nil {
			next := s.next
			s.link()
			s = next
		}
	}
}

var uninterned uint32

// NewSymbol returns a symbol that is not interned.
func NewSymbol(name string) Value {
	uninterned++
	s := new(Symbol)
	s.start(name, uninterned*2654435761, newCell(Unbound, nil))
	return guest.Box(s)
}

// nextSymbol returns the interned symbol after s, the first if s is nil, or nil at the end.
func nextSymbol(s *Symbol) *Symbol {
	i := 0
	if s != nil {
		if s.next != nil {
			return s.next
		}
		i = bucketOf(s.Hash) + 1
	}
	for ; i < len(buckets); i++ {
		if buckets[i] != nil {
			return buckets[i]
		}
	}
	return nil
}

// topValue returns s's global value, which may be Unbound.
func (s *Symbol) topValue() Value { return s.top.Value }

// ownPlist returns s's property list, which the current context may then change in place.
func (s *Symbol) ownPlist() Value {
	if Versioned {
		s.own()
	}
	return s.Plist
}

// setPlist replaces s's property list.
func (s *Symbol) setPlist(v Value) {
	s.ownPlist()
	s.Plist = v
}

// A longer property list is taken to be circular.
const maxProperties = 1 << 20

// property has no safe point.
func (s *Symbol) property(name Value) Value {
	list := s.Plist
	for n := 0; n < maxProperties && list.IsPair(); n++ {
		guest.Charge(1)
		if list.Car() == name {
			return cadr(list)
		}
		list = cddr(list)
	}
	return Nil
}
