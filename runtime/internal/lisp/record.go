package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Record is an instance of a DATATYPE: its type, then its fields. The type is
// a list of the names of both, which all the instances share.
type Record []Value

// NewRecord makes an instance with room for so many fields, which %REPLACE fills.
//
//telos:builtin %NEW-RECORD
//telos:busy
func NewRecord(recordType, fields Value) Value {
	const short = 32
	if !fields.IsInt() || uint64(fields.Int()) > short {
		return newLongRecord(recordType, fields)
	}
	n := uint32(fields.Int()) + 1
	r := heap.NewShort(guest.LayoutOf[Record](), n, n*abi.SlotSize)
	first := uint32(r) + abi.HeaderSize
	guest.Store64(first, uint64(recordType))
	for i := uint32(1); i < n; i++ {
		guest.Store64(first+i*abi.SlotSize, uint64(Nil))
	}
	return guest.Box(guest.From[Record](r))
}

//telos:noinline
func newLongRecord(recordType, fields Value) Value {
	r := make(Record, 1+sizeArgument(fields))
	fillArray(guest.Box(r), Nil)
	r[0] = recordType
	return guest.Box(r)
}

// Recordp is true of an instance of a type.
//
//telos:builtin %RECORDP
func Recordp(v, recordType Value) bool {
	return guest.Is[Record](v) && guest.As[Record](v)[0] == recordType
}

func recordArgument(v, recordType Value) Record {
	for !Recordp(v, recordType) {
		v = Raise("NOT-RECORD", "not a record of type "+Show(car(recordType)), v)
	}
	return guest.As[Record](v)
}

// Fetch reads a field, counted from 1.
//
//telos:builtin %FETCH
func Fetch(v, recordType, index Value) Value {
	r := recordArgument(v, recordType)
	return r[1+indexArgument(index, 1, len(r)-1)]
}

// Replace changes a field, and returns its new value.
//
//telos:builtin %REPLACE
func Replace(v, recordType, index, field Value) Value {
	r := recordArgument(v, recordType)
	r[1+indexArgument(index, 1, len(r)-1)] = field
	return field
}
