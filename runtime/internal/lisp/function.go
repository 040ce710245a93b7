package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// An Entry is how any function is called. Self is the Function, or a Closure of
// it. Of the n arguments, the first three come directly, NIL if missing, and the
// others as a fresh list.
type Entry func(self guest.Ref, n int32, a, b, c, more Value) Value

// A Function is a definition of any kind.
type Function struct {
	Entry Entry
	kind  uint8
	flags uint32 // lispcode's
	name  Value
	// The definition as GETD gives it: a list, or what an alias stands for.
	definition Value
	source     *Source
	position   uint32

	required int32 // its parameters before any rest; a fold's identity
	number   int32 // of a built-in or a special form
	scope    *Scope
	body     *Node     // nil until it is expanded
	expander *Function // of a macro
	size     int32     // in nodes
	packedAt int32     // where packedCode has its body, or 0

	pure, examined bool // see pure.go

	calls        int32 // by the interpreter
	compilations uint8
	batch        *Batch
	member       int32 // 1 + its index in the batch being made
}

// The kinds of function.
const (
	kindUndefined = iota
	kindLambda
	kindBuiltin
	kindAlias
	kindMacro
	kindSpecial
)

// A Closure is a Function, then the cell of each variable that it borrows.
type Closure []Value

func (f *Function) is(flags uint32) bool { return f.flags&flags != 0 }

func (f *Function) evaluatesArguments() bool { return f.kind < kindMacro && !f.is(lispcode.Nlambda) }

//telos:inline
func (f *Function) invoke(n int32, a, b, c, more Value) Value {
	return f.Entry(guest.RefOf(f), n, a, b, c, more)
}

// function returns s's definition, which may be the one that says it has none.
func (s *Symbol) function() *Function {
	if s.Fn == nil {
		s.Fn = undefinedFunction(s)
	}
	return s.Fn
}

func undefinedFunction(s *Symbol) *Function {
	return &Function{Entry: callUndefined, name: s.Value(), definition: Nil}
}

// CallValue calls anything that stands for a function, with an Entry's arguments.
//
//telos:busy
func CallValue(fn Value, n int32, a, b, c, more Value) Value {
	for {
		switch {
		case guest.Is[Closure](fn):
			return guest.As[*Function](guest.As[Closure](fn)[0]).Entry(fn.Ref(), n, a, b, c, more)
		case IsSymbol(fn):
			return SymbolOf(fn).function().invoke(n, a, b, c, more)
		case guest.Is[*Function](fn):
			return guest.As[*Function](fn).invoke(n, a, b, c, more)
		case car(fn) == symFunarg && guest.Is[*Descriptor](caddr(fn)):
			return callFunarg(fn, n, a, b, c, more)
		case isLambda(fn):
			return anonymousFunction(fn).invoke(n, a, b, c, more)
		}
		fn = Raise("NOT-FUNCTION", "not a function", fn)
	}
}

// CallSymbol calls what a symbol is now defined as.
func CallSymbol(symbol Value, n int32, a, b, c, more Value) Value {
	return guest.As[*Symbol](symbol).Fn.invoke(n, a, b, c, more)
}

func isLambda(v Value) bool { return car(v) == symLambda || car(v) == symNlambda }

// Call0 calls fn with no arguments.
func Call0(fn Value) Value { return CallValue(fn, 0, Nil, Nil, Nil, Nil) }

// Call1 calls fn with one argument.
func Call1(fn, a Value) Value { return CallValue(fn, 1, a, Nil, Nil, Nil) }

// Apply calls fn with a list of arguments.
//
//telos:builtin APPLY
//telos:calls
//telos:busy
func Apply(fn, args Value) Value {
	more := cdr(cddr(args))
	if more != Nil {
		more = Append2(more, Nil) // the callee may change its list
	}
	return CallValue(fn, length(args), car(args), cadr(args), caddr(args), more)
}

// Funcall is FUNCALL. The expander makes an Apply node of a call of it.
//
//telos:builtin FUNCALL APPLY*
//telos:nospread
//telos:calls
func Funcall(args Value) Value { return Apply(car(args), cdr(args)) }

// CallLibrary calls the library's definition of a name.
func CallLibrary(name string, args Value) Value {
	s := intern(name)
	if s.library == nil {
		return Raise("UNDEFINED", "undefined function", s.Value())
	}
	return Apply(guest.Box(s.library), args)
}

// ArgumentsFrom returns, as a fresh list, an Entry's arguments after the first few.
func ArgumentsFrom(skip, n int32, a, b, c, more Value) Value {
	for ; skip > lispcode.Positional; skip-- {
		more = cdr(more)
	}
	if n > 2 && skip <= 2 {
		more = guest.Cons(c, more)
	}
	if n > 1 && skip <= 1 {
		more = guest.Cons(b, more)
	}
	if n > 0 && skip == 0 {
		more = guest.Cons(a, more)
	}
	return more
}

// ArgumentInMore returns element i of an Entry's list, or NIL.
func ArgumentInMore(more Value, i int32) Value {
	for range i {
		more = cdr(more)
	}
	return car(more)
}

// CallMany applies a built-in that folds or chains to other than two arguments.
//
//telos:busy
func CallMany(self guest.Ref, n int32, a, b, c, more Value) Value {
	f := guest.From[*Function](self)
	rest := ArgumentsFrom(1, n, a, b, c, more)
	if f.is(lispcode.Chains) {
		for ; rest.IsPair(); rest = rest.Cdr() {
			if f.invoke(2, a, rest.Car(), Nil, Nil) == Nil {
				return Nil
			}
			a = rest.Car()
		}
		return T
	}
	if n < 2 {
		a, rest = guest.Int(int64(f.required)), ArgumentsFrom(0, n, a, b, c, more)
	}
	for ; rest.IsPair(); rest = rest.Cdr() {
		guest.Poll()
		a = f.invoke(2, a, rest.Car(), Nil, Nil)
	}
	return a
}

// external calls the embedder's function of that name, or returns Unbound.
var external func(name *Symbol, args Value) Value

func callUndefined(self guest.Ref, n int32, a, b, c, more Value) Value {
	s := SymbolOf(guest.From[*Function](self).name)
	if external != nil {
		holdAll() // a call back into the machine may redefine what these frames rely on
		v := external(s, ArgumentsFrom(0, n, a, b, c, more))
		dropCaches()
		if v != Unbound {
			return v
		}
	}
	if v := s.binding().Value; guest.Is[Closure](v) || car(v) == symFunarg || isLambda(v) {
		return CallValue(v, n, a, b, c, more)
	}
	for s.Fn.kind == kindUndefined {
		if v := raiseToRetry("UNDEFINED", "undefined function", s.Value()); v != Unbound {
			return v
		}
	}
	return s.Fn.invoke(n, a, b, c, more)
}

func callAlias(self guest.Ref, n int32, a, b, c, more Value) Value {
	guest.Poll()
	return CallValue(guest.From[*Function](self).definition, n, a, b, c, more)
}

// callForm applies a macro or a special form to arguments taken as its operands.
func callForm(self guest.Ref, n int32, a, b, c, more Value) Value {
	return Eval(guest.Cons(self.Value(), ArgumentsFrom(0, n, a, b, c, more)))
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
