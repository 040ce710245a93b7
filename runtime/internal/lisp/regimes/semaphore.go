package regimes

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/system"
)

// A Semaphore is Dijkstra's; the host keeps its count and queue.
type Semaphore struct {
	Number uint32
	handle *heap.Handle
}

const semaphoreBytes = 32

var semaphoresMade uint32

//telos:section Processes

// MakeSemaphore returns a semaphore with a `count`, or 0.
//
//telos:builtin SEMAPHORE
//telos:parameters &optional count
//telos:raises NOT-NUMBER
func MakeSemaphore(count Value) Value {
	n := int64(0)
	if count != Nil {
		n = data.SmallArgument(count)
	}
	s := new(Semaphore)
	s.handle = heap.NewHandle(uint32(system.Call(boundary.OpSemaphore, n, 0, 0, 0, 0)), semaphoreBytes)
	semaphoresMade++
	s.Number = semaphoresMade
	return guest.Box(s)
}

func semaphoreArgument(v Value) *Semaphore {
	for !guest.Is[*Semaphore](v) {
		v = eval.Raise("NOT-SEMAPHORE", "not a semaphore", v)
	}
	return guest.As[*Semaphore](v)
}

// Obtain waits until the count of `semaphore` is positive, and takes 1 from it: Dijkstra's P.
//
//telos:builtin OBTAIN
//telos:parameters semaphore
//telos:raises NOT-SEMAPHORE DEADLOCK
//telos:calls
func Obtain(semaphore Value) Value {
	s, t := semaphoreArgument(semaphore), control.ThisTask()
	for system.Call(boundary.OpObtain, int64(s.handle.ID), int64(t.ID), 0, 0, 0) == 0 {
		t.WaitsFor = guest.RefOf(s)
		if Block() {
			break
		}
	}
	return guest.Box(s)
}

// Release wakes the process that has waited longest for `semaphore`, or else adds 1 to its count: Dijkstra's V.
//
//telos:builtin RELEASE
//telos:parameters semaphore
//telos:raises NOT-SEMAPHORE
func Release(semaphore Value) Value {
	s := semaphoreArgument(semaphore)
	if id := guest.Host(boundary.OpSignal, int64(s.handle.ID), 0, 0, 0, 0); id != 0 {
		control.Tasks[id].Wake()
	}
	return guest.Box(s)
}
