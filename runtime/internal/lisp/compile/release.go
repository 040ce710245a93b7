package compile

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Letting go of what dead code refers to.
//
// A batch's constants lie in static space, so they are roots, and would keep a
// replaced definition and all that it quotes for ever. So during a full collection
// a batch that may be dead holds them only through its functions. If one of those
// survives, the constants are put back. A batch that has a frame anywhere in the
// heap is left alone, since frames refer to no function.

// A linked is a batch of the program's that may still run.
type linked struct {
	batch      *object.Batch
	start, end uint32 // of its static data, in which its frames' sites lie
	constants  uint32 // their address there
	owned      *owned // nil during a collection that may free it
	mayBeDead  bool
	older      *linked
}

// An owned is what a batch refers to, as its functions hold it.
type owned struct {
	linked    *linked
	members   Value
	constants []Value
}

var (
	newestLinked *linked
	allOwned     *heap.WeakTable
)

// noteLinked is called once a batch's constants are in place.
func noteLinked(b *object.Batch, start, end, constants uint32, count int32) {
	if allOwned == nil {
		allOwned = heap.NewWeakTable()
	}
	l := &linked{batch: b, start: start, end: end, constants: constants, older: newestLinked}
	o := &owned{linked: l, members: b.Members, constants: make([]Value, count)}
	for i := range o.constants {
		o.constants[i] = Value(guest.Load64(l.constantAt(i)))
	}
	for list := b.Members; list.IsPair(); list = list.Cdr() {
		if f := guest.As[*object.Function](list.Car()); f.Batch == b {
			f.Owned = guest.RefOf(o)
		}
	}
	allOwned.Put(guest.Box(o), 0)
	l.owned, newestLinked = o, l
}

func (l *linked) constantAt(i int) uint32 { return l.constants + uint32(i)*abi.SlotSize }

func isDefinition(f *object.Function) bool {
	return guest.Is[*object.Symbol](f.Name) && guest.As[*object.Symbol](f.Name).Fn == f
}

func (l *linked) holdsDefinition() bool {
	for list := l.batch.Members; list.IsPair(); list = list.Cdr() {
		if f := guest.As[*object.Function](list.Car()); f.Batch == l.batch && isDefinition(f) {
			return true
		}
	}
	return false
}

// ReleaseCode comes before a full collection.
func ReleaseCode() {
	for i, f := range warm {
		if f != nil && !isDefinition(f) {
			f.Warm, warm[i] = false, nil
		}
	}
	if !findDoubtful() {
		return
	}
	heap.EachFrame(noteRunning)
	for l := newestLinked; l != nil; l = l.older {
		if !l.mayBeDead {
			continue
		}
		guest.Fill(l.constants, 0, uint32(len(l.owned.constants))*abi.SlotSize)
		if l.batch.Members == Nil { // it has been discarded
			l.owned.members, l.owned.constants = Nil, nil
		}
		l.batch.Members, l.owned = Nil, nil
	}
}

// findDoubtful marks the batches that hold no function's present definition, and reports whether there are any.
func findDoubtful() bool {
	found := false
	for l := newestLinked; l != nil; l = l.older {
		l.mayBeDead = !l.holdsDefinition()
		found = found || l.mayBeDead
	}
	return found
}

// lastRunning saves the search for each of a row of frames of one batch.
var lastRunning *linked

func noteRunning(site uint32) {
	l := lastRunning
	if l == nil || site < l.start || site >= l.end {
		for l = newestLinked; l != nil && site < l.start; {
			l = l.older
		}
	}
	if l != nil && site < l.end {
		l.mayBeDead, lastRunning = false, l
	}
}

// RestoreCode comes after the collection, and forgets the batches that can never run again.
func RestoreCode() {
	for i := 0; allOwned != nil && i < allOwned.Len(); i++ {
		if o := guest.From[*owned](allOwned.Object(i)); o.linked.owned == nil && o.members != Nil {
			o.linked.owned, o.linked.batch.Members = o, o.members
			for i, v := range o.constants {
				guest.StoreValue(o.linked.constantAt(i), v)
			}
		}
	}
	for newestLinked != nil && newestLinked.owned == nil {
		newestLinked = newestLinked.older
	}
	for l := newestLinked; l != nil; l = l.older {
		for l.older != nil && l.older.owned == nil {
			l.older = l.older.older
		}
	}
	lastRunning = nil
}
