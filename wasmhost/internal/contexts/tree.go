// Package contexts is the one context tree, which TELOS and Lisp share.
//
// Each context has two tags in a tour of the tree: one where the tour enters
// it, and one where it leaves. Tags carry labels that rise along the tour, so
// an ancestor test is two comparisons at any depth.
package contexts

import (
	"iter"

	"github.com/telos/telos/wasmhost/internal/paged"
)

// An ID names a context to the guest: generation<<32 | slot. It never names another.
type ID uint64

// A Context is the slot of a context that exists, or 0 for none.
type Context uint32

// Root is the context in which a run begins. It is also its own ID.
const Root = 1

// Size is the bytes that a context takes.
const Size = 56

type node struct {
	generation uint32
	parent     Context
	children   uint32
	live       bool
	dropped    bool // nothing names it, so it lasts only for its descendants
}

// A Tree is a tree of contexts.
type Tree struct {
	nodes paged.Pool[node]
	tour  paged.Vector[tag]
	count int
}

// New returns a tree of just the root.
func New() *Tree {
	t := &Tree{count: 1}
	t.nodes.Edit(t.nodes.New()).live = true
	t.startTour()
	return t
}

// Fork returns an independent copy.
func (t *Tree) Fork() *Tree { return &Tree{t.nodes.Fork(), t.tour.Fork(), t.count} }

// Count returns the number of contexts.
func (t *Tree) Count() int { return t.count }

// Slots returns a bound on every Context.
func (t *Tree) Slots() uint32 { return t.nodes.Len() }

// Lookup returns the context that id names, or 0 if it is gone or never was.
func (t *Tree) Lookup(id ID) Context {
	if uint32(id) < t.nodes.Len() {
		if n := t.node(Context(id)); n.live && n.generation == uint32(id>>32) {
			return Context(id)
		}
	}
	return 0
}

func (t *Tree) node(c Context) *node { return t.nodes.At(uint32(c)) }
func (t *Tree) edit(c Context) *node { return t.nodes.Edit(uint32(c)) }

// ID returns c's name.
func (t *Tree) ID(c Context) ID { return ID(t.node(c).generation)<<32 | ID(c) }

// Parent returns c's parent, or 0 for the root.
func (t *Tree) Parent(c Context) Context { return t.node(c).parent }

// Contains reports whether d is c or a descendant of it.
func (t *Tree) Contains(c, d Context) bool {
	at := t.Enters(d)
	return t.Enters(c) <= at && at < t.Leaves(c)
}

// Create adds a context as parent's last child.
func (t *Tree) Create(parent Context) Context {
	c := Context(t.nodes.New())
	t.place(c, parent)
	return c
}

func (t *Tree) place(c, parent Context) {
	n := t.edit(c)
	*n = node{generation: n.generation, parent: parent, live: true}
	t.edit(parent).children++
	t.count++
	t.tour.Extend(exit(c) + 1)
	t.insert(entry(c), t.tour.At(exit(parent)).previous)
	t.insert(exit(c), entry(c))
}

// Remove takes out a context other than the root. It has at most one child,
// which takes its place.
func (t *Tree) Remove(c Context) {
	n := t.edit(c)
	if child := t.FirstChild(c); child != 0 {
		t.edit(child).parent = n.parent
	} else {
		t.edit(n.parent).children--
	}
	t.unlink(entry(c))
	t.unlink(exit(c))
	t.count--
	*n = node{generation: n.generation + 1}
	if n.generation < 1<<30 { // else the slot retires
		t.nodes.Recycle(uint32(c))
	}
}

// Drop notes that nothing names c any more.
func (t *Tree) Drop(c Context) { t.edit(c).dropped = c != Root }

// Needless reports whether c is dropped and no longer joins two branches.
func (t *Tree) Needless(c Context) bool { return t.node(c).dropped && t.node(c).children < 2 }

// FirstChild returns c's oldest child, or 0.
func (t *Tree) FirstChild(c Context) Context { return t.enteredAfter(entry(c)) }

// Children yields c's children in order of creation.
func (t *Tree) Children(c Context) iter.Seq[Context] {
	return func(yield func(Context) bool) {
		for d := t.FirstChild(c); d != 0 && yield(d); {
			d = t.enteredAfter(exit(d))
		}
	}
}

// Subtree yields c and its descendants, each parent before its children.
func (t *Tree) Subtree(c Context) iter.Seq[Context] {
	return func(yield func(Context) bool) {
		for at := entry(c); at != exit(c); at = t.tour.At(at).next {
			if at&1 == 0 && !yield(Context(at>>1)) {
				return
			}
		}
	}
}

// Prune removes c's descendants, children first. It calls entering on its way into
// each, and before just before it removes one.
func (t *Tree) Prune(c Context, entering func(), before func(Context)) {
	for at := t.tour.At(entry(c)).next; at != exit(c); {
		next := t.tour.At(at).next
		if at&1 == 1 {
			before(Context(at >> 1))
			t.Remove(Context(at >> 1))
		} else {
			entering()
		}
		at = next
	}
}
