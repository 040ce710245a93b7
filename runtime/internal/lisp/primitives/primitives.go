package primitives

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Bobrow and Wegbreit's primitives, but for MKFRAME, and the returns that they
// define over them. Each takes its arguments as a list, since an omitted one is
// not the same as NIL, and runs as an action so that it sees every frame.

// EnvevalScope is the scope of the frame that ENVAPPLY makes.
var EnvevalScope *object.Scope

//telos:section Frames

// Environ returns a descriptor of the frame at `pos`.
//
//telos:builtin ENVIRON
//telos:parameters &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Environ(pos Value) Value { return stack.Then(environ, pos, Nil, Nil) }

func environ(pos, _, _ Value) Value { return guest.Box(frames.Position(pos).Retained().Copy()) }

// Setenv points the descriptor `ed` at `pos`, or with NIL releases it, and returns it.
//
//telos:builtin SETENV
//telos:parameters ed &optional pos
//telos:raises NOT-DESCRIPTOR NO-FRAME RELEASED
//telos:calls
func Setenv(ed, pos Value) Value { return stack.Then(setenv, ed, pos, Nil) }

func setenv(ed, pos, _ Value) Value {
	d := frames.DescriptorArgument(ed)
	if pos == Nil {
		d.Release()
	} else {
		d.Assign(frames.PositionFor("SETENV", pos).Retained())
	}
	return guest.Box(d)
}

// LinkFrom returns the frame that a link argument names, which if omitted is the caller's.
func LinkFrom(primitive string, pos Value) stack.Frame {
	if pos == Unbound {
		return frames.PrimitiveCaller()
	}
	return frames.PositionFor(primitive, pos).Top
}

// LinksFrom finds an access and a control link, as the top and base of its result.
// A descriptor that the first argument releases still serves for the second.
func LinksFrom(primitive string, apos, cpos Value) *frames.Descriptor {
	if guest.Is[*frames.Descriptor](object.Car(apos)) && (cpos == apos.Car() || object.Car(cpos) == apos.Car()) {
		f := LinkFrom(primitive, apos)
		return &frames.Descriptor{Top: f, Base: f}
	}
	links := new(frames.Descriptor)
	links.Top = LinkFrom(primitive, apos)
	links.Base = LinkFrom(primitive, cpos)
	return links
}

// Linked returns a frame that has the two links and passes on what it is returned.
func Linked(access, control stack.Frame) stack.Frame {
	frames.Retain(control)
	if control == 0 {
		control = stack.NewFrame(0, Nil, frames.Halt)
	} else if access == control {
		return control
	}
	frames.PromoteChain(access)
	return stack.NewFrame(control, guest.Box(&frames.Link{Access: access}), leaveLink)
}

func leaveLink(_, v Value) Value {
	object.DropCaches()
	return v
}

// constantValue returns the value of a form that needs no frame, or Unbound.
func constantValue(form Value) Value {
	switch {
	case object.Car(form) == object.SymQuote:
		return object.Cadr(form)
	case form.IsPair() || guest.Is[*object.Symbol](form):
		return Unbound
	}
	return form
}

// EvalBetween evaluates a form in a new frame with the two links.
func EvalBetween(access, control stack.Frame, form Value) Value {
	if v := constantValue(form); v != Unbound {
		frames.SwitchTo(control)
		return v
	}
	f := eval.FormFunctionFor(object.SymEnveval, form, 0) // it takes the dialect of the chain being left
	frames.SwitchTo(Linked(access, control))
	return f.Invoke(0, Nil, Nil, Nil, Nil)
}

func applyBetween(access, control stack.Frame, fn, args Value) Value {
	frames.SwitchTo(Linked(access, control))
	return ApplyInFrame(frames.NewBasic(EnvevalScope, nil), fn, args)
}

// ApplyInFrame applies fn in a frame whose basic frame is env, and then runs that one's exit function.
func ApplyInFrame(env *frames.Basic, fn, args Value) Value {
	guest.Mark(guest.Box(env))
	v := eval.Apply(fn, args)
	if exit := env.ExitFunction(); exit != Nil {
		return stack.Then(eval.ExitAfterReturn, exit, v, Nil)
	}
	return v
}

