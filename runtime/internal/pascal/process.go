package pascal

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A Process is a coroutine's activation, with its own chains of frames and guards.
type Process struct {
	// Block holds the coroutine's parameters. Its layout stands for their form.
	Block     guest.Ref
	closure   guest.Ref   // the coroutine, until it starts
	frames    stack.Frame // while suspended
	continuer stack.Frame // while running
	base, top *Guard
	overseer  *Guard   // the activation that it is attached to, or nil for a capsule's
	owner     *Process // in which that activation runs
	context   int64
	state     uint8
}

const (
	suspended = iota
	running
	ended
	terminated
	generating // it only stands for the coroutine of a ForStep
)

// The suspend event on its way from a process to its Continue.
var (
	pendingEvent int32
	pendingName  string
	pendingBlock guest.Ref
)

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
func (p *Process) control(overseer *Guard) {
	if !Alive(p) {
		p.invalid()
	}
	if p.overseer != overseer && p.overseer != nil {
		Raise("the process is attached to another overseer")
	}
	if p.state == running || p.state == generating {
		Raise("the process is running")
	}
}

// Continue runs p until an event that g's handlers do not resume, and returns
// the code that the handler ends with. The handler of a suspend event runs
// here, after the switch, so that it finds p suspended.
//
//telos:noinline
func Continue(p *Process, g, overseer *Guard) int32 {
	guest.Mark(guest.Box(g))
	p.control(overseer)
	Top = g
	code := int32(Resumed)
	for code == Resumed {
		if p.state == ended {
			pendingEvent, pendingName = EOP, "EOP"
			guest.Poll()
		} else {
			stack.Then(enter, guest.Box(p), 0, 0)
		}
		code = g.dispatch()
		if code == Resumed {
			Top = g.next
			p.control(overseer)
			Top = g
		}
	}
	Top = g.next
	return code
}

// dispatch handles the event with which a process came back, unless an escape
// has already done so.
//
//telos:inline
func (g *Guard) dispatch() int32 {
	if g.ended {
		return g.Exit
	}
	h, block := g.handler(pendingEvent), pendingBlock
	pendingBlock = 0
	if h == nil {
		raise("the suspend event " + pendingName + " has no handler in the Continue")
		return g.Exit
	}
	return g.run(h, h.closure, block)
}

func enter(process, _, _ guest.Value) guest.Value {
	p := guest.As[*Process](process)
	p.continuer, p.base.next, p.state = stack.Caller, Top, running
	stack.Caller, Top, Current, Context = p.frames, p.top, p, p.context
	p.frames, p.top = 0, nil
	if p.closure != 0 {
		stack.Start(start, process, 0, 0)
	}
	return 0
}

func start(process, _, _ guest.Value) guest.Value {
	p := guest.As[*Process](process)
	closure := p.closure
	p.closure = 0
	call(closure, p.Block)
	pendingEvent, pendingName = EOP, "EOP"
	p.giveBack()
	p.end()
	return 0
}

//telos:inline
func (p *Process) suspend(event int32, name string, block guest.Ref) {
	pendingEvent, pendingName, pendingBlock = event, name, block
	stack.Then(leave, guest.Box(p), 0, 0)
}

func leave(process, _, _ guest.Value) guest.Value {
	p := guest.As[*Process](process)
	p.frames, p.top, p.context, p.state = stack.Caller, Top, Context, suspended
	p.giveBack()
	return 0
}

// giveBack returns control to the Continue that p runs under.
func (p *Process) giveBack() {
	g := p.base.next
	stack.Caller, Top, Current, Context = p.continuer, g, g.process, g.context
	p.continuer, p.base.next = 0, nil
}

// end drops p's frames, and ends the overseers that were under way in them.
func (p *Process) end() {
	for g := p.top; g != nil; g = g.next {
		g.ended = true
		if g.kind == processBase {
			g.process.state = ended
		}
	}
	p.closure, p.frames, p.continuer, p.top, p.base.next = 0, 0, 0, nil, nil
	p.state = ended
}

// Terminate removes p.
func Terminate(p *Process, overseer *Guard) {
	p.control(overseer)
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
			if g.subject.Layout() != guest.LayoutOf[*Process]() {
				g.subject = guest.RefOf(&Process{Block: g.subject, owner: Current, state: generating})
			}
			return guest.From[*Process](g.subject)
		}
	}
	return nil
}
