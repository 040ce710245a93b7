package frames

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Compiled code has no basic frames until something looks at its frames or
// keeps them. They are then promoted: the mark of each, its home, becomes the
// basic frame of its innermost scope. From then on the variables are copied from
// there at each resume, and back at each spill and on leaving a scope. A scope
// entered since the last promotion has no basic frame yet.

func IsCompiled(f stack.Frame) bool { return f.Scope() != 0 }

//telos:inline
func infoWord(s stack.Scope, offset uint32) uint32 { return guest.Load32(s.Info() + offset) }

func ScopeOf(s stack.Scope) *object.Scope {
	return guest.As[*object.Scope](Value(guest.Load64(infoWord(s, lispcode.InfoScope))))
}

// PromoteChain promotes a control chain. All below a frame that has a home is promoted
// already, so the cost is constant for each frame.
func PromoteChain(f stack.Frame) {
	for ; f != 0; f = f.Link() {
		mark := f.Mark()
		if IsCompiled(f) {
			promoteFrame(f)
			if mark != 0 {
				return
			}
		} else if guest.Is[*Basic](mark) {
			b := guest.As[*Basic](mark)
			if b.Promoted {
				return
			}
			b.Promoted = true
		}
	}
}

// PromoteRunning spills and holds the running chain.
func PromoteRunning() {
	guest.Spill()
	PromoteChain(stack.Caller)
}

// promoteFrame makes the basic frames from the innermost out, and then joins them up from the outermost in.
//
//telos:busy
func promoteFrame(f stack.Frame) {
	var home, made *Basic
	if mark := f.Mark(); mark != 0 {
		home = guest.As[*Basic](mark)
	}
	for s := f.Scope(); s != 0 && (home == nil || home.Scope != ScopeOf(s)); s = s.Parent() {
		b := NewBasic(ScopeOf(s), nil)
		b.Compiled, b.Plain, b.first, b.assigned = true, true, uint16(s.First()), b.Scope.Assigned
		for i := range s.Count() {
			b.Slots[i] = f.Slot(s.First() + i)
		}
		b.Parent, made = made, b
	}
	for made != nil {
		b := made
		if made, b.Parent = b.Parent, home; home != nil {
			if b.Root, b.changing = home.Root, home; home.assigned == 0 {
				b.changing = home.changing
			}
		}
		home = b
	}
	f.SetSlot(0, guest.Box(home))
}

// Adopt makes the interpreter's basic frames the home of a compiled frame that takes
// its place, as if promotion had made them.
func Adopt(f stack.Frame, home *Basic) {
	f.SetSlot(0, guest.Box(home))
	root := home.Root
	if !root.Compiled {
		root.Plain = !AnyRelinked
	}
	for b, s := home, f.Scope(); b != nil; b, s = b.Parent, s.Parent() {
		b.Compiled, b.first, b.assigned = true, uint16(s.First()), b.Scope.Assigned
		for b.changing = b.Parent; b.changing != nil && b.changing.Scope.Assigned == 0; {
			b.changing = b.changing.Parent
		}
		for i := range s.Count() {
			if v := b.Slots[i]; guest.Is[*object.Cell](v) && v != f.Slot(s.First()+i) {
				guest.Store8(guest.As[*object.Cell](v).ProxyAt(), 1)
				root.exposed, root.Plain = true, false
			}
		}
	}
}

// exchange copies f's variables from its basic frames, or to them. One that the
// code itself keeps in a cell needs neither. It runs at every switch, so it reads
// bare addresses.
//
//telos:inline
func exchange(f stack.Frame, root *Basic, reload bool) {
	b := guest.As[*Basic](f.Slot(0))
	if root.Plain && !object.Versioned {
		b.exchangeAssigned(f, reload)
		return
	}
	for s := f.Scope(); s != 0; s = s.Parent() {
		if ScopeOf(s) != b.Scope {
			continue
		}
		locals := uint32(f) + abi.HeaderSize + s.First()*abi.SlotSize
		slots := uint32(guest.RefOf(b.Slots)) + abi.HeaderSize
		for at, end := uint32(0), s.Count()*abi.SlotSize; at < end; at += abi.SlotSize {
			local, shared := Value(guest.Load64(locals+at)), Value(guest.Load64(slots+at))
			if local == shared || guest.Is[*object.Cell](local) {
				continue
			}
			switch inCell := guest.Is[*object.Cell](shared); {
			case reload && inCell:
				guest.StoreValue(locals+at, guest.As[*object.Cell](shared).Value)
			case reload:
				guest.StoreValue(locals+at, shared)
			case !inCell && b.Origin == object.Present:
				guest.StoreValue(slots+at, local)
			case !inCell || guest.As[*object.Cell](shared).Value != local:
				b.Set(int32(at/abi.SlotSize), local)
			}
		}
		b = b.Parent
	}
}

