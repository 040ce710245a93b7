package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

//telos:inline
func vectorArgument(v Value) *data.GrowingVector {
	for !guest.Is[*data.GrowingVector](v) {
		v = eval.Raise("NOT-VECTOR", "not a vector", v)
	}
	return guest.As[*data.GrowingVector](v)
}

//telos:section Objects, vectors and JSON

// MakeVector makes a vector of its arguments. A vector counts from 1, and can grow.
//
//telos:builtin VECTOR
//telos:parameters &rest items
//telos:nospread
//telos:busy
func MakeVector(items Value) Value {
	g := data.NewGrowingVector(int(object.Length(items)))
	for ; items.IsPair(); items = items.Cdr() {
		g.Push(items.Car())
	}
	return guest.Box(g)
}

// ListToVector makes a vector of the items of `list`.
//
//telos:builtin LIST-TO-VECTOR
//telos:parameters list
//telos:raises NOT-LIST
func ListToVector(l Value) Value { return MakeVector(listArgument(data.AsList(l))) }

// VectorToList lists the items of `vector`. A list is returned as it is.
//
//telos:builtin VECTOR-TO-LIST
//telos:parameters vector
//telos:raises NOT-VECTOR
func VectorToList(v Value) Value {
	if v.IsPair() || v == Nil {
		return v
	}
	return vectorArgument(v).List()
}

// Vectorp returns `x` if it is a vector, and otherwise NIL.
//
//telos:builtin VECTORP
//telos:parameters x
func Vectorp(v Value) Value { return itself(v, guest.Is[*data.GrowingVector](v)) }

// VectorPush adds `x` at the end of `vector`, and returns the vector.
//
//telos:builtin VECTOR-PUSH
//telos:parameters vector x
//telos:raises NOT-VECTOR
//telos:busy
func VectorPush(vector, v Value) Value {
	g := vectorArgument(vector)
	g.Push(v)
	return guest.Box(g)
}

// VectorPop takes the last item off `vector` and returns it, or gives NIL if there is none.
//
//telos:builtin VECTOR-POP
//telos:parameters vector
//telos:raises NOT-VECTOR
func VectorPop(vector Value) Value {
	g := vectorArgument(vector)
	if g.Used == 0 {
		return Nil
	}
	g.Used--
	last := g.Slots[g.Used]
	g.Slots[g.Used] = 0
	return last
}
