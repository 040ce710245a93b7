package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// CallValue calls anything that stands for a function, with an Entry's arguments.
//
//telos:busy
func CallValue(fn Value, n int32, a, b, c, more Value) Value {
	for {
		switch {
		case guest.Is[object.Closure](fn):
			return guest.As[*object.Function](guest.As[object.Closure](fn)[0]).Entry(fn.Ref(), n, a, b, c, more)
		case object.IsSymbol(fn):
			return object.SymbolOf(fn).Function().Invoke(n, a, b, c, more)
		case guest.Is[*object.Function](fn):
			return guest.As[*object.Function](fn).Invoke(n, a, b, c, more)
		case object.Car(fn) == object.SymFunarg && guest.Is[*frames.Descriptor](object.Caddr(fn)):
			return callFunarg(fn, n, a, b, c, more)
		case object.IsLambda(fn):
			return anonymousFunction(fn).Invoke(n, a, b, c, more)
		}
		fn = Raise("NOT-FUNCTION", "not a function", fn)
	}
}

// CallSymbol calls what a symbol is now defined as.
//
//telos:export
func CallSymbol(symbol Value, n int32, a, b, c, more Value) Value {
	return guest.As[*object.Symbol](symbol).Fn.Invoke(n, a, b, c, more)
}

// Call0 calls fn with no arguments.
func Call0(fn Value) Value { return CallValue(fn, 0, Nil, Nil, Nil, Nil) }

// Call1 calls fn with one argument.
func Call1(fn, a Value) Value { return CallValue(fn, 1, a, Nil, Nil, Nil) }

//telos:section Control

// Apply calls `fn` with a list of `arguments`, and returns its value.
//
//telos:builtin APPLY
//telos:parameters fn &optional arguments
//telos:raises NOT-FUNCTION UNDEFINED
//telos:calls
//telos:busy
func Apply(fn, args Value) Value {
	guest.Poll()
	args = data.AsList(args)
	more := object.Cdr(object.Cddr(args))
	if more != Nil {
		more = data.Append2(more, Nil) // the callee may change its list
	}
	return CallValue(fn, object.Length(args), object.Car(args), object.Cadr(args), object.Caddr(args), more)
}

// Funcall calls `fn` with `arguments`, and returns its value.
//
//telos:builtin FUNCALL APPLY*
//telos:parameters fn &rest arguments
//telos:raises NOT-FUNCTION UNDEFINED
//telos:nospread
//telos:calls
func Funcall(args Value) Value { return Apply(object.Car(args), object.Cdr(args)) }

// CallLibrary calls the library's definition of a name.
func CallLibrary(name string, args Value) Value {
	s := object.InternSymbol(name)
	if s.Library == nil {
		return Raise("UNDEFINED", "undefined function", s.Value())
	}
	return Apply(guest.Box(s.Library), args)
}

// CallMany applies a built-in of two arguments, such as PLUS or LESSP, to any other number of them.
//
//telos:busy
//telos:export
func CallMany(self guest.Ref, n int32, a, b, c, more Value) Value {
	f := guest.From[*object.Function](self)
	rest := object.ArgumentsFrom(1, n, a, b, c, more)
	if f.Is(lispcode.Chains) {
		for ; rest.IsPair(); rest = rest.Cdr() {
			if f.Invoke(2, a, rest.Car(), Nil, Nil) == Nil {
				return Nil
			}
			a = rest.Car()
		}
		return T
	}
	if n < 2 {
		a, rest = guest.Int(int64(f.Required)), object.ArgumentsFrom(0, n, a, b, c, more)
	}
	for ; rest.IsPair(); rest = rest.Cdr() {
		guest.Poll()
		a = f.Invoke(2, a, rest.Car(), Nil, Nil)
	}
	return a
}

// CallUndefined is the Entry of a symbol that has no definition.
// It is unmetered, since only the first call of a Go function comes this way.
//
//telos:unmetered
func CallUndefined(self guest.Ref, n int32, a, b, c, more Value) Value {
	f := guest.From[*object.Function](self)
	s := object.SymbolOf(f.Name)
	if guest.Is[*object.Symbol](f.Name) && IsGoFunction(s) {
		f.Entry, f.IsGo = CallGo, true
		return CallGo(self, n, a, b, c, more)
	}
	if v := frames.Binding(s).Value; isCallable(v) {
		return CallValue(v, n, a, b, c, more)
	}
	for s.Fn.Kind == object.KindUndefined {
		if v := raiseToRetry("UNDEFINED", "undefined function", s.Value()); v != Unbound {
			return v
		}
	}
	return s.Fn.Invoke(n, a, b, c, more)
}

// callAlias is the Entry of a symbol whose definition is another name, a closure or a funarg.
func callAlias(self guest.Ref, n int32, a, b, c, more Value) Value {
	guest.Poll()
	return CallValue(guest.From[*object.Function](self).Definition, n, a, b, c, more)
}

// callForm applies a macro or a special form to arguments taken as its operands.
func callForm(self guest.Ref, n int32, a, b, c, more Value) Value {
	return Eval(guest.Cons(self.Value(), object.ArgumentsFrom(0, n, a, b, c, more)))
}

// NthArgument is ARG, given the list of a nospread function's arguments.
//
//telos:builtin %ARG
func NthArgument(args, i Value) Value { return argumentTail(args, i).Car() }

// SetNthArgument is SETARG.
//
//telos:builtin %SETARG
func SetNthArgument(args, i, v Value) Value {
	argumentTail(args, i).SetCar(v)
	return v
}

func argumentTail(args, i Value) Value {
	for {
		if i.IsInt() && i.Int() > 0 {
			tail := args
			for n := i.Int(); n > 1 && tail.IsPair(); n-- {
				guest.Poll()
				tail = tail.Cdr()
			}
			if tail.IsPair() {
				return tail
			}
		}
		i = Raise("BAD-ARGUMENT", "no such argument", i)
	}
}
