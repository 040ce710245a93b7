package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// A full collection takes time in step with the heap, so one that the driver loop
// starts stops half way if the machine is cancelled. Nothing may touch the heap
// then, and the next entry, of whatever kind, first finishes it.

// collect returns running, or the status with which the computation must stop.
func collect() int32 {
	fits := heap.RunUntilCancelled(stack.Awaits())
	switch {
	case heap.Unfinished():
		return boundary.Waiting
	case !fits:
		return boundary.NoMemory
	}
	return running
}

// finishCollection returns running, or the status with which the entry must return at once.
//
//telos:noinline
func finishCollection(entry int32, flags int64) int32 {
	fits := heap.GoOn(entry == boundary.EnterResume && flags&boundary.FlagBreak == 0)
	switch {
	case !heap.Unfinished():
		current.starved = !fits
		return running
	case guest.Load64(boundary.MailSlice) == 0:
		return boundary.Paused
	}
	return boundary.Waiting
}
