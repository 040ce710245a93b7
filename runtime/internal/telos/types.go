// Package telos is the guest's run time for TELOS: errors, files, large sets,
// structures, events and processes. Compiled code calls what it exports.
//
// A value lies flat in an object, from dataOffset on. A place is an object and an
// offset; for a static variable the object is 0 and the offset is its address.
package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A Type describes one of the program's types. The compiler makes them, static.
type Type struct {
	Kind      int32
	Size      uint32 // of a value; for an open array, of an element past all its open dimensions
	Name      string
	Low, High int64  // of an ordinal
	Index     *Type  // an array's index type, a set's base, or the array that the database holds for what grows
	Elem      *Type  // of an array, a file or what grows; a pointer's target if it has just one
	Fields    *Field // a record's fields, an enumeration's names, or a pointer's targets
	Open      uint32 // how many of an array's dimensions are open
	Runs      uint32 // a layout whose runs are a value's traced slots, or 0 if it has none
	Layout    uint32 // of the objects that New makes of it, or 0
	Disposed  uint32 // the twin that such an object gets from Dispose
	Stored    uint32 // its number in the database's schema, if it has one
	Elements  uint32 // of a dynamic array, a table or a heap: the layout of its objects
	Less      uint32 // of a capsule that is put in order: the table index of its LT
	Holder    *Type  // of the array that the database holds for a value that grows: that value's type
	Dynamic   bool   // it is, or holds, a value that grows
	Intricate bool   // it is a record with variants, or with more fields than a word has bits; then it has a Layout
	Unstored  bool   // it holds a field that is
	Attaches  bool   // it holds a capsule, to which processes may be attached
	Short     bool   // it is a string[n]: an array of characters, the first of which is the count of the rest
	Text      bool   // it is a string, or a text file
}

// The kinds of type. The first four are ordinal: little-endian in Size bytes,
// and signed if Low is negative.
const (
	KindInteger = iota
	KindBoolean
	KindChar
	KindEnumeration
	KindReal
	KindArray
	KindRecord
	KindSet // 64-bit words; bit 0 stands for Index.Low rounded down to a multiple of 64
	KindFile
	KindClosure // a routine parameter
	KindPointer // from here on, in the order of the compiler's spaces
	KindObject
	KindComponent
	KindPattern
	KindRoutine
	KindProcess
	KindContext
	_          // the type of Nil
	KindString // from here on, the types whose values grow
	KindList
	KindTable
	KindHeap
)

// A Field is one item of a Type's list.
type Field struct {
	Next     *Field
	Name     string
	Type     *Type
	Offset   uint32
	Number   uint32   // its place in its record, from 0
	Variant  *Variant // the innermost that holds the field, or nil
	Unstored bool
	Bound    bool // it holds a place, as an object and an offset, not a value
}

// A Variant is active if its parent is, and its tag has one of its labels.
type Variant struct {
	Parent *Variant
	Tag    *Field // nil if untagged
	Labels uint32 // the address of Count 64-bit integers
	Count  uint32
}

// The Info of a layout that the compiler made is a Type, or 0, plus a role.
const (
	RoleVariable = iota + 1 // made by New; its owner is a subpool's number
	RoleDisposed
	RoleOwned   // a heap frame, parameter block or temporary; its owner is a Process
	RoleClosure // its aux word is its code's table index
	RoleBuffer  // a string that one variable may change; the rest of Info is the next larger layout
	RoleMask    = 7
)

// Where things lie in an object. An open array is a vector, whose aux word is
// its length, so its owner and serial number follow the header. Any other
// object's owner is its aux word, and in a program that uses VarHash its last
// word is its serial number.
const (
	dataOffset   = abi.HeaderSize
	VectorOwner  = 8
	vectorSerial = 12
	VectorBounds = 16 // a 64-bit low and high for each open dimension; then the elements
	BoundsSize   = 16
)

func info(r guest.Ref) uint32 {
	if class(r) == abi.ClassFrame {
		return 0
	}
	return guest.Load32(r.Layout() + abi.LayoutInfo)
}

func class(r guest.Ref) uint8 { return guest.Load8(r.Layout() + abi.LayoutClass) }

func role(r guest.Ref) uint32 { return info(r) & RoleMask }

// typeOf returns the type of the object r, which New made.
func typeOf(r guest.Ref) *Type { return guest.From[*Type](guest.Ref(info(r) &^ RoleMask)) }

func ownerAt(r guest.Ref) uint32 {
	if class(r) == abi.ClassVector {
		return uint32(r) + VectorOwner
	}
	return uint32(r) + abi.AuxOffset
}

func refAt(r guest.Ref, offset uint32) guest.Ref { return guest.Ref(guest.Load32(uint32(r) + offset)) }

// valueOffset is the offset of the value in an object of type t.
func (t *Type) valueOffset() uint32 {
	if t.Open == 0 {
		return dataOffset
	}
	return VectorBounds + t.Open*BoundsSize
}

// count is the number of values of the ordinal type t.
func (t *Type) count() uint32 { return uint32(t.High - t.Low + 1) }

// load reads a value of the ordinal type t.
//
//telos:inline
func (t *Type) load(at uint32) int64 {
	var bits uint64
	switch t.Size {
	case 1:
		bits = uint64(guest.Load8(at))
	case 2:
		bits = uint64(guest.Load16(at))
	case 4:
		bits = uint64(guest.Load32(at))
	default:
		bits = guest.Load64(at)
	}
	if t.Low < 0 {
		spare := uint64(64 - 8*t.Size)
		return int64(bits<<spare) >> spare
	}
	return int64(bits)
}

// store writes a value of the ordinal type t.
//
//telos:inline
func (t *Type) store(at uint32, n int64) {
	switch t.Size {
	case 1:
		guest.Store8(at, uint8(n))
	case 2:
		guest.Store16(at, uint16(n))
	case 4:
		guest.Store32(at, uint32(n))
	default:
		guest.Store64(at, uint64(n))
	}
}

// active reports whether f is a field of the record that lies at an address.
func (f *Field) active(record uint32) bool {
	for v := f.Variant; v != nil; v = v.Parent {
		if v.Tag != nil && !v.has(v.Tag.Type.load(record+v.Tag.Offset)) {
			return false
		}
	}
	return true
}

func (v *Variant) has(label int64) bool {
	for i := range v.Count {
		if int64(guest.Load64(v.Labels+8*i)) == label {
			return true
		}
	}
	return false
}

// flat reports whether a t goes to and from the database as plain bytes.
func (t *Type) flat() bool { return t.Runs == 0 && !t.Unstored }

// element is the type past all open dimensions.
func (t *Type) element() *Type {
	elem := t
	for range t.Open {
		elem = elem.Elem
	}
	return elem
}

// elements is how many of those an object of type t holds.
func (t *Type) elements(object guest.Ref) uint32 {
	if t.Open == 0 {
		return 1
	}
	return guest.Load32(uint32(object) + abi.AuxOffset)
}
