package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// A process is preempted only in Lisp code, so each built-in is atomic.

const (
	defaultQuantum = 1000
	// A slice that ends inside a built-in is drawn out by this much at a time.
	graceFuel = 16
	// A deadlock's message names at most this many processes.
	maxWaitersNamed = 12
)

var (
	processes            []*Process // by id, which is never 0
	freeIDs              = Nil
	lastID               uint32
	processesMade        uint32
	running, mainProcess *Process // nil until a process is first needed

	scheduler       = Nil
	quantum         = int64(defaultQuantum)
	sliced          bool // the running process has a quantum
	sliceOver       bool // it ran out where the interpreter must notice
	uninterruptible bool
)

func newProcess() *Process {
	p := &Process{number: processesMade, context: currentContext, waitsFor: Nil, value: Nil, joiners: Nil}
	processesMade++
	p.register()
	return p
}

func (p *Process) register() {
	if freeIDs.IsPair() {
		p.id, freeIDs = uint32(freeIDs.Car().Int()), freeIDs.Cdr()
	} else {
		lastID++
		p.id = lastID
	}
	if int(p.id) >= len(processes) {
		grown := make([]*Process, 2*p.id+2)
		copy(grown, processes)
		processes = grown
	}
	processes[p.id] = p
}

func runningProcess() *Process {
	if running == nil {
		mainProcess = newProcess()
		running = mainProcess
	}
	return running
}

// becomeMain makes the code that starts now the main process, unless one is running.
func becomeMain() {
	if mainProcess != nil && running == nil {
		if running = mainProcess; running.done {
			running.register()
		}
		guest.Host(boundary.OpDequeue, int64(running.id), 0, 0, 0, 0)
		running.done, running.stopped, running.waitsFor = false, false, Nil
	}
}

// abandonProcess gives up the process whose computation has failed or been dropped.
func abandonProcess() {
	if running != nil && running != mainProcess && !running.done {
		running.done, processes[running.id] = true, nil
		guest.Host(boundary.OpDequeue, int64(running.id), 0, 0, 0, 0)
	}
	running, sliced, sliceOver, uninterruptible = nil, false, false, false
	driver.SetQuantum(0)
}

func (p *Process) enqueue() {
	system.Call(boundary.OpEnqueue, int64(p.id), 0, 0, 0, 0)
	if !sliced {
		startSlice()
	}
}

func (p *Process) wake() {
	if p.waitsFor = Nil; !p.stopped {
		p.enqueue()
	}
}

func runnableAfter(id uint32) uint32 {
	return uint32(guest.Host(boundary.OpRunnable, int64(id), 0, 0, 0, 0))
}

func startSlice() {
	sliced, sliceOver = true, false
	driver.SetQuantum(quantum)
}

// preempt runs when a slice is over, with the interrupted frame as its caller.
func preempt(_, _, _ Value) Value {
	if uninterruptible || !isCompiled(stack.Caller) {
		sliceOver = true
		driver.SetQuantum(graceFuel)
		return Nil
	}
	return yield(Nil, Nil, Nil)
}

func yieldIfDue() {
	if sliceOver && !uninterruptible {
		stack.Then(yield, Nil, Nil, Nil)
	}
}

func yield(_, _, _ Value) Value {
	if uninterruptible {
		return Nil
	}
	if breakWanted {
		return takeBreak()
	}
	runningProcess().enqueue()
	return suspendProcess(Nil, Nil, Nil)
}

// block suspends the running process until it is woken, and reports whether it
// was. If instead nothing could run, an error was raised and a handler has returned.
func block() bool {
	answer := stack.Then(suspendProcess, Nil, Nil, Nil)
	if answer != Nil {
		Raise("DEADLOCK", Princ(answer), Unbound)
	}
	return answer == Nil
}

func suspendProcess(_, _, _ Value) Value {
	settle(stack.Caller)
	running.frame, running.context = stack.Caller, currentContext
	return dispatch()
}

// halt is what a return along a NIL control link reaches.
func halt(_, v Value) Value {
	p := running
	if p == nil {
		return v
	}
	p.done, p.value, p.frame, processes[p.id] = true, v, 0, nil
	freeIDs = guest.Cons(guest.Int(int64(p.id)), freeIDs)
	for list := reverseInPlace(p.joiners); list.IsPair(); list = list.Cdr() {
		if joiner := guest.As[*Process](list.Car()); joiner.waitsFor == guest.Box(p) {
			joiner.wake()
		}
	}
	p.joiners = Nil
	return dispatch()
}

// dispatch switches to the next process. It gives what that one is to be returned.
func dispatch() Value {
	stack.Caller = 0
	dropCaches()
	next, answer := chooseProcess(), Nil
	if next == nil {
		if mainProcess.done {
			abandonProcess()
			return Nil
		}
		next, answer = mainProcess, NewString(describeDeadlock())
		next.waitsFor, next.stopped = Nil, false
	}
	guest.Host(boundary.OpDequeue, int64(next.id), 0, 0, 0, 0)
	if sliced, sliceOver = false, false; runnableAfter(0) != 0 {
		startSlice()
	} else {
		driver.SetQuantum(0)
	}
	enterContext(next.context)
	running, stack.Caller, next.frame = next, next.frame, 0
	dropCaches()
	return answer
}

func chooseProcess() *Process {
	first := runnableAfter(0)
	if first == 0 {
		return nil
	}
	if scheduler == Nil || uninterruptible {
		return processes[first]
	}
	runnable := Nil
	for id := first; id != 0; id = runnableAfter(id) {
		guest.Charge(1)
		runnable = guest.Cons(guest.Box(processes[id]), runnable)
	}
	uninterruptible = true
	p := processArgument(interrupt(scheduler, list1(reverseInPlace(runnable))))
	for p.done || p.stopped || p.waitsFor != Nil {
		p = processArgument(Raise("NOT-PROCESS", "the scheduler chose a process that cannot run", guest.Box(p)))
	}
	uninterruptible = false
	return p
}

func (p *Process) title() string {
	if p == mainProcess {
		return "the main process"
	}
	return "process " + Princ(guest.Int(int64(p.number)))
}

func describeDeadlock() string {
	text, named := "deadlock: "+mainProcess.describeWait(), 1
	for _, p := range processes {
		if p == nil || p == mainProcess {
			continue
		}
		if named++; named > maxWaitersNamed {
			return text + "; and more"
		}
		text += "; " + p.describeWait()
	}
	return text
}

func (p *Process) describeWait() string {
	switch {
	case guest.Is[*Process](p.waitsFor):
		return p.title() + " waits for " + guest.As[*Process](p.waitsFor).title()
	case guest.Is[*Semaphore](p.waitsFor):
		return p.title() + " waits for semaphore " + Princ(guest.Int(int64(guest.As[*Semaphore](p.waitsFor).number)))
	}
	return p.title() + " is stopped"
}
