package view

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A chain shows this many frames at each end, until there are maxFrames in all.
const (
	innerFrames = 6
	outerFrames = 3
	maxFrames   = 64
)

// Caller returns the frame shown next below a frame that is shown, or 0.
//
//telos:hook
var Caller func(stack.Frame) stack.Frame

func nameOf(f stack.Frame) int64 { return known(guest.Ref(f).Value(), 0) }

// Chain names the frames from top, which is shown or 0, down to one that has a
// name already, and returns the name of top.
func Chain(top stack.Frame) int64 {
	if top == 0 || nameOf(top) != 0 {
		return nameOf(top)
	}
	if ofKind[boundary.ViewFrame] >= maxFrames {
		folded = true
		return 0
	}
	length, f := int64(0), top
	for ; f != 0 && nameOf(f) == 0; f = Caller(f) {
		length++
	}
	junction, omitted := nameOf(f), length-innerFrames-outerFrames
	var above *Thing
	f = top
	for i := range length {
		if omitted > 1 && i >= innerFrames && i < innerFrames+omitted {
			above.omitted++
		} else if id := Name(boundary.ViewFrame, guest.Ref(f).Value(), 0); id == 0 {
			break
		} else {
			if above != nil {
				above.control = id
			}
			above = things[id-1]
			above.control = junction
		}
		f = Caller(f)
	}
	return nameOf(top)
}

// Control returns the name of the frame shown next below t.
func (t *Thing) Control() int64 { return t.control }