// Enveval evaluates `form` in a new frame, whose access link is `apos` and whose control link is
// `cpos`.
//
//telos:builtin ENVEVAL
//telos:parameters form &optional apos cpos
//telos:raises NO-FRAME RELEASED
//telos:nospread
//telos:calls
func Enveval(args Value) Value { return stack.Then(enveval, args, Nil, Nil) }

func enveval(args, _, _ Value) Value {
	links := LinksFrom("ENVEVAL", object.ArgumentAt(args, 1), object.ArgumentAt(args, 2))
	return EvalBetween(links.Top, links.Base, object.Car(args))
}

// Envapply calls `fn` in a new frame, whose access link is `apos` and whose control link is `cpos`.
//
//telos:builtin ENVAPPLY
//telos:parameters fn &optional arguments apos cpos
//telos:raises NO-FRAME RELEASED
//telos:nospread
//telos:calls
func Envapply(args Value) Value { return stack.Then(envapply, args, Nil, Nil) }

func envapply(args, _, _ Value) Value {
	links := LinksFrom("ENVAPPLY", object.ArgumentAt(args, 2), object.ArgumentAt(args, 3))
	return applyBetween(links.Top, links.Base, object.Car(args), object.Cadr(args))
}

// Setexfn makes `fn` the exit function of the frame at `pos`. It gets the frame's value, and gives the
// one to return.
//
//telos:builtin SETEXFN
//telos:parameters pos fn
//telos:raises NO-FRAME RELEASED
//telos:calls
func Setexfn(pos, fn Value) Value {
	if pos == guest.Int(0) && fn != Nil {
		return eval.Call1(fn, fn) // its own frame is about to return
	}
	return stack.Then(setexfn, pos, fn, Nil)
}

func setexfn(pos, fn, _ Value) Value {
	frames.FramePosition("SETEXFN", pos).Root().Activation().Exit = fn
	frames.AnyExitFunctions = true
	return fn
}

// Getexfn returns the exit function of the frame at `pos`, or NIL.
//
//telos:builtin GETEXFN
//telos:parameters &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Getexfn(pos Value) Value { return stack.Then(getexfn, pos, Nil, Nil) }

func getexfn(pos, _, _ Value) Value {
	return frames.FramePosition("GETEXFN", pos).Root().ExitFunction()
}

// Framenm returns the name of the function whose frame is at `pos`.
//
//telos:builtin FRAMENM
//telos:parameters &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Framenm(pos Value) Value { return stack.Then(framenm, pos, Nil, Nil) }

func framenm(pos, _, _ Value) Value { return frames.PositionFor("FRAMENM", pos).Name() }

// Retfrom evaluates `form` here, and makes the frame at `pos` return the value.
//
//telos:builtin RETFROM
//telos:parameters form &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Retfrom(form, pos Value) Value { return stack.Then(retfrom, form, pos, Nil) }

func retfrom(form, pos, _ Value) Value {
	base := frames.FrameValue(frames.FramePosition("RETFROM", pos).Base)
	if v := constantValue(form); v != Unbound {
		return frames.ReturnFrom(base, v, Nil)
	}
	return frames.ReturnFrom(base, eval.Eval(form), Nil)
}

// Reteval evaluates `form` in the caller of `pos`, and makes the frame at `pos` return the value.
//
//telos:builtin RETEVAL
//telos:parameters form &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Reteval(form, pos Value) Value { return stack.Then(reteval, form, pos, Nil) }

func reteval(form, pos, _ Value) Value {
	base := frames.FramePosition("RETEVAL", pos).Base
	return EvalBetween(base.Link(), returnPoint(base), form)
}

// returnPoint returns a frame that makes an activation return what it is given.
func returnPoint(base stack.Frame) stack.Frame {
	if !frames.AnyExitFunctions {
		return base.Link()
	}
	frames.PromoteChain(stack.Caller)
	return stack.NewFrame(base.Link(), guest.Cons(frames.FrameValue(stack.Caller), frames.FrameValue(base)), returnLate)
}

// returnLate goes back to the chain that was left, to run its exit functions.
func returnLate(chains, v Value) Value {
	frames.SwitchTo(frames.FrameIn(chains.Car()))
	return frames.ReturnFrom(chains.Cdr(), v, Nil)
}
