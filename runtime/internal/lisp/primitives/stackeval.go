package primitives

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Interlisp's stack functions that evaluate in another frame, or pass control to one.

// stackLinks is LinksFrom for Interlisp's arguments: apos cpos aflg cflg.
func stackLinks(primitive string, args Value) *frames.Descriptor {
	links := new(frames.Descriptor)
	links.Top = stackLink(primitive, object.Car(args))
	links.Base = stackLink(primitive, object.Cadr(args))
	if object.Caddr(args) != Nil {
		Relstk(object.Car(args))
	}
	if object.Cadr(object.Cddr(args)) != Nil {
		Relstk(object.Cadr(args))
	}
	return links
}

func stackLink(primitive string, pos Value) stack.Frame {
	if pos == Nil {
		return frames.PrimitiveCaller()
	}
	return stackPosition(primitive, pos, Nil).Top
}

//telos:section Interlisp's stack functions

// InterlispEnveval is ENVEVAL in saved files, with Interlisp's positions. A true flag releases its
// pointer.
//
//telos:builtin INTERLISP:ENVEVAL
//telos:parameters form &optional apos cpos aflag cflag
//telos:raises NO-FRAME RELEASED
//telos:nospread
//telos:calls
func InterlispEnveval(args Value) Value { return stack.Then(interlispEnveval, args, Nil, Nil) }

func interlispEnveval(args, _, _ Value) Value {
	links := stackLinks("ENVEVAL", object.Cdr(args))
	return EvalBetween(links.Top, links.Base, object.Car(args))
}

// InterlispEnvapply is ENVAPPLY in saved files, with Interlisp's positions. A true flag releases its
// pointer.
//
//telos:builtin INTERLISP:ENVAPPLY
//telos:parameters fn &optional arguments apos cpos aflag cflag
//telos:raises NO-FRAME RELEASED
//telos:nospread
//telos:calls
func InterlispEnvapply(args Value) Value { return stack.Then(interlispEnvapply, args, Nil, Nil) }

func interlispEnvapply(args, _, _ Value) Value {
	links := stackLinks("ENVAPPLY", object.Cddr(args))
	return applyBetween(links.Top, links.Base, object.Car(args), object.Cadr(args))
}

// Stkeval returns the value of `form`, with the variables of `pos`. A true `flag` releases the
// pointer.
//
//telos:builtin STKEVAL
//telos:parameters pos form &optional flag
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stkeval(pos, form, flag Value) Value { return stack.Then(stkeval, pos, form, flag) }

func stkeval(pos, form, flag Value) Value {
	access := stackPosition("STKEVAL", pos, flag).Top
	return EvalBetween(access, frames.PrimitiveCaller(), form)
}

// Stkapply returns the value of calling `fn`, with the variables of `pos`.
//
//telos:builtin STKAPPLY
//telos:parameters pos fn &optional arguments flag
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stkapply(pos, fn, args, flag Value) Value {
	return stack.Then(stkapply, pos, guest.Cons(fn, args), flag)
}

func stkapply(pos, call, flag Value) Value {
	access := stackPosition("STKAPPLY", pos, flag).Top
	return applyBetween(access, frames.PrimitiveCaller(), call.Car(), call.Cdr())
}

func returningFrame(primitive string, pos, flag Value) *frames.Descriptor {
	for pos == T {
		pos = eval.Raise("NO-FRAME", "the top level cannot return", pos)
	}
	return stackFrame(primitive, pos, flag)
}

// InterlispRetfrom is RETFROM in saved files: the frame at `pos` returns `x`.
//
//telos:builtin INTERLISP:RETFROM
//telos:parameters pos &optional x flag
//telos:raises NO-FRAME RELEASED
//telos:calls
func InterlispRetfrom(pos, v, flag Value) Value { return stack.Then(interlispRetfrom, pos, v, flag) }

func interlispRetfrom(pos, v, flag Value) Value {
	return frames.ReturnFrom(frames.FrameValue(returningFrame("RETFROM", pos, flag).Base), v, Nil)
}

// InterlispReteval is RETEVAL in saved files: `form` is evaluated with the variables of `pos`, which
// returns the value.
//
//telos:builtin INTERLISP:RETEVAL
//telos:parameters pos form &optional flag
//telos:raises NO-FRAME RELEASED
//telos:calls
func InterlispReteval(pos, form, flag Value) Value {
	return stack.Then(interlispReteval, pos, form, flag)
}

func interlispReteval(pos, form, flag Value) Value {
	d := returningFrame("RETEVAL", pos, flag)
	return EvalBetween(d.Top, returnPoint(d.Base), form)
}

// Retapply calls `fn` with the variables of `pos`, which returns the value.
//
//telos:builtin RETAPPLY
//telos:parameters pos fn &optional arguments flag
//telos:raises NO-FRAME RELEASED
//telos:calls
func Retapply(pos, fn, args, flag Value) Value {
	return stack.Then(retapply, pos, guest.Cons(fn, args), flag)
}

func retapply(pos, call, flag Value) Value {
	d := returningFrame("RETAPPLY", pos, flag)
	return applyBetween(d.Top, returnPoint(d.Base), call.Car(), call.Cdr())
}

// Retto continues the frame at `pos`, whose pending call gives `x`.
//
//telos:builtin RETTO
//telos:parameters pos &optional x flag
//telos:raises NO-FRAME RELEASED
//telos:calls
func Retto(pos, v, flag Value) Value { return stack.Then(retto, pos, v, flag) }

func retto(pos, v, flag Value) Value {
	frames.SwitchTo(stackPosition("RETTO", pos, flag).Top)
	return v
}

// InterlispResume is RESUME in saved files. It keeps this side in the pointer `from`, and continues
// `to` with `x`.
//
//telos:builtin INTERLISP:RESUME %RESUME
//telos:parameters from to &optional x
//telos:raises NOT-DESCRIPTOR RELEASED
//telos:calls
func InterlispResume(from, to, v Value) Value { return stack.Then(resume, from, to, v) }

func resume(from, to, v Value) Value {
	saved, target := frames.DescriptorArgument(from), frames.Position(guest.Box(frames.DescriptorArgument(to))).Top
	saved.ContinueCaller()
	frames.Retain(saved.Top)
	frames.SwitchTo(target)
	return v
}
