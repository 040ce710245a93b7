package pascal

import (
	"github.com/telos/telos/internal/abi"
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
	pendingName  string
)

// escaped says that a handler has run already, on top of the process, and ended it.
const escaped = -1

// NewProcess makes a process that will call a coroutine.
func NewProcess(coroutine, block guest.Ref, overseer *Guard) *Process {
	p := &Process{Block: block, closure: coroutine, context: Context}
	p.base = &Guard{kind: processBase, process: p}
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
		Pending, pendingName = EOP, "EOP"
		return
	}
	if g == nil {
		g = &Guard{Next: Top, process: Current, context: Context}
	}
	g.kind, p.base.Next, p.state = continuing, g, running
	Top, Current, Context = p.top, p, p.context
	if p.closure != 0 {
		stack.Start(start, guest.Box(p), 0, 0)
	}
	switchTo(p.frames, guest.AddressOf(&g.Subject))
	guest.Unwind()
}

//telos:inline
func switchTo(frames stack.Frame, save uint32) {
	if !heap.IsYoung(save) {
		heap.Remember(save, abi.HoldsRef)
	}
	stack.Switch(save, frames)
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
		errorMessage = "the suspend event " + pendingName + " has no handler in the Continue"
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
	Pending, pendingName, stack.Caller = EOP, "EOP", p.giveBack()
	p.end()
	return 0
}

// suspend must be followed by guest.Unwind.
//
//telos:inline
func (p *Process) suspend() {
	if p.top != Top {
		p.top = Top
	}
	p.context, p.state = Context, suspended
	switchTo(p.giveBack(), guest.AddressOf(&p.frames))
}

// giveBack ends the Continue that p runs under, and returns its frame.
//
//telos:inline
func (p *Process) giveBack() stack.Frame {
	g := p.base.Next
	continuer := stack.Frame(g.Subject)
	Top, Current, Context, g.Subject = g.Next, g.process, g.context, 0
	return continuer
}

// end drops p's frames.
func (p *Process) end() {
	p.closure, p.frames, p.top, p.base.Next, p.state = 0, 0, nil, nil, ended
}

// endGuards ends the overseers and processes under way from top down to bottom.
func endGuards(top, bottom *Guard) {
	for g := top; g != bottom; {
		next := g.Next
		if g.ended = true; g.kind == processBase {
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
		if g.kind == processBase {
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
