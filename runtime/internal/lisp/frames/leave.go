package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A function here that switches does so by setting stack.Caller and returning,
// so its callers up to the action return its result at once. They may be skipped,
// if a spill has put them on the chain that is left; so SwitchTo never spills.

// AnyExitFunctions is whether an exit function or a cleanup has ever been set.
var AnyExitFunctions bool

// A Cleanup is the subject of an UNWIND-PROTECT's guard.
type Cleanup struct {
	Fn      Value
	Choices int64 // the control.Mark at which it was entered
}

// A departure is control on its way down the chain, held up by an exit function or a cleanup.
type departure struct {
	to    stack.Frame
	until stack.Frame // the first frame that is not left; to lies elsewhere only after an error that nothing catches
	fixed Value       // what arrives whatever the exit functions return, or Unbound
	// outward is for an error or a THROW, which leaves a generator for its consumer.
	outward bool
	// If so and it is caught, the choice points that the catcher's process has made since this control.Mark are dropped.
	process *control.Process
	choices int64
}

// FrameValue returns f as a value, which only the core may hold.
func FrameValue(f stack.Frame) Value { return guest.Ref(f).Value() }

// FrameIn returns the frame that FrameValue was given.
func FrameIn(v Value) stack.Frame { return stack.Frame(v.Ref()) }

// SwitchTo makes f the frame that the running action returns to, with the guards and the context that go with it.
func SwitchTo(f stack.Frame) { SwitchUnder(f, GuardAt(f)) }

// SwitchUnder is SwitchTo, told the top guard of f.
func SwitchUnder(f stack.Frame, g *control.Guard) {
	if AnyLiveDescriptors {
		noteLatestCalls(stack.Caller)
	}
	if f == 0 {
		f = stack.NewFrame(0, Nil, Halt)
	}
	stack.Caller = f
	control.SetTop(g)
	object.CacheOnly(object.Miss)
	if object.Versioned {
		if c := ContextAt(g); c != object.Current {
			PromoteChain(f)
			object.EnterContext(c)
		}
	}
}

// exitFunctionAt returns the exit function of the activation whose lowest frame f is, or NIL.
func exitFunctionAt(f stack.Frame) Value {
	if env := EnvOf(f); env != nil && IsBase(f) {
		return env.Root.ExitFunction()
	}
	return Nil
}

// LeaveTo returns v to a frame on the control chain, through the exit function
// of each activation that is left and the cleanup of each UNWIND-PROTECT.
func LeaveTo(to stack.Frame, v, fixed Value) Value {
	if AnyExitFunctions {
		return depart(guest.Box(&departure{to: to, until: to, fixed: fixed}), v)
	}
	SwitchTo(to)
	if fixed != Unbound {
		return fixed
	}
	return v
}

// LeaveCaught is LeaveTo for an error or a THROW that g catches. It drops the choice points made since a control.Mark.
func LeaveCaught(g *control.Guard, choices int64, to stack.Frame, v, fixed Value) Value {
	p := g.Process
	if p == nil {
		p = control.Root
	}
	return depart(guest.Box(&departure{to: to, until: to, fixed: fixed, outward: true, process: p, choices: choices}), v)
}

// LeaveAll leaves every frame, for an error that nothing catches, and returns to another chain.
func LeaveAll(to stack.Frame) Value {
	return depart(guest.Box(&departure{to: to, fixed: Nil, outward: true}), Nil)
}

func depart(mark, v Value) Value {
	d := guest.As[*departure](mark)
	if d.process != nil {
		d.process.Cut(d.choices)
	}
	continuers := 0
	for f := stack.Caller; AnyExitFunctions && f != d.until && f != 0 && continuers < control.MaxContinuers; {
		if exit := exitFunctionAt(f); exit != Nil {
			SwitchTo(stack.NewFrame(f.Link(), mark, depart))
			return Call1(exit, v)
		}
		switch g := GuardOf(f); {
		case g != nil && g.Kind == control.Cleaning:
			SwitchTo(stack.NewFrame(f.Link(), mark, depart))
			Apply(guest.From[*Cleanup](g.Subject).Fn, Nil)
			return v
		case g != nil && g.Kind == control.ProcessBase && d.outward:
			guest.Charge(1)
			f = consumerFrame(g)
			continuers++
		default:
			f = f.Link()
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
