package control

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A Process is a coroutine's activation, with its own frames, guards and choice points.
//
//telos:export
type Process struct {
	// Frames and Top say where it waits. They are out of date while it runs, and
	// Base.Next while it does not: to clear them would cost a write barrier at each switch.
	Frames    stack.Frame
	Base, Top *Guard
	Choices   *Choice // the latest first
	Trail     *Undo   // likewise; it is nil if Choices is

	// Block holds a TELOS coroutine's parameters, and its layout stands for their
	// form. In Lisp it is a frames.Generator or, for a task's root, the task's own context.
	Block    guest.Ref
	Closure  guest.Ref // what it will call, until it starts
	Overseer *Guard    // the activation that it is attached to, or nil for a capsule's
	Owner    *Process  // in which that activation runs
	State    uint8
	Number   uint32 // in TELOS, its place in the order of making, by which the view names it
	Context  int64  // the one that it waits in
}

// The states of a process. It can be continued only in the first two.
const (
	Suspended = iota
	Ended
	Running
	Terminated
	Generating // it only stands for the coroutine of a ForStep
)

// NewProcess makes a process that will call a closure.
func NewProcess(closure, block guest.Ref) *Process {
	p := &Process{Block: block, Closure: closure, Context: Context}
	base := &Guard{Kind: ProcessBase, Process: p}
	base.Boundary, p.Base, p.Top = base, base, base
	return p
}

// Continuer returns the process that continued p, which is running.
func (p *Process) Continuer() *Process {
	if g := p.Base.Next; g != nil && g.Process != nil {
		return g.Process
	}
	return Root
}

// End drops what p needed to go on.
func (p *Process) End() {
	p.Closure, p.Frames, p.Top, p.Base.Next, p.State = 0, 0, nil, nil, Ended
}
