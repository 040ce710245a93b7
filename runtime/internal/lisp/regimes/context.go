package regimes

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
	"github.com/telos/telos/runtime/internal/system"
	"github.com/telos/telos/stack"
)

// Contexts, after Montangero and Pacini. Package object keeps their values, and
// frames/guard.go says which one is current.

const contextBytes = 128 // roughly what the host keeps for one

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

//telos:section Contexts

// CurrentContext returns the current context.
//
//telos:builtin CONTEXT
func CurrentContext() Value { return guest.Box(object.Current) }

// Newcontext returns a copy of `context`, or of the current one. It takes constant time.
//
//telos:builtin NEWCONTEXT
//telos:parameters &optional context
//telos:raises NOT-CONTEXT
//telos:calls
func Newcontext(context Value) Value {
	from := contextArgument(context)
	id := system.Call(boundary.OpCreateContext, from.ID, 0, 0, 0, 0)
	handle := heap.NewHandle(uint32(guest.Host(boundary.OpHoldContext, id, 0, 0, 0, 0)), contextBytes)
	guest.Spill()
	frames.SaveChain(stack.Caller)
	frames.WriteOwnersBack()
	if !object.Versioned {
		eval.LearnHint(lispcode.Versioned)
		frames.Discards++ // so parked frames are promoted before they go on
	}
	return guest.Box(from.Copy(id, handle))
}

// InContext is INCONTEXT for a function of no arguments.
//
//telos:builtin %INCONTEXT
//telos:calls
func InContext(context, fn Value) Value {
	return stack.Then(inContext, guest.Box(contextArgument(context)), fn, Nil)
}

func inContext(context, fn, _ Value) Value {
	c := guest.As[*object.Context](context)
	frames.SaveChain(stack.Caller)
	stack.Caller = frames.ContextFrame(stack.Caller, control.Top, c)
	control.Top = frames.GuardOf(stack.Caller)
	object.EnterContext(c)
	return eval.Call0(fn)
}

// EnterContext goes on in another context, as ESWITCH would.
//
//telos:builtin %ENTER-CONTEXT
//telos:calls
func EnterContext(context Value) Value {
	c := contextArgument(context)
	guest.Spill()
	frames.SaveChain(stack.Caller)
	frames.SetContextAt(control.Top, c)
	object.EnterContext(c)
	return context
}

// Controlnth returns a live pointer to the frame at position `n`. To return to it is to
// go on from that activation's latest call, in the context that is then current.
//
//telos:builtin CONTROLNTH
//telos:parameters n
//telos:raises NOT-NUMBER NO-FRAME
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
	if !frames.AnyLiveDescriptors {
		frames.Discards++ // so parked frames are promoted before they go on
	}
	d.Live, frames.AnyLiveDescriptors = true, true
	return guest.Box(d)
}

// Eswitch evaluates `form` in the context `during`, with the access link `fvl`, and returns
// its value to `rl` in the context `after`. An omitted context is the current one.
//
//telos:builtin ESWITCH
//telos:parameters form &optional fvl rl during after
//telos:raises NO-FRAME RELEASED NOT-CONTEXT
//telos:nospread
//telos:calls
func Eswitch(args Value) Value {
	return stack.Then(switchAction, object.Car(args), Unbound, object.Cdr(args))
}

// Aswitch applies `fn` to `args` as ESWITCH evaluates a form.
//
//telos:builtin ASWITCH
//telos:parameters fn &optional args fvl rl during after
//telos:raises NO-FRAME RELEASED NOT-CONTEXT
//telos:nospread
//telos:calls
func Aswitch(args Value) Value {
	return stack.Then(switchAction, object.Car(args), object.Cadr(args), object.Cddr(args))
}

// switchLink is primitives.LinkFrom, but keeps a live descriptor to be read in another context.
func switchLink(pos Value) *frames.Descriptor {
	if guest.Is[*frames.Descriptor](pos) && guest.As[*frames.Descriptor](pos).Live && !guest.As[*frames.Descriptor](pos).Released {
		d := guest.As[*frames.Descriptor](pos).Copy()
		d.Live = true
		return d
	}
	return &frames.Descriptor{Top: primitives.LinkFrom("ESWITCH", pos)}
}

// switchAction gives the chain that it returns to the second context at once, and
// runs the form above that as INCONTEXT would.
func switchAction(fn, args, rest Value) Value {
	access, returnTo := switchLink(object.ArgumentAt(rest, 0)), switchLink(object.ArgumentAt(rest, 1))
	during, after := contextArgument(object.ArgumentAt(rest, 2)), contextArgument(object.ArgumentAt(rest, 3))
	if args == Unbound {
		fn, args = guest.Box(eval.FormFunctionFor(Nil, fn, lispcode.Inner)), Nil
	}
	frames.SaveChain(stack.Caller)
	back := returnTo.Latest().Top
	frames.PromoteChain(back)
	top := frames.GuardAt(back)
	frames.SetContextAt(top, after)
	if returnTo.Live || back == 0 {
		back = stack.NewFrame(back, guest.Box(returnTo), returnLive)
	}
	if during != after {
		back = frames.ContextFrame(back, top, during)
		top = frames.GuardOf(back)
	}
	object.EnterContext(during)
	stack.Caller = primitives.Linked(access.Latest().Top, back)
	control.SetTop(top)
	object.DropCaches()
	return primitives.ApplyInFrame(frames.NewBasic(primitives.EnvevalScope, nil), fn, args)
}

// returnLive returns to where a live descriptor stands in the current context, and stays in that.
func returnLive(descriptor, v Value) Value {
	to := guest.As[*frames.Descriptor](descriptor).Latest().Top
	top := frames.GuardAt(to)
	frames.SetContextAt(top, object.Current)
	stack.Caller = 0
	frames.SwitchUnder(to, top)
	return v
}
