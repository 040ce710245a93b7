// Package stack is the guest's spaghetti stack: frames as data, and the spill
// that makes them so. It is source for the generated core, and no part of the
// Go API: nothing in it can be called from a Go program.
//
// The native stack is only a cache of the top of the spaghetti stack. Below its
// bottom frame lies Caller, and from there on frames are heap objects, joined by
// control links. A spilled frame is not changed by running it: resuming reads
// it, and the next spill makes another. So it can be entered any number of times.
package stack

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A Frame is a spilled frame, or 0 at the end of a chain.
type Frame guest.Ref

// Caller is the frame to which the bottom native frame will return. Just after
// guest.Spill, and in a function that Then starts, that is the caller of the
// running function; to switch, assign Caller and return.
var Caller Frame

// Link returns the frame that f returns to.
func (f Frame) Link() Frame { return Frame(guest.Load32(uint32(f) + abi.AuxOffset)) }

// SetLink changes the control link of a frame that nothing else shares.
func (f Frame) SetLink(link Frame) { guest.StoreRef(uint32(f)+abi.AuxOffset, guest.Ref(link)) }

// Site returns f's continuation point.
func (f Frame) Site() uint32 { return guest.Ref(f).Layout() }

// Has reports whether f's site has one of the abi.Site flags.
func (f Frame) Has(flags uint8) bool { return guest.Load8(f.Site()+abi.SiteFlags)&flags != 0 }

// Slot returns the value in slot i.
func (f Frame) Slot(i uint32) guest.Value { return guest.Value(guest.Load64(f.slot(i))) }

// SetSlot changes the value in slot i.
func (f Frame) SetSlot(i uint32, v guest.Value) { guest.StoreValue(f.slot(i), v) }

func (f Frame) slot(i uint32) uint32 { return uint32(f) + i*abi.SlotSize + abi.HeaderSize }

// Mark returns the mark of f's function, or 0 if it has none.
func (f Frame) Mark() guest.Value {
	if f.Has(abi.SiteMarked) {
		return f.Slot(0)
	}
	return 0
}

// Position returns where f waits, as line<<abi.ColumnBits | column.
func (f Frame) Position() uint32 { return guest.Load32(f.Site() + abi.SitePosition) }

// Copy returns a frame like f that returns to link.
func (f Frame) Copy(link Frame) Frame {
	size := guest.Load32(f.Site() + abi.LayoutSize)
	at := guest.Bump(size)
	guest.Copy(at, uint32(f), size)
	guest.Store32(at+abi.AuxOffset, uint32(link))
	return Frame(at)
}

// A Scope is a routine, or a block in one that binds variables; 0 is none.
type Scope uint32

// Scope returns the innermost scope at f's continuation point.
func (f Frame) Scope() Scope { return Scope(guest.Load32(f.Site() + abi.SiteScope)) }

// Parent returns the scope around s.
func (s Scope) Parent() Scope { return Scope(s.word(abi.ScopeParent)) }

// Name returns the routine's name, or "" for a block or a hidden routine.
func (s Scope) Name() string { return guest.From[string](guest.Ref(s.word(abi.ScopeName))) }

// File returns the name of the file that holds s.
func (s Scope) File() string { return guest.From[string](guest.Ref(s.word(abi.ScopeFile))) }

// Info returns what the front end attached to s.
func (s Scope) Info() uint32 { return s.word(abi.ScopeInfo) }

// Call returns the position of the call, if s is an inlined routine.
func (s Scope) Call() uint32 { return s.word(abi.ScopeCall) }

// First returns the slot of the first of s's variables.
func (s Scope) First() uint32 { return uint32(guest.Load16(uint32(s) + abi.ScopeFirst)) }

// Count returns the number of s's variables.
func (s Scope) Count() uint32 { return uint32(guest.Load16(uint32(s) + abi.ScopeCount)) }

func (s Scope) word(offset uint32) uint32 { return guest.Load32(uint32(s) + offset) }
