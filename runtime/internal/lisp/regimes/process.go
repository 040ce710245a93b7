package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
	"github.com/telos/telos/stack"
)

func processArgument(v Value) *control.Task {
	for !guest.Is[*control.Task](v) {
		v = eval.Raise("NOT-PROCESS", "not a process", v)
	}
	return guest.As[*control.Task](v)
}

//telos:section Processes

// MakeProcess returns a new process that evaluates `form` with the access link `apos` and the
// control link `cpos`, which is NIL if omitted. It starts with its maker's context and choice points.
//
//telos:builtin PROCESS
//telos:parameters form &optional apos cpos
//telos:raises NO-FRAME RELEASED
//telos:nospread
//telos:calls
func MakeProcess(args Value) Value { return stack.Then(makeProcess, args, Nil, Nil) }

func makeProcess(args, _, _ Value) Value {
	cpos := object.ArgumentAt(args, 2)
	if cpos == Unbound {
		cpos = Nil
	}
	links := primitives.LinksFrom("PROCESS", object.ArgumentAt(args, 1), cpos)
	start := guest.Box(eval.FormFunctionFor(object.SymEnveval, object.Car(args), 0))
	control.ThisTask()
	root := frames.NewRoot()
	root.Frames = stack.NewFrame(primitives.Linked(links.Top, links.Base), start, startProcess)
	root.Top = frames.GuardAt(root.Frames)
	t := control.NewTask(root)
	t.Enqueue()
	return guest.Box(t)
}

func startProcess(fn, _ Value) Value { return eval.Call0(fn) }

// CurrentProcess returns the running process.
//
//telos:builtin THIS-PROCESS
func CurrentProcess() Value { return guest.Box(control.ThisTask()) }

// Stop keeps `process` from running until CONTINUE, and returns a descriptor of its innermost frame.
//
//telos:builtin STOP
//telos:parameters &optional process
//telos:raises NOT-PROCESS DEADLOCK
//telos:calls
func Stop(process Value) Value {
	t := processArgument(process)
	if t.Done {
		return Nil
	}
	if t.WaitsFor == 0 {
		t.Dequeue()
	}
	t.Stopped = true
	frames.PromoteRunning()
	from := t.Root.Frames
	if t == control.RunningTask {
		from = stack.Caller
	}
	d := frames.FindFrameFor(false, from, Unbound, 1, false)
	if d == nil {
		d = frames.FindFrameFor(false, from, Unbound, 1, true)
	}
	if t == control.RunningTask {
		Block()
	}
	return primitives.PointerTo(d, Nil)
}

// Continue lets a stopped `process` run again, and returns it.
//
//telos:builtin CONTINUE
//telos:parameters process
//telos:raises NOT-PROCESS
func Continue(process Value) Value {
	t := processArgument(process)
	if t.Stopped {
		t.Stopped = false
		if t.WaitsFor == 0 {
			t.Enqueue()
		}
	}
	return guest.Box(t)
}

// Status returns RUNNING, WAITING, STOPPED or DONE, for `process`.
//
//telos:builtin STATUS
//telos:parameters &optional process
//telos:raises NOT-PROCESS
func Status(process Value) Value {
	switch t := processArgument(process); {
	case t.Done:
		return object.Intern("DONE")
	case t.Stopped:
		return object.Intern("STOPPED")
	case t.WaitsFor != 0:
		return object.Intern("WAITING")
	}
	return object.Intern("RUNNING")
}

// Join waits until `process` is done, and returns its value. If an error ended it, that is raised again here.
//
//telos:builtin JOIN
//telos:parameters process
//telos:raises NOT-PROCESS DEADLOCK
//telos:calls
func Join(process Value) Value {
	t := processArgument(process)
	for !t.Done {
		control.ThisTask().AwaitEnd(t)
		Block()
	}
	return resultOf(t)
}

// Yield lets the other processes run, and returns NIL.
//
//telos:builtin YIELD
//telos:calls
func Yield() Value {
	stack.Then(yield, Nil, Nil, Nil)
	return Nil
}

// Setscheduler has `fn` choose the next process from a list of the runnable ones, and
// returns the function before. NIL stands for first in, first out.
//
//telos:builtin SETSCHEDULER
//telos:parameters &optional fn
func Setscheduler(fn Value) Value {
	old := scheduler
	scheduler = fn
	return old
}

// Setquantum sets the `fuel` that a process may use before it is preempted, and returns the amount before.
//
//telos:builtin SETQUANTUM
//telos:parameters fuel
//telos:raises NOT-NUMBER ARGUMENT
func Setquantum(fuel Value) Value {
	n := data.SmallArgument(fuel)
	for n < 1 {
		n = data.SmallArgument(eval.Raise("ARGUMENT", "a quantum must be positive", guest.Int(n)))
	}
	return guest.Int(control.SetQuantum(n))
}
