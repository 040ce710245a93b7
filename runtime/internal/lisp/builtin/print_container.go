package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
)

// Objects, vectors and records print their parts, but do not read back:
// #<OBJECT "qty" 3>, #<VECTOR 1 2>, #<ACCOUNT :OWNER ADA>.

//telos:inline
func hasParts(v Value) bool { return v.IsPair() || data.IsContainer(v) || guest.Is[Record](v) }

// printedSlots returns the slots of anything but a pair that is printed with its parts, or else nil.
func printedSlots(v Value) []Value {
	if guest.Is[Record](v) {
		return guest.As[[]Value](v)
	}
	return data.ContainerSlots(v)
}

//telos:noinline
func (p *Printer) container(v Value) {
	p.Out.Write("#<")
	p.nesting++
	switch {
	case guest.Is[*data.GrowingVector](v):
		g := guest.As[*data.GrowingVector](v)
		p.Out.Write("VECTOR")
		for i := 0; i < g.Used && p.nextPart(); i++ {
			p.Value(g.Slots[i])
		}
	case guest.Is[*data.Object](v):
		o := guest.As[*data.Object](v)
		p.Out.Write("OBJECT")
		for slot := 0; slot < o.Used && p.nextPart(); slot += 2 {
			p.Value(data.NewString(o.Key(slot)))
			p.Out.Put(' ')
			p.Value(o.Slots[slot+1])
		}
	default:
		p.Out.Write(describe(v))
		for l := RecordEntries(guest.As[Record](v)); l.IsPair() && p.nextPart(); l = l.Cdr() {
			p.Out.Put(':')
			p.atom(l.Car().Car())
			p.Out.Put(' ')
			p.Value(l.Car().Cdr())
		}
	}
	p.nesting--
	p.Out.Put('>')
}

// nextPart goes before each part, and reports whether there is room for it.
func (p *Printer) nextPart() bool {
	p.Separate()
	if p.items >= 0 && p.nesting > showNesting {
		p.Out.Write("...")
		return false
	}
	return p.Spend()
}
