// Package view writes the message of boundary.EnterView. A language names the
// things that it comes across, and describes each when it is asked to. The host
// takes a view on a fork, so this code is free to allocate and to change things.
package view

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
)

// How much is shown.
const (
	MaxParts     = 24   // of one value
	MaxSearched  = 4096 // parts of one value, in the search for what it holds
	MaxChoices   = 12
	maxThings    = 4096
	maxOfKind    = 24 // closures, processes, or what one census finds
	maxVariables = 32 // in one list
	maxGlobals   = 64
	maxText      = 120
)

// A Thing is an object, or a part of one, that has a name in the view.
type Thing struct {
	Object  guest.Value
	Kind    int32 // of its record, or Cell
	Title   string
	part    uint32
	id      int64
	control int64
	omitted int64
}

// Cell is the kind of a thing that has a name but no record.
const Cell = -1

var (
	things    []*Thing // by name, less 1
	byAge     []*Thing // objects keep their order of birth, so this stays sorted by address
	count     int
	described int
	ofKind    [boundary.ViewProcess + 1]int32
	folded    bool
)

// Begin starts a view.
func Begin() {
	heap.Collect()
	Out, things, byAge = message.NewWriter(), make([]*Thing, maxThings), make([]*Thing, maxThings)
	Out.Begin(boundary.TagList, 0)
}

// IsWhole reports whether a whole view is being made, and not the answer to a question.
func IsWhole() bool { return things != nil }

// search returns where a thing is, or would be, in byAge.
func search(object guest.Value, part uint32) int {
	low, high := 0, count
	for low < high {
		t := byAge[(low+high)/2]
		if t.Object.Address() < object.Address() || t.Object == object && t.part < part {
			low = (low+high)/2 + 1
		} else {
			high = (low + high) / 2
		}
	}
	return low
}

func known(object guest.Value, part uint32) int64 {
	if i := search(object, part); i < count && byAge[i].Object == object && byAge[i].part == part {
		return byAge[i].id
	}
	return 0
}

// Name returns the name of an object or of one of its parts, or 0 if there is no room for it.
// The answer to a question has no room for any.
func Name(kind int32, object guest.Value, part uint32) int64 {
	if id := known(object, part); id != 0 {
		return id
	}
	if count == len(things) || kind >= boundary.ViewClosure && ofKind[kind] == maxOfKind {
		folded = true
		return 0
	}
	if kind != Cell {
		ofKind[kind]++
	}
	at := search(object, part)
	for i := count; i > at; i-- {
		byAge[i] = byAge[i-1]
	}
	t := &Thing{Object: object, Kind: kind, part: part, id: int64(count + 1)}
	things[count], byAge[at] = t, t
	count++
	return t.id
}

// Fold notes that the machine has more than the view lists.
func Fold() { folded = true }

// Entitle gives a thing a title, if it has none.
func Entitle(id int64, title string) {
	if id != 0 && things[id-1].Title == "" {
		things[id-1].Title = title
	}
}

// Next returns a thing that has yet to be described, or nil.
func Next() *Thing {
	for described < count {
		if described++; things[described-1].Kind != Cell {
			return things[described-1]
		}
	}
	return nil
}

// All collects, and returns every object of which wanted holds, oldest first.
func All(wanted func(guest.Value) bool) []guest.Value {
	heap.Collect()
	found := make([]guest.Value, heap.Census(nil, wanted))
	heap.Census(found, wanted)
	return found
}

// Census returns the oldest objects of which wanted holds, followed by zeros.
func Census(wanted func(guest.Value) bool) []guest.Value {
	found := make([]guest.Value, maxOfKind)
	if heap.Census(found, wanted) > maxOfKind {
		folded = true
	}
	return found
}
