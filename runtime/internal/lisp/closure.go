package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// firstBorrowed returns the first of the variables that follow f's parameters.
func (f *Function) firstBorrowed() *Variable {
	if f.scope == nil {
		return nil
	}
	v := f.scope.first
	for v != nil && v.flags&lispcode.Borrowed == 0 {
		v = v.next
	}
	return v
}

func makeClosure(f *Function, env *Basic) Value {
	first, n := f.firstBorrowed(), int32(1)
	if first != nil {
		n += f.scope.count - first.index
	}
	c := make(Closure, n)
	c[0] = guest.Box(f)
	for v := first; v != nil; v = v.next {
		if from := v.lender; from != nil {
			c[1+v.index-first.index] = guest.Box(env.within(from.scope).cell(from.index))
		}
	}
	if f.is(lispcode.Captures) {
		return CaptureFree(guest.Box(c))
	}
	return guest.Box(c)
}

var spillingCaller *Function

// CaptureFree completes a new CLOSURE with the variables that are free in its maker.
func CaptureFree(closure Value) Value {
	c, proxies := guest.As[Closure](closure), false
	i := 1
	for v := guest.As[*Function](c[0]).firstBorrowed(); v != nil; v = v.next {
		if v.lender == nil {
			c[i] = guest.Box(v.symbol.binding())
		}
		proxies = proxies || guest.As[*Cell](c[i]).isProxy()
		i++
	}
	if !proxies {
		return closure
	}
	if spillingCaller == nil {
		spillingCaller = &Function{Entry: callAfterSpill, kind: kindAlias, name: symLambda, definition: Nil}
	}
	return guest.Box(Closure{guest.Box(spillingCaller), closure})
}

// callAfterSpill calls a closure that has a proxy among its cells.
func callAfterSpill(self guest.Ref, n int32, a, b, c, more Value) Value {
	guest.Spill()
	return CallValue(guest.From[Closure](self)[1], n, a, b, c, more)
}

// A list that is applied is expanded once while it stays among the latest few
// and, as far as its fingerprint tells, unchanged.
type applied struct {
	function    *Function
	fingerprint uint32
	next        *applied
}

const maxApplied = 64

var latestApplied *applied

// fixedLambdas has a function for each list that a saved file's definitions give to
// FUNCTION. Like the definitions, those are not looked at again.
var fixedLambdas *HashTable

func fixLambda(lambda Value) {
	if fixedLambdas == nil {
		fixedLambdas = NewHashTable(false)
	}
	if fixedLambdas.Get(lambda) == Nil {
		fixedLambdas.Put(lambda, guest.Box(newLambda(symLambda, lambda)))
	}
}

func anonymousFunction(lambda Value) *Function {
	if fixedLambdas != nil {
		if f := fixedLambdas.Get(lambda); f != Nil {
			return guest.As[*Function](f)
		}
	}
	mark := fingerprint(lambda, 0)
	var before *applied
	for a, n := latestApplied, 1; a != nil; a, n = a.next, n+1 {
		if a.function.definition == lambda && a.fingerprint == mark {
			if before != nil {
				before.next, a.next, latestApplied = a.next, latestApplied, a
			}
			return a.function
		}
		if before = a; n == maxApplied {
			a.next = nil
		}
	}
	f := newLambda(symLambda, lambda)
	latestApplied = &applied{function: f, fingerprint: mark, next: latestApplied}
	return f
}

// fingerprint hashes a form, but not the data that it quotes.
//
//telos:busy
func fingerprint(form Value, h uint32) uint32 {
	if form.Car() == symQuote && cadr(form).IsPair() {
		return h + 1
	}
	for n := 0; form.IsPair(); n, form = n+1, form.Cdr() {
		step(n, form)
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
	case guest.Is[*Symbol](atom):
		h += guest.As[*Symbol](atom).Hash
	case !atom.IsPointer() || atom == Nil || atom == T:
		h += uint32(atom) ^ uint32(atom>>32)
	}
	return h * 16777619
}
