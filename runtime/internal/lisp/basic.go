package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Basic is a basic frame: the variables of one entry to a scope, which all
// copies of the frame extension share. The one with no parent is the root, and
// stands for the whole activation.
type Basic struct {
	origin    *origin
	scope     *Scope
	parent    *Basic
	root      *Basic
	slots     []Value // each a value, or the Cell that holds it
	announced *announcement
	extra     *activation // of a root, once it needs one

	// Of a root; see promote.go. These addresses are dropped before any collection.
	owner, nextOwned uint32
	listed, exposed  bool
	plain            bool // only its own compiled code has touched its variables

	held     bool // all the frames below have basic frames
	found    bool // a search ended here, so a symbol may cache one of the slots
	compiled bool

	// If promotion made it: the slot of its first variable in the frames, its scope's
	// assigned, and the next basic frame out that has any.
	first    uint16
	assigned uint32
	changing *Basic
}

// An announcement is a cache that the interpreter must restore on leaving a scope.
// In activation.answers it is the result of a search.
type announcement struct {
	symbol *Symbol
	cell   *Cell
	next   *announcement
}

type activation struct {
	exit     Value
	latest   *Cell // its latest call, for CONTROLNTH
	answers  *announcement
	relinked bool // MKFRAME has given it a second access chain
}

var anyRelinked bool

// newBasic does not spill.
func newBasic(s *Scope, parent *Basic) *Basic {
	b := &Basic{origin: present, scope: s, parent: parent}
	if b.root = b; parent != nil {
		b.root = parent.root
	}
	if s.count > 0 {
		b.slots = guest.From[[]Value](bumpVector(guest.LayoutOf[[]Value](), uint32(s.count)))
	}
	return b
}

// bumpVector makes a short vector of zeros, and does not spill.
func bumpVector(layout, n uint32) guest.Ref {
	vector := heap.NewShort(layout, n, n*abi.SlotSize)
	for i := range n {
		guest.Store64(uint32(vector)+abi.HeaderSize+i*abi.SlotSize, 0)
	}
	return vector
}

func (b *Basic) get(i int32) Value {
	v := b.slots[i]
	if guest.Is[*Cell](v) {
		return guest.As[*Cell](v).Value
	}
	return v
}

func (b *Basic) set(i int32, v Value) {
	if guest.Is[*Cell](b.slots[i]) || b.origin != present {
		b.cell(i).Set(v) // only a cell has versions
		return
	}
	b.slots[i] = v
}

// cell returns the cell of slot i, which from now on has one.
func (b *Basic) cell(i int32) *Cell {
	v := b.slots[i]
	if guest.Is[*Cell](v) {
		return guest.As[*Cell](v)
	}
	c := newCell(v, b.origin)
	if b.compiled {
		guest.Store32(c.proxyAt(), 1)
		b.root.exposed, b.root.plain = true, false
	}
	b.slots[i] = guest.Box(c)
	return c
}

func (b *Basic) within(s *Scope) *Basic {
	for b.scope != s {
		b = b.parent
	}
	return b
}

func (b *Basic) activation() *activation {
	if b.extra == nil {
		b.extra = &activation{exit: Nil}
	}
	return b.extra
}

func (b *Basic) exitFunction() Value {
	if b.extra == nil {
		return Nil
	}
	return b.extra.exit
}

// remember notes the binding of s that is in force below the root b.
func (b *Basic) remember(s *Symbol, c *Cell) {
	if a := b.activation(); !a.relinked {
		a.answers = &announcement{symbol: s, cell: c, next: a.answers}
	}
}

func (b *Basic) recall(s *Symbol) *Cell {
	if b.extra != nil {
		for a := b.extra.answers; a != nil; a = a.next {
			if a.symbol == s {
				return a.cell
			}
		}
	}
	return nil
}

// announce tells each special symbol of the interpreter's new binding.
func (b *Basic) announce() {
	for v := b.scope.first; v != nil; v = v.next {
		if s := v.symbol; s.special && v.visible() {
			b.announced = &announcement{symbol: s, cell: s.Cell, next: b.announced}
			s.cache(b.cell(v.index))
		}
	}
}

func (b *Basic) retract() {
	for a := b.announced; a != nil; a = a.next {
		a.symbol.Retract(a.cell)
	}
	if b.found {
		for v := b.scope.first; v != nil; v = v.next {
			v.symbol.Retract(miss)
		}
	}
	b.distrustOuter()
}

// distrustOuter drops the caches just restored, if they were saved under another access chain.
func (b *Basic) distrustOuter() {
	if anyRelinked {
		if a := b.root.extra; a != nil && a.relinked {
			dropCaches()
		}
	}
}
