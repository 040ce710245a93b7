package foreign

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// Calls from Go to Lisp.

// AnswerCall calls the function that the waiting message names, and sends its value.
//
//telos:busy
func AnswerCall() {
	var v Value
	if n, at := smallCall(); n < 0 {
		v = readAndCall(message.Collect())
	} else {
		v = object.SymbolOf(keptFunction()).Function().Invoke(n, smallArgument(at, 0, n), smallArgument(at, 1, n), smallArgument(at, 2, n), Nil)
	}
	if v.IsInt() {
		message.ReturnInt(v.Int())
		return
	}
	w := message.NewWriter()
	if problem := builtin.WriteValue(w, v); problem != "" {
		message.Refuse(0, problem)
		return
	}
	w.Return()
}

// smallCall reports whether the call can be read where it lies in the mailbox: it has
// the last call's name, and at most three arguments, all small integers. If so it
// returns their number and the address of the first, and else a negative number.
//
//telos:inline
func smallCall() (n int32, at uint32) {
	const name = boundary.MailBody + 2*message.CountSize
	n, at = int32(guest.Load32(boundary.MailBody+1))-1, name+uint32(len(lastName))
	if lastUpper == nil || n > lispcode.Positional || guest.Load32(boundary.MailLength) != at+uint32(n)*message.IntSize-boundary.MailBody ||
		guest.Load32(name-4) != uint32(len(lastName)) || !message.HasText(name, lastName) {
		return -1, 0
	}
	for i := range uint32(n) {
		if x := message.IntAt(at, i); guest.Load8(at+i*message.IntSize) != boundary.TagInt || x < guest.MinInt || x > guest.MaxInt {
			return -1, 0
		}
	}
	return n, at
}

//telos:inline
func smallArgument(at uint32, i, n int32) Value {
	if i >= n {
		return Nil
	}
	return guest.Int(message.IntAt(at, uint32(i)))
}

//telos:noinline
//telos:busy
func readAndCall(r *message.Reader) Value {
	n := int32(r.Count()) - 1
	fn := readFunction(r)
	a, b, c, more := Nil, Nil, Nil, Nil
	if n > 0 {
		a = readValue(r)
	}
	if n > 1 {
		b = readValue(r)
	}
	if n > 2 {
		c = readValue(r)
		for range n - lispcode.Positional {
			more = guest.Cons(readValue(r), more)
		}
		more = object.ReverseInPlace(more)
	}
	return object.SymbolOf(fn).Function().Invoke(n, a, b, c, more)
}

// readValue is builtin.ReadValue, with no call for an integer.
//
//telos:inline
func readValue(r *message.Reader) Value {
	if r.Tag() == boundary.TagInt {
		return data.MakeInt(r.Int())
	}
	return builtin.ReadValue(r, nil)
}

// writeValue is likewise builtin.WriteValue.
//
//telos:inline
func writeValue(w *message.Writer, v Value) string {
	if v.IsInt() {
		w.Int(v.Int())
		return ""
	}
	return builtin.WriteValue(w, v)
}

// An embedder mostly calls by one name many times. These keep the latest, with its
// hash and the symbol of that name in upper case, which are most of the work of finding its function.
var (
	lastName  string
	lastHash  uint32
	lastUpper *object.Symbol
)

const longestKeptName = 64

// readFunction reads a name, and returns what functionNamed would.
//
//telos:inline
func readFunction(r *message.Reader) Value {
	if lastUpper == nil || !r.Is(lastName) {
		guest.Seldom()
		if name := r.Text(); !keepName(name) {
			return functionNamed(name)
		}
	}
	return keptFunction()
}

// keptFunction is functionNamed for lastName.
//
//telos:inline
func keptFunction() Value {
	exact := object.FindHashed(lastName, lastHash)
	if (exact == nil || exact == lastUpper || exact.Fn == exact.Library || !eval.IsFunction(exact)) && lastUpper.Fn != nil && lastUpper.Fn.Kind != object.KindUndefined {
		return lastUpper.Value()
	}
	return functionNamed(lastName)
}

// keepName reports whether it could. It uses no fuel, so that a call costs the same whichever came before.
//
//telos:noinline
func keepName(name string) bool {
	if len(name) > longestKeptName {
		return false
	}
	before := driver.FuelUsed()
	lastName, lastHash, lastUpper = name, object.HashText(name), object.FindSymbol(text.SwapCase(name, 'a'))
	guest.Charge(before - driver.FuelUsed())
	if lastUpper != nil && !eval.IsPublic(lastUpper) {
		lastUpper = nil
	}
	return lastUpper != nil
}

// functionNamed ignores letter case, but prefers the user's definitions and then the exact name.
func functionNamed(name string) Value {
	if s := object.FindSymbol(name); s != nil && eval.IsFunction(s) && s.Fn != s.Library {
		return s.Value()
	}
	upper := text.SwapCase(name, 'a')
	if s := object.FindSymbol(name); s != nil && s.Library != nil && text.HasPrefix(name, "%REPL-") {
		return s.Value() // the only private names that the host calls: see cmd/telos/repl.go
	}
	if s := object.FindSymbol(upper); s != nil && (eval.IsFunction(s) || object.IsTelosRoutine(s)) {
		return s.Value()
	}
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		guest.Charge(1)
		if len(s.Name) == len(name) && eval.IsFunction(s) && text.SwapCase(s.Name, 'a') == upper {
			return s.Value()
		}
	}
	return object.NewSymbol(upper) // an embedder's mistakes do not fill the symbol table
}

// YieldNamesToGo lets a Go function replace one of the library's, as a user's definition would.
func YieldNamesToGo() {
	for names := builtin.ReadValue(message.Funcs(), nil); names.IsPair(); names = names.Cdr() {
		if s := object.FindSymbol(text.SwapCase(builtin.Princ(names.Car()), 'a')); s != nil && s.Library != nil && s.Fn.Kind != object.KindSpecial {
			eval.Define(s, object.UndefinedFunction(s))
		}
	}
}
