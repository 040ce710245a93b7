package frames

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Compiled code has no basic frames until something looks at its frames or
// keeps them. They are then promoted: the mark of each, its home, becomes the
// basic frame of its innermost scope. From then on the variables are copied from
// there at each resume, and back at each spill and on leaving a scope. A scope
// entered since the last promotion has no basic frame yet.

// IsCompiled reports whether f is a frame of compiled Lisp that positions can count.
func IsCompiled(f stack.Frame) bool { return f.Scope() != 0 && !object.IsTelosFrame(f) }

//telos:inline
func infoWord(s stack.Scope, offset uint32) uint32 { return guest.Load32(s.Info() + offset) }

// ScopeOf returns the expander's scope that one of a compiled frame's stands for.
func ScopeOf(s stack.Scope) *object.Scope {
	return guest.As[*object.Scope](Value(guest.Load64(infoWord(s, lispcode.InfoScope))))
}

// PromoteChain promotes a control chain. All below a frame that has a home is promoted
// already, so the cost is constant for each frame.
//
//telos:busy
func PromoteChain(f stack.Frame) {
	for ; f != 0; f = f.Link() {
		mark := f.Mark()
		if IsCompiled(f) {
			if mark == 0 || guest.As[*Basic](mark).Scope != ScopeOf(f.Scope()) {
				promoteFrame(f)
			}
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

// PromoteRunning spills and promotes the running chain.
func PromoteRunning() {
	guest.Spill()
	PromoteChain(stack.Caller)
}

// promoteFrame makes the basic frames from the innermost out, and then joins them up from the outermost in.
// They are all new, so they need no write barrier.
//
//telos:inline
func promoteFrame(f stack.Frame) {
	var home, made *Basic
	if mark := f.Mark(); mark != 0 {
		home = guest.As[*Basic](mark)
	}
	for s := f.Scope(); s != 0; s = s.Parent() {
		scope, count := ScopeOf(s), s.Count()
		if home != nil && home.Scope == scope {
			break
		}
		var slots guest.Ref
		if count > 0 {
			slots = heap.NewShort(guest.LayoutOf[[]Value](), count, count*abi.SlotSize)
		}
		from := uint32(f) + s.First()*abi.SlotSize
		for at := count * abi.SlotSize; at > 0; at -= abi.SlotSize {
			guest.Store64(uint32(slots)+at, guest.Load64(from+at))
		}
		made = &Basic{
			Origin: object.Present, Scope: scope, Parent: made, Slots: guest.From[[]Value](slots),
			Compiled: true, Plain: true, first: uint16(s.First()), assigned: infoWord(s, lispcode.InfoAssigned),
		}
	}
	for made != nil {
		b, root, changing := made, made, home
		made = b.Parent
		if home != nil {
			root = home.Root
			if home.assigned == 0 {
				changing = home.changing
			}
		}
		guest.Store32(guest.AddressOf(&b.Parent), uint32(guest.RefOf(home)))
		guest.Store32(guest.AddressOf(&b.Root), uint32(guest.RefOf(root)))
		guest.Store32(guest.AddressOf(&b.changing), uint32(guest.RefOf(changing)))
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
		b.Compiled, b.first = true, uint16(s.First())
		b.assigned |= infoWord(s, lispcode.InfoAssigned)
		for i := range s.Count() {
			if v := b.Slots[i]; guest.Is[*object.Cell](v) && v != f.Slot(s.First()+i) {
				guest.Store8(guest.As[*object.Cell](v).ProxyAt(), 1)
				root.exposed, root.Plain = true, false
			}
		}
	}
	for b := home; b != nil; b = b.Parent {
		for b.changing = b.Parent; b.changing != nil && b.changing.assigned == 0; {
			b.changing = b.changing.Parent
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

// exchangeAssigned is exchange for an activation that only its own code has touched,
// so that only the variables which that assigns to can differ.
//
//telos:inline
func (b *Basic) exchangeAssigned(f stack.Frame, reload bool) {
	for ; b != nil; b = b.changing {
		locals := uint32(f) + abi.HeaderSize + uint32(b.first)*abi.SlotSize
		slots, end := uint32(guest.RefOf(b.Slots))+abi.HeaderSize, uint32(len(b.Slots))*abi.SlotSize
		for mask := b.assigned; mask != 0; mask &= mask - 1 {
			for at := uint32(bits.TrailingZeros32(mask)) * abi.SlotSize; at < end; at += 32 * abi.SlotSize {
				switch local, shared := Value(guest.Load64(locals+at)), Value(guest.Load64(slots+at)); {
				case local == shared:
				case reload:
					guest.StoreValue(locals+at, shared)
				default:
					guest.StoreValue(slots+at, local)
				}
			}
		}
	}
}

// unassigned reports whether the code assigns to no variable of b or of the scopes around it.
//
//telos:inline
func (b *Basic) unassigned() bool { return b.assigned == 0 && b.changing == nil }

// A frame that is spilled and resumed with nothing looking need not be copied at
// all. So a spill only notes it as the owner of its activation's variables, and
// whatever reads a basic frame that is not its own first calls WriteOwnersBack. A
// proxy can be read at any time, so an activation with one, or any once there are
// contexts, is written back at once.

var firstOwned uint32

// Reload brings a frame up to date, unless it is still the owner.
//
//telos:inline
func Reload(f stack.Frame) bool {
	home := guest.As[*Basic](f.Slot(0))
	root := home.Root
	changes := !home.unassigned() || !root.Plain || object.Versioned
	if root.owner != uint32(f) && (changes || root.owner != 0) {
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
	return changes
}

// passTo copies the variables of the root b from their owner, if they have one, and then to f.
//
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

// WriteBack takes note of a frame that has just spilled. It becomes the owner of its activation's
// variables, unless they must be copied to the basic frames at once.
//
//telos:inline
func WriteBack(f stack.Frame) {
	root := guest.As[*Basic](f.Slot(0)).Root
	if root.exposed || object.Versioned {
		guest.Seldom()
		root.storeFrom(f)
		return
	}
	root.owner = uint32(f)
	if !root.listed {
		root.listed, root.nextOwned, firstOwned = true, firstOwned, uint32(guest.RefOf(root))
	}
}

// WriteOwnersBack brings every basic frame up to date.
func WriteOwnersBack() {
	for firstOwned != 0 {
		root := guest.From[*Basic](guest.Ref(firstOwned))
		if root.owner != 0 {
			root.storeFrom(stack.Frame(root.owner))
		}
		root.owner, root.listed, firstOwned = 0, false, root.nextOwned
	}
}

// BeforeCollection drops the bare addresses of owners, and passes the caches through the write barrier.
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
