package object

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Context is one of LISPP's contexts: a version of every variable, definition,
// property list and continuation point. It is also a node of the host's context
// tree, which the database uses.
type Context struct {
	Number uint32 // in order of making; the first is 0
	edge   uint32 // the stamp of the places that its leaf's edge has
	left   uint32 // contextsMade when it was last left
	branch *branch
	handle *heap.Handle
	ID     int64 // the host's

	// Which variables it knows; see origin.go. It knows all that were bound before context number age was made.
	age       uint32
	eldest    *ancestor // the context numbered age, if that is not this one
	ancestors *ancestor // the others, the latest first
	claims    *claim
	entered   bool
}

// The context whose values are in place, and the one that a machine starts in.
var Current, First *Context

var contextsMade uint32

// BootContexts makes the first context.
func BootContexts() {
	First = &Context{branch: newBranch(0, boundary.RootContext, new(version)), ID: boundary.RootContext}
	Current, control.Context = First, First.ID
}

// CurrentContextID returns the host's name for the current context.
func CurrentContextID() int64 { return control.Context }

// Copy returns a context with c's values, in constant time. Every variable
// must be in a basic frame, and those up to date.
func (c *Context) Copy(id int64, handle *heap.Handle) *Context {
	Current.claimWritten()
	contextsMade++
	made := &Context{Number: contextsMade, edge: newEdge(), ID: id, handle: handle}
	made.inherit(c)
	made.branch = newBranch(made.Number, id, &version{toward: c.freeze()})
	Versioned = true
	notePresent()
	pruneIfDue()
	return made
}

// freeze returns a node that has c's present values for good. Contexts that
// differ in nothing share one.
func (c *Context) freeze() *version {
	leaf := c.branch.leaf
	c.edge = newEdge()
	switch {
	case c == Current && neighbour != nil && neighbour.changes == nil:
		return neighbour
	case c != Current && leaf.changes == nil:
		return leaf.toward
	}
	c.growLeaf()
	return leaf
}

// growLeaf gives c a new leaf with the values of its old one, which others may then link to.
func (c *Context) growLeaf() {
	old := c.branch.leaf
	c.branch.leaf, c.edge = new(version), newEdge()
	if c == Current {
		old.toward, neighbour = c.branch.leaf, old
	} else {
		c.branch.leaf.toward = old
	}
}

// EnterContext makes c the current context. It does not spill. The frames that
// go on must be spilled and promoted.
//
// It is charged for the places that differ. The way through the tree may be much
// longer than that, by amounts that depend on the collector and on what is compiled.
// Such a way is shortened, so that over many switches the work too is in step with them.
//
//telos:noinline
func EnterContext(c *Context) {
	from := Current
	if c == from {
		return
	}
	from.claimWritten()
	claims := from.markClaims(false) + c.markClaims(true)
	if c.left != contextsMade { // a newer context may know variables that were born in c, and are stamped though on no edge
		c.edge = newEdge()
	}
	from.left, work = contextsMade, 0
	before := reroot(c.branch.leaf)
	for x := neighbour.changes; x != nil; x = x.next {
		x.setStamp(c.edge)
	}
	Current, control.Context, c.entered = c, c.ID, true
	notePresent()
	changed := c.borrow(before)
	guest.Charge(1 + (changed+claims)>>3)
	if work > 4*changed+shortWay {
		rerootHalving(from.branch.leaf)
		rerootHalving(c.branch.leaf)
		from.growLeaf()
		c.growLeaf()
		notePresent()
		driver.Overhead(stepsPerChange * work)
	}
}

const (
	shortWay       = 32 // work that is not worth saving, in nodes and changes
	stepsPerChange = 10 // for driver.Overhead
)
