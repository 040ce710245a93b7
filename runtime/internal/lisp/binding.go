package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// A variable's binding is the nearest one on the access chain. Symbol.Cell
// caches it, and is always one of:
//
//	the top cell   for good, while no code binds the symbol
//	miss           so that the frames must be searched
//	the binding    if the symbol is special: its binders then announce themselves
//
// Whatever changes the access chain, other than by a call or a return, drops
// every cache. So being special is only a matter of speed: a search finds any
// variable, and a symbol that is often searched for becomes special.

// A Cell holds a variable that is global, used free, or shared by a closure.
type Cell struct {
	Value  Value
	stamp  uint32 // see versions.go
	origin *origin
}

// A proxy stands for a variable that compiled code keeps in a wasm local, so it
// is up to date only while that frame is spilled. The header's spare word says so.
func (c *Cell) proxyAt() uint32 { return uint32(guest.RefOf(c)) + abi.AuxOffset }

func (c *Cell) isProxy() bool { return guest.Load8(c.proxyAt()) != 0 }

const searchesToSpecial = 32

var (
	miss        *Cell // always Unbound
	firstCached *Symbol
)

func newCell(v Value, born *origin) *Cell {
	c := &Cell{Value: v}
	if born != nil {
		c.stamp, c.origin = born.edge, born
	}
	return c
}

// Set assigns to c in the current context.
func (c *Cell) Set(v Value) {
	if Versioned {
		c.Own()
	}
	c.Value = v
}

// Enlist puts s on the list of symbols whose caches are in use.
func (s *Symbol) Enlist() {
	s.Cached, s.nextCached, firstCached = true, firstCached, s
}

// point stores with no write barrier, as compiled code does; see rememberCaches.
func (s *Symbol) point(c *Cell) { guest.Store32(guest.AddressOf(&s.Cell), uint32(guest.RefOf(c))) }

//telos:inline
func (s *Symbol) cache(c *Cell) {
	if !s.Cached {
		s.Enlist()
	}
	s.point(c)
}

// rememberCaches passes each cache through the write barrier, before a collection.
func rememberCaches() {
	heap.CopiedRun(guest.AddressOf(&generatorSymbol.Cell), 1, 0, abi.HoldsRef)
	for s := firstCached; s != nil; s = s.nextCached {
		heap.CopiedRun(guest.AddressOf(&s.Cell), 1, 0, abi.HoldsRef)
	}
}

//telos:noinline
func dropCaches() {
	generatorSymbol.point(miss)
	for firstCached != nil {
		s := firstCached
		s.Cell, s.Cached, firstCached = miss, false, s.nextCached
	}
}

// Retract ends an announced binding. A cache that was dropped meanwhile stays so.
func (s *Symbol) Retract(outer *Cell) {
	if s.Cached {
		s.point(outer)
	}
}

func (s *Symbol) noteBinder() {
	if !s.bound {
		s.bound, s.Cell = true, miss
	}
}

// makeSpecial is followed by holdIfStale or holdAll.
func (s *Symbol) makeSpecial() {
	if !s.special {
		s.special = true
		s.discardBatches(bindsLocally)
	}
}

// binding returns the cell that s now names.
func (s *Symbol) binding() *Cell {
	if s.Cell != miss {
		return s.Cell
	}
	return s.search()
}

//telos:noinline
func (s *Symbol) search() *Cell {
	if s.searches++; s.searches == searchesToSpecial {
		s.makeSpecial()
	}
	guest.Spill()
	return s.searchFrom(stack.Caller)
}

func (s *Symbol) searchFrom(f stack.Frame) *Cell {
	hold(f)
	c := findBinding(f, s)
	if s.special {
		s.cache(c)
	}
	return c
}

// findBinding searches the access chain from a frame that is held.
func findBinding(from stack.Frame, s *Symbol) *Cell {
	found, passed := s.top, int64(0)
	if !s.bound {
		return found
	}
	for f := from; f != 0; f = accessLink(f) {
		if c := bindingIn(f, s); c != nil {
			found = c
			break
		}
		passed++
	}
	guest.Charge(1)
	// The answer is left at distances that double, so the next search is short
	// even if the nearest frames have returned by then.
	f, due := from, int64(8)
	for i := range passed {
		if i >= due && isBase(f) {
			rootOf(f).remember(s, found)
			due *= 2
		}
		f = accessLink(f)
	}
	return found
}

// bindingIn returns the cell for s that f holds or has been told of, or nil.
func bindingIn(f stack.Frame, s *Symbol) *Cell {
	mark := f.Mark()
	if !guest.Is[*Basic](mark) {
		return nil
	}
	for b := guest.As[*Basic](mark); ; b = b.parent {
		if v := b.scope.find(s); v != nil && v.visible() {
			if b.found = true; !guest.Is[*Cell](b.slots[v.index]) {
				writeOwnersBack()
			}
			return b.cell(v.index)
		}
		if b.parent == nil {
			return b.recall(s)
		}
		if !isCompiled(f) {
			return nil // each of the interpreter's scopes has a frame of its own
		}
	}
}

// Lookup returns the value of the variable named by a symbol, or Unbound.
func Lookup(symbol Value) Value { return SymbolOf(symbol).binding().Value }

// FreeValue returns the value of a free variable.
func FreeValue(symbol Value) Value {
	for {
		if v := Lookup(symbol); v != Unbound {
			return v
		}
		if v := raiseToRetry("UNBOUND", "unbound variable", symbol); v != Unbound {
			return v
		}
	}
}

// SetFree assigns to a free variable.
func SetFree(symbol, v Value) Value {
	SymbolOf(symbol).binding().Set(v)
	return v
}

func variableArgument(v Value) Value {
	for !guest.Is[*Symbol](v) {
		v = Raise("NOT-SYMBOL", "not a variable", v)
	}
	return v
}

// Interlisp shows an unbound variable's value as NOBIND.
func showUnbound(v Value) Value {
	if v == Unbound {
		return symNobind
	}
	return v
}

// SetVariable is SET.
//
//telos:builtin SET
//telos:calls
func SetVariable(symbol, v Value) Value { return SetFree(variableArgument(symbol), v) }

// Boundp is BOUNDP.
//
//telos:builtin BOUNDP
//telos:calls
func Boundp(v Value) bool { return IsSymbol(v) && showUnbound(Lookup(v)) != symNobind }

// Gettopval is GETTOPVAL.
//
//telos:builtin GETTOPVAL GETATOMVAL
func Gettopval(symbol Value) Value { return showUnbound(symbolArgument(symbol).top.Value) }

// Settopval is SETTOPVAL.
//
//telos:builtin SETTOPVAL SETATOMVAL
func Settopval(symbol, v Value) Value {
	s := SymbolOf(variableArgument(symbol))
	if v == symNobind {
		s.top.Set(Unbound)
	} else {
		s.top.Set(v)
	}
	return v
}

// DeclareSpecial lets users' code see the library's bindings of each symbol.
//
//telos:builtin %SPECIAL
//telos:nospread
func DeclareSpecial(symbols Value) Value {
	for ; symbols.IsPair(); symbols = symbols.Cdr() {
		if s := symbolArgument(symbols.Car()); buildingLibrary {
			s.dynamic, s.special = true, true
		}
	}
	return Nil
}
