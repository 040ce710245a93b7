package frames

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A Basic is a basic frame: the variables of one entry to a scope, which all
// copies of the frame extension share. The one with no parent is the root, and
// stands for the whole activation.
type Basic struct {
	Origin    *object.Origin
	Scope     *object.Scope
	Parent    *Basic
	Root      *Basic
	Slots     []Value // each a value, or the Cell that holds it
	announced *announcement
	Extra     *activation // of a root, once it needs one

	// Of a root; see promote.go. These addresses are dropped before any collection.
	owner, nextOwned uint32
	listed, exposed  bool
	Plain            bool // only its own compiled code has touched its variables

	Promoted bool // all the frames below have basic frames
	Found    bool // a search ended here, so a symbol may cache one of the slots
	Compiled bool

	// If promotion made it: the slot of its first variable in the frames, the scope's
	// lispcode.InfoAssigned, and the next basic frame out that has any.
	first    uint16
	assigned uint32
	changing *Basic
}

// An announcement is a cache that the interpreter must restore on leaving a scope.
// In activation.answers it is the result of a search.
type announcement struct {
	symbol *object.Symbol
	cell   *object.Cell
	next   *announcement
}

type activation struct {
	Exit     Value
	Latest   *object.Cell // its latest call, for CONTROLNTH
	Answers  *announcement
	Relinked bool // MKFRAME has given it a second access chain

	// The top guard below it, once GuardAt has left that here. One that MKFRAME has copied may have several.
	guardKnown, copied bool
	guard              *control.Guard
}

// AnyRelinked is whether MKFRAME has ever given an activation a second access chain.
var AnyRelinked bool

// NewBasic does not spill.
func NewBasic(s *object.Scope, parent *Basic) *Basic {
	b := &Basic{Origin: object.Present, Scope: s, Parent: parent}
	b.Root = b
	if parent != nil {
		b.Root = parent.Root
	}
	if s.Count > 0 {
		b.Slots = guest.From[[]Value](BumpVector(guest.LayoutOf[[]Value](), uint32(s.Count)))
	}
	return b
}

// BumpVector makes a short vector of zeros, and does not spill.
func BumpVector(layout, n uint32) guest.Ref {
	vector := heap.NewShort(layout, n, n*abi.SlotSize)
	for i := range n {
		guest.Store64(uint32(vector)+abi.HeaderSize+i*abi.SlotSize, 0)
	}
	return vector
}

// slotAt is the address of slot i, until the next spill.
//
//telos:inline
func (b *Basic) slotAt(i int32) uint32 {
	return uint32(guest.RefOf(b.Slots)) + abi.HeaderSize + uint32(i)*abi.SlotSize
}

// Initialise fills a slot of a basic frame that was made since the last spill.
//
//telos:inline
func (b *Basic) Initialise(i int32, v Value) { guest.Store64(b.slotAt(i), uint64(v)) }

// Get returns the value of variable i.
//
//telos:inline
func (b *Basic) Get(i int32) Value {
	v := Value(guest.Load64(b.slotAt(i)))
	if guest.Is[*object.Cell](v) {
		return guest.As[*object.Cell](v).Value
	}
	return v
}

// Set assigns to variable i, in the current context.
func (b *Basic) Set(i int32, v Value) {
	if guest.Is[*object.Cell](Value(guest.Load64(b.slotAt(i)))) || b.Origin != object.Present {
		guest.Seldom()
		b.Cell(i).Set(v) // only a cell has versions
		return
	}
	guest.StoreValue(b.slotAt(i), v)
}

// Cell returns the cell of slot i, which from now on has one.
func (b *Basic) Cell(i int32) *object.Cell {
	v := b.Slots[i]
	if guest.Is[*object.Cell](v) {
		return guest.As[*object.Cell](v)
	}
	c := object.NewCell(v, b.Origin)
	if b.Compiled {
		guest.Store32(c.ProxyAt(), 1)
		b.Root.exposed, b.Root.Plain = true, false
	}
	b.Slots[i] = guest.Box(c)
	return c
}

// Within returns the basic frame of a scope: b, or one around it.
//
//telos:inline
func (b *Basic) Within(s *object.Scope) *Basic {
	for b.Scope != s {
		b = b.Parent
	}
	return b
}

// Activation returns what only some activations need, for the root b, and makes it if need be.
func (b *Basic) Activation() *activation {
	if b.Extra == nil {
		b.Extra = &activation{Exit: Nil}
	}
	return b.Extra
}

// ExitFunction returns that of the root b, or NIL.
func (b *Basic) ExitFunction() Value {
	if b.Extra == nil {
		return Nil
	}
	return b.Extra.Exit
}

// remember notes the binding of s that is in force below the root b.
// mostAnswers bounds what an activation remembers, since a program can make up names for ever.
const mostAnswers = 128

func (b *Basic) remember(s *object.Symbol, c *object.Cell) {
	if a := b.Activation(); !a.Relinked {
		a.Answers = &announcement{symbol: s, cell: c, next: a.Answers}
		for kept, n := a.Answers, 1; kept != nil; kept, n = kept.next, n+1 {
			if n == mostAnswers {
				kept.next = nil
			}
		}
	}
}

func (b *Basic) recall(s *object.Symbol) *object.Cell {
	if b.Extra != nil {
		for a := b.Extra.Answers; a != nil; a = a.next {
			if a.symbol == s {
				return a.cell
			}
		}
	}
	return nil
}

// Announce tells each special symbol of the interpreter's new binding.
func (b *Basic) Announce() {
	for v := b.Scope.First; v != nil; v = v.Next {
		if s := v.Symbol; s.Special && v.Visible() {
			b.announced = &announcement{symbol: s, cell: s.Cell, next: b.announced}
			s.Cache(b.Cell(v.Index))
		}
	}
}

// Retract restores the caches of b's symbols, as the interpreter leaves its scope.
func (b *Basic) Retract() {
	for a := b.announced; a != nil; a = a.next {
		a.symbol.Retract(a.cell)
	}
	if b.Found {
		for v := b.Scope.First; v != nil; v = v.Next {
			v.Symbol.Retract(object.Miss)
		}
	}
	b.distrustOuter()
}

// distrustOuter drops the caches just restored, if they were saved under another access chain.
func (b *Basic) distrustOuter() {
	if AnyRelinked {
		if a := b.Root.Extra; a != nil && a.Relinked {
			object.DropCaches()
		}
	}
}
