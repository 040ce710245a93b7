package regimes

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// A Process is a process descriptor. One that is not running, stopped, waiting or
// Done is in the host's queue of runnable processes.
type Process struct {
	id       uint32 // its place in the table of processes, until it is done
	Number   uint32 // in order of making; the main process is 0
	Frame    stack.Frame
	Context  *object.Context
	WaitsFor Value // a semaphore, a process or NIL
	Value    Value
	joiners  Value // latest first
	Stopped  bool
	Done     bool
}

// A Semaphore is Dijkstra's; the host keeps its count and queue.
type Semaphore struct {
	Number uint32
	handle *heap.Handle
}

const semaphoreBytes = 32

var semaphoresMade uint32

func processArgument(v Value) *Process {
	for !guest.Is[*Process](v) {
		v = eval.Raise("NOT-PROCESS", "not a process", v)
	}
	return guest.As[*Process](v)
}

// MakeProcess is (PROCESS form apos cpos).
//
//telos:builtin PROCESS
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
	runningProcess()
	p := newProcess()
	p.Frame = stack.NewFrame(primitives.Linked(links.Top, links.Base), start, startProcess)
	p.enqueue()
	return guest.Box(p)
}

func startProcess(fn, _ Value) Value { return eval.Call0(fn) }

// CurrentProcess gives the running process.
//
//telos:builtin THIS-PROCESS
func CurrentProcess() Value { return guest.Box(runningProcess()) }

// Stop is STOP. It gives a descriptor of the process's innermost frame.
//
//telos:builtin STOP
//telos:calls
func Stop(pd Value) Value {
	p := processArgument(pd)
	if p.Done {
		return Nil
	}
	if p.WaitsFor == Nil {
		guest.Host(boundary.OpDequeue, int64(p.id), 0, 0, 0, 0)
	}
	p.Stopped = true
	frames.PromoteRunning()
	from := p.Frame
	if p == Running {
		from = stack.Caller
	}
	d := frames.FindFrameFor(false, from, Unbound, 1, false)
	if d == nil {
		d = frames.FindFrameFor(false, from, Unbound, 1, true)
	}
	if p == Running {
		block()
	}
	return primitives.PointerTo(d, Nil)
}

// Continue is CONTINUE.
//
//telos:builtin CONTINUE
func Continue(pd Value) Value {
	p := processArgument(pd)
	if p.Stopped {
		if p.Stopped = false; p.WaitsFor == Nil {
			p.enqueue()
		}
	}
	return guest.Box(p)
}

// Status is STATUS.
//
//telos:builtin STATUS
func Status(pd Value) Value {
	switch p := processArgument(pd); {
	case p.Done:
		return object.Intern("DONE")
	case p.Stopped:
		return object.Intern("STOPPED")
	case p.WaitsFor != Nil:
		return object.Intern("WAITING")
	}
	return object.Intern("RUNNING")
}

// Join is JOIN.
//
//telos:builtin JOIN
//telos:calls
func Join(pd Value) Value {
	p := processArgument(pd)
	for !p.Done {
		runningProcess().WaitsFor = guest.Box(p)
		p.joiners = guest.Cons(guest.Box(Running), p.joiners)
		block()
	}
	return p.Value
}

// Yield is YIELD.
//
//telos:builtin YIELD
//telos:calls
func Yield() Value {
	stack.Then(yield, Nil, Nil, Nil)
	return Nil
}

// MakeSemaphore is SEMAPHORE.
//
//telos:builtin SEMAPHORE
func MakeSemaphore(n Value) Value {
	count := int64(0)
	if n != Nil {
		count = data.SmallArgument(n)
	}
	s := new(Semaphore)
	s.handle = heap.NewHandle(uint32(system.Call(boundary.OpSemaphore, count, 0, 0, 0, 0)), semaphoreBytes)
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

// Obtain is OBTAIN, Dijkstra's P.
//
//telos:builtin OBTAIN
//telos:calls
func Obtain(semaphore Value) Value {
	s, p := semaphoreArgument(semaphore), runningProcess()
	for system.Call(boundary.OpObtain, int64(s.handle.ID), int64(p.id), 0, 0, 0) == 0 {
		if p.WaitsFor = guest.Box(s); block() {
			break
		}
	}
	return guest.Box(s)
}

// Release is RELEASE, Dijkstra's V.
//
//telos:builtin RELEASE
func Release(semaphore Value) Value {
	s := semaphoreArgument(semaphore)
	if id := guest.Host(boundary.OpSignal, int64(s.handle.ID), 0, 0, 0, 0); id != 0 {
		processes[id].wake()
	}
	return guest.Box(s)
}

// Setscheduler is SETSCHEDULER. It gives the one before; NIL is first in, first out.
//
//telos:builtin SETSCHEDULER
func Setscheduler(fn Value) Value {
	old := scheduler
	scheduler = fn
	return old
}

// Setquantum is SETQUANTUM. It gives the one before.
//
//telos:builtin SETQUANTUM
func Setquantum(fuel Value) Value {
	n := data.SmallArgument(fuel)
	for n < 1 {
		n = data.SmallArgument(eval.Raise("ARGUMENT", "a quantum must be positive", guest.Int(n)))
	}
	old := quantum
	if quantum = n; sliced {
		startSlice()
	}
	return guest.Int(old)
}
