package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// The suspend event on its way from a process to its Continue.
var (
	Pending      int32 // or escaped
	PendingBlock guest.Ref
	PendingName  string
)

// escaped says that a handler has run already, on top of the process, and ended it.
const escaped = -1

// NewProcess makes a process that will call a coroutine.
func NewProcess(coroutine, block guest.Ref, overseer *control.Guard) *control.Process {
	p := control.NewProcess(coroutine, block)
	number(p)
	attach(p, overseer)
	return p
}

var processesMade uint32

//telos:inline
func number(p *control.Process) {
	processesMade++
	p.Number = processesMade
}

func attach(p *control.Process, overseer *control.Guard) {
	p.Overseer, p.Owner = overseer, nil
	if overseer != nil {
		p.Owner = overseer.Process
	}
}

// Adopt makes p the owner of an object that holds its parameters.
func Adopt(p *control.Process, object guest.Ref) { guest.StoreRef(ownerAt(object), guest.RefOf(p)) }

// Alive reports whether p refers to a process that has not been terminated.
func Alive(p *control.Process) bool {
	return p != nil && p.State != control.Terminated && (p.Overseer == nil || !p.Overseer.Ended)
}

// Parameters returns p's block.
func Parameters(p *control.Process) guest.Ref {
	if !Alive(p) {
		invalidProcess(p)
	}
	return p.Block
}

//telos:noreturn
func invalidProcess(p *control.Process) {
	if p == nil {
		Raise("the process reference is Nil")
	}
	Raise("the process has been terminated")
}

// checkControl checks that an overseer, or for nil a capsule, may control p now.
//
//telos:inline
func checkControl(p *control.Process, overseer *control.Guard) {
	if p == nil || p.State > control.Ended || p.Overseer != overseer && p.Overseer != nil {
		beyondControl(p, overseer)
	}
}

//telos:noreturn
func beyondControl(p *control.Process, overseer *control.Guard) {
	if !Alive(p) {
		invalidProcess(p)
	}
	if p.Overseer != overseer && p.Overseer != nil {
		Raise("the process is attached to another overseer")
	}
	Raise("the process is running")
}

// Continue runs p under g, which may be nil, until an event is Pending. The
// caller deals with that itself, or by Dispatch.
//
//telos:noinline
func Continue(p *control.Process, g, overseer *control.Guard) {
	checkControl(p, overseer)
	if p.State == control.Ended {
		Pending, PendingName, PendingBlock = EOP, "EOP", 0
		return
	}
	// The last Continue's guard will mostly do again, which saves a write barrier.
	if last := p.Base.Next; g == nil && last != nil && last.Handlers == nil && last.Next == control.Top && last.Process == control.Current {
		g, last.Context = last, control.Context
	} else {
		if g == nil {
			g = control.NewGuard()
		}
		g.Kind, p.Base.Next = control.Continuing, g
	}
	control.Top, control.Current, control.Context, p.State = p.Top, p, p.Context, control.Running
	save := guest.AddressOf(&g.Subject)
	if p.Closure != 0 {
		stack.Start(start, 0, 0, 0)
		stack.Switch(save, 0)
	} else if left, back := stack.Nest(save, p.Frames, suspend, guest.AddressOf(&control.Current)); back {
		leaveProcess(p, left, g)
		return
	}
	heap.WillHold(save)
	guest.Unwind()
}

// Dispatch runs g's handler for the Pending event, and returns the code that
// it ends with. The handler finds the process suspended.
func Dispatch(g *control.Guard) int32 {
	if Pending == escaped {
		control.Top = g.Next
		return int32(guest.Load32(g.ExitAt()))
	}
	h := listedHandler(g, Pending)
	if h == nil {
		errorMessage = "the suspend event " + withParameters(PendingName, PendingBlock) + " has no handler in the Continue"
		if h = listedHandler(g, RunError); h == nil {
			Raise(errorMessage)
		}
	}
	return runHandler(g, h, PendingBlock)
}

func listedHandler(g *control.Guard, event int32) *control.Handler {
	if g == nil {
		return nil
	}
	return g.Handler(event)
}

// continuerFrame is the frame that waits for p, which is running.
func continuerFrame(p *control.Process) stack.Frame { return stack.Frame(p.Base.Next.Subject) }

// start is the bottom frame of the current process.
func start(_, _, _ guest.Value) guest.Value {
	guest.Mark(stack.Nestable)
	closure := control.Current.Closure
	control.Current.Closure = 0
	call(closure, control.Current.Block)
	Pending, PendingName, PendingBlock, control.Current.State = EOP, "EOP", 0, control.Ended
	stack.Leave(suspend, 0, 0, 0)
	guest.Unwind()
	return 0
}

// SuspendAction is for compiled code, which starts it itself if a process's base is on top.
var SuspendAction stack.Action = suspend

// suspend gives control back from the current process.
func suspend(_, _, _ guest.Value) guest.Value {
	p, left := control.Current, stack.Caller
	stack.Caller = continuerFrame(p)
	leaveProcess(p, left, p.Base.Next)
	return 0
}

// leaveProcess ends the Continue, whose guard is g, that p runs under.
//
//telos:inline
func leaveProcess(p *control.Process, frames stack.Frame, g *control.Guard) {
	if p.Top != control.Top {
		p.Top = control.Top
	}
	heap.Replace(guest.AddressOf(&p.Frames), guest.Ref(frames))
	if p.State == control.Ended {
		p.End()
	} else {
		p.Context, p.State = control.Context, control.Suspended
	}
	control.Top, control.Current, control.Context, g.Subject = g.Next, g.Process, g.Context, 0
}

// Terminate removes p.
func Terminate(p *control.Process, overseer *control.Guard) {
	checkControl(p, overseer)
	if p.State != control.Ended {
		control.EndGuards(p.Top, p.Base)
	}
	p.End()
	p.State = control.Terminated
}

// CurrentProcess returns the process of the innermost coroutine, or nil.
func CurrentProcess() *control.Process {
	for g := control.Top; g != nil; g = g.Outer() {
		if g.Kind == control.ProcessBase {
			return g.Process
		}
		if g.Kind == control.Stepping {
			if g.Subject.Layout() != guest.LayoutOf[*control.Process]() {
				g.Subject = guest.RefOf(&control.Process{Block: g.Subject, Owner: control.Current, State: control.Generating})
			}
			return guest.From[*control.Process](g.Subject)
		}
	}
	return nil
}
