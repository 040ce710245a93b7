package mixed

import (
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

// Calls from TELOS to Lisp.

// A callBack is one such call, and marks the frame under the Lisp function's.
type callBack struct {
	visit   *visit
	routine *routine
	result  *telos.Field // nil for a procedure
	catches bool         // TELOS has a handler for an error

	// TELOS's side, while Lisp runs.
	waiting stack.Frame // 0 once the call has returned
	top     *control.Guard

	reply   *message.Writer // nil after an error
	failure string
}

// CallLisp is telos.Call for a program in two languages.
//
//telos:export
//telos:busy
func CallLisp(call *message.Writer) *message.Reader {
	r := call.Reader()
	r.Count()
	c := &callBack{visit: running, routine: externals[r.Int()], top: control.Top}
	for g := control.Top; g != nil; g = g.Next {
		if guest.Charge(1); g.Kind == control.ProcessBase {
			telos.Raise(c.routine.name + " is external, and a TELOS process cannot call Lisp")
		}
	}
	if control.Context != c.visit.home.ID {
		telos.Raise(c.routine.name + " is external, and Lisp cannot be called from another context or from a matchroutine")
	}
	for g := control.Top; g != nil && !c.catches; g = g.Outer() {
		c.catches = g.Handler(telos.RunError) != nil
	}
	args, f := object.Nil, c.routine.entry.Record.Fields
	for ; isParameter(c.routine.entry, f); f = f.Next {
		args = guest.Cons(read(r, f.Type), args)
	}
	c.result = f
	stack.Then(goToLisp, guest.Box(c), object.ReverseInPlace(args), 0)
	if c.reply == nil {
		telos.Raise(c.failure)
	}
	return c.reply.Reader()
}

// goToLisp is the action that puts the visit's frames aside, and makes the call.
func goToLisp(boxed, args, _ Value) Value {
	c := guest.As[*callBack](boxed)
	v := c.visit
	if v.base == 0 {
		v.base = v.frameUnder(stack.Caller)
	}
	c.waiting, stack.Caller, v.away = stack.Caller, v.base, true
	v.leave()
	c.run(args)
	return stack.Then(goToTelos, boxed, 0, 0)
}

// run calls the function. Unless TELOS will handle an error it is not caught
// here, so that Lisp sees it where it arose.
//
//telos:noinline
func (c *callBack) run(args Value) {
	guest.Mark(guest.Box(c))
	var v Value
	if fn, before := c.routine.symbol.Value(), eval.LastError; !c.catches {
		v = eval.Apply(fn, args)
	} else if v = eval.ApplyCatching(fn, args); v != object.Nil {
		v = v.Car()
	} else {
		c.reply, c.failure = nil, c.routine.name+" was left by ERROR!"
		if eval.LastError != before {
			c.failure = data.TextOf(object.Cadr(eval.LastError))
		}
		return
	}
	c.reply = message.NewWriter()
	if c.result == nil {
		return
	}
	if problem := write(c.reply, c.result.Type, v); problem != "" {
		c.reply, c.failure = nil, "the result of "+c.routine.name+": "+problem
	}
}

// goToTelos is the action that goes on with the visit's frames. If they have already
// gone on, or the call has been moved to another chain, it returns to the frame that
// began the visit, which raises the error.
func goToTelos(boxed, _, _ Value) Value {
	c := guest.As[*callBack](boxed)
	v := c.visit
	if c.waiting == 0 || v.ended || v.frameUnder(stack.Caller) != v.base {
		return 0
	}
	v.enter()
	stack.Caller, control.Top, c.waiting, v.away = c.waiting, c.top, 0, false
	return 0
}

// DescribeWaiting adds to a backtrace the TELOS frames that wait for f, if it is a callBack's.
func DescribeWaiting(f stack.Frame) {
	if !guest.Is[*callBack](f.Mark()) {
		return
	}
	c := guest.As[*callBack](f.Mark())
	for waiting := c.waiting; waiting != 0 && waiting != c.visit.base; waiting = waiting.Link() {
		driver.ReportScopes(waiting)
	}
}
