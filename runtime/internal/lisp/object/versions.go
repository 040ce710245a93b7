package object

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
)

// Cells and symbols hold the current context's values in place, so reading costs
// nothing. The contexts are the leaves of a tree of versions whose root is the
// current one. Each other node links toward the root, and lists the changes that
// lead back from there to itself. To enter a context is to make it the root
// (Baker's rerooting).
//
// A write adds the old value to the root's one edge, unless the stamp of the
// place says that it is there already.

type version struct {
	toward  *version
	changes *change // applied in order

	// As of the latest pruning; see prune.go.
	pruning uint32
	newest  uint32 // the number of the newest context behind it
	forks   bool
}

// A change is what a place holds across an edge. A place is a cell, or a symbol's
// definition and property list.
type change struct {
	cell   *Cell
	symbol *Symbol
	fn     *Function
	value  Value
	next   *change
}

// Versioned is whether a second context has ever been made.
//
//telos:export
var Versioned bool

var (
	neighbour *version // of the root, so its changes are the current edge
	edges     uint32   // numbers them, for stamps
)

// noEdge stamps a place that has had versions, and must be recorded at its next write.
const noEdge = 1<<32 - 1

func newEdge() uint32 {
	edges++
	return edges
}

// Own lets the current context change c.
//
//telos:noinline
//telos:export
func (c *Cell) Own() {
	if c.stamp != Present.edge {
		c.record()
		Current.noteWrite(c)
	}
}

func (c *Cell) record() {
	c.stamp = Present.edge
	neighbour.changes = &change{cell: c, value: c.Value, next: neighbour.changes}
}

// Own lets the current context change s's definition, and its property list in place.
func (s *Symbol) Own() {
	if s.stamp == Present.edge {
		return
	}
	s.stamp = Present.edge
	neighbour.changes = &change{symbol: s, fn: s.Function(), value: s.Plist, next: neighbour.changes}
	copied, rest, n := Nil, s.Plist, int64(0)
	for ; n < 2*maxProperties && rest.IsPair(); n++ {
		copied, rest = guest.Cons(rest.Car(), copied), rest.Cdr()
	}
	driver.Overhead(n) // not a charge, since how often a context gets a new edge depends on the collector
	s.Plist = ReverseInPlace(copied)
}

// swap exchanges what x holds with what is in place.
func (x *change) swap() {
	if x.cell != nil {
		x.value, x.cell.Value = x.cell.Value, x.value
		return
	}
	s := x.symbol
	x.value, s.Plist = s.Plist, x.value
	x.fn, s.Fn = s.Fn, x.fn
	if x.fn != s.Fn {
		Redefined(s, x.fn)
	}
}

// differs reports whether x holds something other than what is in place.
func (x *change) differs() bool {
	if x.cell != nil {
		return x.value != x.cell.Value
	}
	return x.value != x.symbol.Plist || x.fn != x.symbol.Fn
}

func (x *change) copyBefore(next *change) *change {
	return &change{cell: x.cell, symbol: x.symbol, fn: x.fn, value: x.value, next: next}
}

func (x *change) setStamp(edge uint32) {
	if x.cell != nil {
		x.cell.stamp = edge
	} else {
		x.symbol.stamp = edge
	}
}

// The marks of a place. The first two are clear except during a walk over changes.
const (
	onEdge      = 1 << iota // the list being built has it
	onPath                  // the switch under way has met it
	claimedHere             // see origin.go
	everClaimed
)

// marksAt returns the address of the marks of x's place, until the next spill.
func (x *change) marksAt() uint32 {
	if x.cell != nil {
		return x.cell.marksAt()
	}
	return guest.AddressOf(&x.symbol.marks)
}

// marksAt is a byte of the header's spare word.
func (c *Cell) marksAt() uint32 { return c.ProxyAt() + 1 }

// mark sets one of the marks at an address, and reports whether it was clear.
func mark(at uint32, bit uint8) bool {
	old := guest.Load8(at)
	guest.Store8(at, old|bit)
	return old&bit == 0
}

func unmark(at uint32, bit uint8) { guest.Store8(at, guest.Load8(at)&^bit) }

// work counts the nodes, changes and ancestors that a switch has passed.
var work int64

// reversePath turns the links on the way from v to the root, and returns the root.
func reversePath(v *version) *version {
	var at *version
	for v != nil {
		v.toward, at, v = at, v, v.toward
	}
	return at
}

// cross moves the root from v to the node that v now links to.
//
//telos:busy
func (v *version) cross() {
	var crossed *change
	for list := v.toward.changes; list != nil; work++ {
		x := list
		list = x.next
		x.swap()
		if mark(x.marksAt(), onEdge) {
			x.next, crossed = crossed, x
		}
	}
	work++
	v.toward.changes, v.changes = nil, differences(crossed)
}

// differences unmarks a list that has each place once, and drops what would change nothing.
func differences(list *change) *change {
	var kept *change
	for list != nil {
		x := list
		list = x.next
		unmark(x.marksAt(), onEdge)
		if x.differs() {
			x.next, kept = kept, x
		} else {
			x.setStamp(noEdge)
		}
	}
	return kept
}

// reroot makes target the root. It lists each place on the way once, with what was in it before.
//
//telos:busy
func reroot(target *version) *change {
	var before *change
	for at := reversePath(target); at != target; at = at.toward {
		at.cross()
		for x := at.changes; x != nil; x = x.next {
			if mark(x.marksAt(), onPath) {
				before = x.copyBefore(before)
			}
		}
		neighbour = at
	}
	for x := before; x != nil; x = x.next {
		unmark(x.marksAt(), onPath)
	}
	return before
}

// rerootHalving makes target the root, and has every other node on the way skip
// the next. Two changes to one place then become one, or none.
func rerootHalving(target *version) {
	for at := reversePath(target); at != target; at = at.toward {
		at.cross()
		skipped := at.toward
		if skipped == target {
			return
		}
		skipped.cross()
		merged := at.changes
		for x := merged; x != nil; x = x.next {
			mark(x.marksAt(), onEdge)
		}
		for x := skipped.changes; x != nil; x = x.next {
			if mark(x.marksAt(), onEdge) {
				merged = x.copyBefore(merged)
			}
		}
		at.toward, at.changes = skipped.toward, differences(merged)
	}
}
