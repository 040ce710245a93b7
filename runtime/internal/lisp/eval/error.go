package eval

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// What an ERRORSET does besides returning NIL. It is its basic frame's one variable.
const (
	catchQuietly  = iota
	catchAloud    // it prints the message
	catchSilently // it is the expander's, and takes the error before any handler
)

var (
	handlers  = Nil // pairs of a code and a function
	LastError = Nil // (code message culprit)
)

func BootErrors() {
	frames.ErrorsetScope = frames.PrimitiveScope(object.Intern("ERRORSET"))
	frames.ErrorsetScope.Function.Flags = lispcode.Library
	frames.ErrorsetScope.Add(object.InternSymbol("FLAG"), 0)
}

func newCatch(manner int64) *frames.Basic {
	b := frames.NewBasic(frames.ErrorsetScope, nil)
	b.Slots[0] = guest.Int(manner)
	return b
}

// catchErrors is the frame of an ERRORSET.
func catchErrors(env *frames.Basic, fn, args Value) Value {
	guest.Mark(guest.Box(env))
	v := object.List1(Apply(fn, args))
	if exit := env.ExitFunction(); exit != Nil {
		return stack.Then(ExitAfterReturn, exit, v, Nil)
	}
	return v
}

// Errorset is ERRORSET.
//
//telos:builtin ERRORSET
//telos:calls
func Errorset(form, flag Value) Value {
	return catchErrors(catchFor(flag), guest.Box(object.FindSymbol("EVAL").Library), object.List1(form))
}

// ErrorsetCall is ERRORSET for a function of no arguments.
//
//telos:builtin %ERRORSET
//telos:calls
func ErrorsetCall(fn, flag Value) Value { return catchErrors(catchFor(flag), fn, Nil) }

func catchFor(flag Value) *frames.Basic {
	if flag == Nil {
		return newCatch(catchQuietly)
	}
	return newCatch(catchAloud)
}

func nearestCatch() stack.Frame {
	f := stack.Caller
	for deputies := 0; f != 0 && (frames.IsCompiled(f) || frames.FunctionOf(f) != frames.ErrorsetScope.Function); f = frames.ErrorLink(f) {
		if frames.IsBase(f) && !frames.FunctionOf(f).Is(lispcode.Library) {
			guest.Charge(1)
		}
		if guest.Is[*frames.ErrorRoute](f.Mark()) {
			guest.Charge(1)
			if deputies++; deputies > frames.MaxErrorRoutes {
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
	catch := nearestCatch()
	if catch != 0 && frames.EnvOf(catch).Get(0) == guest.Int(catchSilently) {
		return stack.Then(leaveErrorset, frames.FrameValue(catch), Nil, Nil)
	}
	if shown != Unbound {
		message += ": " + frames.Show(shown)
	}
	LastError = object.List3(code, data.NewString(message), culprit)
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
	if catch != 0 {
		if frames.EnvOf(catch).Get(0) == guest.Int(catchAloud) {
			PrintError(message)
		}
		return stack.Then(leaveErrorset, frames.FrameValue(catch), Nil, Nil)
	}
	if breaker := object.SymbolOf(object.SymBreak).Top.Value; breaker != Unbound && breaker != Nil {
		switch answer := Interrupt(breaker, LastError); {
		case answer.IsPair():
			return answer.Car()
		case retry:
			return Unbound
		}
		return culprit
	}
	if hint := advice(code, culprit); hint != "" {
		message += hint // else it stays the very string, by which the driver knows a Go function's error
	}
	failWith(message)
	return Nil
}

// Interrupt calls a function on top of code that did not expect a call.
func Interrupt(fn, args Value) Value {
	guest.Mark(frames.Interruption)
	object.DropCaches()
	v := Apply(fn, args)
	object.DropCaches()
	return v
}

func leaveErrorset(catch, _, _ Value) Value {
	for f := stack.Caller; f != frames.FrameIn(catch) && f != 0; f = frames.ErrorLink(f) {
		if guest.Is[*frames.ErrorRoute](f.Mark()) {
			frames.PromoteChain(frames.ErrorLink(f))
			frames.SwitchTo(frames.ErrorLink(f))
		}
	}
	return frames.LeaveTo(frames.FrameIn(catch).Link(), Nil, Nil)
}

// failWith ends the run. The frames stay for the backtrace, but their exit functions run.
func failWith(message string) {
	guest.Spill()
	for f := stack.Caller; frames.AnyExitFunctions && f != 0; f = f.Link() {
		if exit := frames.ExitFunctionAt(f); exit != Nil {
			frames.RootOf(f).Extra.Exit = Nil
			Interrupt(exit, object.List1(Nil))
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

// UserError is ERROR. Its handler gets the last of the two messages that is given.
//
//telos:builtin ERROR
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

// QuietError is ERROR!, which leaves the nearest ERRORSET with no message.
//
//telos:builtin ERROR!
func QuietError() Value {
	guest.Spill()
	if catch := nearestCatch(); catch != 0 {
		return stack.Then(leaveErrorset, frames.FrameValue(catch), Nil, Nil)
	}
	return Raise("USER", "ERROR! is not inside an ERRORSET", Unbound)
}

// Errorn is ERRORN: the code, message and culprit of the latest error.
//
//telos:builtin ERRORN
func Errorn() Value { return LastError }

// FrameName is a function's name in backtraces, or "" if it is not shown.
func FrameName(f *object.Function) string {
	switch {
	case f.Source == nil || f.Is(lispcode.Library) && !BuildingLibrary:
		return ""
	case f.Name == object.SymTopLevel:
		return "top level"
	case f.Name == Nil:
		return "EVAL"
	}
	return object.SymbolOf(f.Name).Name
}

// DescribeFrame reports one of the interpreter's frames, or the place of RaiseAt.
func DescribeFrame(f stack.Frame) bool {
	mark := f.Mark()
	if mark != 0 && mark.IsInt() {
		p := object.Place(mark.Int())
		reportFrame("top level", p.Source(), uint32(p))
		return true
	}
	if !guest.Is[*frames.Visit](mark) {
		return false
	}
	v := guest.As[*frames.Visit](mark)
	fn := v.Env.Scope.Function
	if FrameName(fn) == "" {
		return false
	}
	reportFrame(FrameName(fn), fn.Source, v.Node.Position)
	return true
}

func reportFrame(name string, s *object.Source, position uint32) {
	driver.Report(name, s.Name, position>>abi.ColumnBits, position&(1<<abi.ColumnBits-1))
}

// OnBehalfOf calls fn, whose errors go to the nearest ERRORSET from wherever ed then stands.
//
//telos:builtin %ON-BEHALF-OF
//telos:calls
func OnBehalfOf(ed, fn Value) Value {
	return CallRouted(guest.Box(&frames.ErrorRoute{Principal: frames.DescriptorArgument(ed), Fn: fn}), Nil)
}

func CallRouted(mark, _ Value) Value {
	guest.Mark(mark)
	return Call0(guest.As[*frames.ErrorRoute](mark).Fn)
}
