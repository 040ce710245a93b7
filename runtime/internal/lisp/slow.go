package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// Compiled code has inline paths only for what the program seems to use. It
// leaves any other by a spill, and is resumed with the result.

// hints holds lispcode's flags that say which paths are needed. Only speed
// depends on them, except for Versioned.
var hints uint32

var arrayFunction *Function

func bootHints() {
	for _, name := range []string{
		"FLOAT", "SQRT", "SIN", "COS", "TAN", "ARCTAN", "LOG", "ANTILOG", "FPLUS", "FDIFFERENCE", "FTIMES", "FQUOTIENT",
	} {
		intern(name).library.flags |= lispcode.Floats
	}
	intern("MAKE-ARRAY").library.flags |= lispcode.FromZero
	arrayFunction = intern("ARRAY").library
	arrayFunction.flags |= lispcode.FromOne
}

// hint notes a call of f, with so many arguments, in the program's text.
func (f *Function) hint(count int32) {
	const withOrigin = 4
	if f.kind == kindBuiltin {
		hints |= f.flags & (lispcode.Floats | lispcode.FromZero | lispcode.FromOne)
	}
	if f == arrayFunction && count >= withOrigin {
		hints |= lispcode.FromZero
	}
}

// learn adds a hint, and discards the code that was compiled without it. Every
// batch depends on NIL. The frames are spilled.
func learn(hint uint32) {
	if hints&hint == 0 {
		hints |= hint
		nilSymbol.discardBatches(callsDirectly)
		hold(stack.Caller)
	}
}

// Slowly calls a built-in's entry with up to two arguments.
//
//telos:spills
//telos:noinline
func Slowly(entry uint32, a, b Value) Value {
	return stack.Then(callSlowly, guest.Int(int64(entry)), a, b)
}

func callSlowly(entry, a, b Value) Value {
	if a.IsFloat() || b.IsFloat() {
		learn(lispcode.Floats)
	}
	return guest.Func[Entry](uint32(entry.Int()))(0, 2, a, b, Nil, Nil)
}

// SlowlyWithMore is Slowly for up to four arguments.
//
//telos:spills
//telos:noinline
func SlowlyWithMore(entry uint32, a, b, c, d Value) Value {
	return stack.Then(callSlowlyWithMore, guest.Int(int64(entry)), guest.Cons(a, b), list2(c, d))
}

func callSlowlyWithMore(entry, first, rest Value) Value {
	return guest.Func[Entry](uint32(entry.Int()))(0, 4, first.Car(), first.Cdr(), rest.Car(), rest.Cdr())
}

// ValueOrFloat returns v, or x if v is Unbound, which is how compiled code marks a float not yet boxed.
func ValueOrFloat(v Value, x float64) Value {
	if v == Unbound {
		return MakeFloat(x)
	}
	return v
}

// FindFree is FreeValue for a variable whose cache has no value.
//
//telos:spills
//telos:noinline
func FindFree(symbol Value) Value { return stack.Then(findFree, symbol, Unbound, Nil) }

// FindAndSet is SetFree for such a variable.
//
//telos:spills
//telos:noinline
func FindAndSet(symbol, v Value) Value { return stack.Then(findFree, symbol, v, Nil) }

func findFree(symbol, v, _ Value) Value {
	if s := guest.As[*Symbol](symbol); s.Cell == miss {
		s.searchFrom(stack.Caller)
	}
	if v == Unbound {
		return FreeValue(symbol)
	}
	return SetFree(symbol, v)
}
