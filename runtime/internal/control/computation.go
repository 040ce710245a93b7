package control

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
)

// A computation is what one entry from the host runs. The outermost runs as the
// main task, and finds the choice points that earlier ones left. One that a Go
// function starts by calling back runs as the task that waits for that function,
// but with no guards and with choice points of its own.

var (
	mainRoot *Process
	// starter is the task that the computation began in, and that it fails with; nil for the main one.
	starter *Task
	// firstChoice is the Mark at which the outermost computation began.
	firstChoice int64
)

// Begin starts a computation.
func Begin() {
	Top, Current = nil, nil
	if !driver.Outermost() {
		Root, starter = &Process{Context: Context}, RunningTask
		if RunningTask != nil {
			RunningTask.Root = Root
		}
		return
	}
	if mainRoot == nil {
		mainRoot = new(Process)
	}
	Root, starter, firstChoice, sliced = mainRoot, nil, serial, false
	if MainTask != nil && RunningTask != MainTask {
		guest.Seldom()
		becomeMain()
	}
}

func becomeMain() {
	t := MainTask
	if t.Done {
		t.register()
	}
	t.Dequeue()
	RunningTask, t.Root, t.Done, t.Stopped, t.WaitsFor = t, mainRoot, false, false, 0
}

// InStarter reports whether the running task is the one that the computation began in.
func InStarter() bool { return RunningTask == starter || starter == nil && RunningTask == MainTask }

// End notes that no task is running.
func End() {
	RunningTask, sliced = nil, false
	driver.SetQuantum(0)
}

// Abandon gives up a computation that has failed or been dropped: the task that
// was running, and the choice points that the computation made. It does not spill.
func Abandon() {
	if t := RunningTask; t != nil && t != MainTask && t != starter && !t.Done {
		t.Done, Tasks[t.ID] = true, nil
		t.Dequeue()
	}
	if mainRoot != nil && driver.Outermost() {
		mainRoot.Cut(firstChoice)
	}
	End()
}

// A saved is the state of a computation while another is on top of it.
type saved struct {
	top           *Guard
	current, root *Process
	task, starter *Task
	context       int64
	sliced        bool
}

// SetAside returns the state of the running computation, for Restore.
func SetAside() guest.Ref {
	return guest.RefOf(&saved{top: Top, current: Current, root: Root, task: RunningTask, starter: starter, context: Context, sliced: sliced})
}

// Restore goes back to a computation when the one on top of it has ended.
func Restore(state guest.Ref) {
	s := guest.From[*saved](state)
	Top, Current, Root, Context, starter, sliced = s.top, s.current, s.root, s.context, s.starter, s.sliced
	RunningTask = s.task
	if RunningTask == nil {
		RunningTask = MainTask // which the other computation may have made
	}
	if t := RunningTask; t != nil && t.Root != Root {
		t.Dequeue()
		t.Root, t.WaitsFor = Root, 0
	}
}
