package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// Backtracking is defined in the library, which describes %FAILIST. As for
// generators, these variants do the usual cases with no frame of their own.

var failist *Cell // no code binds it

func bootBacktracking() { failist = intern("%FAILIST").top }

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
		if d := findFrameFor(true, stack.Caller, Unbound, 1, false); d != nil {
			return choose(guest.Box(d.kept()), set, Nil, failist.Value)
		}
	}
	return CallLibrary("SELECT", list1(set))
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
var FailAction stack.Action = fail

//telos:busy
func fail(_, _, _ Value) Value {
	rest := failist.Value
	for ; rest.IsPair(); rest = rest.Cdr() {
		entry := rest.Car()
		if guest.Is[*Descriptor](entry) {
			failist.Set(rest.Cdr())
			switchTo(guest.As[*Descriptor](entry).top)
			return Nil
		}
		if !entry.IsPair() || !guest.Is[*Descriptor](entry.Car()) || !entry.Cdr().IsPair() {
			break
		}
		set, undo := entry.Cdr().Car(), entry.Cdr().Cdr()
		if set.IsPair() {
			switchTo(guest.As[*Descriptor](entry.Car()).top)
			if rest == failist.Value && !Versioned { // so nothing else has the entry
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
	return CallLibrary("FAIL", Nil)
}
