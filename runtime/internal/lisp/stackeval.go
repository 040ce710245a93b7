package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// Interlisp's stack functions that evaluate in another frame, or pass control to one.

// stackLinks is linksFrom for Interlisp's arguments: apos cpos aflg cflg.
func stackLinks(primitive string, args Value) *Descriptor {
	links := new(Descriptor)
	links.top = stackLink(primitive, car(args))
	links.base = stackLink(primitive, cadr(args))
	if caddr(args) != Nil {
		Relstk(car(args))
	}
	if cadr(cddr(args)) != Nil {
		Relstk(cadr(args))
	}
	return links
}

func stackLink(primitive string, pos Value) stack.Frame {
	if pos == Nil {
		return primitiveCaller()
	}
	return stackPosition(primitive, pos, Nil).top
}

// InterlispEnveval is (ENVEVAL form apos cpos aflg cflg).
//
//telos:builtin INTERLISP:ENVEVAL
//telos:nospread
//telos:calls
func InterlispEnveval(args Value) Value { return stack.Then(interlispEnveval, args, Nil, Nil) }

func interlispEnveval(args, _, _ Value) Value {
	links := stackLinks("ENVEVAL", cdr(args))
	return evalBetween(links.top, links.base, car(args))
}

// InterlispEnvapply is (ENVAPPLY fn args apos cpos aflg cflg).
//
//telos:builtin INTERLISP:ENVAPPLY
//telos:nospread
//telos:calls
func InterlispEnvapply(args Value) Value { return stack.Then(interlispEnvapply, args, Nil, Nil) }

func interlispEnvapply(args, _, _ Value) Value {
	links := stackLinks("ENVAPPLY", cddr(args))
	return applyBetween(links.top, links.base, car(args), cadr(args))
}

// Stkeval is STKEVAL.
//
//telos:builtin STKEVAL
//telos:calls
func Stkeval(pos, form, flag Value) Value { return stack.Then(stkeval, pos, form, flag) }

func stkeval(pos, form, flag Value) Value {
	access := stackPosition("STKEVAL", pos, flag).top
	return evalBetween(access, primitiveCaller(), form)
}

// Stkapply is STKAPPLY.
//
//telos:builtin STKAPPLY
//telos:calls
func Stkapply(pos, fn, args, flag Value) Value {
	return stack.Then(stkapply, pos, guest.Cons(fn, args), flag)
}

func stkapply(pos, call, flag Value) Value {
	access := stackPosition("STKAPPLY", pos, flag).top
	return applyBetween(access, primitiveCaller(), call.Car(), call.Cdr())
}

func returningFrame(primitive string, pos, flag Value) *Descriptor {
	for pos == T {
		pos = Raise("NO-FRAME", "the top level cannot return", pos)
	}
	return stackFrame(primitive, pos, flag)
}

// InterlispRetfrom is (RETFROM pos value flag).
//
//telos:builtin INTERLISP:RETFROM
//telos:calls
func InterlispRetfrom(pos, v, flag Value) Value { return stack.Then(interlispRetfrom, pos, v, flag) }

func interlispRetfrom(pos, v, flag Value) Value {
	return returnFrom(frameValue(returningFrame("RETFROM", pos, flag).base), v, Nil)
}

// InterlispReteval is (RETEVAL pos form flag).
//
//telos:builtin INTERLISP:RETEVAL
//telos:calls
func InterlispReteval(pos, form, flag Value) Value {
	return stack.Then(interlispReteval, pos, form, flag)
}

func interlispReteval(pos, form, flag Value) Value {
	d := returningFrame("RETEVAL", pos, flag)
	return evalBetween(d.top, returnPoint(d.base), form)
}

// Retapply is RETAPPLY.
//
//telos:builtin RETAPPLY
//telos:calls
func Retapply(pos, fn, args, flag Value) Value {
	return stack.Then(retapply, pos, guest.Cons(fn, args), flag)
}

func retapply(pos, call, flag Value) Value {
	d := returningFrame("RETAPPLY", pos, flag)
	return applyBetween(d.top, returnPoint(d.base), call.Car(), call.Cdr())
}

// Retto is RETTO.
//
//telos:builtin RETTO
//telos:calls
func Retto(pos, v, flag Value) Value { return stack.Then(retto, pos, v, flag) }

func retto(pos, v, flag Value) Value {
	switchTo(stackPosition("RETTO", pos, flag).top)
	return v
}

// InterlispResume is (RESUME from to value): from is made to continue this call.
//
//telos:builtin INTERLISP:RESUME %RESUME
//telos:calls
func InterlispResume(from, to, v Value) Value { return stack.Then(resume, from, to, v) }

func resume(from, to, v Value) Value {
	saved, target := descriptorArgument(from), position(guest.Box(descriptorArgument(to))).top
	saved.continueCaller()
	keep(saved.top)
	switchTo(target)
	return v
}
