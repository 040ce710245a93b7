package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// A Process is a coroutine's activation, with its own chains of frames and guards.
type Process struct {
	// Block holds the coroutine's parameters. Its layout stands for their form.
	Block   guest.Ref
	closure guest.Ref // the coroutine, until it starts
	// These are stale while it runs, and base.Next while it does not. To clear
	// them would cost a write barrier at each switch.
	frames    stack.Frame
	base, top *Guard

	overseer *Guard   // the activation that it is attached to, or nil for a capsule's
	owner    *Process // in which that activation runs
	context  int64
	state    uint8
}

const (
	suspended = iota
	ended
	running
	terminated
	generating // it only stands for the coroutine of a ForStep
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
func NewProcess(coroutine, block guest.Ref, overseer *Guard) *Process {
	p := &Process{Block: block, closure: coroutine, context: Context}
	p.base = &Guard{kind: ProcessBase, process: p}
	p.top = p.base
	p.attach(overseer)
	return p
}

func (p *Process) attach(overseer *Guard) {
	p.overseer, p.owner = overseer, nil
	if overseer != nil {
		p.owner = overseer.process
	}
}

// Adopt makes p the owner of an object that holds its parameters.
func Adopt(p *Process, object guest.Ref) { guest.StoreRef(ownerAt(object), guest.RefOf(p)) }

// Alive reports whether p refers to a process that has not been terminated.
func Alive(p *Process) bool {
	return p != nil && p.state != terminated && (p.overseer == nil || !p.overseer.ended)
}

// Parameters returns p's block.
func Parameters(p *Process) guest.Ref {
	if !Alive(p) {
		p.invalid()
	}
	return p.Block
}

//telos:noreturn
func (p *Process) invalid() {
	if p == nil {
		Raise("the process reference is Nil")
	}
	Raise("the process has been terminated")
}

// control checks that an overseer, or for nil a capsule, may control p now.
//
//telos:inline
func (p *Process) control(overseer *Guard) {
	if p == nil || p.state > ended || p.overseer != overseer && p.overseer != nil {
		p.beyondControl(overseer)
	}
}

//telos:noreturn
func (p *Process) beyondControl(overseer *Guard) {
	if !Alive(p) {
		p.invalid()
	}
	if p.overseer != overseer && p.overseer != nil {
		Raise("the process is attached to another overseer")
	}
	Raise("the process is running")
}

// Continue runs p under g, which may be nil, until an event is Pending. The
// caller deals with that itself, or by Dispatch.
//
//telos:noinline
func Continue(p *Process, g, overseer *Guard) {
	if p.control(overseer); p.state == ended {
		Pending, PendingName = EOP, "EOP"
		return
	}
	// The last Continue's guard will mostly do again, which saves a write barrier.
	if last := p.base.Next; g == nil && last != nil && last.handlers == nil && last.Next == Top && last.process == Current {
		g, last.context = last, Context
	} else {
		if g == nil {
			g = NewGuard()
		}
		g.kind, p.base.Next = continuing, g
	}
	Top, Current, Context, p.state = p.top, p, p.context, running
	save := guest.AddressOf(&g.Subject)
	if p.closure != 0 {
		stack.Start(start, guest.Box(p), 0, 0)
		stack.Switch(save, 0)
	} else if left := stack.Nest(save, p.frames, suspend, guest.AddressOf(&Current)); left != 0 {
		p.leave(left, g)
		return
	}
	heap.WillHold(save)
	guest.Unwind()
}

// Dispatch runs g's handler for the Pending event, and returns the code that
// it ends with. The handler finds the process suspended.
func Dispatch(g *Guard) int32 {
	if Pending == escaped {
		Top = g.Next
		return g.Exit
	}
	h := g.listed(Pending)
	if h == nil {
		errorMessage = "the suspend event " + PendingName + " has no handler in the Continue"
		if h = g.listed(RunError); h == nil {
			Raise(errorMessage)
		}
	}
	return g.run(h, PendingBlock)
}

func (g *Guard) listed(event int32) *Handler {
	if g == nil {
		return nil
	}
	return g.handler(event)
}

// continuer is the frame that waits for p, which is running.
func (p *Process) continuer() stack.Frame { return stack.Frame(p.base.Next.Subject) }

func start(process, _, _ guest.Value) guest.Value {
	p := guest.As[*Process](process)
	closure := p.closure
	p.closure = 0
	call(closure, p.Block)
	Pending, PendingName, stack.Caller = EOP, "EOP", p.continuer()
	p.leave(0, p.base.Next)
	p.end()
	return 0
}

// SuspendAction is for compiled code, which starts it itself if a process's base is on top.
var SuspendAction stack.Action = suspend

// suspend gives control back from the current process.
func suspend(_, _, _ guest.Value) guest.Value {
	p, left := Current, stack.Caller
	stack.Caller = p.continuer()
	p.leave(left, p.base.Next)
	return 0
}

// leave ends the Continue, whose guard is g, that p runs under.
//
//telos:inline
func (p *Process) leave(frames stack.Frame, g *Guard) {
	if p.top != Top {
		p.top = Top
	}
	heap.Replace(guest.AddressOf(&p.frames), guest.Ref(frames))
	p.context, p.state = Context, suspended
	Top, Current, Context, g.Subject = g.Next, g.process, g.context, 0
}

// end drops p's frames.
func (p *Process) end() {
	p.closure, p.frames, p.top, p.base.Next, p.state = 0, 0, nil, nil, ended
}

// endGuards ends the overseers and processes under way from top down to bottom.
func endGuards(top, bottom *Guard) {
	for g := top; g != bottom; {
		next := g.Next
		if g.ended = true; g.kind == ProcessBase {
			g.process.end()
		}
		g = next
	}
}

// Terminate removes p.
func Terminate(p *Process, overseer *Guard) {
	p.control(overseer)
	if p.state != ended {
		endGuards(p.top, p.base)
	}
	p.end()
	p.state = terminated
}

// CurrentProcess returns the process of the innermost coroutine, or nil.
func CurrentProcess() *Process {
	for g := Top; g != nil; g = g.outer() {
		if g.kind == ProcessBase {
			return g.process
		}
		if g.kind == stepping {
			if g.Subject.Layout() != guest.LayoutOf[*Process]() {
				g.Subject = guest.RefOf(&Process{Block: g.Subject, owner: Current, state: generating})
			}
			return guest.From[*Process](g.Subject)
		}
	}
	return nil
}
