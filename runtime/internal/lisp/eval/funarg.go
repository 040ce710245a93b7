package eval

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// MakeFunarg is FUNCTION. The closure, if not NIL, is fn with the variables that
// it is known to share with the calling frame, which spares it the search. It charges
// nothing, since compiled code does not always build it.
//
//telos:builtin %FUNARG
//telos:calls
func MakeFunarg(fn, closure Value) Value {
	stack.LeaveFree(makeFunarg, fn, closure, 0)
	guest.Unwind()
	return 0
}

//telos:busy
func makeFunarg(fn, closure, _ Value) Value {
	maker, before := stack.Caller, driver.FuelUsed()
	frames.Retain(maker)
	var d *frames.Descriptor
	if maker != 0 && frames.IsCompiled(maker) && !frames.ScopeOf(maker.Scope()).Function.Is(lispcode.Library|lispcode.Inner) {
		d = &frames.Descriptor{Top: maker, Base: maker}
	} else if d = frames.FindFrame(maker, Unbound, 1, false); d == nil {
		d = new(frames.Descriptor)
	}
	guest.Charge(before - driver.FuelUsed())
	if closure == Nil {
		closure = fn
	}
	d.Link = &frames.Link{Access: d.Top, Fn: fn, Callee: closure}
	return object.List3(object.SymFunarg, fn, guest.Box(d))
}

// MakeFunargWith is Interlisp's (FUNCTION fn env), for a stack pointer or a list
// of variables, whose present values are bound in a new frame.
//
//telos:builtin %FUNARG-WITH
//telos:calls
func MakeFunargWith(fn, env Value) Value {
	if env == Nil {
		return fn
	}
	if guest.Is[*frames.Descriptor](env) {
		return object.List3(object.SymFunarg, fn, env)
	}
	scope, values := frames.PrimitiveScope(object.SymFunarg), Nil
	for ; env.IsPair(); env = env.Cdr() {
		guest.Poll()
		name := variableArgument(env.Car())
		values = guest.Cons(frames.Lookup(name), values)
		scope.Add(object.SymbolOf(name), 0)
	}
	b := frames.NewBasic(scope, nil)
	for i := scope.Count - 1; i >= 0; i-- {
		b.Slots[i], values = values.Car(), values.Cdr()
	}
	f := stack.NewFrame(0, guest.Box(b), frames.Halt)
	return object.List3(object.SymFunarg, fn, guest.Box(&frames.Descriptor{Top: f, Base: f}))
}

// linkOf returns the Link of a funarg that is still as FUNCTION made it, or nil.
//
//telos:inline
func linkOf(v Value) *frames.Link {
	if !v.IsPair() || v.Car() != object.SymFunarg || !v.Cdr().IsPair() {
		return nil
	}
	fn, last := v.Cdr().Car(), v.Cdr().Cdr()
	if !last.IsPair() || !guest.Is[*frames.Descriptor](last.Car()) {
		return nil
	}
	d := guest.As[*frames.Descriptor](last.Car())
	if d.Link == nil || d.Link.Fn != fn || d.Link.Access != d.Top {
		return nil
	}
	return d.Link
}

// CallList is CallValue, for what is likely to be a funarg.
//
//telos:busy
//telos:export
func CallList(fn Value, n int32, a, b, c, more Value) Value {
	link := linkOf(fn)
	var f *object.Function
	var self guest.Ref
	switch {
	case link == nil:
	case guest.Is[object.Closure](link.Callee):
		self = link.Callee.Ref()
		f = guest.As[*object.Function](Value(guest.Load64(uint32(self) + abi.HeaderSize)))
	case guest.Is[*object.Symbol](link.Callee):
		f = guest.As[*object.Symbol](link.Callee).Fn
		self = guest.RefOf(f)
	}
	if f == nil {
		guest.Seldom()
		return CallValue(fn, n, a, b, c, more)
	}
	guest.Mark(guest.Box(link))
	quiet, before := f.Is(lispcode.Quiet), frames.Discards
	if !quiet {
		object.CacheOnly(object.Miss)
	}
	v := f.Entry(self, n, a, b, c, more)
	if !quiet || frames.Discards != before {
		object.CacheOnly(object.Miss)
	}
	return v
}

// CallUnforeseen is CallValue, for code that was compiled for another callee, and
// so may have bindings that it has not announced.
//
//telos:export
func CallUnforeseen(fn Value, n int32, a, b, c, more Value) Value {
	if fn.IsPair() && fn.Car() == object.SymFunarg {
		return CallList(fn, n, a, b, c, more)
	}
	object.DropCaches()
	v := CallValue(fn, n, a, b, c, more)
	object.DropCaches()
	return v
}

// callFunarg takes any list (FUNARG fn descriptor), even one that the program made or changed.
func callFunarg(funarg Value, n int32, a, b, c, more Value) Value {
	link := linkOf(funarg)
	if link == nil {
		d := guest.As[*frames.Descriptor](object.Caddr(funarg))
		if d.Released || d.Base == 0 {
			d = frames.Position(object.Caddr(funarg))
		}
		link = &frames.Link{Access: d.Top, Callee: object.Cadr(funarg)}
		guest.Poll() // the program may have made it its own function, which would loop for ever
	}
	return callThrough(link, n, a, b, c, more)
}

// callThrough calls a funarg's function in a frame whose access link is the funarg's.
func callThrough(link *frames.Link, n int32, a, b, c, more Value) Value {
	guest.Mark(guest.Box(link))
	quiet, before := isQuiet(link.Callee), frames.Discards
	if !quiet {
		object.DropCaches()
	}
	v := CallValue(link.Callee, n, a, b, c, more)
	if !quiet || frames.Discards != before {
		object.DropCaches()
	}
	return v
}

// isQuiet reports whether fn is known to use no variable free.
//
//telos:inline
func isQuiet(fn Value) bool {
	var f *object.Function
	if guest.Is[object.Closure](fn) {
		f = guest.As[*object.Function](guest.As[object.Closure](fn)[0])
	} else if guest.Is[*object.Symbol](fn) {
		f = guest.As[*object.Symbol](fn).Fn
	}
	return f != nil && f.Is(lispcode.Quiet)
}
