package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// A Context is one of LISPP's contexts: a version of every variable, definition,
// property list and continuation point. It is also a node of the host's context
// tree, which the database uses.
type Context struct {
	number uint32 // in order of making; the first is 0
	edge   uint32
	branch *branch
	id     int64
	handle *heap.Handle
}

const contextBytes = 128 // roughly what the host keeps for one

var (
	currentContext     *Context
	contextsMade       uint32
	anyLiveDescriptors bool
	contextScope       *Scope
	contextRestorer    *Function
)

func bootContexts() {
	currentContext = &Context{branch: newBranch(0, boundary.RootContext, new(version)), id: boundary.RootContext}
	contextScope = primitiveScope(Nil)
	contextScope.function.flags = lispcode.Library | lispcode.Inner
	contextRestorer = &Function{Entry: restoreContext, kind: kindAlias, name: symLambda, definition: Nil}
}

func currentContextID() int64 { return currentContext.id }

// contextArgument takes NIL or an omitted argument for the current context.
func contextArgument(v Value) *Context {
	for !guest.Is[*Context](v) {
		if v == Nil || v == Unbound {
			return currentContext
		}
		v = Raise("NOT-CONTEXT", "not a context", v)
	}
	return guest.As[*Context](v)
}

// CurrentContext is CONTEXT.
//
//telos:builtin CONTEXT
func CurrentContext() Value { return guest.Box(currentContext) }

// Newcontext is NEWCONTEXT.
//
//telos:builtin NEWCONTEXT
//telos:calls
func Newcontext(cxt Value) Value {
	from := contextArgument(cxt)
	c := &Context{id: system.Call(boundary.OpCreateContext, from.id, 0, 0, 0, 0)}
	c.handle = heap.NewHandle(uint32(guest.Host(boundary.OpHoldContext, c.id, 0, 0, 0, 0)), contextBytes)
	guest.Spill()
	settle(stack.Caller)
	writeOwnersBack()
	learn(lispcode.Versioned)
	contextsMade++
	c.number, c.edge, c.branch, Versioned = contextsMade, newEdge(), newBranch(contextsMade, c.id, from.fork()), true
	notePresent()
	pruneIfDue()
	return guest.Box(c)
}

// settle puts all the state of a spilled chain where contexts keep it.
func settle(f stack.Frame) {
	hold(f)
	if anyLiveDescriptors {
		noteLatestCalls(f)
	}
}

func changeContext(c *Context) {
	guest.Spill()
	settle(stack.Caller)
	enterContext(c)
}

// restoreContext is an exit function, closed over a context.
func restoreContext(self guest.Ref, _ int32, v, _, _, _ Value) Value {
	changeContext(guest.As[*Context](guest.From[Closure](self)[1]))
	return v
}

// frameRestoring returns a basic frame that enters c when it is left.
func frameRestoring(c *Context) *Basic {
	b := newBasic(contextScope, nil)
	b.activation().exit, anyExitFunctions = guest.Box(Closure{guest.Box(contextRestorer), guest.Box(c)}), true
	return b
}

// InContext calls a function in a context, and comes back to the present one however it ends.
//
//telos:builtin %INCONTEXT
//telos:calls
func InContext(cxt, fn Value) Value {
	c, back := contextArgument(cxt), frameRestoring(currentContext)
	changeContext(c)
	return applyInFrame(back, fn, Nil)
}

// EnterContext goes on in another context, for good.
//
//telos:builtin %ENTER-CONTEXT
//telos:calls
func EnterContext(cxt Value) Value {
	changeContext(contextArgument(cxt))
	return cxt
}

// Controlnth is CONTROLNTH.
//
//telos:builtin CONTROLNTH
//telos:calls
func Controlnth(n Value) Value { return stack.Then(controlnth, n, Nil, Nil) }

