package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// When a function is expanded, and who pays.
//
// A definition is expanded at its first call, or before that by a trial: when a
// function that names it is expanded, so that the two can be compiled together,
// and when the top level ends, so that forks find the work done. The compiler
// expands nothing, so these times are the same whether or not code is compiled.
//
// A first call must cost what later ones do, so expanding a definition is free, up
// to an allowance for each Run or Call. Past that it is charged, which stops a
// runaway macro. Trials have an allowance of their own, and give up at its end.
// A form given to EVAL is expanded, and charged, every time.

// An allowance is the first of these, and the second for each byte of the program's source.
const (
	leastAllowance   = 100_000
	allowancePerByte = 16
)

var firstCallAllowance, trialAllowance int64

var sourceBytes int64

// BeginProgram takes the size of the source, before its top level runs.
func BeginProgram(bytes int64) {
	const shortestDefinition = 8
	sourceBytes, roomForDefinitions = bytes, bytes/shortestDefinition
	RenewAllowances()
}

// RenewAllowances is called as each outermost Run or Call begins.
func RenewAllowances() {
	firstCallAllowance = leastAllowance + allowancePerByte*sourceBytes
	trialAllowance = firstCallAllowance
}

// expandAtFirstCall gives f a body.
//
//telos:noinline
//telos:unmetered
func expandAtFirstCall(f *object.Function) {
	if f.PackedAt != 0 {
		Unpack(f)
		return
	}
	if BuildingLibrary || driver.Excused() { // a macro has called it
		ExpandFunction(f, false)
		return
	}
	if f.Is(lispcode.Form) {
		ExpandFunction(f, false)
	} else {
		driver.Excuse(firstCallAllowance, false)
		firstCallAllowance = 0 // and so it stays, if a macro never returns here
		ExpandFunction(f, false)
		firstCallAllowance += driver.EndExcuse()
	}
	if f.Is(lispcode.Kept) && f.Body != nil {
		tryEach(untriedCallees(f.Body, Nil), true)
	}
}

// ExpandDefinitions tries to expand each of the program's functions and macros that has no body.
func ExpandDefinitions() {
	functions := Nil
	roomForDefinitions = 0
	for ; unexpanded.IsPair(); unexpanded = unexpanded.Cdr() {
		f := guest.As[*object.Symbol](unexpanded.Car()).Fn
		if f.Kind == object.KindMacro {
			f = f.Expander
		}
		if f.Kind == object.KindLambda && !f.Is(lispcode.Library) {
			functions = guest.Cons(guest.Box(f), functions)
		}
	}
	tryEach(functions, false)
}

var (
	unexpanded         = Nil // the symbols that the top level has defined
	roomForDefinitions int64 // bounds that list, so that names which a program makes up can be collected
)

// noteDefinition is called when s is defined for the first time.
func noteDefinition(s *object.Symbol) {
	if roomForDefinitions > 0 {
		roomForDefinitions--
		unexpanded = guest.Cons(guest.Box(s), unexpanded)
	}
}

// tryEach gives a trial to each of a list of functions, and if asked to those that they name.
//
//telos:unmetered
func tryEach(functions Value, withCallees bool) {
	for functions.IsPair() && trialAllowance > 0 && !driver.Excused() {
		f := guest.As[*object.Function](functions.Car())
		if functions = functions.Cdr(); f.Body != nil {
			continue
		}
		driver.Excuse(trialAllowance, true)
		gensyms, lastError := Gensyms, LastError
		catchErrors(newCatch(catchSilently), guest.Box(object.FindSymbol("%TRY-EXPANSION").Library), object.List1(guest.Box(f)))
		Gensyms, LastError = gensyms, lastError
		trialAllowance = driver.EndExcuse()
		if f.Body != nil && withCallees {
			functions = untriedCallees(f.Body, functions)
		}
	}
}

// TryExpansion is a trial, as a function that an ERRORSET can call.
//
//telos:builtin %TRY-EXPANSION
//telos:calls
func TryExpansion(fn Value) Value {
	if guest.Is[*object.Function](fn) && driver.Excused() {
		if f := guest.As[*object.Function](fn); f.Kind == object.KindLambda && f.Body == nil {
			ExpandFunction(f, true)
		}
	}
	return Nil
}

// StopTrial leaves a trial that has used up its allowance, by way of each macro under way.
func StopTrial(_, _, _ Value) Value {
	return leaveErrorset(guest.Box(nearestErrorset()), Nil, Nil)
}

// untriedCallees adds to a list the user's functions that a row of nodes names, and that have had no trial.
//
//telos:unmetered
func untriedCallees(n *object.Node, list Value) Value {
	for ; n != nil; n = n.Next {
		if n.Kind == lispcode.Call {
			list = withUntried(n.Value, list)
		}
		if n.Kind == lispcode.Call || n.Kind == lispcode.Known || n.Kind == lispcode.Builtin && n.Function == FunargFunction {
			for operand := n.First; operand != nil; operand = operand.Next {
				if operand.Kind == lispcode.Const {
					list = withUntried(operand.Value, list)
				}
			}
		}
		if n.Kind == lispcode.Closure {
			list = untriedCallees(n.Function.Body, list)
		}
		list = untriedCallees(n.Body, untriedCallees(n.First, list))
	}
	return list
}

func withUntried(name, list Value) Value {
	if !guest.Is[*object.Symbol](name) {
		return list
	}
	f := guest.As[*object.Symbol](name).Fn
	if f == nil || f.Kind != object.KindLambda || f.Body != nil || f.Tried || f.Is(lispcode.Library) {
		return list
	}
	f.Tried = true
	return guest.Cons(guest.Box(f), list)
}

// RefuseTrial makes a trial give up. A macro of the library calls it before it changes anything.
//
//telos:builtin %REFUSE-TRIAL
func RefuseTrial() Value {
	if driver.StrictlyExcused() {
		Raise("SYNTAX", "this macro must wait for the first call", Unbound)
	}
	return Nil
}
