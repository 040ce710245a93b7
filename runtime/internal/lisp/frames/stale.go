package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// anyDiscarded says that the running frames must be promoted before one of them goes on.
var anyDiscarded bool

// Discards counts the batches that have been discarded.
var Discards uint32

// PromoteIfStale gives homes to the running frames if code has been discarded, so that they look for that.
func PromoteIfStale() {
	if anyDiscarded {
		anyDiscarded = false
		PromoteRunning()
	}
}

// DiscardBatches discards those that rely on s for a reason. The caller then calls PromoteIfStale.
func DiscardBatches(s *object.Symbol, reason uint8) {
	list := s.Dependents
	for s.Dependents = nil; list != nil; {
		d := list
		list = d.Next
		if d.Reason == reason {
			Discard(d.Batch)
		} else if d.Batch.Members != Nil {
			d.Next, s.Dependents = s.Dependents, d
		}
	}
}

// Discard sends b's functions back to the interpreter.
func Discard(b *object.Batch) {
	if b.StaleAt == 0 { // it is only on offer
		b.Members = Nil
		return
	}
	guest.Store32(b.StaleAt, 1)
	anyDiscarded = true
	Discards++
	for ; b.Members.IsPair(); b.Members = b.Members.Cdr() {
		if f := guest.As[*object.Function](b.Members.Car()); f.Batch == b {
			f.Entry, f.Batch, f.Turns, f.Flags = Interpret, nil, 0, f.Flags&^lispcode.Quiet
			f.Compilations = min(f.Compilations+1, object.MaxCompilations)
		}
	}
}

// IsOf reports whether a compiled frame is running b's code.
func IsOf(f stack.Frame, b *object.Batch) bool {
	return infoWord(f.Scope(), lispcode.InfoStale) == b.StaleAt
}
