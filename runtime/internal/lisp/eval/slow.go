package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Compiled code has inline paths only for what the program seems to use. It
// leaves any other by a spill, and is resumed with the result.

// Hints holds lispcode's flags that say which paths are needed. Only speed
// depends on them, except for Versioned.
var Hints uint32

var arrayFunction *object.Function

// BootHints flags the built-ins whose use suggests floats, or a kind of array.
func BootHints() {
	for _, name := range []string{
		"FLOAT", "SQRT", "SIN", "COS", "TAN", "ARCTAN", "LOG", "ANTILOG", "FPLUS", "FDIFFERENCE", "FTIMES", "FQUOTIENT",
	} {
		object.InternSymbol(name).Library.Flags |= lispcode.Floats
	}
	object.InternSymbol("MAKE-ARRAY").Library.Flags |= lispcode.FromZero
	arrayFunction = object.InternSymbol("ARRAY").Library
	arrayFunction.Flags |= lispcode.FromOne
}

// hint notes a call of f, with so many arguments, in the program's text.
func hint(f *object.Function, count int32) {
	const withOrigin = 4
	if f.Kind == object.KindBuiltin {
		Hints |= f.Flags & (lispcode.Floats | lispcode.FromZero | lispcode.FromOne)
	}
	if f == arrayFunction && count >= withOrigin {
		Hints |= lispcode.FromZero
	}
}

// LearnHint adds a hint, and discards the code that was compiled without it: all of
// it, by way of NIL, on which every batch depends. The caller has spilled its frames.
func LearnHint(hint uint32) {
	if Hints&hint == 0 {
		Hints |= hint
		frames.DiscardBatches(object.NilSymbol, object.CallsDirectly)
		frames.PromoteChain(stack.Caller)
	}
}

// Slowly calls a built-in's entry with up to two arguments.
//
//telos:spills
//telos:noinline
//telos:export
func Slowly(entry uint32, a, b Value) Value {
	return stack.ThenFree(callSlowly, guest.Int(int64(entry)), a, b)
}

func callSlowly(entry, a, b Value) Value {
	if a.IsFloat() || b.IsFloat() {
		LearnHint(lispcode.Floats)
	}
	return guest.Func[object.Entry](uint32(entry.Int()))(0, 2, a, b, Nil, Nil)
}

// SlowlyWithMore is Slowly for up to four arguments.
//
//telos:spills
//telos:noinline
//telos:export
func SlowlyWithMore(entry uint32, a, b, c, d Value) Value {
	return stack.ThenFree(callSlowlyWithMore, guest.Int(int64(entry)), guest.Cons(a, b), object.List2(c, d))
}

func callSlowlyWithMore(entry, first, rest Value) Value {
	return guest.Func[object.Entry](uint32(entry.Int()))(0, 4, first.Car(), first.Cdr(), rest.Car(), rest.Cdr())
}

// ValueOrFloat returns v, or x if v is Unbound, which is how compiled code marks a float not yet boxed.
//
//telos:export
func ValueOrFloat(v Value, x float64) Value {
	if v == Unbound {
		return data.MakeFloat(x)
	}
	return v
}

// FindFree is FreeValue for a variable whose cache has no value.
//
//telos:spills
//telos:noinline
//telos:export
func FindFree(symbol Value) Value { return stack.ThenFree(findFree, symbol, Unbound, Nil) }

// FindAndSet is SetFree for such a variable.
//
//telos:spills
//telos:noinline
//telos:export
func FindAndSet(symbol, v Value) Value { return stack.ThenFree(findFree, symbol, v, Nil) }

func findFree(symbol, v, _ Value) Value {
	if s := guest.As[*object.Symbol](symbol); s.Cell == object.Miss {
		frames.SearchFrom(s, stack.Caller)
	}
	if v == Unbound {
		return FreeValue(symbol)
	}
	return SetFree(symbol, v)
}
