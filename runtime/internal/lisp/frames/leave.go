package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A function here that switches does so by setting stack.Caller and returning,
// so its callers up to the action return its result at once. They may be skipped,
// if a spill has put them on the chain that is left; so switchTo never spills.

var AnyExitFunctions bool

// A departure is control on its way down the chain, held up by an exit function.
type departure struct {
	to    stack.Frame
	fixed Value // what arrives whatever the exit functions return, or Unbound
}

func FrameValue(f stack.Frame) Value { return guest.Ref(f).Value() }

func FrameIn(v Value) stack.Frame { return stack.Frame(v.Ref()) }

// SwitchTo makes f the frame that the running action returns to.
func SwitchTo(f stack.Frame) {
	if AnyLiveDescriptors {
		noteLatestCalls(stack.Caller)
	}
	if f == 0 {
		f = stack.NewFrame(0, Nil, Halt)
	}
	stack.Caller = f
	object.CacheOnly(object.Miss)
}

func ExitFunctionAt(f stack.Frame) Value {
	if env := EnvOf(f); env != nil && IsBase(f) {
		return env.Root.ExitFunction()
	}
	return Nil
}

// LeaveTo returns v to a frame on the control chain, through the exit function
// of each activation that is left.
func LeaveTo(to stack.Frame, v, fixed Value) Value {
	if AnyExitFunctions {
		return depart(guest.Box(&departure{to: to, fixed: fixed}), v)
	}
	SwitchTo(to)
	if fixed != Unbound {
		return fixed
	}
	return v
}

func depart(mark, v Value) Value {
	d := guest.As[*departure](mark)
	for f := stack.Caller; f != d.to && f != 0; f = f.Link() {
		if exit := ExitFunctionAt(f); exit != Nil {
			SwitchTo(stack.NewFrame(f.Link(), mark, depart))
			return Call1(exit, v)
		}
	}
	SwitchTo(d.to)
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

// ReturnFrom is the action that makes the activation with the given base return v.
func ReturnFrom(baseValue, v, _ Value) Value {
	base := FrameIn(baseValue)
	if AnyExitFunctions && !onChain(base) {
		// A descriptor's frame may be an earlier state of an activation that is still below.
		f, root := stack.Caller, EnvOf(base)
		for f != 0 && (root == nil || EnvOf(f) == nil || !IsBase(f) || RootOf(f) != root.Root || f.Link() != base.Link()) {
			f = f.Link()
		}
		if f == 0 {
			SwitchTo(base)
		}
	}
	return LeaveTo(base.Link(), v, Unbound)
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
	PromoteChain(stack.Caller)
	for f := stack.Caller; f != 0 && f.Mark() != Interruption; f = f.Link() {
		env := EnvOf(f)
		if env == nil || env.Scope.Function.Is(lispcode.Library) {
			continue
		}
		for s := env.Scope; s != nil; s = s.Parent {
			if tag == Unbound && s.IsProg {
				return LeaveTo(f, v, object.ReturnTransfer(s, v))
			}
			if label := s.Label(tag); label != nil && label.Exposed {
				return LeaveTo(f, Nil, object.GoTransfer(s, label))
			}
		}
	}
	if tag == Unbound {
		return object.Raise("NO-PROG", "RETURN is not inside a PROG", Unbound)
	}
	return object.Raise("NO-PROG", "no PROG has the label", tag)
}
