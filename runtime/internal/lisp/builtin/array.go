package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/text"
)

// A Vector is an array counted from 1.
//
//telos:export
type Vector []Value

// A Vector0 is an array counted from 0.
//
//telos:export
type Vector0 []Value

const maxArray = 1 << 28

func IsArray(v Value) bool { return guest.Is[Vector](v) || guest.Is[Vector0](v) || guest.Is[*Grid](v) }

func arrayArgument(v Value) Value {
	for !IsArray(v) {
		v = eval.Raise("NOT-ARRAY", "not an array", v)
	}
	return v
}

func ItemsOf(array Value) []Value {
	if guest.Is[*Grid](array) {
		return guest.As[*Grid](array).Items
	}
	return guest.As[[]Value](array)
}

func originOf(array Value) int64 {
	if guest.Is[Vector](array) {
		return 1
	}
	return 0
}

func sizeArgument(v Value) int {
	n := data.SmallArgument(v)
	for n < 0 || n > maxArray {
		n = data.SmallArgument(eval.Raise("BAD-ARGUMENT", "an array's size must be from 0 to 268435456", guest.Int(n)))
	}
	return int(n)
}

// indexArgument returns an index from 0, for one that counts size items from origin.
func indexArgument(v Value, origin int64, size int) int {
	for !v.IsInt() || uint64(v.Int()-origin) >= uint64(size) {
		v = badIndex(v, origin, size)
	}
	return int(v.Int() - origin)
}

//telos:noinline
func badIndex(v Value, origin int64, size int) Value {
	if !data.IsInteger(v) {
		return data.IntegerArgument(v)
	}
	return eval.Raise("RANGE", "the index is not from "+text.Decimal(origin)+" to "+text.Decimal(origin+int64(size)-1), v)
}

//telos:busy
func fillArray(array, v Value) Value {
	items := ItemsOf(array)
	for i := range items {
		if i&7 == 0 {
			guest.Poll()
		}
		items[i] = v
	}
	return array
}

// zeroOf gives what the elements of a type start as. It is all that a type decides.
func zeroOf(elementType Value) Value {
	if elementType.IsPair() {
		return 0
	}
	switch Princ(elementType) {
	case "NIL", "T", "POINTER", "XPOINTER", "FLAG":
		return Nil
	case "FLOAT", "FLOATP", "SINGLE-FLOAT", "DOUBLE-FLOAT":
		return data.MakeFloat(0)
	}
	return 0
}

//telos:section Arrays and hash arrays

// Array makes an array of `size` elements, at most 2^28, counted from 1 unless `origin` is 0. They
// start as `initial`, or if that is NIL as the zero of a numeric `type`.
//
//telos:builtin ARRAY
//telos:parameters size &optional type initial origin
//telos:raises NOT-NUMBER BAD-ARGUMENT
func Array(size, elementType, initial, origin Value) Value {
	n := sizeArgument(size)
	if initial == Nil {
		initial = zeroOf(elementType)
	}
	for origin != Nil && origin != 0 && origin != guest.Int(1) {
		origin = eval.Raise("BAD-ARGUMENT", "an array's origin must be 0 or 1", origin)
	}
	if origin == 0 {
		return fillArray(guest.Box(make(Vector0, n)), initial)
	}
	return fillArray(guest.Box(make(Vector, n)), initial)
}

// Arrayp returns `x` if it is an array, and otherwise NIL.
//
//telos:builtin ARRAYP
//telos:parameters x
func Arrayp(v Value) Value { return itself(v, IsArray(v)) }

// Arraysize returns the number of elements of `array`.
//
//telos:builtin ARRAYSIZE ARRAY-TOTAL-SIZE
//telos:parameters array
//telos:raises NOT-ARRAY
func Arraysize(array Value) Value { return guest.Int(int64(len(ItemsOf(arrayArgument(array))))) }

// Arrayorig returns the first index of `array`, 0 or 1.
//
//telos:builtin ARRAYORIG
//telos:parameters array
//telos:raises NOT-ARRAY
func Arrayorig(array Value) Value { return guest.Int(originOf(arrayArgument(array))) }

// Elt returns an element of an array or a vector. It sees any array as having one dimension.
//
//telos:builtin ELT
//telos:parameters array index
//telos:raises NOT-ARRAY NOT-NUMBER RANGE
func Elt(array, index Value) Value {
	if guest.Is[*data.GrowingVector](array) {
		i := indexArgument(index, 1, guest.As[*data.GrowingVector](array).Used)
		return guest.As[*data.GrowingVector](array).Slots[i]
	}
	array = arrayArgument(array)
	items := ItemsOf(array)
	return items[indexArgument(index, originOf(array), len(items))]
}

// Seta stores `x` in an array or a vector, and returns it.
//
//telos:builtin SETA
//telos:parameters array index x
//telos:raises NOT-ARRAY NOT-NUMBER RANGE
func Seta(array, index, v Value) Value {
	if guest.Is[*data.GrowingVector](array) {
		g := guest.As[*data.GrowingVector](array)
		if i := indexArgument(index, 1, g.Used); i < g.Used { // a handler may have shortened it
			g.Slots[i] = v
		}
		return v
	}
	array = arrayArgument(array)
	items := ItemsOf(array)
	items[indexArgument(index, originOf(array), len(items))] = v
	return v
}
