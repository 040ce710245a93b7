package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A ErrorRoute marks a frame above which errors belong to another chain.
type ErrorRoute struct {
	Principal *Descriptor
	Fn        Value
}

// Descriptors can be made to lead in a circle, so a search passes only so many.
const MaxErrorRoutes = 1 << 20

// ErrorLink is the next frame in which to look for an ERRORSET.
func ErrorLink(f stack.Frame) stack.Frame {
	if mark := f.Mark(); guest.Is[*ErrorRoute](mark) {
		return guest.As[*ErrorRoute](mark).Principal.Top
	}
	return f.Link()
}
