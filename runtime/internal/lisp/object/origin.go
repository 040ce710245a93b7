package object

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
)

// A variable that was bound after a context was made, and elsewhere, is younger
// than that context. The context borrows its value from whichever one it is entered
// from, until it changes the variable itself, and so claims it.

// An Origin says when and where a variable was bound. It is nil before any context is made.
type Origin struct {
	made    uint32 // contexts so far
	context uint32
	edge    uint32
}

// Present is the origin of a variable that is bound now.
var Present *Origin

func notePresent() {
	Present = &Origin{made: contextsMade, context: Current.Number, edge: Current.edge}
}

// Born records that compiled code has just made c.
//
//telos:export
func (c *Cell) Born() { c.stamp, c.origin = Present.edge, Present }

// An ancestor is a context that was copied while it was not the current one. The
// copy knows only the variables that the ancestor did.
type ancestor struct {
	number, copy uint32 // its own, and that of the copy
	older        *ancestor
}

// A claim is a younger variable of which a context has its own value.
type claim struct {
	cell *Cell
	next *claim
}

// written lists the younger variables that the current context has assigned to
// since it was entered, with their borrowed values.
var written *change

// inherit makes c, which is new, know the variables that its source does.
func (c *Context) inherit(source *Context) {
	if source == Current {
		c.age = c.Number
		return
	}
	c.age, c.eldest, c.ancestors, c.claims = source.age, source.eldest, source.ancestors, source.claims
	if source.age == source.Number {
		c.eldest = &ancestor{number: source.Number, copy: c.Number}
	} else if source.entered {
		c.ancestors = &ancestor{number: source.Number, copy: c.Number, older: c.ancestors}
	}
}

// borrows reports whether a variable is younger than c, which is current, and not claimed.
func (c *Context) borrows(cell *Cell) bool {
	o := cell.origin
	if o == nil || o.made < c.age || o.context == c.Number || guest.Load8(cell.marksAt())&claimedHere != 0 {
		return false
	}
	a := c.eldest
	if o.context > c.age {
		passed := int64(0)
		for a = c.ancestors; a != nil && a.number > o.context; a = a.older {
			passed++
		}
		work += passed
	}
	return a == nil || a.number != o.context || o.made >= a.copy
}

func (c *Context) noteWrite(cell *Cell) {
	work = 0
	if c.borrows(cell) {
		written = &change{cell: cell, value: cell.Value, next: written}
	}
	if work > shortWay {
		driver.Overhead(work)
	}
}

// claimWritten claims each borrowed variable that now has another value. Only the
// value can count, since compiled code tells of no assignment that changes nothing.
func (c *Context) claimWritten() {
	for ; written != nil; written = written.next {
		if cell := written.cell; written.differs() {
			mark(cell.marksAt(), claimedHere|everClaimed)
			c.claims = &claim{cell: cell, next: c.claims}
		} else {
			cell.stamp = noEdge
		}
	}
}

// markClaims marks c's claims as it becomes current, or unmarks them. It returns their number.
func (c *Context) markClaims(current bool) int64 {
	n := int64(0)
	for k := c.claims; k != nil; k = k.next {
		if current {
			mark(k.cell.marksAt(), claimedHere)
		} else {
			unmark(k.cell.marksAt(), claimedHere)
		}
		n++
	}
	return n
}

// borrow gives c's borrowed variables the values that they had before it was
// entered. It returns how many of the other places the switch has changed.
func (c *Context) borrow(before *change) int64 {
	changed := int64(0)
	for x := before; x != nil; x = x.next {
		switch {
		case x.cell != nil && c.borrows(x.cell):
			if x.differs() && x.cell.stamp != c.edge {
				x.cell.record()
			}
			x.cell.Value, x.cell.stamp = x.value, noEdge // so that noteWrite hears of an assignment
		case x.differs():
			changed++
		}
	}
	return changed
}
