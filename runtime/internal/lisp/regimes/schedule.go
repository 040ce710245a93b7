package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A Lisp process is a control.Task. It is preempted only in Lisp code, so each built-in is atomic.

const (
	// A slice that ends inside a built-in is drawn out by up to this much at a time.
	// The amount varies, or a loop could keep in step with it for ever.
	graceFuel = 16
	// A deadlock's message names at most this many processes.
	maxWaitersNamed = 12
)

// scheduler is the program's function that chooses the next process, or NIL.
var scheduler = Nil

// Preempt runs when a slice is over, with the interrupted frame as its caller.
func Preempt(_, _, _ Value) Value {
	if eval.Uninterruptible || !eval.AtSafePoint(stack.Caller) {
		driver.SetQuantum(1 + int64(uint32(driver.FuelUsed())*2654435761>>16)%graceFuel)
		return Nil
	}
	return yield(Nil, Nil, Nil)
}

func yield(_, _, _ Value) Value {
	if eval.Uninterruptible {
		return Nil
	}
	if BreakWanted {
		return TakeBreak()
	}
	control.ThisTask().Enqueue()
	return suspendProcess(Nil, Nil, Nil)
}

// Block suspends the running process, which waits for something or is stopped, until it is
// woken, and reports whether it was. If instead nothing could run, an error was raised and a handler has returned.
func Block() bool {
	answer := stack.Then(suspendProcess, Nil, Nil, Nil)
	if answer != Nil {
		eval.Raise("DEADLOCK", eval.Princ(answer), Unbound)
	}
	return answer == Nil
}

func suspendProcess(_, _, _ Value) Value {
	frames.SaveChain(stack.Caller)
	control.Save()
	return dispatch()
}

// Halt is what a return along a NIL control link reaches.
func Halt(_, v Value) Value {
	if control.RunningTask == nil {
		return v
	}
	stack.Caller = 0
	control.SetTop(nil)
	control.Save()
	if control.RunningTask != control.MainTask {
		control.Root.Choices, control.Root.Trail = nil, nil
	}
	control.RunningTask.Finish(v)
	return dispatch()
}

// dispatch switches to the next process. It gives what that one is to be returned.
func dispatch() Value {
	object.DropCaches()
	next, answer := chooseProcess(), Nil
	if next == nil {
		ReportUnjoined()
		if control.MainTask.Done {
			control.End()
			return Nil
		}
		next, answer = control.MainTask, data.NewString(describeDeadlock())
		next.WaitsFor, next.Stopped = 0, false
	}
	next.Resume()
	object.EnterContext(frames.ContextAt(control.Top))
	control.Context = object.Current.ID
	object.DropCaches()
	return answer
}

func chooseProcess() *control.Task {
	first := control.FirstRunnable(Nil)
	if first == nil || scheduler == Nil || eval.Uninterruptible {
		return first
	}
	runnable := Nil
	for t := first; t != nil; t = control.RunnableAfter(t) {
		guest.Charge(1)
		runnable = guest.Cons(guest.Box(t), runnable)
	}
	// The scheduler is no part of any process, and runs in the context that was current.
	control.Root = &control.Process{Block: guest.RefOf(object.Current)}
	eval.Uninterruptible = true
	t := processArgument(eval.Interrupt(scheduler, object.List1(object.ReverseInPlace(runnable))))
	for t.Done || t.Stopped || t.WaitsFor != 0 {
		t = processArgument(eval.Raise("NOT-PROCESS", "the scheduler chose a process that cannot run", guest.Box(t)))
	}
	eval.Uninterruptible = false
	return t
}

func title(t *control.Task) string {
	if t == control.MainTask {
		return "the main process"
	}
	return "process " + eval.Princ(guest.Int(int64(t.Number)))
}

func describeDeadlock() string {
	text, named := "deadlock: "+describeWait(control.MainTask), 1
	for _, t := range control.Tasks {
		if t == nil || t == control.MainTask {
			continue
		}
		named++
		if named > maxWaitersNamed {
			return text + "; and more"
		}
		text += "; " + describeWait(t)
	}
	return text
}

func describeWait(t *control.Task) string {
	switch {
	case t.WaitsFor == 0:
		return title(t) + " is stopped"
	case t.WaitsFor.Layout() == guest.LayoutOf[*control.Task]():
		return title(t) + " waits for " + title(guest.From[*control.Task](t.WaitsFor))
	}
	return title(t) + " waits for semaphore " + eval.Princ(guest.Int(int64(guest.From[*Semaphore](t.WaitsFor).Number)))
}

// BreakWanted says that the host has asked for a break, which comes at the next
// point where a process could be preempted.
var BreakWanted bool

// WantBreak hears of that request.
func WantBreak() { BreakWanted = true }

// TakeBreak opens the break, on top of the running code.
func TakeBreak() Value {
	BreakWanted = false
	control.RenewSlice()
	return eval.Interrupt(guest.Box(object.FindSymbol("%INTERRUPTED").Library), Nil)
}
