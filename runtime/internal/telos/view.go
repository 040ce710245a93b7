package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/view"
	"github.com/telos/telos/stack"
)

// Only a program compiled for debugging describes its variables. The first slot
// of a frame's scope is then its heap frame, which is shown as its basic frame.

// The parts by which an object is known in the view. Those from dataOffset on are variables.
const (
	whole = iota
	asBasic
)

// sendView answers boundary.EnterView.
func sendView() {
	if driver.Suspended() == 0 {
		control.Current = nil // a failure may have left one
	}
	joinChains()
	if view.Asked() {
		offerMachine()
		view.Answer()
		return
	}
	view.Begin()
	current := view.Chain(shown(driver.Suspended()))
	if control.Current != nil {
		view.Name(boundary.ViewProcess, guest.Box(control.Current), whole)
	}
	globals := view.Globals()
	viewVariables(globals, Globals)
	globals.Close(boundary.TagList)
	viewRelatives()
	for _, p := range view.Census(isProcess) {
		if p != 0 {
			view.Name(boundary.ViewProcess, p, whole)
		}
	}
	for t := view.Next(); t != nil; t = view.Next() {
		if viewThing(t).Close(boundary.TagList); t.Kind == boundary.ViewProcess {
			view.Out.Int(int64(guest.As[*control.Process](t.Object).Number))
		}
	}
	view.Send(current, control.Context)
}

// maxRelatives is how many contexts, besides the current one, have their relative variables in the view.
const maxRelatives = 128

func viewRelatives() {
	for slot := range relatives {
		if context, object := relatives[slot].context, relatives[slot].object; object != 0 && (slot < maxRelatives || context == control.Context) {
			list := view.Context(context)
			viewVariables(list, object)
			list.Close(boundary.TagList)
		}
	}
}

// joinChains links the frames of each running process to those of its continuer.
func joinChains() {
	f := driver.Suspended()
	for p := control.Current; p != nil; p = p.Base.Next.Process {
		for f.Link() != 0 {
			f = f.Link()
		}
		f.SetLink(continuerFrame(p))
	}
}

func isProcess(v guest.Value) bool {
	return guest.Is[*control.Process](v) && guest.As[*control.Process](v).State != control.Generating
}

func shown(f stack.Frame) stack.Frame {
	for f != 0 && (f.Scope() == 0 || f.Scope().Name() == "") {
		f = f.Link()
	}
	return f
}

// ShownCaller returns the frame that the view shows below f, or 0.
// The body of a ForStep runs in a frame of its own; directly above its routine's, the two are shown as one.
func ShownCaller(f stack.Frame) stack.Frame {
	caller := shown(f.Link())
	for caller != 0 && homeOf(caller) == homeOf(f) {
		caller = shown(caller.Link())
	}
	return caller
}

// homeOf returns the heap frame that has a frame's variables, or else the frame itself.
func homeOf(f stack.Frame) guest.Value {
	if s := f.Scope(); s.Count() > 0 && f.Slot(s.First()).IsPointer() {
		return f.Slot(s.First())
	}
	return guest.Ref(f).Value()
}

func viewThing(t *view.Thing) *view.List {
	object := t.Object.Ref()
	switch t.Kind {
	case boundary.ViewFrame:
		f := stack.Frame(object)
		basic := view.Name(boundary.ViewBasic, homeOf(f), asBasic)
		view.Entitle(basic, f.Scope().Name())
		return t.Frame(0, basic, f.Scope().File(), f.Position())
	case boundary.ViewBasic:
		list := t.Basic(t.Title)
		viewVariables(list, object)
		return list
	case boundary.ViewClosure:
		if described := typeOf(object); described != nil {
			t.Title = described.Name
		}
		list := t.Closure(t.Title, 0)
		viewVariables(list, object)
		return list
	}
	return viewProcess(t, guest.From[*control.Process](object))
}

// A standing is what a process is doing, and where.
type standing struct {
	top     stack.Frame
	context int64
	state   string
}

func standingOf(p *control.Process) *standing {
	top, context, state := p.Frames, p.Context, "suspended"
	switch {
	case !Alive(p):
		top, state = 0, "terminated"
	case p.State == control.Ended:
		state = "ended"
	case p.Closure != 0:
		state = "new"
	case p == control.Current:
		top, context, state = driver.Suspended(), control.Context, "running"
	case p.State != control.Suspended:
		top, state = waitingFrame(p), "continuing"
	}
	return &standing{top, context, state}
}

func titleOf(p *control.Process) string {
	if t := typeOf(p.Block); t != nil && t.Name != "" {
		return t.Name
	}
	return "process"
}

func viewProcess(t *view.Thing, p *control.Process) *view.List {
	s := standingOf(p)
	list := t.Process(titleOf(p), s.state, "", view.Chain(shown(s.top)), s.context)
	viewVariables(list, p.Block)
	return list
}

// waitingFrame returns the frame in which p continues another process.
func waitingFrame(p *control.Process) stack.Frame {
	for q := control.Current; q != nil; q = q.Base.Next.Process {
		if q.Base.Next.Process == p {
			return continuerFrame(q)
		}
	}
	return 0
}

// viewVariables lists those of a heap frame, closure or parameter block, if it
// describes them. A variable's cell is its place.
func viewVariables(list *view.List, holder guest.Ref) {
	if holder == 0 || typeOf(holder) == nil {
		return
	}
	for f := typeOf(holder).Fields; f != nil; f = f.Next {
		object, offset := f.place(holder, dataOffset)
		if object == 0 {
			object = Globals
		}
		if f.Type.Kind != KindFile && list.Variable(f.Name, view.Name(view.Cell, object.Value(), dataOffset+offset)) {
			partsLeft = view.MaxParts
			viewField(f, holder, dataOffset, 0)
			held := view.Open()
			if partsLeft = view.MaxSearched; !f.Bound || f.Type.Open == 0 && offset != 0 {
				findHeld(held, f.Type, object, offset, 0)
			}
			held.Close(boundary.TagList)
		}
	}
}
