package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/view"
	"github.com/telos/telos/stack"
)

// In the view, a frame extension is the top native frame of an activation of
// the user's, and its basic frame is the activation's root.

func init() { viewEntry = sendView }

// sendView answers boundary.EnterView.
func sendView() {
	view.Begin()
	view.Caller = shownCaller
	current := viewChain(driver.Suspended())
	if running != nil && processesMade > 1 {
		view.Name(boundary.ViewProcess, guest.Box(running), 0)
	}
	viewGlobals(view.Globals())
	viewThings()
	// What only the library holds, or lies deep in data, comes after what has a name.
	viewAll(view.Census(isOtherProcess))
	viewAll(view.Census(isUserClosure))
	viewAll(view.Census(retainsFrames))
	viewContexts()
	view.Send(current, currentContextID())
}

func viewContexts() {
	if !Versioned {
		return
	}
	present := currentContext
	for _, c := range view.Census(isContext) {
		if c != 0 {
			enterContext(guest.As[*Context](c))
			viewGlobals(view.Context(currentContextID()))
		}
	}
	enterContext(present)
	viewThings()
}

func isContext(v Value) bool { return guest.Is[*Context](v) }

func isOtherProcess(v Value) bool { return guest.Is[*Process](v) && processesMade > 1 }

func isUserClosure(v Value) bool {
	if !guest.Is[Closure](v) {
		return false
	}
	f := guest.As[*Function](guest.As[Closure](v)[0])
	return f.is(lispcode.Captures) && !f.is(lispcode.Library)
}

func retainsFrames(v Value) bool {
	return guest.Is[*Descriptor](v) && guest.As[*Descriptor](v).isPlain() || guest.Is[*Descriptor](v) && guest.As[*Descriptor](v).live
}

func viewAll(found []Value) {
	for _, v := range found {
		nameInView(v)
	}
	viewThings()
}

// nameInView returns the name of what v stands for, or 0 if that is not a thing in the view.
func nameInView(v Value) int64 {
	switch {
	case isUserClosure(v):
		return view.Name(boundary.ViewClosure, v, 0)
	case isOtherProcess(v):
		return view.Name(boundary.ViewProcess, v, 0)
	case retainsFrames(v):
		return viewChain(guest.As[*Descriptor](v).settled().current().top)
	}
	return 0
}

func isShown(f stack.Frame) bool {
	fn := functionOf(f)
	return fn != nil && fn != errorsetScope.function && !fn.is(lispcode.Library)
}

func shown(f stack.Frame) stack.Frame {
	for f != 0 && !isShown(f) {
		f = f.Link()
	}
	return f
}

func shownCaller(f stack.Frame) stack.Frame { return shown(baseOf(f).Link()) }

func viewChain(f stack.Frame) int64 {
	hold(f)
	return view.Chain(shown(f))
}

func viewThings() {
	for t := view.Next(); t != nil; t = view.Next() {
		var list *view.List
		switch t.Kind {
		case boundary.ViewFrame:
			list = viewFrame(t, stack.Frame(t.Object.Ref()))
		case boundary.ViewBasic:
			b := guest.As[*Basic](t.Object)
			list = t.Basic(b.scope.function.title())
			viewVariables(list, b)
		case boundary.ViewClosure:
			list = viewClosure(t, guest.As[Closure](t.Object))
		default:
			list = viewProcess(t, guest.As[*Process](t.Object))
		}
		list.Close(boundary.TagList)
	}
}

func (f *Function) title() string {
	if f.is(lispcode.Inner) {
		return "form"
	}
	return SymbolOf(f.name).Name
}

func viewFrame(t *view.Thing, f stack.Frame) *view.List {
	next := accessLink(baseOf(f))
	for next != 0 && !isShown(next) {
		next = accessLink(next)
	}
	access := t.Control()
	if inIdea {
		access = 0
	} else if next != shownCaller(f) {
		access = viewChain(next)
	}
	fn, file, position := functionOf(f), "", f.Position()
	if fn.source != nil {
		file = fn.source.Name
	}
	if mark := f.Mark(); guest.Is[*Visit](mark) {
		position = guest.As[*Visit](mark).node.position
	} else if !isCompiled(f) {
		position = fn.position
	}
	list := t.Frame(access, view.Name(boundary.ViewBasic, guest.Box(rootOf(f)), 0), file, position)
	viewBlocks(list, envOf(f))
	return list
}

// viewBlocks lists the variables of b and of the blocks around it, outermost first.
func viewBlocks(list *view.List, b *Basic) {
	if b.parent != nil {
		viewBlocks(list, b.parent)
		viewVariables(list, b)
	}
}

func viewVariables(list *view.List, b *Basic) {
	for v := b.scope.first; v != nil; v = v.next {
		if v.visible() && (v.flags&lispcode.Borrowed == 0 || b.scope.function.is(lispcode.Captures)) {
			viewVariable(list, v.symbol, b.slots[v.index])
		}
	}
}

// viewVariable takes a value, or the cell that holds it. It leaves out the names that macros make up.
func viewVariable(list *view.List, s *Symbol, v Value) {
	if findSymbol(s.Name) != s || len(s.Name) > 1 && (s.Name[0] == '%' || s.Name[0] == '$' && s.Name[1] == '$') {
		return
	}
	cell := int64(0)
	if guest.Is[*Cell](v) {
		cell, v = view.Name(view.Cell, v, 0), guest.As[*Cell](v).Value
	}
	if list.Variable(s.Name, cell) {
		partsLeft = view.MaxParts
		viewValue(showUnbound(v))
	}
}

func viewClosure(t *view.Thing, c Closure) *view.List {
	f := guest.As[*Function](c[0])
	list, i := t.Closure(f.title(), f.position>>abi.ColumnBits), 1
	for v := f.firstBorrowed(); v != nil; v = v.next {
		viewVariable(list, v.symbol, c[i])
		i++
	}
	return list
}

func viewProcess(t *view.Thing, p *Process) *view.List {
	top, context, state, detail := p.frame, p.context, "ready", ""
	if p.waitsFor != Nil {
		state, detail = "waiting", "for "+Show(p.waitsFor)
	}
	switch {
	case p.done:
		top, state, detail = 0, "done", "with "+Show(p.value)
	case p.stopped:
		state = "stopped"
	case p == running && p.waitsFor == Nil:
		top, context, state = driver.Suspended(), currentContext, "running"
	}
	title := "process " + Princ(guest.Int(int64(p.number)))
	if p == mainProcess {
		title = "main process"
	}
	return t.Process(title, state, detail, viewChain(top), context.id)
}

// viewGlobals lists the top values that the program has given.
func viewGlobals(list *view.List) {
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		if v := s.top.Value; v != Unbound && (!s.preset || s.dynamic && v.IsPair()) {
			viewVariable(list, s, guest.Box(s.top))
		}
	}
	list.Close(boundary.TagList)
}

// notePresets marks the variables that the library has given values.
func notePresets() {
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		s.preset = s.top.Value != Unbound
	}
}
