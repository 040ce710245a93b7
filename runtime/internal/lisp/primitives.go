package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// Bobrow and Wegbreit's primitives, but for MKFRAME, and the returns that they
// define over them. Each takes its arguments as a list, since an omitted one is
// not the same as NIL, and runs as an action so that it sees every frame.

var envevalScope *Scope

// Environ is ENVIRON.
//
//telos:builtin ENVIRON
//telos:calls
func Environ(pos Value) Value { return stack.Then(environ, pos, Nil, Nil) }

func environ(pos, _, _ Value) Value { return guest.Box(position(pos).kept().copy()) }

func descriptorArgument(v Value) *Descriptor {
	for !guest.Is[*Descriptor](v) {
		v = Raise("NOT-DESCRIPTOR", "not a descriptor", v)
	}
	return guest.As[*Descriptor](v).settled()
}

// Setenv is SETENV.
//
//telos:builtin SETENV
//telos:calls
func Setenv(ed, pos Value) Value { return stack.Then(setenv, ed, pos, Nil) }

func setenv(ed, pos, _ Value) Value {
	d := descriptorArgument(ed)
	if pos == Nil {
		d.release()
	} else {
		d.assign(positionFor("SETENV", pos).kept())
	}
	return guest.Box(d)
}

// linkFrom returns the frame that a link argument names, which if omitted is the caller's.
func linkFrom(primitive string, pos Value) stack.Frame {
	if pos == Unbound {
		return primitiveCaller()
	}
	return positionFor(primitive, pos).top
}

// linksFrom finds an access and a control link, as the top and base of its result.
// A descriptor that the first argument releases still serves for the second.
func linksFrom(primitive string, apos, cpos Value) *Descriptor {
	if guest.Is[*Descriptor](car(apos)) && (cpos == apos.Car() || car(cpos) == apos.Car()) {
		f := linkFrom(primitive, apos)
		return &Descriptor{top: f, base: f}
	}
	links := new(Descriptor)
	links.top = linkFrom(primitive, apos)
	links.base = linkFrom(primitive, cpos)
	return links
}

// linked returns a frame that has the two links and passes on what it is returned.
func linked(access, control stack.Frame) stack.Frame {
	keep(control)
	if control == 0 {
		control = stack.NewFrame(0, Nil, halt)
	} else if access == control {
		return control
	}
	hold(access)
	return stack.NewFrame(control, guest.Box(&Link{access: access}), leaveLink)
}

func leaveLink(_, v Value) Value {
	dropCaches()
	return v
}

// constantValue returns the value of a form that needs no frame, or Unbound.
func constantValue(form Value) Value {
	switch {
	case car(form) == symQuote:
		return cadr(form)
	case form.IsPair() || guest.Is[*Symbol](form):
		return Unbound
	}
	return form
}

// evalBetween evaluates a form in a new frame with the two links.
func evalBetween(access, control stack.Frame, form Value) Value {
	if v := constantValue(form); v != Unbound {
		switchTo(control)
		return v
	}
	f := formFunctionFor(symEnveval, form, 0) // it takes the dialect of the chain being left
	switchTo(linked(access, control))
	return f.invoke(0, Nil, Nil, Nil, Nil)
}

func applyBetween(access, control stack.Frame, fn, args Value) Value {
	switchTo(linked(access, control))
	return applyInFrame(newBasic(envevalScope, nil), fn, args)
}

func applyInFrame(env *Basic, fn, args Value) Value {
	guest.Mark(guest.Box(env))
	v := Apply(fn, args)
	if exit := env.exitFunction(); exit != Nil {
		return stack.Then(exitAfterReturn, exit, v, Nil)
	}
	return v
}

// Enveval is (ENVEVAL form apos cpos).
//
//telos:builtin ENVEVAL
//telos:nospread
//telos:calls
func Enveval(args Value) Value { return stack.Then(enveval, args, Nil, Nil) }

func enveval(args, _, _ Value) Value {
	links := linksFrom("ENVEVAL", argumentAt(args, 1), argumentAt(args, 2))
	return evalBetween(links.top, links.base, car(args))
}

// Envapply is (ENVAPPLY fn args apos cpos).
//
//telos:builtin ENVAPPLY
//telos:nospread
//telos:calls
func Envapply(args Value) Value { return stack.Then(envapply, args, Nil, Nil) }

func envapply(args, _, _ Value) Value {
	links := linksFrom("ENVAPPLY", argumentAt(args, 2), argumentAt(args, 3))
	return applyBetween(links.top, links.base, car(args), cadr(args))
}

// Setexfn is SETEXFN.
//
//telos:builtin SETEXFN
//telos:calls
func Setexfn(pos, fn Value) Value {
	if pos == guest.Int(0) && fn != Nil {
		return Call1(fn, fn) // its own frame is about to return
	}
	return stack.Then(setexfn, pos, fn, Nil)
}

func setexfn(pos, fn, _ Value) Value {
	framePosition("SETEXFN", pos).root().activation().exit = fn
	anyExitFunctions = true
	return fn
}

// Getexfn is GETEXFN.
//
//telos:builtin GETEXFN
//telos:calls
func Getexfn(pos Value) Value { return stack.Then(getexfn, pos, Nil, Nil) }

func getexfn(pos, _, _ Value) Value { return framePosition("GETEXFN", pos).root().exitFunction() }

// Framenm is FRAMENM.
//
//telos:builtin FRAMENM
//telos:calls
func Framenm(pos Value) Value { return stack.Then(framenm, pos, Nil, Nil) }

func framenm(pos, _, _ Value) Value { return positionFor("FRAMENM", pos).name() }

func (d *Descriptor) name() Value {
	if d.base == 0 {
		return Nil
	}
	return functionOf(d.base).name
}

// Retfrom is (RETFROM form pos): the form is evaluated here, and pos returns its value.
//
//telos:builtin RETFROM
//telos:calls
func Retfrom(form, pos Value) Value { return stack.Then(retfrom, form, pos, Nil) }

func retfrom(form, pos, _ Value) Value {
	base := frameValue(framePosition("RETFROM", pos).base)
	if v := constantValue(form); v != Unbound {
		return returnFrom(base, v, Nil)
	}
	return returnFrom(base, Eval(form), Nil)
}

// Reteval is (RETEVAL form pos): the form is evaluated in pos's caller, and pos returns its value.
//
//telos:builtin RETEVAL
//telos:calls
func Reteval(form, pos Value) Value { return stack.Then(reteval, form, pos, Nil) }

func reteval(form, pos, _ Value) Value {
	base := framePosition("RETEVAL", pos).base
	return evalBetween(base.Link(), returnPoint(base), form)
}

// returnPoint returns a frame that makes an activation return what it is given.
func returnPoint(base stack.Frame) stack.Frame {
	if !anyExitFunctions {
		return base.Link()
	}
	hold(stack.Caller)
	return stack.NewFrame(base.Link(), guest.Cons(frameValue(stack.Caller), frameValue(base)), returnLate)
}

// returnLate goes back to the chain that was left, to run its exit functions.
func returnLate(frames, v Value) Value {
	switchTo(frameIn(frames.Car()))
	return returnFrom(frames.Cdr(), v, Nil)
}
