package database

import (
	"errors"

	"github.com/telos/telos/wasmhost/internal/contexts"
)

var (
	errNoContext    = errors.New("the context is Nil")
	errReleased     = errors.New("the context has been released")
	errReleaseOwn   = errors.New("cannot release the current context or an ancestor of it")
	errNoDescendant = errors.New("the second context of Finalize is not a descendant of the first")
)

func (db *DB) context(id contexts.ID) (contexts.Context, error) {
	switch c := db.tree.Lookup(id); {
	case c != 0:
		return c, nil
	case id == 0:
		return 0, errNoContext
	}
	return 0, errReleased
}

func (db *DB) createContext(parent contexts.Context) contexts.Context {
	db.bytes += contexts.Size
	db.work += 24
	return db.tree.Create(parent)
}

// empty discards the versions of a context that is about to go.
func (db *DB) empty(c contexts.Context) {
	for v := db.firstIn(c); v != 0; v = db.firstIn(c) {
		db.discard(v)
		db.spend(0)
	}
	if l := db.layerAt(c); l != 0 {
		db.layers.Recycle(l)
		db.setLayer(c, 0)
		db.bytes -= layerSize
	}
	db.bytes -= contexts.Size
	db.spend(8)
}

// release removes a context and its descendants.
func (db *DB) release(c, current contexts.Context) error {
	if c == contexts.Root || current != 0 && db.tree.Contains(c, current) {
		return errReleaseOwn
	}
	db.indivisibly(func() {
		db.tree.Prune(c, db.passing, db.empty)
		db.empty(c)
		db.tree.Remove(c)
	})
	return nil
}

// finalize gives c the values that d has, and removes c's descendants.
func (db *DB) finalize(c, d contexts.Context) error {
	if !db.tree.Contains(c, d) {
		return errNoDescendant
	}
	var final []uint32
	for above := d; above != c; above = db.tree.Parent(above) {
		db.passing()
		for v := db.firstIn(above); v != 0; v = db.versions.At(v).next {
			db.spend(8)
			if db.visible(db.versions.At(v).object, d) == v {
				final = append(final, v)
			}
		}
	}
	db.indivisibly(func() {
		for _, v := range final {
			db.detach(v)
			db.settle(v, c)
			db.spend(0)
		}
		db.tree.Prune(c, db.passing, db.empty)
	})
	return nil
}

// passing counts a step from one context to another.
func (db *DB) passing() { db.spend(2) }

// slight reports whether a context has no children and few versions, so that to remove it is quick.
func (db *DB) slight(c contexts.Context) bool {
	const few = 32
	return db.tree.FirstChild(c) == 0 && (db.layerAt(c) == 0 || db.layers.At(db.layerAt(c)).count <= few)
}

// drop notes that nothing names c, and removes the contexts that this makes needless.
func (db *DB) drop(c contexts.Context) {
	for db.tree.Drop(c); db.tree.Needless(c); {
		parent := db.tree.Parent(c)
		if child := db.tree.FirstChild(c); child != 0 {
			db.bequeath(c, child)
		}
		db.empty(c)
		db.tree.Remove(c)
		c = parent
	}
}

// bequeath gives a context's only child the versions that it inherits from it.
// Their tags are adjacent in the tour, so no mark changes its place; and the
// smaller layer moves, so that a long chain of contexts costs O(n log n).
func (db *DB) bequeath(c, child contexts.Context) {
	if db.firstIn(c) == 0 {
		return
	}
	small, large := db.layer(c), db.layer(child)
	if db.layers.At(small).count > db.layers.At(large).count {
		small, large = large, small
	}
	var both []uint32
	for v := db.layers.At(small).first; v != 0; v = db.versions.At(v).next {
		if o := db.versions.At(v).object; db.own(o, c) != 0 && db.own(o, child) != 0 {
			both = append(both, o)
		}
	}
	for _, o := range both {
		db.discard(db.own(o, c))
		v := db.own(o, child)
		db.detach(v)
		db.settle(v, child)
	}
	for v := db.layers.At(small).first; v != 0; v = db.layers.At(small).first {
		db.leave(v)
		db.join(v, large)
	}
	db.layers.Edit(large).context, db.layers.Edit(small).context = child, c
	db.setLayer(child, large)
	db.setLayer(c, small)
}