// SwitchControlnth is CONTROLNTH written as an argument of ASWITCH or ESWITCH.
//
//telos:builtin %SWITCH-CONTROLNTH
//telos:calls
func SwitchControlnth(n Value) Value {
	if count := smallArgument(n); count > 1 {
		return Controlnth(guest.Int(count - 1))
	}
	return guest.Int(0)
}

func countSwitchAsOne(operands *Node) {
	for n := operands; n != nil; n = n.next {
		if n.kind == lispcode.Builtin && n.function == findSymbol("CONTROLNTH").library {
			n.function = findSymbol("%SWITCH-CONTROLNTH").library
		}
	}
}

func controlnth(n, _, _ Value) Value {
	d := framePosition("CONTROLNTH", guest.Int(smallArgument(n))).kept().copy()
	if a := d.root().activation(); a.latest == nil {
		a.latest = newCell(guest.Box(d.copy()), d.root().origin)
	}
	d.live, anyLiveDescriptors = true, true
	return guest.Box(d)
}

// noteLatestCalls records the continuation points of a chain, for the activations
// that live descriptors follow. Below a live return link the frames are out of date.
func noteLatestCalls(f stack.Frame) {
	for f != 0 {
		d := findFrameFor(false, f, Unbound, 1, false)
		if d == nil {
			return
		}
		for ; f != d.base; f = f.Link() {
			if guest.Is[*Descriptor](f.Mark()) {
				return
			}
		}
		if env := envOf(f); env != nil && env.root.extra != nil && env.root.extra.latest != nil {
			latest := env.root.extra.latest
			if guest.As[*Descriptor](latest.Value).top == d.top {
				return
			}
			latest.Set(guest.Box(d.kept()))
		}
		f = f.Link()
	}
}

// current returns the position that d now stands for.
func (d *Descriptor) current() *Descriptor {
	if d.live {
		noteLatestCalls(stack.Caller)
	}
	return d.latest()
}

func (d *Descriptor) latest() *Descriptor {
	if !d.live {
		return d
	}
	return guest.As[*Descriptor](d.root().extra.latest.Value)
}

// Eswitch is (ESWITCH form fvl rl cxt1 cxt2).
//
//telos:builtin ESWITCH
//telos:nospread
//telos:calls
func Eswitch(args Value) Value { return stack.Then(switchAction, car(args), Unbound, cdr(args)) }

// Aswitch is (ASWITCH fn args fvl rl cxt1 cxt2).
//
//telos:builtin ASWITCH
//telos:nospread
//telos:calls
func Aswitch(args Value) Value { return stack.Then(switchAction, car(args), cadr(args), cddr(args)) }

// switchLink is linkFrom, but keeps a live descriptor to be read in another context.
func switchLink(pos Value) *Descriptor {
	if guest.Is[*Descriptor](pos) && guest.As[*Descriptor](pos).live && !guest.As[*Descriptor](pos).released {
		d := guest.As[*Descriptor](pos).copy()
		d.live = true
		return d
	}
	return &Descriptor{top: linkFrom("ESWITCH", pos)}
}

func switchAction(fn, args, rest Value) Value {
	access, control := switchLink(argumentAt(rest, 0)), switchLink(argumentAt(rest, 1))
	during, after := contextArgument(argumentAt(rest, 2)), contextArgument(argumentAt(rest, 3))
	if args == Unbound {
		fn, args = guest.Box(formFunctionFor(Nil, fn, lispcode.Inner)), Nil
	}
	settle(stack.Caller)
	back := control.latest().top
	hold(back)
	if control.live || back == 0 {
		back = stack.NewFrame(back, guest.Box(control), returnLive)
	}
	back = stack.NewFrame(back, guest.Box(frameRestoring(after)), LeaveFunction)
	enterContext(during)
	stack.Caller = linked(access.latest().top, back)
	dropCaches()
	return applyInFrame(newBasic(envevalScope, nil), fn, args)
}

func returnLive(control, v Value) Value {
	stack.Caller = 0
	switchTo(guest.As[*Descriptor](control).latest().top)
	return v
}
