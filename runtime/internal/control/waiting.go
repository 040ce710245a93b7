package control

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/message"
)

// callWaiters is at least the number of tasks that wait for a call to be answered.
// While it is 0, the scheduler asks the host nothing about answers.
var callWaiters uint32

// AwaitCall has t wait until a call is answered.
func (t *Task) AwaitCall(call *message.Later) {
	t.WaitsFor = guest.RefOf(call)
	callWaiters++
	guest.Host(boundary.OpAwait, call.ID, int64(t.ID), 0, 0, 0)
}

// WaitsForCall reports whether t waits for a call to be answered.
func (t *Task) WaitsForCall() bool {
	return t.WaitsFor != 0 && t.WaitsFor.Layout() == guest.LayoutOf[*message.Later]()
}

// WakeAnswered wakes the tasks whose calls have been answered, in the order of the answers.
// It reports whether the host has calls that still wait.
func WakeAnswered() bool {
	for {
		id := guest.Host(boundary.OpAnswered, 0, 0, 0, 0, 0)
		if id < 0 {
			return id == boundary.NoAnswer
		}
		if id != 0 && Tasks[id] != nil && Tasks[id].WaitsForCall() {
			callWaiters--
			Tasks[id].Wake()
		}
	}
}

// FirstRunnable returns the first task of the queue, or nil. If only an answer can make one
// runnable, it waits for that. A task whose call the host has dropped ends, with the given result.
func FirstRunnable(dropped guest.Value) *Task {
	for callWaiters > 0 {
		if !WakeAnswered() {
			endCallWaiters(dropped)
		} else if RunnableAfter(nil) != nil {
			break
		} else {
			driver.Suspend(boundary.Pending)
		}
	}
	return RunnableAfter(nil)
}

func endCallWaiters(result guest.Value) {
	for i := 0; callWaiters > 0 && i < len(Tasks); i++ {
		if t := Tasks[i]; t != nil && t.WaitsForCall() {
			callWaiters--
			t.WaitsFor = 0
			t.Finish(result)
		}
	}
	callWaiters = 0
}
