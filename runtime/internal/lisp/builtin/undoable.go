package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/system"
)

// Changes that FAIL undoes. The library has the rest of them.

//telos:section Backtracking

// UndoableRplaca makes `value` the CAR of `pair` until FAIL undoes that, and returns the pair.
//
//telos:builtin /RPLACA
//telos:parameters pair value
//telos:raises NOT-LIST
func UndoableRplaca(pair, value Value) Value {
	if pair = replaceable(pair, value); pair == Nil {
		return Nil
	}
	control.OnFailure(func(u *control.Undo) { u.Subject.SetCar(u.Old) }, pair, pair.Car())
	pair.SetCar(value)
	return pair
}

// UndoableRplacd makes `value` the CDR of `pair` until FAIL undoes that, and returns the pair.
//
//telos:builtin /RPLACD
//telos:parameters pair value
//telos:raises NOT-LIST
func UndoableRplacd(pair, value Value) Value {
	if pair = replaceable(pair, value); pair == Nil {
		return Nil
	}
	control.OnFailure(func(u *control.Undo) { u.Subject.SetCdr(u.Old) }, pair, pair.Cdr())
	pair.SetCdr(value)
	return pair
}

// EraseFact removes one fact, in which ? and ?X stand only for themselves. It undoes /ASSERT.
//
//telos:builtin %ERASE-FACT
func EraseFact(fact Value) Value {
	f := searchFacts(fact)
	for found := f.next(); found != Nil; found = f.next() {
		if Equal(found, fact) && system.Call(boundary.OpErase, f.object, f.context.ID, 0, 0, 0) == boundary.Refused {
			return eval.Raise("DATABASE", database.Problem(), Unbound)
		}
	}
	return Nil
}
