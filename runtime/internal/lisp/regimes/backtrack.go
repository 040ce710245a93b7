package regimes

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/primitives"
	"github.com/telos/telos/stack"
)

// Backtracking, after section 4 of Bobrow and Wegbreit. In a choice point, Options is
// what a SELECT has left, or Unbound for a FAILSET, and Exhausted is SELECT's undo form.

// The actions that compiled code starts itself, with no call.
//
//telos:export
var (
	SelectAction stack.Action = selectOnly
	FailAction   stack.Action = fail
)

//telos:section Backtracking

// Select returns the first element of `list`, and the next each time that FAIL comes
// back to it. When none is left it does (FAIL `undo`).
//
//telos:builtin SELECT
//telos:parameters list &optional undo
//telos:raises NOT-LIST FAIL
//telos:calls
func Select(list, undo Value) Value {
	stack.Leave(selectFirst, list, undo, 0)
	guest.Unwind()
	return 0
}

// Select1 is SELECT with no undo form.
//
//telos:builtin SELECT/1
//telos:calls
func Select1(list Value) Value {
	stack.Leave(selectOnly, list, 0, 0)
	guest.Unwind()
	return 0
}

func selectOnly(list, _, _ Value) Value { return selectFirst(list, Nil, Nil) }

// Shortcut does the usual SELECT and the usual FAIL, for the driver loop.
//
//telos:inline
func Shortcut(action uint32) bool {
	argument := Value(guest.Load64(abi.ResultAt))
	if action == guest.IndexOf(fail) {
		return argument == Nil && takeNextOption()
	}
	if action != guest.IndexOf(selectOnly) || !argument.IsPair() {
		return false
	}
	frames.PromoteChain(stack.Caller)
	control.Choose(stack.Caller, argument.Cdr(), Nil)
	guest.Store64(abi.ResultAt, uint64(argument.Car()))
	return true
}

// takeNextOption is FAIL, if nothing need be undone or left on the way to a SELECT.
//
//telos:inline
func takeNextOption() bool {
	p := control.Searcher()
	c := p.Choices
	for c != nil && c.Options == Nil && c.Exhausted == Nil && c.Trail == p.Trail {
		c = c.Older
		p.Choices = c
	}
	if c == nil || c.Trail != p.Trail || !c.Options.IsPair() || c.Guard != control.Top || frames.AnyLiveDescriptors {
		return false
	}
	options := c.Options
	guest.Store64(abi.ResultAt, uint64(options.Car()))
	stack.Caller = c.Frames
	p.Narrow(c, options.Cdr())
	object.CacheOnly(object.Miss)
	return true
}

func selectFirst(list, undo, _ Value) Value {
	for !list.IsPair() {
		if list == Nil {
			return fail(undo, 0, 0)
		}
		list = eval.Raise("NOT-LIST", "not a list", list)
	}
	frames.PromoteChain(stack.Caller)
	control.Choose(frames.PrimitiveCaller(), list.Cdr(), undo)
	return list.Car()
}

// Failset returns NIL, and then once more, for the next FAIL, the value of that one's form.
//
//telos:builtin FAILSET
//telos:calls
func Failset() Value {
	stack.Leave(failset, 0, 0, 0)
	guest.Unwind()
	return 0
}

func failset(_, _, _ Value) Value {
	frames.PromoteChain(stack.Caller)
	control.Choose(stack.Caller, Unbound, Nil)
	return Nil
}

// Fail goes back to the latest choice point, and undoes the undoable changes made
// since. `form`, if given, is then evaluated there.
//
//telos:builtin FAIL
//telos:parameters &optional form
//telos:raises FAIL
//telos:calls
func Fail(form Value) Value {
	stack.Leave(fail, form, 0, 0)
	guest.Unwind()
	return 0
}

// fail is the whole of FAIL. Each turn of its loop does one thing that may run the program's code.
//
//telos:busy
func fail(form, _, _ Value) Value {
	for {
		p := control.Backtracker()
		if p == nil {
			return eval.Raise("FAIL", "FAIL has no FAILSET or SELECT left to go back to", Unbound)
		}
		c := p.Choices
		isFailset := c.Options == Unbound
		var protected *control.Guard
		if frames.AnyExitFunctions && (isFailset || c.Options.IsPair()) {
			protected = protectedSince(c, p)
		}
		switch {
		case protected != nil:
			frames.SwitchTo(frames.FrameOf(protected).Link())
			eval.Call0(guest.From[*frames.Cleanup](protected.Subject).Fn)
		case p.Trail != c.Trail:
			u := p.Trail
			p.Trail = u.Older
			u.Do(u)
			guest.Poll()
		case isFailset:
			p.Choices = c.Older
			goBack(p, c)
			return primitives.EvalBetween(c.Frames, c.Frames, form)
		case form != Nil || !c.Options.IsPair():
			p.Choices = c.Older
			if form != Nil {
				stack.Then(evalAtChoice, guest.Box(c), form, Nil)
			}
			if c.Options.IsPair() {
				p.Choices = c
				return takeOption(p, c)
			}
			form = c.Exhausted
		default:
			return takeOption(p, c)
		}
	}
}

// protectedSince returns the guard of the innermost UNWIND-PROTECT that going back to p's choice point abandons, or nil.
func protectedSince(c *control.Choice, p *control.Process) *control.Guard {
	continuers := 0
	for g := control.Top; g != nil && g != c.Guard && g != p.Base && continuers < control.MaxContinuers; g = frames.OuterGuard(g) {
		inFailedGenerator := g.Process != nil && g.Process != p
		if g.Kind == control.Cleaning && (inFailedGenerator || guest.From[*frames.Cleanup](g.Subject).Choices >= c.Serial) {
			return g
		}
		if g.Kind == control.ProcessBase {
			continuers++
		}
	}
	return nil
}

func takeOption(p *control.Process, c *control.Choice) Value {
	options := c.Options
	p.Narrow(c, options.Cdr())
	goBack(p, c)
	return options.Car()
}

// goBack switches to p's choice point. The generators that have failed on the way there are ended.
func goBack(p *control.Process, c *control.Choice) {
	failed := control.Searcher()
	frames.SwitchUnder(c.Frames, c.Guard)
	for n := 0; failed != p && failed != control.Root && n < control.MaxContinuers; n++ {
		endGenerator(frames.GeneratorOf(failed))
		failed = failed.Continuer()
	}
}

// evalAtChoice is the action that evaluates a form with the variables and in the context of a choice point.
func evalAtChoice(choice, form, _ Value) Value {
	c, back := guest.As[*control.Choice](choice), stack.Caller
	if context := frames.ContextAt(c.Guard); context != object.Current {
		back = frames.ContextFrame(back, control.Top, context)
	}
	return primitives.EvalBetween(c.Frames, back, form)
}

// Choices returns a mark of the choice points made so far, for CUT.
//
//telos:builtin CHOICES
func Choices() Value { return guest.Int(control.Mark()) }

// Cut drops the choice points that this process or generator has made since CHOICES
// gave `mark`, and returns `value`. Changes made since are still undone by a later FAIL.
//
//telos:builtin CUT
//telos:parameters mark &optional value
//telos:raises NOT-NUMBER
func Cut(mark, value Value) Value {
	since := data.SmallArgument(mark)
	control.Searcher().Cut(since)
	return value
}
