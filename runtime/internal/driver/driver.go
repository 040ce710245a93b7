// Package driver is the loop under all guest code. It resumes frames one at a
// time, and between them collects, refuels, preempts and returns to the host.
package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// Fresh says that the machine has been started, forked or restored since a
// language last cleared it, so that what the host allows may have changed.
var Fresh bool

// running is the status of a computation that goes on.
const running = -1

var (
	booted   bool
	current  *computation
	outcome  int32           // the status once the frames run out
	suspense int32 = running // the status with which the code that spilled wants to suspend
)

// A computation is what one entry started. Those under it are suspended.
type computation struct {
	under     *computation
	entry     int32
	state     *stack.State // while another is on top of it
	language  guest.Ref    // likewise; see SetAside
	quantum   int64        // likewise
	allowance int64        // likewise, what was left if its work was excused
	strict    bool
	starved   bool // a collection that a cancel had stopped found too little room for it
}

// Enter is the core's one export; see package boundary.
//
//telos:root
func Enter(entry int32, nativeFrames, flags int64) int32 {
	guest.SetMeter(stack.Ample)
	if entered {
		return reenter(entry, nativeFrames, flags)
	}
	entered = true
	status := enter(entry, nativeFrames, flags)
	entered = false
	return status
}

//telos:noinline
//telos:busy
func enter(entry int32, nativeFrames, flags int64) int32 {
	heap.Open()
	setStress(flags)
	if flags&boundary.FlagFirst != 0 {
		Fresh = true
	}
	if heap.Unfinished() {
		if status := finishCollection(entry, flags); status != running {
			fillMailbox(status)
			heap.Close()
			return status
		}
	}
	firstDepth = abi.DepthFull - min(max(nativeFrames, 2), abi.DepthFull-1)
	status := int32(boundary.Done)
	switch {
	case entry == boundary.EnterFreeze:
		heap.Freeze(stack.Awaits())
	case entry == boundary.EnterCollect:
		heap.Tidy(stack.Awaits())
	case entry > boundary.EnterTrace:
		begin(entry)
		status = drive()
	case current == nil:
	case entry == boundary.EnterResume:
		if flags&boundary.FlagBreak != 0 && Break != nil {
			Break()
			quantumEnd = used + 1
		}
		status = drive()
	case entry == boundary.EnterAbort:
		outgoing, outgoingLength = 0, 0
		finish(boundary.Failed)
	default:
		trace(stack.Caller)
		status = boundary.Paused
	}
	fillMailbox(status)
	heap.Close()
	return status
}

//telos:inline
func begin(entry int32) {
	if current != nil {
		current.setExcuseAside()
		current.language = SetAside()
		current.state, current.quantum = stack.SetAside(), max(quantumEnd-used, min(quantumEnd, 1))
	} else {
		heap.BetweenCalls()
	}
	current, quantumEnd = &computation{under: current, entry: entry}, 0
	stack.Start(start, guest.Int(int64(entry)), 0, 0)
}

func start(entry, _, _ guest.Value) guest.Value {
	if !booted {
		booted = true
		guest.Init()
	}
	Main(int32(entry.Int()))
	return 0
}

//telos:inline
func finish(status int32) {
	dropExcuse()
	stack.Drop()
	outcome, quantumEnd = boundary.Done, 0
	if status != boundary.Done {
		Abandon()
	}
	if current = current.under; current != nil {
		current.state.Restore()
		Restore(current.language)
		current.language = 0
		if current.state = nil; current.quantum > 0 {
			quantumEnd = used + current.quantum
		}
		current.restoreExcuse()
	}
}

//telos:inline
func drive() int32 {
	status := int32(boundary.NoMemory)
	if !current.starved {
		status = accept(int64(guest.Load64(boundary.MailSlice)))
	}
	if status == running {
		preemptIfDue()
	}
	for status == running {
		status = run()
	}
	if heap.Unfinished() {
		return status
	}
	if status == boundary.NoMemory {
		trace(stack.Caller)
	}
	if status <= boundary.NoMemory {
		dropExcuse()
	}
	Flush()
	if status <= boundary.NoMemory {
		finish(status)
	}
	return status
}

// run resumes frames until something else needs doing, and does that.
//
//telos:noinline
//telos:busy
func run() int32 {
	meter, spilled := fullMeter(), false
	for {
		if meter, spilled = stack.Step(meter); meter < 0 || !spilled && stack.Caller == 0 {
			break
		}
		meter = meter&^(1<<abi.FuelShift-1) | firstDepth
		if spilled {
			if !stack.Switched() && !stack.Starting() || heap.Wanted() {
				break
			}
			if spilled = false; stack.Costs() {
				meter -= 1 << abi.FuelShift // an action is the commonest spill; see below
				if meter < 0 {
					used = usedAt(meter)
					return atSafePoint()
				}
			}
		}
	}
	used = usedAt(meter)
	if suspense != running {
		status := suspense
		suspense = running
		return status
	}
	if stack.Caller == 0 && !stack.Starting() {
		return outcome
	}
	// Where else code spills depends on the engine, the collector and what is compiled, so fuel is
	// looked at only at safe points and before actions. Those cost a unit, so that no loop of them is free.
	counts := spilled && !stack.Starting() && !stack.Switched() && stack.Caller.Has(abi.SiteSafePoint) || used > granted+overdraft
	if spilled && stack.Costs() {
		counts = true
		used++
	}
	noteDescent(spilled && !stack.Starting() && !stack.Switched())
	if heap.Wanted() {
		Flush() // a file that waits for that cannot be collected
	}
	if spilled && takeStress() || heap.Wanted() {
		if status := collect(); status != running {
			return status
		}
	}
	if counts {
		return atSafePoint()
	}
	return running
}

// lastLink is the address of the caller of the last spill's innermost frame. It is only a hint.
var lastLink uint32

// noteDescent relies on a spill writing its frames together, the innermost first.
func noteDescent(spilled bool) {
	if !spilled || !heap.IsYoung(uint32(stack.Caller)) {
		heap.Descended(0, false)
		return
	}
	callers := uint32(stack.Caller) + guest.Load32(stack.Caller.Site()+abi.LayoutSize)
	heap.Descended(guest.Get(abi.HeapTop)-callers, guest.Load32(guest.Load32(abi.HoleAt)) == lastLink)
	lastLink = uint32(stack.Caller.Link())
}

// Entry returns the entry that started the computation under way.
func Entry() int32 { return current.entry }

// Program returns the table index of the program's entry.
func Program() uint32 { return guest.Load32(abi.MainAt) }

// Suspend returns boundary.Calling or boundary.Waiting to the host, and itself
// returns when the host resumes.
//
//telos:inline
func Suspend(status int32) {
	suspense = status
	guest.Spill()
}

// Exit ends the computation as done.
//
//telos:noreturn
func Exit() {
	stack.Then(func(_, _, _ guest.Value) guest.Value {
		stack.Drop()
		return 0
	}, 0, 0, 0)
}
