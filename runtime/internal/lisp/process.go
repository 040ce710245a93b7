package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// A Process is a process descriptor. One that is not running, stopped, waiting or
// done is in the host's queue of runnable processes.
type Process struct {
	id       uint32 // its place in the table of processes, until it is done
	number   uint32 // in order of making; the main process is 0
	frame    stack.Frame
	context  *Context
	waitsFor Value // a semaphore, a process or NIL
	value    Value
	joiners  Value // latest first
	stopped  bool
	done     bool
}

// A Semaphore is Dijkstra's; the host keeps its count and queue.
type Semaphore struct {
	number uint32
	handle *heap.Handle
}

const semaphoreBytes = 32

var semaphoresMade uint32

func processArgument(v Value) *Process {
	for !guest.Is[*Process](v) {
		v = Raise("NOT-PROCESS", "not a process", v)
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
	cpos := argumentAt(args, 2)
	if cpos == Unbound {
		cpos = Nil
	}
	links := linksFrom("PROCESS", argumentAt(args, 1), cpos)
	start := guest.Box(formFunctionFor(symEnveval, car(args), 0))
	runningProcess()
	p := newProcess()
	p.frame = stack.NewFrame(linked(links.top, links.base), start, startProcess)
	p.enqueue()
	return guest.Box(p)
}

func startProcess(fn, _ Value) Value { return Call0(fn) }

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
	if p.done {
		return Nil
	}
	if p.waitsFor == Nil {
		guest.Host(boundary.OpDequeue, int64(p.id), 0, 0, 0, 0)
	}
	p.stopped = true
	holdAll()
	from := p.frame
	if p == running {
		from = stack.Caller
	}
	d := findFrameFor(false, from, Unbound, 1, false)
	if d == nil {
		d = findFrameFor(false, from, Unbound, 1, true)
	}
	if p == running {
		block()
	}
	return pointerTo(d, Nil)
}

// Continue is CONTINUE.
//
//telos:builtin CONTINUE
func Continue(pd Value) Value {
	p := processArgument(pd)
	if p.stopped {
		if p.stopped = false; p.waitsFor == Nil {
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
	case p.done:
		return Intern("DONE")
	case p.stopped:
		return Intern("STOPPED")
	case p.waitsFor != Nil:
		return Intern("WAITING")
	}
	return Intern("RUNNING")
}

// Join is JOIN.
//
//telos:builtin JOIN
//telos:calls
func Join(pd Value) Value {
	p := processArgument(pd)
	for !p.done {
		runningProcess().waitsFor = guest.Box(p)
		p.joiners = guest.Cons(guest.Box(running), p.joiners)
		block()
	}
	return p.value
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
		count = smallArgument(n)
	}
	s := new(Semaphore)
	s.handle = heap.NewHandle(uint32(system.Call(boundary.OpSemaphore, count, 0, 0, 0, 0)), semaphoreBytes)
	semaphoresMade++
	s.number = semaphoresMade
	return guest.Box(s)
}

func semaphoreArgument(v Value) *Semaphore {
	for !guest.Is[*Semaphore](v) {
		v = Raise("NOT-SEMAPHORE", "not a semaphore", v)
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
		if p.waitsFor = guest.Box(s); block() {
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
	n := smallArgument(fuel)
	for n < 1 {
		n = smallArgument(Raise("ARGUMENT", "a quantum must be positive", guest.Int(n)))
	}
	old := quantum
	if quantum = n; sliced {
		startSlice()
	}
	return guest.Int(old)
}
