package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A Descriptor is an environment descriptor, or a position that has been found.
// For the position NIL its frames are 0.
type Descriptor struct {
	Top      stack.Frame // the continuation point
	Base     stack.Frame // the activation's lowest frame, whose links are the activation's
	Link     *Link       // of the funarg that it was made for
	Released bool
	Live     bool // it follows the activation's latest call; see CONTROLNTH

	// The rest is for the two in a generator's handle; see generator.go.
	Awaiting  bool         // it is a consumer whose generator is running, so its frames may still be native
	Lasting   bool         // it is a consumer that must outlast the next PRODUCE; see Retentions
	Generator *Generator   // of which it is the own descriptor
	Binding   *object.Cell // of %GENERATOR in its frames, if that is known
}

// DescriptorArgument returns the descriptor that v is, or raises an error.
func DescriptorArgument(v Value) *Descriptor {
	for !guest.Is[*Descriptor](v) {
		v = object.Raise("NOT-DESCRIPTOR", "not a descriptor", v)
	}
	return guest.As[*Descriptor](v).Completed()
}

// IsOrdinary reports whether d stands for one fixed frame.
//
//telos:inline
func (d *Descriptor) IsOrdinary() bool { return !d.Released && !d.Live && d.Top != 0 }

// Copy returns a new descriptor of the same frames.
func (d *Descriptor) Copy() *Descriptor { return &Descriptor{Top: d.Top, Base: d.Base} }

// Assign makes d stand for the frames that another does.
func (d *Descriptor) Assign(from *Descriptor) { d.point(from.Top, from.Base) }

// Release makes d let go of its frames, and an error to use.
func (d *Descriptor) Release() {
	d.point(0, 0)
	d.Released = true
}

// ContinueCaller points d at the Lisp frame that the running action would return to.
func (d *Descriptor) ContinueCaller() {
	f := lispFrame(stack.Caller)
	PromoteChain(f)
	d.point(f, 0)
	if f != 0 {
		d.Base = BaseOf(f)
	}
}

// point changes d as the program has asked, which holds in every context.
func (d *Descriptor) point(top, base stack.Frame) {
	d.Top, d.Base, d.Link, d.Binding = top, base, nil, nil
	d.SetParkedAt(0)
	d.Released, d.Live, d.Awaiting = false, false, false
	if d.Generator != nil {
		d.Generator.Place = nil
	}
}

// lispFrame returns the first frame of a chain that is not one of the core's own, or 0.
func lispFrame(f stack.Frame) stack.Frame {
	for f != 0 && !IsCompiled(f) && EnvOf(f) == nil {
		f = f.Link()
	}
	return f
}

// Name returns the name of d's function, or NIL.
func (d *Descriptor) Name() Value {
	if d.Base == 0 {
		return Nil
	}
	return FunctionOf(d.Base).Name
}

// Root returns the basic frame of d's activation.
func (d *Descriptor) Root() *Basic { return RootOf(d.Retained().Base) }

// Retentions counts the chains that have been retained. A generator during which
// it has changed may be entered again by a descriptor, and then produces for its last consumer.
var Retentions uint32

// Retain prepares a chain for the program to go back to, any number of times.
func Retain(f stack.Frame) {
	Retentions++
	PromoteChain(f)
}

// Retained makes a position fit to outlast the primitive that found it.
func (d *Descriptor) Retained() *Descriptor {
	Retain(d.Top)
	return d
}
