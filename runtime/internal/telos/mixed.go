package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// What package mixed needs, for a program that has a Lisp part.

// Unhandled is offered each error that has no handler, and returns only if the run is to fail.
//
//telos:hook optional
var Unhandled func(text string)

// CheckOwnsContexts comes before an operation that takes every context for TELOS's own.
// It causes a RunError, which names the operation, if some may be the Lisp's.
//
//telos:hook optional
var CheckOwnsContexts func(operation string)

// NewArguments returns an empty record for an entry's adapter.
//
//telos:inline
func NewArguments(e *Entry) guest.Ref {
	if e.Words {
		return heap.NewShort(e.Record.Layout, 0, guest.Load32(e.Record.Layout+abi.LayoutSize)-abi.HeaderSize)
	}
	return heap.New(e.Record.Layout)
}

// Ordinal reads an ordinal field of such a record.
//
//telos:inline
func Ordinal(record guest.Ref, f *Field) int64 {
	return f.Type.load(uint32(record) + dataOffset + f.Offset)
}

// SetOrdinal writes one.
//
//telos:inline
func SetOrdinal(record guest.Ref, f *Field, n int64) {
	f.Type.store(uint32(record)+dataOffset+f.Offset, n)
}
