package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// MAKE-ARRAY's arrays, of any number of dimensions.

// A Grid is an array of several dimensions, each counted from 0.
//
//telos:export
type Grid struct {
	Dimensions []Value
	Items      []Value // the last index varies fastest
}

//telos:section Arrays and hash arrays

// MakeArray makes an array counted from 0, given a size or a list of them. The `options` are
// `:ELEMENT-TYPE`, `:INITIAL-ELEMENT` and `:INITIAL-CONTENTS`, each before its value.
//
//telos:builtin MAKE-ARRAY
//telos:parameters sizes &rest options
//telos:raises NOT-NUMBER BAD-ARGUMENT
//telos:nospread
func MakeArray(arguments Value) Value {
	array, options := newArray(Mklist(object.Car(arguments))), object.Cdr(arguments)
	if contents := valuePair(options, object.Intern(":INITIAL-CONTENTS")); contents != Nil {
		fillFromLists(array, contents.Car(), 0, 0)
		return array
	}
	if initial := valuePair(options, object.Intern(":INITIAL-ELEMENT")); initial != Nil {
		return fillArray(array, initial.Car())
	}
	return fillArray(array, zeroOf(Listget(options, object.Intern(":ELEMENT-TYPE"))))
}

func newArray(sizes Value) Value {
	rank := int(object.Length(sizes))
	if rank == 1 {
		return guest.Box(make(Vector0, sizeArgument(sizes.Car())))
	}
	dimensions, total := make([]Value, rank), guest.Int(1)
	for i := range dimensions {
		guest.Poll()
		size := guest.Int(int64(sizeArgument(object.Car(sizes))))
		dimensions[i], total, sizes = size, Times(total, size), object.Cdr(sizes)
	}
	for Greaterp(total, guest.Int(maxArray)) {
		eval.Raise("BAD-ARGUMENT", "an array may have at most 268435456 elements", total)
	}
	items := make([]Value, total.Int())
	return guest.Box(&Grid{Dimensions: dimensions, Items: items})
}

func rankOf(array Value) int {
	if guest.Is[*Grid](array) {
		return len(guest.As[*Grid](array).Dimensions)
	}
	return 1
}

func dimensionOf(array Value, axis int) int {
	if guest.Is[*Grid](array) {
		return int(guest.As[*Grid](array).Dimensions[axis].Int())
	}
	return len(ItemsOf(array))
}

// fillFromLists fills the part of an array that the indexes before axis select.
func fillFromLists(array, contents Value, axis, part int) {
	if axis == rankOf(array) {
		ItemsOf(array)[part] = contents
		return
	}
	size := dimensionOf(array, axis)
	for int(object.Length(contents)) != size {
		contents = eval.Raise("BAD-ARGUMENT", "the contents must have length "+text.Decimal(int64(size)), contents)
	}
	for i := range size {
		fillFromLists(array, object.Car(contents), axis+1, part*size+i)
		contents = object.Cdr(contents)
	}
}

// ArrayDimension returns the size of `array` along an `axis`, counted from 0.
//
//telos:builtin ARRAY-DIMENSION
//telos:parameters array axis
//telos:raises NOT-ARRAY NOT-NUMBER RANGE
func ArrayDimension(array, axis Value) Value {
	array = arrayArgument(array)
	return guest.Int(int64(dimensionOf(array, indexArgument(axis, 0, rankOf(array)))))
}

// locateItem takes one index for each dimension.
//
//telos:busy
func locateItem(array, indexes Value) int {
	if !guest.Is[*Grid](array) {
		return checkItem(array, indexes)
	}
	at, l := int64(0), indexes
	for _, size := range guest.As[*Grid](array).Dimensions {
		if !l.IsPair() || !l.Car().IsInt() || l.Car() >= size {
			return checkItem(array, indexes)
		}
		at, l = at*size.Int()+l.Car().Int(), l.Cdr()
	}
	if l != Nil {
		return checkItem(array, indexes)
	}
	return int(at)
}

// checkItem is locateItem for indexes that may be wrong.
//
//telos:noinline
func checkItem(array, indexes Value) int {
	rank := rankOf(array)
	for int(object.Length(indexes)) != rank {
		indexes = eval.Raise("BAD-ARGUMENT", "the number of indexes must be "+text.Decimal(int64(rank)), indexes)
	}
	at := 0
	for axis := range rank {
		size := dimensionOf(array, axis)
		at, indexes = at*size+indexArgument(object.Car(indexes), originOf(array), size), object.Cdr(indexes)
	}
	return at
}

// locateCell is locateItem for two indexes.
func locateCell(array, i, j Value) int {
	if rankOf(array) != 2 {
		return locateItem(array, object.List2(i, j))
	}
	columns := dimensionOf(array, 1)
	return indexArgument(i, 0, dimensionOf(array, 0))*columns + indexArgument(j, 0, columns)
}

// Aref returns an element of `array`, given an index for each dimension.
//
//telos:builtin AREF PAREF LAREF 8AREF 16AREF
//telos:parameters array &rest indexes
//telos:raises NOT-ARRAY NOT-NUMBER BAD-ARGUMENT RANGE
//telos:nospread
//telos:busy
func Aref(arguments Value) Value {
	array := arrayArgument(object.Car(arguments))
	return ItemsOf(array)[locateItem(array, object.Cdr(arguments))]
}

// Aref1 is AREF with one index.
//
//telos:builtin AREF/2 PAREF/2 LAREF/2 8AREF/2 16AREF/2
func Aref1(array, i Value) Value {
	if array = arrayArgument(array); rankOf(array) != 1 {
		return Aref(object.List2(array, i))
	}
	return Elt(array, i)
}

// Aref2 is AREF with two indexes.
//
//telos:builtin AREF/3 PAREF/3 LAREF/3 8AREF/3 16AREF/3
func Aref2(array, i, j Value) Value {
	array = arrayArgument(array)
	return ItemsOf(array)[locateCell(array, i, j)]
}

// Aset stores `x` in `array`, given an index for each dimension, and returns it.
//
//telos:builtin ASET PASET LASET 8ASET 16ASET
//telos:parameters x array &rest indexes
//telos:raises NOT-ARRAY NOT-NUMBER BAD-ARGUMENT RANGE
//telos:nospread
//telos:busy
func Aset(arguments Value) Value {
	array := arrayArgument(object.Cadr(arguments))
	ItemsOf(array)[locateItem(array, object.Cddr(arguments))] = object.Car(arguments)
	return object.Car(arguments)
}

// Aset1 is ASET with one index.
//
//telos:builtin ASET/3 PASET/3 LASET/3 8ASET/3 16ASET/3
func Aset1(v, array, i Value) Value {
	if array = arrayArgument(array); rankOf(array) != 1 {
		return Aset(object.List3(v, array, i))
	}
	return Seta(array, i, v)
}

// Aset2 is ASET with two indexes.
//
//telos:builtin ASET/4 PASET/4 LASET/4 8ASET/4 16ASET/4
func Aset2(v, array, i, j Value) Value {
	array = arrayArgument(array)
	ItemsOf(array)[locateCell(array, i, j)] = v
	return v
}
