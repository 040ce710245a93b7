package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Each of the Lisp's guards marks a frame of its own. A descriptor can lead into
// any chain at any time, so after such a switch the top guard is found again from
// the frames, and the current context from that guard.

// NewGuard returns a guard that is to lie on top of another, which may be nil.
func NewGuard(kind uint8, subject guest.Ref, next *control.Guard) *control.Guard {
	g := &control.Guard{Next: next, Kind: kind, Subject: subject, Context: control.Context}
	if next != nil {
		g.Process, g.Boundary = next.Process, next.Boundary
	}
	if kind == control.InContext {
		g.Boundary = g
	}
	return g
}

// Guarded calls fn under g, which lies on the top guard.
func Guarded(g *control.Guard, fn, args Value) Value {
	guest.Mark(guest.Box(g))
	control.Top = g
	v := Apply(fn, args)
	control.Top = control.Top.Next // not g.Next, since MKFRAME may have copied this frame
	return v
}

// GuardOf returns the guard that marks f, or nil.
//
//telos:inline
func GuardOf(f stack.Frame) *control.Guard {
	if mark := f.Mark(); guest.Is[*control.Guard](mark) {
		return guest.As[*control.Guard](mark)
	}
	return nil
}

// GuardAt returns the top guard of a chain of frames. Like FindBinding, it leaves
// the answer at distances that double, so that the next search is short.
func GuardAt(from stack.Frame) *control.Guard {
	const firstDistance = 8
	var found *control.Guard
	passed := int64(0)
	for f := from; f != 0; f, passed = f.Link(), passed+1 {
		mark := f.Mark()
		if guest.Is[*control.Guard](mark) {
			found = guest.As[*control.Guard](mark)
			break
		}
		if guest.Is[*Basic](mark) {
			if a := guest.As[*Basic](mark).Root.Extra; a != nil && a.guardKnown {
				found = a.guard
				break
			}
		}
	}
	if passed <= firstDistance {
		return found
	}
	driver.Overhead(2 * passed)
	PromoteChain(from)
	f, due := from, int64(firstDistance)
	for i := range passed {
		if i >= due && IsBase(f) {
			if a := RootOf(f).Activation(); !a.copied {
				a.guard, a.guardKnown = found, true
				due *= 2
			}
		}
		f = f.Link()
	}
	return found
}

// NoteCopy adapts a frame that MKFRAME has just copied onto another chain.
func NoteCopy(f stack.Frame) {
	if g := GuardOf(f); g != nil && g.Kind != control.ProcessBase {
		f.SetSlot(0, guest.Box(NewGuard(g.Kind, g.Subject, GuardAt(f.Link()))))
	} else if IsBase(f) {
		a := RootOf(f).Activation()
		a.copied, a.guardKnown = true, false
	}
}

// OuterGuard returns the guard after g on the way of an error, which leads from a
// generator to its consumer. Every frame is spilled.
func OuterGuard(g *control.Guard) *control.Guard {
	guest.Charge(1)
	if g.Kind == control.ProcessBase {
		return GuardAt(consumerFrame(g))
	}
	return g.Next
}

// outerFrame is the frame after f on that way.
func outerFrame(f stack.Frame) stack.Frame {
	if g := GuardOf(f); g != nil && g.Kind == control.ProcessBase {
		return consumerFrame(g)
	}
	return f.Link()
}

// FrameOf returns the frame that g marks, which is on that way from the running action.
func FrameOf(g *control.Guard) stack.Frame {
	f := stack.Caller
	for f != 0 && GuardOf(f) != g {
		f = outerFrame(f)
	}
	return f
}

// contextSlot returns the address, until the next spill, of the context that a boundary decides.
func contextSlot(boundary *control.Guard) uint32 {
	if boundary == nil {
		return guest.AddressOf(&control.Root.Block)
	}
	return guest.AddressOf(&boundary.Subject)
}

// ContextAt returns the context of code that runs under g: that of the innermost
// INCONTEXT, or of a generator's consumer, or else the running task's own.
func ContextAt(g *control.Guard) *object.Context {
	if c := guest.Load32(contextSlot(g.NearestBoundary())); c != 0 {
		return guest.From[*object.Context](guest.Ref(c))
	}
	return object.First // there was no other when it was last set
}

// SetContextAt changes what ContextAt gives for g, and so for the consumers of any
// generators that it lies in. A failure undoes that. It does not enter the context.
func SetContextAt(g *control.Guard, c *object.Context) {
	holder := contextHolder(g)
	if old := ContextAt(holder); old != c {
		noteOldContext(holder, old)
		guest.StoreRef(contextSlot(holder), guest.RefOf(c))
		passContextUp(g)
	}
}

// contextHolder returns the innermost INCONTEXT from g outward, through generators, or nil.
func contextHolder(g *control.Guard) *control.Guard {
	g = g.NearestBoundary()
	for n := 0; g != nil && g.Kind == control.ProcessBase && n < control.MaxContinuers; n++ {
		guest.Charge(1)
		g = g.Next.NearestBoundary()
	}
	return g
}

// passContextUp gives the generators between g and its contextHolder the context of that.
func passContextUp(g *control.Guard) {
	holder := contextHolder(g)
	for g = g.NearestBoundary(); g != holder; g = g.Next.NearestBoundary() {
		g.Subject = guest.RefOf(ContextAt(holder))
	}
}

// noteOldContext has a failure give a boundary back the context that it had.
func noteOldContext(boundary *control.Guard, old *object.Context) {
	p, subject := control.Backtracker(), Nil
	if boundary != nil {
		subject = guest.Box(boundary)
	}
	if p != nil && (p.Trail == p.Choices.Trail || !isContextUndo(p.Trail) || p.Trail.Subject != subject) {
		control.OnFailure(restoreContext, subject, guest.Box(old))
	}
}

// NewRoot returns the root process of a new task, which has the current context for its
// own and starts with the running task's choice points.
func NewRoot() *control.Process {
	maker := control.Root
	p := &control.Process{Block: guest.RefOf(object.Current), Context: control.Context, Choices: maker.Choices, Trail: maker.Trail}
	if p.Choices != nil {
		control.ShareChoices()
		p.Trail = &control.Undo{Older: p.Trail, Do: restoreContext, Subject: Nil, Old: guest.Box(ContextAt(nil))}
	}
	return p
}

func restoreContext(u *control.Undo) {
	var boundary *control.Guard
	if u.Subject != Nil {
		boundary = guest.As[*control.Guard](u.Subject)
	}
	guest.StoreRef(contextSlot(boundary), u.Old.Ref())
	passContextUp(control.Top)
	enterContextAt(control.Top)
}

// isContextUndo reports whether u was made by noteOldContext.
func isContextUndo(u *control.Undo) bool { return guest.IndexOf(u.Do) == guest.IndexOf(restoreContext) }

// ContextFrame returns a frame on link, whose top guard is g, above which code runs in c.
func ContextFrame(link stack.Frame, g *control.Guard, c *object.Context) stack.Frame {
	PromoteChain(link)
	return stack.NewFrame(link, guest.Box(NewGuard(control.InContext, guest.RefOf(c), g)), leaveContext)
}

// leaveContext runs as an action would, when a value is returned to a ContextFrame.
func leaveContext(mark, v Value) Value {
	control.Top = guest.As[*control.Guard](mark).Next
	enterContextAt(control.Top)
	return v
}

// enterContextAt makes the context current that g says, for the frames at stack.Caller.
func enterContextAt(g *control.Guard) {
	if c := ContextAt(g); c != object.Current {
		SaveChain(stack.Caller)
		object.EnterContext(c)
	}
}
