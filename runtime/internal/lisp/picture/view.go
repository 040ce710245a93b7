package picture

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/view"
	"github.com/telos/telos/stack"
)

// In the view, a frame extension is the top native frame of an activation of
// the user's, and its basic frame is the activation's root.

// SendView answers boundary.EnterView.
func SendView() {
	if view.Asked() {
		offerMachine()
		view.Answer()
		return
	}
	view.Begin()
	current := viewChain(driver.Suspended())
	if control.RunningTask != nil && control.TasksMade > 1 {
		view.Name(boundary.ViewProcess, guest.Box(control.RunningTask), 0)
	}
	viewChoices()
	viewGlobals(view.Globals())
	viewThings()
	// What only the library holds, or lies deep in data, comes after what has a name.
	viewAll(view.Census(isOtherProcess))
	viewAll(view.Census(isUserClosure))
	viewAll(view.Census(retainsFrames))
	viewContexts()
	view.Send(current, object.CurrentContextID())
}

// viewChoices lists the points that failures would go back to, from the running process down through its continuers.
func viewChoices() {
	room := view.MaxChoices
	for p, n := control.Searcher(), 0; p != nil && n < view.MaxChoices; p, n = p.Continuer(), n+1 {
		for c := p.Choices; c != nil; c = c.Older {
			if room--; room < 0 {
				view.Fold()
				return
			}
			view.Choice(viewChain(c.Frames))
			if partsLeft = view.MaxParts; c.Options == Unbound {
				view.Text("")
			} else {
				viewValue(c.Options)
			}
		}
		if p == control.Root {
			return
		}
	}
}

func viewContexts() {
	if !object.Versioned {
		return
	}
	present := object.Current
	for _, c := range view.Census(isContext) {
		if c != 0 {
			object.EnterContext(guest.As[*object.Context](c))
			viewGlobals(view.Context(object.CurrentContextID()))
		}
	}
	object.EnterContext(present)
	viewThings()
}

func isContext(v Value) bool { return guest.Is[*object.Context](v) }

func isOtherProcess(v Value) bool { return guest.Is[*control.Task](v) && control.TasksMade > 1 }

func isUserClosure(v Value) bool {
	if !guest.Is[object.Closure](v) {
		return false
	}
	f := guest.As[*object.Function](guest.As[object.Closure](v)[0])
	return f.Is(lispcode.Captures) && !isBuiltIn(f)
}

// isBuiltIn reports whether a function is the library's, or is IDEA's print: the only procedure there that takes a rest.
func isBuiltIn(f *object.Function) bool {
	return f.Is(lispcode.Library) || builtin.InIdea && f.Definition.IsPair() && object.Cadr(object.Cadr(f.Definition)) == object.Intern("&REST")
}

func retainsFrames(v Value) bool {
	return guest.Is[*frames.Descriptor](v) && guest.As[*frames.Descriptor](v).IsOrdinary() || guest.Is[*frames.Descriptor](v) && guest.As[*frames.Descriptor](v).Live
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
	case retainsFrames(v) && view.IsWhole():
		return viewChain(guest.As[*frames.Descriptor](v).Completed().Current().Top)
	}
	return 0
}

func isShown(f stack.Frame) bool {
	fn := frames.FunctionOf(f)
	if fn != nil && fn.Name == object.SymEnveval && fn.Source == nil {
		return frames.EnvOf(f).Parent != nil // it only holds links, unless its form has opened a block
	}
	return fn != nil && fn != frames.ErrorsetScope.Function && !isBuiltIn(fn)
}

func shown(f stack.Frame) stack.Frame {
	for f != 0 && !isShown(f) {
		f = f.Link()
	}
	return f
}

// ShownCaller returns the frame that the view shows below f, or 0.
func ShownCaller(f stack.Frame) stack.Frame { return shown(frames.BaseOf(f).Link()) }

func viewChain(f stack.Frame) int64 {
	frames.PromoteChain(f)
	return view.Chain(shown(f))
}

func viewThings() {
	for t := view.Next(); t != nil; t = view.Next() {
		var list *view.List
		switch t.Kind {
		case boundary.ViewFrame:
			list = viewFrame(t, stack.Frame(t.Object.Ref()))
		case boundary.ViewBasic:
			b := guest.As[*frames.Basic](t.Object)
			list = t.Basic(title(b.Scope.Function))
			viewVariables(list, b)
		case boundary.ViewClosure:
			list = viewClosure(t, guest.As[object.Closure](t.Object))
		default:
			list = viewProcess(t, guest.As[*control.Task](t.Object))
		}
		if list.Close(boundary.TagList); t.Kind == boundary.ViewProcess {
			view.Out.Int(0) // its title has its number
		}
	}
}

func title(f *object.Function) string {
	if f.Is(lispcode.Inner) || f.Name == object.SymEnveval {
		return "form"
	}
	return object.SymbolOf(f.Name).Name
}

