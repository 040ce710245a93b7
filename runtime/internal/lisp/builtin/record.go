package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A Record is an instance of a DATATYPE: its type, then its fields. The type is
// a list of the names of both, which all the instances share.
//
//telos:export
type Record []Value

// NewRecord makes an instance with room for so many fields, which %REPLACE fills.
//
//telos:builtin %NEW-RECORD
//telos:export
func NewRecord(recordType, fields Value) Value {
	r := make(Record, 1+sizeArgument(fields))
	for i := range r {
		if i > lispcode.InlineFields && i&7 == 0 {
			guest.Poll()
		}
		r[i] = Nil
	}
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
		v = eval.Raise("NOT-RECORD", "not a record of type "+Show(object.Car(recordType)), v)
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

// RecordEntries lists the pairs of a field's name and its value.
func RecordEntries(r Record) Value {
	entries, names := Nil, object.Cdr(r[0])
	for i := 1; i < len(r); i++ {
		guest.Poll()
		entries, names = guest.Cons(guest.Cons(object.Car(names), r[i]), entries), object.Cdr(names)
	}
	return object.ReverseInPlace(entries)
}
