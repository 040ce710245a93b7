package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// A function here that switches does so by setting stack.Caller and returning,
// so its callers up to the action return its result at once. They may be skipped,
// if a spill has put them on the chain that is left; so switchTo never spills.

var anyExitFunctions bool

// A departure is control on its way down the chain, held up by an exit function.
type departure struct {
	to    stack.Frame
	fixed Value // what arrives whatever the exit functions return, or Unbound
}

func frameValue(f stack.Frame) Value { return guest.Ref(f).Value() }

func frameIn(v Value) stack.Frame { return stack.Frame(v.Ref()) }

// switchTo makes f the frame that the running action returns to.
func switchTo(f stack.Frame) {
	if anyLiveDescriptors {
		noteLatestCalls(stack.Caller)
	}
	if f == 0 {
		f = stack.NewFrame(0, Nil, halt)
	}
	stack.Caller = f
	cacheOnly(miss)
}

func exitFunctionAt(f stack.Frame) Value {
	if env := envOf(f); env != nil && isBase(f) {
		return env.root.exitFunction()
	}
	return Nil
}

// leaveTo returns v to a frame on the control chain, through the exit function
// of each activation that is left.
func leaveTo(to stack.Frame, v, fixed Value) Value {
	if anyExitFunctions {
		return depart(guest.Box(&departure{to: to, fixed: fixed}), v)
	}
	switchTo(to)
	if fixed != Unbound {
		return fixed
	}
	return v
}

func depart(mark, v Value) Value {
	d := guest.As[*departure](mark)
	for f := stack.Caller; f != d.to && f != 0; f = f.Link() {
		if exit := exitFunctionAt(f); exit != Nil {
			switchTo(stack.NewFrame(f.Link(), mark, depart))
			return Call1(exit, v)
		}
	}
	switchTo(d.to)
	if d.fixed != Unbound {
		return d.fixed
	}
	return v
}

// onChain reports whether returning from the running action would reach f.
func onChain(f stack.Frame) bool {
	for g := stack.Caller; g != 0; g = g.Link() {
		if g == f {
			return true
		}
	}
	return false
}

// returnFrom is the action that makes the activation with the given base return v.
func returnFrom(baseValue, v, _ Value) Value {
	base := frameIn(baseValue)
	if anyExitFunctions && !onChain(base) {
		// A descriptor's frame may be an earlier state of an activation that is still below.
		f, root := stack.Caller, envOf(base)
		for f != 0 && (root == nil || envOf(f) == nil || !isBase(f) || rootOf(f) != root.root || f.Link() != base.Link()) {
			f = f.Link()
		}
		if f == 0 {
			switchTo(base)
		}
	}
	return leaveTo(base.Link(), v, Unbound)
}

// GoOut is GO to a label that is not in the text of the function.
//
//telos:builtin %GO
//telos:calls
func GoOut(tag Value) Value { return stack.Then(transferOut, tag, Nil, Nil) }

// ReturnOut is RETURN outside any PROG in the text of the function.
//
//telos:builtin %RETURN
//telos:calls
func ReturnOut(v Value) Value { return stack.Then(transferOut, Unbound, v, Nil) }

// transferOut finds the nearest PROG, and hands a Transfer to its frame. Compiled
// code looks for one only once it has a home, and only after calls, so the search
// stops at a handler.
func transferOut(tag, v, _ Value) Value {
	hold(stack.Caller)
	for f := stack.Caller; f != 0 && f.Mark() != interruption; f = f.Link() {
		env := envOf(f)
		if env == nil || env.scope.function.is(lispcode.Library) {
			continue
		}
		for s := env.scope; s != nil; s = s.parent {
			if tag == Unbound && s.isProg {
				return leaveTo(f, v, returnTransfer(s, v))
			}
			if label := s.label(tag); label != nil && label.exposed {
				return leaveTo(f, Nil, goTransfer(s, label))
			}
		}
	}
	if tag == Unbound {
		return Raise("NO-PROG", "RETURN is not inside a PROG", Unbound)
	}
	return Raise("NO-PROG", "no PROG has the label", tag)
}
