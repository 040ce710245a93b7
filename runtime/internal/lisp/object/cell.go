package object

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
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
//
//telos:export
type Cell struct {
	Value  Value
	stamp  uint32 // see versions.go
	origin *Origin
}

// ProxyAt is the address of the byte that says whether c is a proxy.
// A proxy stands for a variable that compiled code keeps in a wasm local, so it
// is up to date only while that frame is spilled.
func (c *Cell) ProxyAt() uint32 { return uint32(guest.RefOf(c)) + abi.AuxOffset }

// IsProxy reports whether c is a proxy.
func (c *Cell) IsProxy() bool { return guest.Load8(c.ProxyAt()) != 0 }

// NoteCaptured records, in that word too, that a CLOSURE has taken c from its maker's callers.
func (c *Cell) NoteCaptured() { guest.Store8(c.ProxyAt()+2, 1) }

// IsCaptured reports whether NoteCaptured has been called.
func (c *Cell) IsCaptured() bool { return guest.Load8(c.ProxyAt()+2) != 0 }

var (
	Miss        *Cell // always Unbound
	FirstCached *Symbol
)

// NewCell returns a cell for a variable that was bound at an origin, which may be nil.
func NewCell(v Value, born *Origin) *Cell {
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
//
//telos:export
func (s *Symbol) Enlist() {
	s.Cached, s.nextCached, FirstCached = true, FirstCached, s
}

// point stores with no write barrier, as compiled code does; see RememberCaches.
func (s *Symbol) point(c *Cell) { guest.Store32(guest.AddressOf(&s.Cell), uint32(guest.RefOf(c))) }

// Cache makes c the binding that s finds with no search.
//
//telos:inline
func (s *Symbol) Cache(c *Cell) {
	if !s.Cached {
		s.Enlist()
	}
	s.point(c)
}

// RememberCaches passes each cache through the write barrier, before a collection.
func RememberCaches() {
	heap.CopiedRun(guest.AddressOf(&GeneratorSymbol.Cell), 1, 0, abi.HoldsRef)
	for s := FirstCached; s != nil; s = s.nextCached {
		heap.CopiedRun(guest.AddressOf(&s.Cell), 1, 0, abi.HoldsRef)
	}
}

// DropCaches has each symbol that is bound anywhere search for its binding again.
//
//telos:noinline
func DropCaches() {
	GeneratorSymbol.point(Miss)
	for FirstCached != nil {
		s := FirstCached
		s.Cell, s.Cached, FirstCached = Miss, false, s.nextCached
	}
}

// Retract ends an announced binding. A cache that was dropped meanwhile stays so.
func (s *Symbol) Retract(outer *Cell) {
	if s.Cached {
		s.point(outer)
	}
}

func (s *Symbol) noteBinder() {
	if !s.Bound {
		s.Bound, s.Cell = true, Miss
	}
}

// GeneratorSymbol is %GENERATOR, which is bound to the handle of the generator that is running.
var GeneratorSymbol *Symbol

// CacheOnly drops every cache but %GENERATOR's, which becomes c if that is not nil.
//
//telos:inline
func CacheOnly(c *Cell) {
	if FirstCached != nil {
		guest.Seldom()
		DropCaches()
	}
	if c == nil {
		guest.Seldom()
		c = Miss
	}
	GeneratorSymbol.point(c)
}
