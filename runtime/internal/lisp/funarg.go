package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// A Link marks a frame from which the search for variables goes elsewhere. The
// one that FUNCTION makes serves every call of its funarg.
type Link struct {
	access stack.Frame
	fn     Value // as the funarg has it
	callee Value // fn, or its closure
}

// MakeFunarg is FUNCTION. The closure, if not NIL, is fn with the variables that
// it is known to share with the calling frame, which spares it the search.
//
//telos:builtin %FUNARG
//telos:calls
func MakeFunarg(fn, closure Value) Value {
	stack.Leave(makeFunarg, fn, closure, 0)
	guest.Unwind()
	return 0
}

//telos:busy
func makeFunarg(fn, closure, _ Value) Value {
	maker := stack.Caller
	keep(maker)
	var d *Descriptor
	if maker != 0 && isCompiled(maker) && !scopeOf(maker.Scope()).function.is(lispcode.Library|lispcode.Inner) {
		d = &Descriptor{top: maker, base: maker}
	} else if d = findFrame(maker, Unbound, 1, false); d == nil {
		d = new(Descriptor)
	}
	if closure == Nil {
		closure = fn
	}
	d.link = &Link{access: d.top, fn: fn, callee: closure}
	return list3(symFunarg, fn, guest.Box(d))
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
	if guest.Is[*Descriptor](env) {
		return list3(symFunarg, fn, env)
	}
	scope, values := primitiveScope(symFunarg), Nil
	for ; env.IsPair(); env = env.Cdr() {
		guest.Poll()
		name := variableArgument(env.Car())
		values = guest.Cons(Lookup(name), values)
		scope.add(SymbolOf(name), 0)
	}
	b := newBasic(scope, nil)
	for i := scope.count - 1; i >= 0; i-- {
		b.slots[i], values = values.Car(), values.Cdr()
	}
	f := stack.NewFrame(0, guest.Box(b), halt)
	return list3(symFunarg, fn, guest.Box(&Descriptor{top: f, base: f}))
}

// linkOf returns the Link of a funarg that is still as FUNCTION made it, or nil.
//
//telos:inline
func linkOf(v Value) *Link {
	if !v.IsPair() || v.Car() != symFunarg || !v.Cdr().IsPair() {
		return nil
	}
	fn, last := v.Cdr().Car(), v.Cdr().Cdr()
	if !last.IsPair() || !guest.Is[*Descriptor](last.Car()) {
		return nil
	}
	d := guest.As[*Descriptor](last.Car())
	if d.link == nil || d.link.fn != fn || d.link.access != d.top {
		return nil
	}
	return d.link
}

// CallList is CallValue, for what is likely to be a funarg.
//
//telos:busy
func CallList(fn Value, n int32, a, b, c, more Value) Value {
	link := linkOf(fn)
	var f *Function
	var self guest.Ref
	switch {
	case link == nil:
	case guest.Is[Closure](link.callee):
		self = link.callee.Ref()
		f = guest.As[*Function](Value(guest.Load64(uint32(self) + abi.HeaderSize)))
	case guest.Is[*Symbol](link.callee):
		f = guest.As[*Symbol](link.callee).Fn
		self = guest.RefOf(f)
	}
	if f == nil {
		guest.Seldom()
		return CallValue(fn, n, a, b, c, more)
	}
	guest.Mark(guest.Box(link))
	quiet, before := f.is(lispcode.Quiet), discards
	if !quiet {
		cacheOnly(miss)
	}
	v := f.Entry(self, n, a, b, c, more)
	if !quiet || discards != before {
		cacheOnly(miss)
	}
	return v
}

// CallUnforeseen is CallValue, for code that was compiled for another callee, and
// so may have bindings that it has not announced.
func CallUnforeseen(fn Value, n int32, a, b, c, more Value) Value {
	if fn.IsPair() && fn.Car() == symFunarg {
		return CallList(fn, n, a, b, c, more)
	}
	dropCaches()
	v := CallValue(fn, n, a, b, c, more)
	dropCaches()
	return v
}

func callFunarg(funarg Value, n int32, a, b, c, more Value) Value {
	link := linkOf(funarg)
	if link == nil {
		d := guest.As[*Descriptor](caddr(funarg))
		if d.released || d.base == 0 {
			d = position(caddr(funarg))
		}
		link = &Link{access: d.top, callee: cadr(funarg)}
	}
	guest.Poll()
	return link.call(n, a, b, c, more)
}

func (link *Link) call(n int32, a, b, c, more Value) Value {
	guest.Mark(guest.Box(link))
	quiet, before := isQuiet(link.callee), discards
	if !quiet {
		dropCaches()
	}
	v := CallValue(link.callee, n, a, b, c, more)
	if !quiet || discards != before {
		dropCaches()
	}
	return v
}

// isQuiet reports whether fn is known to use no variable free.
//
//telos:inline
func isQuiet(fn Value) bool {
	var f *Function
	if guest.Is[Closure](fn) {
		f = guest.As[*Function](guest.As[Closure](fn)[0])
	} else if guest.Is[*Symbol](fn) {
		f = guest.As[*Symbol](fn).Fn
	}
	return f != nil && f.is(lispcode.Quiet)
}
