package frames

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A Generator is what lies behind a handle, which is a pair of its two descriptors.
// Package regimes passes control between them.
type Generator struct {
	Process    *control.Process
	Consumer   *Descriptor  // where the consumer waits, while the generator runs
	Own        *Descriptor  // where the generator does otherwise
	Binding    *object.Cell // of %GENERATOR, to the handle
	Retentions uint32       // as of the last GENERATE
	// Place holds, once there are contexts, each one's version of where the generator waits.
	Place *object.Cell
}

// GeneratorOf returns the generator whose process p is.
func GeneratorOf(p *control.Process) *Generator { return guest.From[*Generator](p.Block) }

// generatorBinding returns the cell for s that a guard's frame has, or nil.
func generatorBinding(g *control.Guard, s *object.Symbol) *object.Cell {
	if g.Kind == control.ProcessBase && s == object.GeneratorSymbol {
		return GeneratorOf(g.Process).Binding
	}
	return nil
}

// consumerFrame returns the frame that waits for the generator whose base is g, or 0.
func consumerFrame(g *control.Guard) stack.Frame {
	consumer := GeneratorOf(g.Process).Consumer
	consumer.FindBase()
	return consumer.Top
}

// A generator and its consumer mostly enter each other's frames just once, and nothing
// else looks at them. So each side is parked: its frames are left as they were spilled,
// with no basic frames. They are promoted only if the descriptor is put to another use,
// or if Discards has changed, as it also does with the first context or live descriptor.

// Park makes d stand for a chain, whose binding of %GENERATOR is in a cell. Its caller sets d.Top.
//
//telos:inline
func (d *Descriptor) Park(binding *object.Cell) {
	d.Base, d.Link, d.Binding, d.Released, d.Live = 0, nil, binding, false, false
	d.SetParkedAt(Discards + 1)
}

// ParkedAt is 1 more than Discards was when d was parked, or 0. It lies in the header's spare word.
//
//telos:inline
func (d *Descriptor) ParkedAt() uint32 { return guest.Load32(uint32(guest.RefOf(d)) + abi.AuxOffset) }

// SetParkedAt changes that.
//
//telos:inline
func (d *Descriptor) SetParkedAt(at uint32) { guest.Store32(uint32(guest.RefOf(d))+abi.AuxOffset, at) }

// IsParked reports whether d's frames can be entered as they are.
//
//telos:inline
func (d *Descriptor) IsParked() bool { return d.ParkedAt() == Discards+1 }

// IsIdle reports whether d is released, and neither Live, Awaiting nor Lasting, which are the next three bytes.
//
//telos:inline
func (d *Descriptor) IsIdle() bool { return guest.Load32(guest.AddressOf(&d.Released)) == 1 }

// FindBase completes a descriptor that was parked.
func (d *Descriptor) FindBase() {
	if d.Base != 0 || d.Top == 0 || d.Released {
		return
	}
	// Nothing is left unpromoted once there are contexts, so these variables are older than all of them.
	present := object.Present
	object.Present = nil
	PromoteChain(d.Top)
	object.Present = present
	d.SetParkedAt(0)
	if f := lispFrame(d.Top); f != 0 {
		d.Base = BaseOf(f)
	}
}

// Completed returns d, made fit for any use.
func (d *Descriptor) Completed() *Descriptor {
	if d.Awaiting || d.Generator != nil && d.Generator.Consumer.Awaiting { // they are out of date until the consumer spills
		guest.Spill()
	}
	d.FindBase()
	return d
}
