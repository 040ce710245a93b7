package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

var (
	handlers  = Nil // pairs of a code and a function
	LastError = Nil // (code message culprit)
)

// Raise reports an error, as "message: culprit" unless the culprit is Unbound.
// It returns only if a handler does, with its value.
//
//telos:noinline
func Raise(code, message string, culprit Value) Value {
	return raiseWith(object.Intern(code), message, culprit, culprit, false)
}

// raiseToRetry is Raise where a handler's value is of no use. It returns Unbound
// to have the operation tried again, or what a break gives in place of its result.
func raiseToRetry(code, message string, culprit Value) Value {
	return raiseWith(object.Intern(code), message, culprit, culprit, true)
}

// RaiseAt is Raise for a fault in source text.
func RaiseAt(p object.Place, code, message string) Value {
	guest.Mark(guest.Int(int64(p)))
	return Raise(code, message, Unbound)
}

// raiseWith writes shown in the message, and gives the handler culprit.
func raiseWith(code Value, message string, shown, culprit Value, retry bool) Value {
	if culprit == Unbound {
		culprit = Nil
	}
	guest.Poll() // a handler may give a bad value for ever
	guest.Spill()
	catch := nearestErrorset()
	if catch != nil && catcherOf(catch).manner == catchSilently {
		return stack.Then(leaveErrorset, guest.Box(catch), Nil, Nil)
	}
	if shown != Unbound {
		message += ": " + frames.Show(shown)
	}
	failure := object.List3(code, data.NewString(message), culprit)
	LastError = failure
	if handler := handlerFor(code); handler != Nil {
		v := Interrupt(handler, object.List1(culprit))
		if retry {
			return Unbound
		}
		return v
	}
	if s := object.InternSymbol("ERRORTYPELST"); s.Bound || s.TopValue().IsPair() {
		if v := Interrupt(guest.Box(object.FindSymbol("%CONSULT-ERRORTYPELST").Library), object.List2(code, culprit)); v != Nil {
			return v
		}
	}
	return deliver(&Failure{error: failure, Message: message}, catch, retry)
}

// A Failure is an error for which there was no handler.
type Failure struct {
	error   Value // as ERRORN gives it
	Message string
	frames  stack.Frame // where it arose, once it has ended a process
}

// RaiseAgain raises the error that ended another process. It returns Unbound if a
// break asks for that to be tried again, or else what the break gives.
func RaiseAgain(f *Failure) Value {
	guest.Spill()
	LastError = f.error
	return deliver(f, nearestErrorset(), true)
}

// deliver takes an error to an ERRORSET's guard, if that is not nil; else to a
// break; or else it ends the process.
func deliver(f *Failure, catch *control.Guard, retry bool) Value {
	if catch != nil {
		if catcherOf(catch).manner == catchAloud {
			PrintError(f.Message)
		}
		return stack.Then(leaveErrorset, guest.Box(catch), Nil, Nil)
	}
	culprit := object.Caddr(f.error)
	if breaker := object.SymbolOf(object.SymBreak).Top.Value; breaker != Unbound && breaker != Nil && !joinerCatches() {
		switch answer := Interrupt(breaker, f.error); {
		case answer.IsPair():
			return answer.Car()
		case retry:
			return Unbound
		}
		return culprit
	}
	return stack.Then(leaveProcess, guest.Box(f), Nil, Nil)
}

func joinerCatches() bool {
	return !control.InStarter() && control.RunningTask.AnyJoiner(CatchesErrors)
}

// leaveProcess is the action that runs every exit function and cleanup, and then ends the process.
func leaveProcess(failure, _, _ Value) Value {
	if f := guest.As[*Failure](failure); f.frames == 0 {
		f.frames = stack.Caller
	}
	return frames.LeaveAll(stack.NewFrame(0, failure, FailProcess))
}

// Report ends the computation with f's message and backtrace.
//
//telos:noreturn
func (f *Failure) Report() {
	message := f.Message
	if hint := advice(object.Car(f.error), object.Caddr(f.error)); hint != "" {
		message += hint // else it stays the very string, by which the driver knows a Go function's error
	}
	guest.Spill()
	stack.Caller = f.frames
	if origin := object.TelosOrigin(f.Message); origin != 0 {
		stack.Caller = origin
	}
	driver.Fail(message)
}

// Interrupt calls a function on top of code that did not expect a call.
func Interrupt(fn, args Value) Value {
	guest.Mark(frames.Interruption)
	object.DropCaches()
	v := Apply(fn, args)
	object.DropCaches()
	return v
}

func handlerFor(code Value) Value {
	for list := handlers; list.IsPair(); list = list.Cdr() {
		if list.Car().Car() == code {
			return list.Car().Cdr()
		}
	}
	return Nil
}

//telos:section Errors

// Seterrorfn makes `fn` the handler of the errors with `code`, and returns the one before.
//
//telos:builtin SETERRORFN
//telos:parameters code fn
//telos:raises NOT-SYMBOL
func Seterrorfn(code, fn Value) Value {
	code = object.SymbolArgument(code).Value()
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

// UserError raises an error with a `message` and, if given, a `culprit`. A handler gets the last of them.
//
//telos:builtin ERROR
//telos:parameters message &optional culprit
//telos:raises USER
func UserError(first, second Value) Value {
	if second == Nil {
		return raiseWith(object.Intern("USER"), Princ(first), Unbound, first, false)
	}
	return raiseWith(object.Intern("USER"), Princ(first)+" "+frames.Show(second), Unbound, second, false)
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
	return Raise(Princ(object.Car(args)), Princ(object.Cadr(args)), object.ArgumentAt(args, 2))
}

// Errorn returns a list of the code, message and culprit of the latest error.
//
//telos:builtin ERRORN
func Errorn() Value { return LastError }
