package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/stack"
)

// What an ERRORSET does besides returning NIL. It is its basic frame's one variable.
const (
	catchQuietly  = iota
	catchAloud    // it prints the message
	catchSilently // it is the expander's, and takes the error before any handler
)

// interruption marks the frame under a handler, a break or a scheduler.
const interruption = Unbound

var (
	errorsetScope *Scope
	handlers      = Nil // pairs of a code and a function
	lastError     = Nil // (code message culprit)
)

func bootErrors() {
	errorsetScope = primitiveScope(Intern("ERRORSET"))
	errorsetScope.function.flags = lispcode.Library
	errorsetScope.add(intern("FLAG"), 0)
}

func newCatch(manner int64) *Basic {
	b := newBasic(errorsetScope, nil)
	b.slots[0] = guest.Int(manner)
	return b
}

// catchErrors is the frame of an ERRORSET.
func catchErrors(env *Basic, fn, args Value) Value {
	guest.Mark(guest.Box(env))
	v := list1(Apply(fn, args))
	if exit := env.exitFunction(); exit != Nil {
		return stack.Then(exitAfterReturn, exit, v, Nil)
	}
	return v
}

// Errorset is ERRORSET.
//
//telos:builtin ERRORSET
//telos:calls
func Errorset(form, flag Value) Value {
	return catchErrors(catchFor(flag), guest.Box(findSymbol("EVAL").library), list1(form))
}

// ErrorsetCall is ERRORSET for a function of no arguments.
//
//telos:builtin %ERRORSET
//telos:calls
func ErrorsetCall(fn, flag Value) Value { return catchErrors(catchFor(flag), fn, Nil) }

func catchFor(flag Value) *Basic {
	if flag == Nil {
		return newCatch(catchQuietly)
	}
	return newCatch(catchAloud)
}

func nearestCatch() stack.Frame {
	f := stack.Caller
	for deputies := 0; f != 0 && (isCompiled(f) || functionOf(f) != errorsetScope.function); f = errorLink(f) {
		guest.Charge(1)
		if guest.Is[*deputy](f.Mark()) {
			if deputies++; deputies > maxDeputies {
				return 0
			}
		}
	}
	return f
}

// Raise reports an error, as "message: culprit" unless the culprit is Unbound.
// It returns only if a handler does, with its value.
//
//telos:noinline
func Raise(code, message string, culprit Value) Value {
	return raiseWith(Intern(code), message, culprit, culprit, false)
}

// raiseToRetry is Raise where a handler's value is of no use. It returns Unbound
// to have the operation tried again, or what a break gives in place of its result.
func raiseToRetry(code, message string, culprit Value) Value {
	return raiseWith(Intern(code), message, culprit, culprit, true)
}

// RaiseAt is Raise for a fault in source text.
func RaiseAt(p Place, code, message string) Value {
	guest.Mark(guest.Int(int64(p)))
	return Raise(code, message, Unbound)
}

// raiseWith writes shown in the message, and gives the handler culprit.
func raiseWith(code Value, message string, shown, culprit Value, retry bool) Value {
	if culprit == Unbound {
		culprit = Nil
	}
	guest.Spill()
	catch := nearestCatch()
	if catch != 0 && envOf(catch).get(0) == guest.Int(catchSilently) {
		return stack.Then(leaveErrorset, frameValue(catch), Nil, Nil)
	}
	if shown != Unbound {
		message += ": " + Show(shown)
	}
	lastError = list3(code, NewString(message), culprit)
	if handler := handlerFor(code); handler != Nil {
		v := interrupt(handler, list1(culprit))
		if retry {
			return Unbound
		}
		return v
	}
	if s := intern("ERRORTYPELST"); s.bound || s.topValue().IsPair() {
		if v := interrupt(guest.Box(findSymbol("%CONSULT-ERRORTYPELST").library), list2(code, culprit)); v != Nil {
			return v
		}
	}
	if catch != 0 {
		if envOf(catch).get(0) == guest.Int(catchAloud) {
			b := newBuilder()
			b.write(message + "\n")
			console().write(b)
		}
		return stack.Then(leaveErrorset, frameValue(catch), Nil, Nil)
	}
	if breaker := SymbolOf(symBreak).top.Value; breaker != Unbound && breaker != Nil {
		switch answer := interrupt(breaker, lastError); {
		case answer.IsPair():
			return answer.Car()
		case retry:
			return Unbound
		}
		return culprit
	}
	failWith(message + advice(code, culprit))
	return Nil
}

