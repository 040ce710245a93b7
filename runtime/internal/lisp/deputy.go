package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A deputy marks a frame above which errors belong to another chain.
type deputy struct {
	principal *Descriptor
	fn        Value
}

// Descriptors can be made to lead in a circle, so a search passes only so many.
const maxDeputies = 1 << 20

// OnBehalfOf calls fn, whose errors go to the nearest ERRORSET from wherever ed then stands.
//
//telos:builtin %ON-BEHALF-OF
//telos:calls
func OnBehalfOf(ed, fn Value) Value {
	return deputise(guest.Box(&deputy{principal: descriptorArgument(ed), fn: fn}), Nil)
}

func deputise(mark, _ Value) Value {
	guest.Mark(mark)
	return Call0(guest.As[*deputy](mark).fn)
}

// errorLink is the next frame in which to look for an ERRORSET.
func errorLink(f stack.Frame) stack.Frame {
	if mark := f.Mark(); guest.Is[*deputy](mark) {
		return guest.As[*deputy](mark).principal.top
	}
	return f.Link()
}
