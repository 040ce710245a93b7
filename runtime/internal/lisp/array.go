package lisp

import "github.com/telos/telos/internal/guest"

// A Vector is an array counted from 1.
type Vector []Value

// A Vector0 is an array counted from 0.
type Vector0 []Value

// A Grid is an array of several dimensions, each counted from 0.
type Grid struct {
	Dimensions []Value
	Items      []Value // the last index varies fastest
}

const maxArray = 1 << 28

func isArray(v Value) bool { return guest.Is[Vector](v) || guest.Is[Vector0](v) || guest.Is[*Grid](v) }

func arrayArgument(v Value) Value {
	for !isArray(v) {
		v = Raise("NOT-ARRAY", "not an array", v)
	}
	return v
}

func itemsOf(array Value) []Value {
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
	n := smallArgument(v)
	for n < 0 || n > maxArray {
		n = smallArgument(Raise("BAD-ARGUMENT", "an array's size must be from 0 to 268435456", guest.Int(n)))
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
	if !isInteger(v) {
		return integerArgument(v)
	}
	return Raise("RANGE", "the index is not from "+decimal(origin)+" to "+decimal(origin+int64(size)-1), v)
}

//telos:busy
func fillArray(array, v Value) Value {
	items := itemsOf(array)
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
		return MakeFloat(0)
	}
	return 0
}

// Array makes an array of one dimension, counted from 1 unless origin is 0.
//
//telos:builtin ARRAY
func Array(size, elementType, initial, origin Value) Value {
	n := sizeArgument(size)
	if initial == Nil {
		initial = zeroOf(elementType)
	}
	for origin != Nil && origin != 0 && origin != guest.Int(1) {
		origin = Raise("BAD-ARGUMENT", "an array's origin must be 0 or 1", origin)
	}
	if origin == 0 {
		return fillArray(guest.Box(make(Vector0, n)), initial)
	}
	return fillArray(guest.Box(make(Vector, n)), initial)
}

// MakeArray makes an array counted from 0, given a size or a list of them, and keywords.
//
//telos:builtin MAKE-ARRAY
//telos:nospread
func MakeArray(arguments Value) Value {
	array, options := newArray(Mklist(car(arguments))), cdr(arguments)
	if contents := valuePair(options, Intern(":INITIAL-CONTENTS")); contents != Nil {
		fillFromLists(array, contents.Car(), 0, 0)
		return array
	}
	if initial := valuePair(options, Intern(":INITIAL-ELEMENT")); initial != Nil {
		return fillArray(array, initial.Car())
	}
	return fillArray(array, zeroOf(Listget(options, Intern(":ELEMENT-TYPE"))))
}

