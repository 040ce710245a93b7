package regimes

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

const contextBytes = 128 // roughly what the host keeps for one

var (
	contextScope    *object.Scope
	contextRestorer *object.Function
)

func BootContexts() {
	object.Current = &object.Context{Branch: object.NewBranch(0, boundary.RootContext, new(object.Version)), Id: boundary.RootContext}
	contextScope = frames.PrimitiveScope(Nil)
	contextScope.Function.Flags = lispcode.Library | lispcode.Inner
	contextRestorer = &object.Function{Entry: restoreContext, Kind: object.KindAlias, Name: object.SymLambda, Definition: Nil}
}

// contextArgument takes NIL or an omitted argument for the current context.
func contextArgument(v Value) *object.Context {
	for !guest.Is[*object.Context](v) {
		if v == Nil || v == Unbound {
			return object.Current
		}
		v = eval.Raise("NOT-CONTEXT", "not a context", v)
	}
	return guest.As[*object.Context](v)
}

// CurrentContext is CONTEXT.
//
//telos:builtin CONTEXT
func CurrentContext() Value { return guest.Box(object.Current) }

// Newcontext is NEWCONTEXT.
//
//telos:builtin NEWCONTEXT
//telos:calls
func Newcontext(cxt Value) Value {
	from := contextArgument(cxt)
	c := &object.Context{Id: system.Call(boundary.OpCreateContext, from.Id, 0, 0, 0, 0)}
	c.Handle = heap.NewHandle(uint32(guest.Host(boundary.OpHoldContext, c.Id, 0, 0, 0, 0)), contextBytes)
	guest.Spill()
	frames.SaveChain(stack.Caller)
	frames.WriteOwnersBack()
	eval.LearnHint(lispcode.Versioned)
	object.ContextsMade++
	c.Number, c.Edge, c.Branch, object.Versioned = object.ContextsMade, object.NewEdge(), object.NewBranch(object.ContextsMade, c.Id, from.Fork()), true
	object.NotePresent()
	object.PruneIfDue()
	return guest.Box(c)
}

func changeContext(c *object.Context) {
	guest.Spill()
	frames.SaveChain(stack.Caller)
	object.EnterContext(c)
}

// restoreContext is an exit function, closed over a context.
func restoreContext(self guest.Ref, _ int32, v, _, _, _ Value) Value {
	changeContext(guest.As[*object.Context](guest.From[object.Closure](self)[1]))
	return v
}

// frameRestoring returns a basic frame that enters c when it is left.
func frameRestoring(c *object.Context) *frames.Basic {
	b := frames.NewBasic(contextScope, nil)
	b.Activation().Exit, frames.AnyExitFunctions = guest.Box(object.Closure{guest.Box(contextRestorer), guest.Box(c)}), true
	return b
}

// InContext calls a function in a context, and comes back to the present one however it ends.
//
//telos:builtin %INCONTEXT
//telos:calls
func InContext(cxt, fn Value) Value {
	c, back := contextArgument(cxt), frameRestoring(object.Current)
	changeContext(c)
	return primitives.ApplyInFrame(back, fn, Nil)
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
	if count := data.SmallArgument(n); count > 1 {
		return Controlnth(guest.Int(count - 1))
	}
	return guest.Int(0)
}

func controlnth(n, _, _ Value) Value {
	d := frames.FramePosition("CONTROLNTH", guest.Int(data.SmallArgument(n))).Retained().Copy()
	if a := d.Root().Activation(); a.Latest == nil {
		a.Latest = object.NewCell(guest.Box(d.Copy()), d.Root().Origin)
	}
	d.Live, frames.AnyLiveDescriptors = true, true
	return guest.Box(d)
}

// Eswitch is (ESWITCH form fvl rl cxt1 cxt2).
//
//telos:builtin ESWITCH
//telos:nospread
//telos:calls
func Eswitch(args Value) Value {
	return stack.Then(switchAction, object.Car(args), Unbound, object.Cdr(args))
}

// Aswitch is (ASWITCH fn args fvl rl cxt1 cxt2).
//
//telos:builtin ASWITCH
//telos:nospread
//telos:calls
func Aswitch(args Value) Value {
	return stack.Then(switchAction, object.Car(args), object.Cadr(args), object.Cddr(args))
}

// switchLink is linkFrom, but keeps a live descriptor to be read in another context.
func switchLink(pos Value) *frames.Descriptor {
	if guest.Is[*frames.Descriptor](pos) && guest.As[*frames.Descriptor](pos).Live && !guest.As[*frames.Descriptor](pos).Released {
		d := guest.As[*frames.Descriptor](pos).Copy()
		d.Live = true
		return d
	}
	return &frames.Descriptor{Top: primitives.LinkFrom("ESWITCH", pos)}
}

func switchAction(fn, args, rest Value) Value {
	access, control := switchLink(object.ArgumentAt(rest, 0)), switchLink(object.ArgumentAt(rest, 1))
	during, after := contextArgument(object.ArgumentAt(rest, 2)), contextArgument(object.ArgumentAt(rest, 3))
	if args == Unbound {
		fn, args = guest.Box(eval.FormFunctionFor(Nil, fn, lispcode.Inner)), Nil
	}
	frames.SaveChain(stack.Caller)
	back := control.Latest().Top
	frames.PromoteChain(back)
	if control.Live || back == 0 {
		back = stack.NewFrame(back, guest.Box(control), returnLive)
	}
	back = stack.NewFrame(back, guest.Box(frameRestoring(after)), frames.LeaveFunction)
	object.EnterContext(during)
	stack.Caller = primitives.Linked(access.Latest().Top, back)
	object.DropCaches()
	return primitives.ApplyInFrame(frames.NewBasic(primitives.EnvevalScope, nil), fn, args)
}

func returnLive(control, v Value) Value {
	stack.Caller = 0
	frames.SwitchTo(guest.As[*frames.Descriptor](control).Latest().Top)
	return v
}
