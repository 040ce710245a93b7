package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// FirstBorrowed returns the first of the variables that follow f's parameters.
func FirstBorrowed(f *object.Function) *object.Variable {
	if f.Scope == nil {
		return nil
	}
	v := f.Scope.First
	for v != nil && v.Flags&lispcode.Borrowed == 0 {
		v = v.Next
	}
	return v
}

// makeClosure shares with f the variables of env that it borrows.
func makeClosure(f *object.Function, env *frames.Basic) Value {
	first, n := FirstBorrowed(f), int32(1)
	if first != nil {
		n += f.Scope.Count - first.Index
	}
	c := guest.From[object.Closure](frames.BumpVector(guest.LayoutOf[object.Closure](), uint32(n))) // make would charge for a long one
	c[0] = guest.Box(f)
	for v := first; v != nil; v = v.Next {
		if from := v.Lender; from != nil {
			c[1+v.Index-first.Index] = guest.Box(env.Within(from.Scope).Cell(from.Index))
		}
	}
	if f.Is(lispcode.Captures) {
		return CaptureFree(guest.Box(c))
	}
	return guest.Box(c)
}

var spillingCaller *object.Function

// CaptureFree completes a new CLOSURE with the variables that are free in its maker.
//
//telos:export
func CaptureFree(closure Value) Value {
	c, proxies := guest.As[object.Closure](closure), false
	i := 1
	for v := FirstBorrowed(guest.As[*object.Function](c[0])); v != nil; v = v.Next {
		if v.Lender == nil {
			cell := frames.Binding(v.Symbol)
			cell.NoteCaptured()
			c[i] = guest.Box(cell)
		}
		proxies = proxies || guest.As[*object.Cell](c[i]).IsProxy()
		i++
	}
	if !proxies {
		return closure
	}
	if spillingCaller == nil {
		spillingCaller = &object.Function{Entry: callAfterSpill, Kind: object.KindAlias, Name: object.SymLambda, Definition: Nil}
	}
	return guest.Box(object.Closure{guest.Box(spillingCaller), closure})
}

// callAfterSpill calls a closure that has a proxy among its cells. The variable
// itself is in a compiled frame's local, and reaches the proxy when that frame spills.
func callAfterSpill(self guest.Ref, n int32, a, b, c, more Value) Value {
	guest.Spill()
	return CallValue(guest.From[object.Closure](self)[1], n, a, b, c, more)
}

// A list that is applied is expanded once while it stays among the latest few
// and, as far as its fingerprint tells, unchanged.
type applied struct {
	function    *object.Function
	fingerprint uint32
	next        *applied
}

const maxApplied = 64

var LatestApplied *applied

// fixedLambdas has a function for each list that a saved file's definitions give to
// FUNCTION. Like the definitions, those are not looked at again. For each such
// definition it also has a list of them, so that they go when it is replaced.
var fixedLambdas *data.HashTable

func fixLambda(within *object.Function, lambda Value) {
	if fixedLambdas == nil {
		fixedLambdas = data.NewHashTable(false)
	}
	if fixedLambdas.Get(lambda) == Nil {
		fixedLambdas.Put(lambda, guest.Box(newLambda(object.SymLambda, lambda)))
		fixedLambdas.Put(guest.Box(within), guest.Cons(lambda, fixedLambdas.Get(guest.Box(within))))
	}
}

func unfixLambdas(within *object.Function) {
	if fixedLambdas != nil {
		for list := fixedLambdas.Get(guest.Box(within)); list.IsPair(); list = list.Cdr() {
			fixedLambdas.Remove(list.Car())
		}
		fixedLambdas.Remove(guest.Box(within))
	}
}

// anonymousFunction returns a function for a LAMBDA list that is being applied.
func anonymousFunction(lambda Value) *object.Function {
	if fixedLambdas != nil {
		if f := fixedLambdas.Get(lambda); f != Nil {
			return guest.As[*object.Function](f)
		}
	}
	mark := fingerprint(lambda, 0)
	var before *applied
	for a, n := LatestApplied, 1; a != nil; a, n = a.next, n+1 {
		if a.function.Definition == lambda && a.fingerprint == mark {
			if before != nil {
				before.next, a.next, LatestApplied = a.next, LatestApplied, a
			}
			return a.function
		}
		if before = a; n == maxApplied {
			a.next = nil
		}
	}
	f := newLambda(object.SymLambda, lambda)
	LatestApplied = &applied{function: f, fingerprint: mark, next: LatestApplied}
	return f
}

// fingerprint hashes a form, but not the data that it quotes.
//
//telos:busy
func fingerprint(form Value, h uint32) uint32 {
	if form.Car() == object.SymQuote && object.Cadr(form).IsPair() {
		return h + 1
	}
	for n := 0; form.IsPair(); n, form = n+1, form.Cdr() {
		object.CountStep(n, form)
		if h = h*31 + 7; form.Car().IsPair() {
			h = fingerprint(form.Car(), h)
		} else {
			h = withAtom(h, form.Car())
		}
	}
	return withAtom(h, form)
}

//telos:inline
func withAtom(h uint32, atom Value) uint32 {
	switch {
	case guest.Is[*object.Symbol](atom):
		h += guest.As[*object.Symbol](atom).Hash
	case !atom.IsPointer() || atom == Nil || atom == T:
		h += uint32(atom) ^ uint32(atom>>32)
	}
	return h * 16777619
}