//telos:inline
func (b *Basic) exchangeAssigned(f stack.Frame, reload bool) {
	for ; b != nil; b = b.changing {
		for mask := b.assigned; mask != 0; mask &= mask - 1 {
			for i := uint32(bits.TrailingZeros32(mask)); i < uint32(len(b.Slots)); i += 32 {
				switch local := f.Slot(uint32(b.first) + i); {
				case local == b.Slots[i]:
				case reload:
					f.SetSlot(uint32(b.first)+i, b.Slots[i])
				default:
					b.Slots[i] = local
				}
			}
		}
	}
}

// A frame that is spilled and resumed with nothing looking need not be copied at
// all. So a spill only notes it as the owner of its activation's variables, and
// whatever reads a basic frame that is not its own first calls writeOwnersBack. A
// proxy can be read at any time, so an activation with one, or any once there are
// contexts, is written back at once.

var firstOwned uint32

// Reload brings a frame up to date, unless it is still the owner.
//
//telos:inline
func Reload(f stack.Frame) {
	root := guest.As[*Basic](f.Slot(0)).Root
	if root.owner != uint32(f) {
		guest.Seldom()
		root.passTo(f)
	}
	root.owner = 0
	if object.FirstCached != nil {
		guest.Seldom()
		if s := f.Scope(); infoWord(s, lispcode.InfoHides)|guest.Load32(infoWord(s, lispcode.InfoStale)) != 0 {
			object.DropCaches()
		}
	}
}

//telos:noinline
//telos:busy
func (b *Basic) passTo(f stack.Frame) {
	if b.owner != 0 {
		b.storeFrom(stack.Frame(b.owner))
	}
	exchange(f, b, true)
}

//telos:noinline
//telos:busy
func (b *Basic) storeFrom(f stack.Frame) { exchange(f, b, false) }

// WriteBack makes a frame the owner, if that will do.
//
//telos:inline
func WriteBack(f stack.Frame) {
	root := guest.As[*Basic](f.Slot(0)).Root
	if root.exposed || object.Versioned {
		guest.Seldom()
		root.storeFrom(f)
		return
	}
	if root.owner = uint32(f); !root.listed {
		root.listed, root.nextOwned, firstOwned = true, firstOwned, uint32(guest.RefOf(root))
	}
}

func WriteOwnersBack() {
	for firstOwned != 0 {
		root := guest.From[*Basic](guest.Ref(firstOwned))
		if root.owner != 0 {
			root.storeFrom(stack.Frame(root.owner))
		}
		root.owner, root.listed, firstOwned = 0, false, root.nextOwned
	}
}

func BeforeCollection() {
	WriteOwnersBack()
	object.RememberCaches()
}

// PutBack stores a variable in its basic frame, if its scope has one yet.
//
//telos:noinline
//telos:export
func PutBack(home Value, depth, index int32, v Value) {
	if b := guest.As[*Basic](home); b.Scope.Depth == depth && b.Get(index) != v {
		b.Set(index, v)
	}
}

// LeaveScope returns the home of a frame that is leaving an inner scope.
//
//telos:noinline
//telos:export
func LeaveScope(home Value, depth int32) Value {
	b := guest.As[*Basic](home)
	b.distrustOuter()
	if b.Scope.Depth == depth {
		return guest.Box(b.Parent)
	}
	return home
}

// LeaveFunction returns the value of a frame that has a home and whose code gave v.
//
//telos:noinline
//telos:export
func LeaveFunction(home, v Value) Value {
	b := guest.As[*Basic](home)
	b.distrustOuter()
	if exit := b.ExitFunction(); exit != Nil {
		return Call1(exit, v)
	}
	return v
}
