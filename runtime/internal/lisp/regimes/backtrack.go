package regimes

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Backtracking is defined in the library, which describes %FAILIST. As for
// generators, these variants do the usual cases with no frame of their own.

var failist *object.Cell // no code binds it

func BootBacktracking() { failist = object.InternSymbol("%FAILIST").Top }

// Select1 is SELECT.
//
//telos:builtin SELECT/1
//telos:calls
func Select1(set Value) Value {
	stack.Leave(selectFirst, set, 0, 0)
	guest.Unwind()
	return 0
}

func selectFirst(set, _, _ Value) Value {
	if set.IsPair() {
		if d := frames.FindFrameFor(true, stack.Caller, Unbound, 1, false); d != nil {
			return choose(guest.Box(d.Retained()), set, Nil, failist.Value)
		}
	}
	return eval.CallLibrary("SELECT", object.List1(set))
}

//telos:inline
func choose(ed, set, undo, older Value) Value {
	failist.Set(guest.Cons(guest.Cons(ed, guest.Cons(set.Cdr(), undo)), older))
	return set.Car()
}

// Fail0 is FAIL.
//
//telos:builtin FAIL/0
//telos:calls
func Fail0() Value {
	stack.Leave(fail, 0, 0, 0)
	guest.Unwind()
	return 0
}

// FailAction is for compiled code, which starts it itself.
//
//telos:export
var FailAction stack.Action = fail

//telos:busy
func fail(_, _, _ Value) Value {
	rest := failist.Value
	for ; rest.IsPair(); rest = rest.Cdr() {
		entry := rest.Car()
		if guest.Is[*frames.Descriptor](entry) {
			failist.Set(rest.Cdr())
			frames.SwitchTo(guest.As[*frames.Descriptor](entry).Top)
			return Nil
		}
		if !entry.IsPair() || !guest.Is[*frames.Descriptor](entry.Car()) || !entry.Cdr().IsPair() {
			break
		}
		set, undo := entry.Cdr().Car(), entry.Cdr().Cdr()
		if set.IsPair() {
			frames.SwitchTo(guest.As[*frames.Descriptor](entry.Car()).Top)
			if rest == failist.Value && !object.Versioned { // so nothing else has the entry
				entry.Cdr().SetCar(set.Cdr())
				return set.Car()
			}
			return choose(entry.Car(), set, undo, rest.Cdr())
		}
		if set != Nil || undo != Nil {
			break
		}
		guest.Poll()
	}
	failist.Set(rest)
	return eval.CallLibrary("FAIL", Nil)
}
