package control

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// A Task is what the scheduler runs: what Lisp calls a process. One that is not
// running, stopped, waiting or done is in the host's queue of runnable tasks.
//
// To park the running task on anything, set its WaitsFor, and from an action
// call Save and then Resume another. Whatever it waits for calls Wake.
type Task struct {
	ID       uint32   // its place in the table, by which the host knows it, until it is done
	Number   uint32   // in order of making; the main task is 0
	Root     *Process // which says where it waits, while another runs
	WaitsFor guest.Ref
	Result   guest.Value // once it is done
	joiners  *joiner     // the latest first
	Stopped  bool
	Done     bool
}

type joiner struct {
	task *Task
	next *joiner
}

var (
	// RunningTask and MainTask are nil until a task is first needed. So is the first between computations.
	RunningTask, MainTask *Task
	// Tasks holds those that are not done, by ID, which is never 0.
	Tasks []*Task
	// TasksMade counts them.
	TasksMade uint32

	freeIDs guest.Value // a list, which ends in anything but a pair
	lastID  uint32
)

// NewTask makes a task that is not yet in the queue.
func NewTask(root *Process) *Task {
	t := &Task{Number: TasksMade, Root: root}
	TasksMade++
	t.register()
	return t
}

func (t *Task) register() {
	if freeIDs.IsPair() {
		t.ID, freeIDs = uint32(freeIDs.Car().Int()), freeIDs.Cdr()
	} else {
		lastID++
		t.ID = lastID
	}
	if int(t.ID) >= len(Tasks) {
		grown := make([]*Task, 2*t.ID+2)
		copy(grown, Tasks)
		Tasks = grown
	}
	Tasks[t.ID] = t
}

// ThisTask returns the running task.
func ThisTask() *Task {
	if RunningTask == nil {
		MainTask = NewTask(Root)
		RunningTask = MainTask
	}
	return RunningTask
}

// Enqueue makes t runnable, after those that are so already.
func (t *Task) Enqueue() {
	system.Call(boundary.OpEnqueue, int64(t.ID), 0, 0, 0, 0)
	if !sliced {
		startSlice()
	}
}

// Dequeue takes t out of any queue of the host's.
func (t *Task) Dequeue() { guest.Host(boundary.OpDequeue, int64(t.ID), 0, 0, 0, 0) }

// Wake ends t's wait.
func (t *Task) Wake() {
	t.WaitsFor = 0
	if !t.Stopped {
		t.Enqueue()
	}
}

// RunnableAfter returns the task after t in the queue, the first if t is nil, or nil at the end.
func RunnableAfter(t *Task) *Task {
	id := int64(0)
	if t != nil {
		id = int64(t.ID)
	}
	if next := guest.Host(boundary.OpRunnable, id, 0, 0, 0, 0); next != 0 {
		return Tasks[next]
	}
	return nil
}

// AwaitEnd has t wait until another task is done.
func (t *Task) AwaitEnd(other *Task) {
	t.WaitsFor, other.joiners = guest.RefOf(other), &joiner{task: t, next: other.joiners}
}

// AnyJoiner reports whether some task that waits for t passes a test.
func (t *Task) AnyJoiner(test func(*Task) bool) bool {
	for j := t.joiners; j != nil; j = j.next {
		if j.task.WaitsFor == guest.RefOf(t) && test(j.task) {
			return true
		}
	}
	return false
}

// Finish ends t, and wakes those that wait for it, in the order in which they came.
func (t *Task) Finish(result guest.Value) {
	t.Done, t.Result, Tasks[t.ID] = true, result, nil
	freeIDs = guest.Cons(guest.Int(int64(t.ID)), freeIDs)
	var first *joiner
	for j := t.joiners; j != nil; {
		j.next, first, j = first, j, j.next
	}
	t.joiners = nil
	for ; first != nil; first = first.next {
		if first.task.WaitsFor == guest.RefOf(t) {
			first.task.Wake()
		}
	}
}

// Save leaves the running chain in the running task's root, and nothing running.
func Save() {
	Root.Frames, Root.Top, Root.Context = stack.Caller, Top, Context
	stack.Caller, Top, Current = 0, nil, nil
}

// Resume makes t the running task, with a new time slice if any other could run.
func (t *Task) Resume() {
	t.Dequeue()
	sliced = false
	if callWaiters > 0 || RunnableAfter(nil) != nil {
		startSlice()
	} else {
		driver.SetQuantum(0)
	}
	RunningTask, Root = t, t.Root
	stack.Caller, Context = Root.Frames, Root.Context
	SetTop(Root.Top)
	Root.Frames, Root.Top = 0, nil
}

const defaultQuantum = 1000

var (
	quantum int64 = defaultQuantum // the fuel in a time slice
	sliced  bool                   // the running task has one
)

func startSlice() {
	sliced = true
	driver.SetQuantum(quantum)
}

// RenewSlice starts the running task's time slice again, if it has one.
func RenewSlice() {
	if sliced {
		startSlice()
	}
}

// SetQuantum sets the fuel in a time slice, and returns what it was.
func SetQuantum(fuel int64) int64 {
	old := quantum
	quantum = fuel
	RenewSlice()
	return old
}