func viewFrame(t *view.Thing, f stack.Frame) *view.List {
	next := frames.AccessLink(frames.BaseOf(f))
	for next != 0 && !isShown(next) {
		next = frames.AccessLink(next)
	}
	access := t.Control()
	if builtin.InIdea {
		access = 0
	} else if next != ShownCaller(f) {
		access = viewChain(next)
	}
	list := t.Frame(access, view.Name(boundary.ViewBasic, guest.Box(frames.RootOf(f)), 0), fileOf(f), positionOf(f))
	viewBlocks(list, frames.EnvOf(f))
	return list
}

func fileOf(f stack.Frame) string {
	if source := frames.FunctionOf(f).Source; source != nil {
		return source.Name
	}
	return ""
}

func positionOf(f stack.Frame) uint32 {
	if mark := f.Mark(); guest.Is[*frames.Visit](mark) {
		return guest.As[*frames.Visit](mark).Node.Position
	} else if !frames.IsCompiled(f) {
		return frames.FunctionOf(f).Position
	}
	return f.Position()
}

// viewBlocks lists the variables of b and of the blocks around it, outermost first.
func viewBlocks(list *view.List, b *frames.Basic) {
	if b.Parent != nil {
		viewBlocks(list, b.Parent)
		viewVariables(list, b)
	}
}

func viewVariables(list *view.List, b *frames.Basic) {
	for v := b.Scope.First; v != nil; v = v.Next {
		if isOwn(b, v) {
			viewVariable(list, v.Symbol, b.Slots[v.Index])
		}
	}
}

// isOwn reports whether a variable is to be shown in a basic frame.
func isOwn(b *frames.Basic, v *object.Variable) bool {
	return v.Shown() && (v.Flags&lispcode.Borrowed == 0 || b.Scope.Function.Is(lispcode.Captures))
}

// isMadeUp reports whether a macro, or the translator of IDEA, has made up a name.
func isMadeUp(s *object.Symbol) bool {
	return !s.Interned || len(s.Name) > 1 && (s.Name[0] == '%' || s.Name[0] == '$' && (s.Name[1] == '$' || builtin.InIdea))
}

// viewVariable takes a value, or the cell that holds it.
func viewVariable(list *view.List, s *object.Symbol, v Value) {
	if isMadeUp(s) {
		return
	}
	cell := int64(0)
	if guest.Is[*object.Cell](v) {
		cell, v = view.Name(view.Cell, v, 0), guest.As[*object.Cell](v).Value
	}
	if list.Variable(s.Name, cell) {
		partsLeft = view.MaxParts
		viewValue(eval.ShowUnbound(v))
		held := view.Open()
		partsLeft = view.MaxSearched
		findHeld(held, v, 0)
		held.Close(boundary.TagList)
	}
}

func viewClosure(t *view.Thing, c object.Closure) *view.List {
	f := guest.As[*object.Function](c[0])
	list, i := t.Closure(title(f), f.Position>>abi.ColumnBits), 1
	for v := eval.FirstBorrowed(f); v != nil; v = v.Next {
		viewVariable(list, v.Symbol, c[i])
		i++
	}
	return list
}

// A standing is what a process is doing, and where.
type standing struct {
	top           stack.Frame
	context       int64
	state, detail string
}

func standingOf(p *control.Task) *standing {
	top, context, state, detail := p.Root.Frames, p.Root.Context, "ready", ""
	if p.WaitsForCall() {
		state, detail = "waiting", "for an answer"
	} else if p.WaitsFor != 0 {
		state, detail = "waiting", "for "+builtin.Show(p.WaitsFor.Value())
	}
	switch {
	case p.Done && regimes.FailureOf(p) != "":
		top, state, detail = 0, "done", "with the error: "+regimes.FailureOf(p)
	case p.Done:
		top, state, detail = 0, "done", "with "+builtin.Show(p.Result)
	case p.Stopped:
		state = "stopped"
	case p == control.RunningTask && p.WaitsFor == 0:
		top, context, state = driver.Suspended(), object.Current.ID, "running"
	}
	return &standing{top, context, state, detail}
}

func titleOf(p *control.Task) string {
	if p == nil || p == control.MainTask {
		return "main process"
	}
	return "process " + builtin.Princ(guest.Int(int64(p.Number)))
}

func viewProcess(t *view.Thing, p *control.Task) *view.List {
	s := standingOf(p)
	return t.Process(titleOf(p), s.state, s.detail, viewChain(s.top), s.context)
}

// isGiven reports whether the program has given a symbol a top value.
func isGiven(s *object.Symbol) bool {
	return s.Top.Value != Unbound && (!s.Preset || s.Dynamic && s.Top.Value.IsPair())
}

func viewGlobals(list *view.List) {
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		if isGiven(s) {
			viewVariable(list, s, guest.Box(s.Top))
		}
	}
	list.Close(boundary.TagList)
}

// NotePresets marks the variables that the library has given values.
func NotePresets() {
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		s.Preset = s.Top.Value != Unbound
	}
}
