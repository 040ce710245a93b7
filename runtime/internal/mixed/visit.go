package mixed

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/telos"
	"github.com/telos/telos/stack"
)

// Calls from Lisp to TELOS.

// A visit is one such call, and marks the frame under TELOS's.
type visit struct {
	// The Lisp's control state, while TELOS runs.
	top             *control.Guard
	current         *control.Process
	context         int64
	uninterruptible bool

	home    *object.Context // the Lisp's current context when the visit began, in which TELOS works
	base    stack.Frame     // the frame that it marks, once that has been looked for
	away    bool            // its frames are put aside, for a call of Lisp
	ended   bool
	failed  bool
	failure string
}

// running is the visit whose TELOS code is running, or nil while Lisp is.
var running *visit

// enter gives the machine to TELOS, whose code Lisp's scheduler must not interrupt.
//
//telos:inline
func (v *visit) enter() {
	v.top, v.current, v.context, v.uninterruptible = control.Top, control.Current, control.Context, eval.Uninterruptible
	control.Top, control.Current, control.Context, eval.Uninterruptible = nil, nil, v.home.ID, true
	running = v
}

// leave gives it back to Lisp.
//
//telos:inline
func (v *visit) leave() {
	control.Top, control.Current, control.Context, eval.Uninterruptible = v.top, v.current, v.context, v.uninterruptible
	running = nil
}

// run calls an adapter on a record of arguments, and reports whether that returned in the ordinary way.
//
//telos:noinline
//telos:busy
func (v *visit) run(adapter uint32, record guest.Ref) bool {
	guest.Mark(guest.Box(v))
	v.home = object.Current
	v.enter()
	guest.Func[func(guest.Ref, uint32)](adapter)(record, abi.HeaderSize)
	if v.ended || v.away { // Lisp has come back here, and not by way of TELOS
		v.ended, v.failed = true, false
		return false
	}
	v.ended = true
	v.leave()
	return !v.failed
}

// raise raises in Lisp the error of a visit that did not return in the ordinary way.
func (v *visit) raise() Value {
	if v.failed {
		return eval.Raise("TELOS", v.failure, object.Unbound)
	}
	return eval.Raise("TELOS", "a call from TELOS to Lisp can return only once, and only to the routine that made it", object.Unbound)
}

// frameUnder returns the frame that v marks, in the chain from f, or 0.
func (v *visit) frameUnder(f stack.Frame) stack.Frame {
	for f != 0 && f.Mark() != guest.Box(v) {
		f = f.Link()
	}
	return f
}

// callRoutine is the object.Entry of a symbol that names a TELOS routine.
//
//telos:busy
func callRoutine(self guest.Ref, n int32, a, b, c, more Value) Value {
	r := routines[guest.From[*object.Function](self).Number]
	if r.entry == nil {
		return eval.Raise("BAD-ARGUMENT", r.problem, object.Unbound)
	}
	record, f, taken := telos.NewArguments(r.entry), r.entry.Record.Fields, int32(0)
	for ; isParameter(r.entry, f) && taken < n; f = f.Next {
		taken++
		if t := f.Type; t.Kind == telos.KindInteger && a.IsInt() && a.Int() >= t.Low && a.Int() <= t.High {
			telos.SetOrdinal(record, f, a.Int())
		} else if problem := setField(record, f, a); problem != "" {
			return eval.Raise("BAD-ARGUMENT", "argument "+decimal(int64(taken))+" of "+r.name+": "+problem, object.Unbound)
		}
		a, b, c, more = b, c, object.Car(more), object.Cdr(more)
	}
	if taken != n || isParameter(r.entry, f) {
		return raiseCount(r, n)
	}
	v := new(visit)
	switch {
	case !v.run(r.entry.Adapter, record):
		return v.raise()
	case f == nil:
		return object.Nil
	case f.Type.Kind == telos.KindInteger:
		return data.MakeInt(telos.Ordinal(record, f))
	}
	w := message.NewWriter()
	telos.Encode(w, f.Type, record, abi.HeaderSize+f.Offset)
	return read(w.Reader(), f.Type)
}

// isParameter reports whether f, which may be nil, is a field for an argument and not for the result.
//
//telos:inline
func isParameter(e *telos.Entry, f *telos.Field) bool {
	return f != nil && (f.Next != nil || !e.Result)
}

// setField stores an argument, or returns why it does not fit.
//
//telos:noinline
func setField(record guest.Ref, f *telos.Field, v Value) string {
	w := message.NewWriter()
	problem := write(w, f.Type, v)
	if problem == "" {
		telos.Decode(w.Reader(), f.Type, record, abi.HeaderSize+f.Offset)
	}
	return problem
}

//telos:noinline
func raiseCount(r *routine, given int32) Value {
	wanted, noun := int64(0), " arguments"
	for f := r.entry.Record.Fields; isParameter(r.entry, f); f = f.Next {
		wanted++
	}
	if wanted == 1 {
		noun = " argument"
	}
	return eval.Raise("BAD-ARGUMENT", r.name+" takes "+decimal(wanted)+noun+", not "+decimal(int64(given)), object.Unbound)
}

// The latest error that left TELOS, and the frame in which it arose.
var (
	lastFailure string
	lastOrigin  stack.Frame
)

// Unhandled ends the running visit with an error for which TELOS has no handler.
func Unhandled(text string) {
	if running == nil {
		return
	}
	running.failed, running.failure = true, string([]byte(text)) // a copy, which Origin can tell from any other
	stack.Then(func(_, _, _ Value) Value {
		control.EndGuards(control.Top, nil)
		lastFailure, lastOrigin = running.failure, stack.Caller
		stack.Caller = running.frameUnder(stack.Caller)
		return 0
	}, 0, 0, 0)
}

// Origin returns the TELOS frame in which the error with that very message arose, or 0.
func Origin(text string) stack.Frame {
	if guest.RefOf(text) != guest.RefOf(lastFailure) {
		return 0
	}
	return lastOrigin
}

// RaiseIfRunning gives TELOS the error of a service that both languages use, if TELOS called it.
func RaiseIfRunning(text string) {
	if running != nil {
		telos.Raise(text)
	}
}

// CheckOwnsContexts keeps TELOS from removing the Lisp's contexts, and from seeing when they are collected.
func CheckOwnsContexts(operation string) {
	if object.Versioned {
		telos.Raise(operation + " cannot be used here, since Lisp has made contexts of its own")
	}
}

// Abandon forgets what TELOS was doing in a computation that has failed or been dropped.
func Abandon() {
	if driver.Entry() == boundary.EnterView { // the visit, if any, belongs to the computation under it
		return
	}
	if running != nil {
		telos.Abandon()
	}
	running, lastOrigin = nil, 0
}