func newArray(sizes Value) Value {
	rank := int(Length(sizes).Int())
	if rank == 1 {
		return guest.Box(make(Vector0, sizeArgument(sizes.Car())))
	}
	dimensions, total := make([]Value, rank), guest.Int(1)
	for i := range dimensions {
		guest.Poll()
		size := guest.Int(int64(sizeArgument(car(sizes))))
		dimensions[i], total, sizes = size, Times(total, size), cdr(sizes)
	}
	for Greaterp(total, guest.Int(maxArray)) {
		Raise("BAD-ARGUMENT", "an array may have at most 268435456 elements", total)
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
	return len(itemsOf(array))
}

// fillFromLists fills the part of an array that the indexes before axis select.
func fillFromLists(array, contents Value, axis, part int) {
	if axis == rankOf(array) {
		itemsOf(array)[part] = contents
		return
	}
	size := dimensionOf(array, axis)
	for Length(contents) != guest.Int(int64(size)) {
		contents = Raise("BAD-ARGUMENT", "the contents must have length "+decimal(int64(size)), contents)
	}
	for i := range size {
		fillFromLists(array, car(contents), axis+1, part*size+i)
		contents = cdr(contents)
	}
}

// Arrayp returns its argument if that is an array.
//
//telos:builtin ARRAYP
func Arrayp(v Value) Value { return itself(v, isArray(v)) }

// Arraysize counts an array's elements.
//
//telos:builtin ARRAYSIZE ARRAY-TOTAL-SIZE
func Arraysize(array Value) Value { return guest.Int(int64(len(itemsOf(arrayArgument(array))))) }

// Arrayorig gives an array's first index.
//
//telos:builtin ARRAYORIG
func Arrayorig(array Value) Value { return guest.Int(originOf(arrayArgument(array))) }

// ArrayDimension gives an array's size along an axis, counted from 0.
//
//telos:builtin ARRAY-DIMENSION
func ArrayDimension(array, axis Value) Value {
	array = arrayArgument(array)
	return guest.Int(int64(dimensionOf(array, indexArgument(axis, 0, rankOf(array)))))
}

// Elt reads an element. It sees any array as having one dimension.
//
//telos:builtin ELT
func Elt(array, index Value) Value {
	array = arrayArgument(array)
	items := itemsOf(array)
	return items[indexArgument(index, originOf(array), len(items))]
}

// Seta changes an element, and returns v.
//
//telos:builtin SETA
func Seta(array, index, v Value) Value {
	array = arrayArgument(array)
	items := itemsOf(array)
	items[indexArgument(index, originOf(array), len(items))] = v
	return v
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
		if guest.Charge(1); !l.IsPair() || !l.Car().IsInt() || l.Car() >= size {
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
	for Length(indexes) != guest.Int(int64(rank)) {
		indexes = Raise("BAD-ARGUMENT", "the number of indexes must be "+decimal(int64(rank)), indexes)
	}
	at := 0
	for axis := range rank {
		size := dimensionOf(array, axis)
		at, indexes = at*size+indexArgument(car(indexes), originOf(array), size), cdr(indexes)
	}
	return at
}

// locateCell is locateItem for two indexes.
func locateCell(array, i, j Value) int {
	if rankOf(array) != 2 {
		return locateItem(array, list2(i, j))
	}
	columns := dimensionOf(array, 1)
	return indexArgument(i, 0, dimensionOf(array, 0))*columns + indexArgument(j, 0, columns)
}

// Aref reads an element, given the array and its indexes.
//
//telos:builtin AREF PAREF LAREF 8AREF 16AREF
//telos:nospread
//telos:busy
func Aref(arguments Value) Value {
	array := arrayArgument(car(arguments))
	return itemsOf(array)[locateItem(array, cdr(arguments))]
}

// Aref1 is AREF with one index.
//
//telos:builtin AREF/2 PAREF/2 LAREF/2 8AREF/2 16AREF/2
func Aref1(array, i Value) Value {
	if array = arrayArgument(array); rankOf(array) != 1 {
		return Aref(list2(array, i))
	}
	return Elt(array, i)
}

// Aref2 is AREF with two indexes.
//
//telos:builtin AREF/3 PAREF/3 LAREF/3 8AREF/3 16AREF/3
func Aref2(array, i, j Value) Value {
	array = arrayArgument(array)
	return itemsOf(array)[locateCell(array, i, j)]
}

// Aset changes an element, given the value, the array and its indexes.
//
//telos:builtin ASET PASET LASET 8ASET 16ASET
//telos:nospread
//telos:busy
func Aset(arguments Value) Value {
	array := arrayArgument(cadr(arguments))
	itemsOf(array)[locateItem(array, cddr(arguments))] = car(arguments)
	return car(arguments)
}

// Aset1 is ASET with one index.
//
//telos:builtin ASET/3 PASET/3 LASET/3 8ASET/3 16ASET/3
func Aset1(v, array, i Value) Value {
	if array = arrayArgument(array); rankOf(array) != 1 {
		return Aset(list3(v, array, i))
	}
	return Seta(array, i, v)
}

// Aset2 is ASET with two indexes.
//
//telos:builtin ASET/4 PASET/4 LASET/4 8ASET/4 16ASET/4
func Aset2(v, array, i, j Value) Value {
	array = arrayArgument(array)
	itemsOf(array)[locateCell(array, i, j)] = v
	return v
}