// interrupt calls a function on top of code that did not expect a call.
func interrupt(fn, args Value) Value {
	guest.Mark(interruption)
	dropCaches()
	v := Apply(fn, args)
	dropCaches()
	return v
}

func leaveErrorset(catch, _, _ Value) Value {
	for f := stack.Caller; f != frameIn(catch) && f != 0; f = errorLink(f) {
		if guest.Is[*deputy](f.Mark()) {
			hold(errorLink(f))
			switchTo(errorLink(f))
		}
	}
	return leaveTo(frameIn(catch).Link(), Nil, Nil)
}

// failWith ends the run. The frames stay for the backtrace, but their exit functions run.
func failWith(message string) {
	guest.Spill()
	for f := stack.Caller; anyExitFunctions && f != 0; f = f.Link() {
		if exit := exitFunctionAt(f); exit != Nil {
			rootOf(f).extra.exit = Nil
			interrupt(exit, list1(Nil))
		}
	}
	driver.Fail(message)
}

func handlerFor(code Value) Value {
	for list := handlers; list.IsPair(); list = list.Cdr() {
		if list.Car().Car() == code {
			return list.Car().Cdr()
		}
	}
	return Nil
}

// Seterrorfn is SETERRORFN. It returns the handler that the code had.
//
//telos:builtin SETERRORFN
func Seterrorfn(code, fn Value) Value {
	code = symbolArgument(code).Value()
	old := handlerFor(code)
	for list := handlers; list.IsPair(); list = list.Cdr() {
		if list.Car().Car() == code {
			list.Car().SetCdr(fn)
			return old
		}
	}
	handlers = guest.Cons(guest.Cons(code, fn), handlers)
	return old
}

// UserError is ERROR. Its handler gets the last of the two messages that is given.
//
//telos:builtin ERROR
func UserError(first, second Value) Value {
	if second == Nil {
		return raiseWith(Intern("USER"), Princ(first), Unbound, first, false)
	}
	return raiseWith(Intern("USER"), Princ(first)+" "+Show(second), Unbound, second, false)
}

// SyntaxError raises the error of a form that could not be expanded.
//
//telos:builtin %SYNTAX-ERROR
func SyntaxError(message, culprit Value) Value { return Raise("SYNTAX", Princ(message), culprit) }

// LibraryError is (%ERROR code message culprit), by which the library raises an
// error. The culprit may be omitted.
//
//telos:builtin %ERROR
//telos:nospread
func LibraryError(args Value) Value {
	return Raise(Princ(car(args)), Princ(cadr(args)), argumentAt(args, 2))
}

// QuietError is ERROR!, which leaves the nearest ERRORSET with no message.
//
//telos:builtin ERROR!
func QuietError() Value {
	guest.Spill()
	if catch := nearestCatch(); catch != 0 {
		return stack.Then(leaveErrorset, frameValue(catch), Nil, Nil)
	}
	return Raise("USER", "ERROR! is not inside an ERRORSET", Unbound)
}

// Errorn is ERRORN: the code, message and culprit of the latest error.
//
//telos:builtin ERRORN
func Errorn() Value { return lastError }

// frameName is a function's name in backtraces, or "" if it is not shown.
func (f *Function) frameName() string {
	switch {
	case f.source == nil || f.is(lispcode.Library) && !buildingLibrary:
		return ""
	case f.name == symTopLevel:
		return "top level"
	case f.name == Nil:
		return "EVAL"
	}
	return SymbolOf(f.name).Name
}

// describeFrame reports one of the interpreter's frames, or the place of RaiseAt.
func describeFrame(f stack.Frame) bool {
	mark := f.Mark()
	if mark != 0 && mark.IsInt() {
		p := Place(mark.Int())
		reportFrame("top level", p.source(), uint32(p))
		return true
	}
	if !guest.Is[*Visit](mark) {
		return false
	}
	v := guest.As[*Visit](mark)
	fn := v.env.scope.function
	if fn.frameName() == "" {
		return false
	}
	reportFrame(fn.frameName(), fn.source, v.node.position)
	return true
}

func reportFrame(name string, s *Source, position uint32) {
	driver.Report(name, s.Name, position>>abi.ColumnBits, position&(1<<abi.ColumnBits-1))
}
