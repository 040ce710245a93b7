package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// The forms that an error or a THROW stops at, or must tell on its way out.

// A catcher is the subject of an ERRORSET's or a CATCH's guard.
type catcher struct {
	tag     Value // Unbound for an ERRORSET
	choices int64 // the control.Mark at which it was entered
	manner  int64
}

// What an ERRORSET does besides returning NIL. It is also its basic frame's one variable.
const (
	catchQuietly  = iota
	catchAloud    // it prints the message
	catchSilently // it is the expander's, and takes the error before any handler
)

// BootErrors makes the scope of ERRORSET's frames.
func BootErrors() {
	frames.ErrorsetScope = frames.PrimitiveScope(object.Intern("ERRORSET"))
	frames.ErrorsetScope.Function.Flags = lispcode.Library
	frames.ErrorsetScope.Add(object.InternSymbol("FLAG"), 0)
}

func catchingGuard(tag Value, manner int64) *control.Guard {
	return frames.NewGuard(control.Catching, guest.RefOf(&catcher{tag: tag, choices: control.Mark(), manner: manner}), control.Top)
}

func catcherOf(g *control.Guard) *catcher { return guest.From[*catcher](g.Subject) }

func newCatch(manner int64) *frames.Basic {
	b := frames.NewBasic(frames.ErrorsetScope, nil)
	b.Slots[0] = guest.Int(manner)
	return b
}

// catchErrors is the frame that positions know as ERRORSET. That of its guard lies just above.
func catchErrors(env *frames.Basic, fn, args Value) Value {
	guest.Mark(guest.Box(env))
	v := object.List1(frames.Guarded(catchingGuard(Unbound, env.Get(0).Int()), fn, args))
	if exit := env.ExitFunction(); exit != Nil {
		return stack.Then(ExitAfterReturn, exit, v, Nil)
	}
	return v
}

//telos:section Errors

// Errorset evaluates `form`, and returns a list of its value, or NIL after an error,
// whose message it prints if `flag` is true. The error drops the choice points that the form made.
//
//telos:builtin ERRORSET
//telos:parameters form &optional flag
//telos:calls
func Errorset(form, flag Value) Value {
	return catchErrors(catchFor(flag), guest.Box(object.FindSymbol("EVAL").Library), object.List1(form))
}

// ErrorsetCall is ERRORSET for a function of no arguments.
//
//telos:builtin %ERRORSET
//telos:calls
func ErrorsetCall(fn, flag Value) Value { return catchErrors(catchFor(flag), fn, Nil) }

// ApplyCatching is Apply under an ERRORSET that prints nothing.
func ApplyCatching(fn, args Value) Value { return catchErrors(catchFor(Nil), fn, args) }

func catchFor(flag Value) *frames.Basic {
	if flag == Nil {
		return newCatch(catchQuietly)
	}
	return newCatch(catchAloud)
}

// findCatcher returns the nearest guard, from g on, of a CATCH with a tag or, for
// Unbound, of an ERRORSET; or nil. Every frame is spilled.
func findCatcher(g *control.Guard, tag Value) *control.Guard {
	for continuers := 0; g != nil && g.Kind != control.Barrier && continuers < control.MaxContinuers; g = frames.OuterGuard(g) {
		if g.Kind == control.Catching && catcherOf(g).tag == tag {
			return g
		}
		if g.Kind == control.ProcessBase {
			continuers++
		}
	}
	return nil
}

func nearestErrorset() *control.Guard { return findCatcher(control.Top, Unbound) }

// CatchesErrors reports whether a task that is not running waits inside an ERRORSET.
func CatchesErrors(t *control.Task) bool { return findCatcher(t.Root.Top, Unbound) != nil }

// leaveErrorset is the action that makes the ERRORSET with a guard return NIL.
func leaveErrorset(guard, _, _ Value) Value {
	g := guest.As[*control.Guard](guard)
	return frames.LeaveCaught(g, catcherOf(g).choices, frames.FrameOf(g).Link().Link(), Nil, Nil)
}

// QuietError leaves the nearest ERRORSET, with no message.
//
//telos:builtin ERROR!
//telos:raises USER
func QuietError() Value {
	guest.Spill()
	if g := nearestErrorset(); g != nil {
		return stack.Then(leaveErrorset, guest.Box(g), Nil, Nil)
	}
	return Raise("USER", "ERROR! is not inside an ERRORSET", Unbound)
}

// Catch is CATCH for a function of no arguments.
//
//telos:builtin %CATCH
//telos:calls
func Catch(tag, fn Value) Value { return frames.Guarded(catchingGuard(tag, 0), fn, Nil) }

// Throw makes the nearest CATCH whose tag is EQ to `tag` return `value`. It drops
// the choice points made inside that.
//
//telos:builtin THROW
//telos:parameters tag value
//telos:raises NO-CATCH
//telos:calls
func Throw(tag, value Value) Value { return stack.Then(throw, tag, value, Nil) }

func throw(tag, value, _ Value) Value {
	g := findCatcher(control.Top, tag)
	if g == nil {
		return Raise("NO-CATCH", "no CATCH has the tag", tag)
	}
	return frames.LeaveCaught(g, catcherOf(g).choices, frames.FrameOf(g).Link(), value, Unbound)
}

// UnwindProtect is UNWIND-PROTECT for two functions of no arguments.
//
//telos:builtin %UNWIND-PROTECT
//telos:calls
func UnwindProtect(fn, cleanup Value) Value {
	frames.AnyExitFunctions = true
	subject := &frames.Cleanup{Fn: cleanup, Choices: control.Mark()}
	v := frames.Guarded(frames.NewGuard(control.Cleaning, guest.RefOf(subject), control.Top), fn, Nil)
	Call0(cleanup)
	return v
}

// Uncaught calls fn, whose errors and THROWs reach no ERRORSET or CATCH outside it.
//
//telos:builtin %UNCAUGHT
//telos:calls
func Uncaught(fn Value) Value {
	return frames.Guarded(frames.NewGuard(control.Barrier, 0, control.Top), fn, Nil)
}
