package driver

import (
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// entered says that an entry is under way. Another comes only from a Go function
// that was called in place, and that calls back though it was given no context.
var entered bool

// reenter makes an entry on top of native frames, which can be neither seen nor
// moved. It leaves all as they expect, but for the fuel that it has used.
//
//telos:noinline
func reenter(entry int32, nativeFrames, flags int64) int32 {
	pinned, left := heap.Pin(), horizon-used
	heap.Close()
	status := enter(entry, nativeFrames, flags)
	heap.Pinned, horizon = pinned, used+left
	stack.ForgetSpill()
	return status
}
