package object

import "github.com/telos/telos/internal/guest"

// Cells and symbols hold the current context's values in place, so reading costs
// nothing. The contexts are the leaves of a tree of versions whose root is the
// current one, and each edge lists the changes that lead across it, away from the
// root (Baker's rerooting). A write adds to the current leaf's edge, unless the
// stamp of what is written says that it is there already. Links point only toward
// the root; prune.go drops what only dead contexts needed.

type Version struct {
	toward  *Version
	changes *change

	// As of a pruning.
	pruning uint32
	newest  uint32 // the number of the newest context behind it
	forks   bool
}

// A change is what a cell, or a symbol's definition and properties, are across an edge.
type change struct {
	cell   *Cell
	symbol *Symbol
	fn     *Function
	value  Value
	next   *change
	lent   bool // the value in place was the caller's; see enterContext
}

// An Origin says when and where a variable was bound. It is nil before any context is made.
type Origin struct {
	made    uint32 // contexts so far
	context uint32
	edge    uint32
}

// Versioned is whether a second context has ever been made.
//
//telos:export
var Versioned bool

var (
	Present   *Origin
	neighbour *Version // of the root, so its changes are the current edge
	edges     uint32
)

func NewEdge() uint32 {
	edges++
	return edges
}

// Born records that compiled code has just made c.
//
//telos:export
func (c *Cell) Born() { c.stamp, c.origin = Present.edge, Present }

// Own lets the current context change c.
//
//telos:noinline
//telos:export
func (c *Cell) Own() {
	if c.stamp != Present.edge {
		c.stamp = Present.edge
		neighbour.changes = &change{cell: c, value: c.Value, next: neighbour.changes}
	}
}

// Own lets the current context change s's definition, and its property list in place.
func (s *Symbol) Own() {
	if s.stamp == Present.edge {
		return
	}
	s.stamp = Present.edge
	neighbour.changes = &change{symbol: s, fn: s.Function(), value: s.Plist, next: neighbour.changes}
	copied, rest := Nil, s.Plist
	for n := 0; n < 2*maxProperties && rest.IsPair(); n++ {
		guest.Charge(1)
		copied, rest = guest.Cons(rest.Car(), copied), rest.Cdr()
	}
	s.Plist = ReverseInPlace(copied)
}

func (c *change) swap() {
	if c.cell != nil {
		c.value, c.cell.Value = c.cell.Value, c.value
		return
	}
	s := c.symbol
	c.value, s.Plist = s.Plist, c.value
	if c.fn, s.Fn = s.Fn, c.fn; c.fn != s.Fn {
		Redefined(s, c.fn)
	}
}

// Fork gives c a new leaf, and returns another with the same values.
func (c *Context) Fork() *Version {
	shared := c.Branch.leaf
	c.Branch.leaf, c.Edge = new(Version), NewEdge()
	if c == Current {
		shared.toward, neighbour = c.Branch.leaf, shared
	} else {
		c.Branch.leaf.toward = shared
	}
	return &Version{toward: shared}
}

// younger reports whether a variable was bound elsewhere since c was made.
func (c *Context) younger(cell *Cell) bool {
	return cell != nil && cell.origin != nil && cell.origin.made >= c.Number && cell.origin.context != c.Number
}

// EnterContext makes c the root. Every frame is spilled and held. A variable
// younger than c keeps the value that it has now, unless c has assigned to it.
func EnterContext(c *Context) {
	if c == Current {
		return
	}
	// The path is reversed first, so that it can be walked from the old root.
	var at *Version
	for v := c.Branch.leaf; v != nil; {
		v.toward, at, v = at, v, v.toward
	}
	var lent *change
	seen := NewEdge()
	for first := true; at != c.Branch.leaf; at, first = at.toward, false {
		neighbour = at
		for list := at.toward.changes; list != nil; {
			x := list
			// Pruning changes the other edges, and compiled code records no assignment that changes nothing.
			if (first || at.toward == c.Branch.leaf) && (x.cell == nil || x.value != x.cell.Value) {
				guest.Charge(1)
			}
			list = x.next
			switch {
			case at.toward == c.Branch.leaf && x.cell != nil:
				x.cell.stamp = c.Edge
			case at.toward == c.Branch.leaf:
				x.symbol.stamp = c.Edge
			case c.younger(x.cell) && x.cell.stamp != seen:
				x.cell.stamp = seen
				lent = &change{cell: x.cell, value: x.cell.Value, next: lent, lent: true}
			}
			if x.swap(); !x.lent || !first {
				x.next, at.changes = at.changes, x
			}
		}
		at.toward.changes = nil
	}
	for lent != nil {
		x := lent
		if lent = x.next; x.cell.stamp == seen {
			x.swap()
			x.next, neighbour.changes = neighbour.changes, x
		}
	}
	Current = c
	NotePresent()
}

func NotePresent() {
	Present = &Origin{made: ContextsMade, context: Current.Number, edge: Current.Edge}
}
