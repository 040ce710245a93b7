package regimes

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// A process is preempted only in Lisp code, so each built-in is atomic.

const (
	defaultQuantum = 1000
	// A slice that ends inside a built-in is drawn out by up to this much at a time.
	// The amount varies, or a loop could keep in step with it for ever.
	graceFuel = 16
	// A deadlock's message names at most this many processes.
	maxWaitersNamed = 12
)

var (
	processes            []*Process // by id, which is never 0
	freeIDs              = Nil
	lastID               uint32
	ProcessesMade        uint32
	Running, MainProcess *Process // nil until a process is first needed

	scheduler = Nil
	quantum   = int64(defaultQuantum)
	sliced    bool // the running process has a quantum
)

func newProcess() *Process {
	p := &Process{Number: ProcessesMade, Context: object.Current, WaitsFor: Nil, Value: Nil, joiners: Nil}
	ProcessesMade++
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
	if Running == nil {
		MainProcess = newProcess()
		Running = MainProcess
	}
	return Running
}

// BecomeMain makes the code that starts now the main process, unless one is running.
func BecomeMain() {
	if MainProcess != nil && Running == nil {
		if Running = MainProcess; Running.Done {
			Running.register()
		}
		guest.Host(boundary.OpDequeue, int64(Running.id), 0, 0, 0, 0)
		Running.Done, Running.Stopped, Running.WaitsFor = false, false, Nil
	}
}

// AbandonProcess gives up the process whose computation has failed or been dropped.
func AbandonProcess() {
	if Running != nil && Running != MainProcess && !Running.Done {
		Running.Done, processes[Running.id] = true, nil
		guest.Host(boundary.OpDequeue, int64(Running.id), 0, 0, 0, 0)
	}
	Running, sliced, eval.Uninterruptible = nil, false, false
	driver.SetQuantum(0)
}

func (p *Process) enqueue() {
	system.Call(boundary.OpEnqueue, int64(p.id), 0, 0, 0, 0)
	if !sliced {
		startSlice()
	}
}

func (p *Process) wake() {
	if p.WaitsFor = Nil; !p.Stopped {
		p.enqueue()
	}
}

func runnableAfter(id uint32) uint32 {
	return uint32(guest.Host(boundary.OpRunnable, int64(id), 0, 0, 0, 0))
}

func startSlice() {
	sliced = true
	driver.SetQuantum(quantum)
}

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
	runningProcess().enqueue()
	return suspendProcess(Nil, Nil, Nil)
}

// block suspends the running process until it is woken, and reports whether it
// was. If instead nothing could run, an error was raised and a handler has returned.
func block() bool {
	answer := stack.Then(suspendProcess, Nil, Nil, Nil)
	if answer != Nil {
		eval.Raise("DEADLOCK", eval.Princ(answer), Unbound)
	}
	return answer == Nil
}

func suspendProcess(_, _, _ Value) Value {
	frames.SaveChain(stack.Caller)
	Running.Frame, Running.Context = stack.Caller, object.Current
	return dispatch()
}

// Halt is what a return along a NIL control link reaches.
func Halt(_, v Value) Value {
	p := Running
	if p == nil {
		return v
	}
	p.Done, p.Value, p.Frame, processes[p.id] = true, v, 0, nil
	freeIDs = guest.Cons(guest.Int(int64(p.id)), freeIDs)
	for list := object.ReverseInPlace(p.joiners); list.IsPair(); list = list.Cdr() {
		if joiner := guest.As[*Process](list.Car()); joiner.WaitsFor == guest.Box(p) {
			joiner.wake()
		}
	}
	p.joiners = Nil
	return dispatch()
}

// dispatch switches to the next process. It gives what that one is to be returned.
func dispatch() Value {
	stack.Caller = 0
	object.DropCaches()
	next, answer := chooseProcess(), Nil
	if next == nil {
		if MainProcess.Done {
			AbandonProcess()
			return Nil
		}
		next, answer = MainProcess, data.NewString(describeDeadlock())
		next.WaitsFor, next.Stopped = Nil, false
	}
	guest.Host(boundary.OpDequeue, int64(next.id), 0, 0, 0, 0)
	sliced = false
	if runnableAfter(0) != 0 {
		startSlice()
	} else {
		driver.SetQuantum(0)
	}
	object.EnterContext(next.Context)
	Running, stack.Caller, next.Frame = next, next.Frame, 0
	object.DropCaches()
	return answer
}

func chooseProcess() *Process {
	first := runnableAfter(0)
	if first == 0 {
		return nil
	}
	if scheduler == Nil || eval.Uninterruptible {
		return processes[first]
	}
	runnable := Nil
	for id := first; id != 0; id = runnableAfter(id) {
		guest.Charge(1)
		runnable = guest.Cons(guest.Box(processes[id]), runnable)
	}
	eval.Uninterruptible = true
	p := processArgument(eval.Interrupt(scheduler, object.List1(object.ReverseInPlace(runnable))))
	for p.Done || p.Stopped || p.WaitsFor != Nil {
		p = processArgument(eval.Raise("NOT-PROCESS", "the scheduler chose a process that cannot run", guest.Box(p)))
	}
	eval.Uninterruptible = false
	return p
}

func (p *Process) title() string {
	if p == MainProcess {
		return "the main process"
	}
	return "process " + eval.Princ(guest.Int(int64(p.Number)))
}

func describeDeadlock() string {
	text, named := "deadlock: "+MainProcess.describeWait(), 1
	for _, p := range processes {
		if p == nil || p == MainProcess {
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
	case guest.Is[*Process](p.WaitsFor):
		return p.title() + " waits for " + guest.As[*Process](p.WaitsFor).title()
	case guest.Is[*Semaphore](p.WaitsFor):
		return p.title() + " waits for semaphore " + eval.Princ(guest.Int(int64(guest.As[*Semaphore](p.WaitsFor).Number)))
	}
	return p.title() + " is stopped"
}

// BreakWanted says that the host has asked for a break, which comes at the next
// point where a process could be preempted.
var BreakWanted bool

func WantBreak() { BreakWanted = true }

func TakeBreak() Value {
	BreakWanted = false
	if sliced {
		startSlice()
	}
	return eval.Interrupt(guest.Box(object.FindSymbol("%INTERRUPTED").Library), Nil)
}
