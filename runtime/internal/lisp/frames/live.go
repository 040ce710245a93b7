package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// AnyLiveDescriptors is whether CONTROLNTH has ever been called.
var AnyLiveDescriptors bool

// SaveChain puts the variables and continuation points of a spilled chain where
// contexts keep them, before another context is made or entered.
func SaveChain(f stack.Frame) {
	PromoteChain(f)
	if AnyLiveDescriptors {
		noteLatestCalls(f)
	}
}

// noteLatestCalls records the continuation points of a chain, for the activations
// that live descriptors follow. Below a live return link the frames are out of date.
func noteLatestCalls(f stack.Frame) {
	for f != 0 {
		d := FindFrameFor(false, f, Unbound, 1, false)
		if d == nil {
			return
		}
		for ; f != d.Base; f = f.Link() {
			if guest.Is[*Descriptor](f.Mark()) {
				return
			}
		}
		if env := EnvOf(f); env != nil && env.Root.Extra != nil && env.Root.Extra.Latest != nil {
			latest := env.Root.Extra.Latest
			if guest.As[*Descriptor](latest.Value).Top == d.Top {
				return
			}
			latest.Set(guest.Box(d.Retained()))
		}
		f = f.Link()
	}
}

// Current returns the position that d now stands for.
func (d *Descriptor) Current() *Descriptor {
	if d.Live {
		noteLatestCalls(stack.Caller)
	}
	return d.Latest()
}

// Latest is Current, when the running chain has been saved.
func (d *Descriptor) Latest() *Descriptor {
	if !d.Live {
		return d
	}
	return guest.As[*Descriptor](d.Root().Extra.Latest.Value)
}
