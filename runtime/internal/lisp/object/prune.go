package object

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A context that is kept would keep every version made since on its way to the
// root. So the edges between the forks that live contexts still need are merged.
// When that happens depends on the collector, so it uses no fuel.

// A branch is a context's leaf, and does not keep the context alive.
type branch struct {
	number uint32
	id     int64
	leaf   *version
	older  *branch
}

const fewBranches = 256

var (
	newestBranch         *branch
	branches, lastPruned uint32
	collectionsThen      uint32
	prunings             uint32
)

func newBranch(number uint32, id int64, leaf *version) *branch {
	branches++
	newestBranch = &branch{number: number, id: id, leaf: leaf, older: newestBranch}
	return newestBranch
}

// pruneIfDue waits for a collection, which is when the host learns which contexts are dead.
func pruneIfDue() {
	if heap.Collections == collectionsThen {
		return
	}
	collectionsThen = heap.Collections
	if branches < 2*lastPruned+fewBranches {
		return
	}
	prunings++
	for b := newestBranch; b != nil; b = b.older {
		for b.older != nil && guest.Host(boundary.OpContextExists, b.older.id, 0, 0, 0, 0) == 0 {
			b.older = b.older.older
			branches--
		}
		b.countWays()
	}
	for b := newestBranch; b != nil; b = b.older {
		for v := b.leaf.toward; v != nil && v != neighbour && v.toward != nil && v.newest == b.number; v = v.toward {
			v.merge()
		}
	}
	lastPruned = branches
}

// countWays follows b's way to the root, and marks as a fork the node where it joins that of a newer branch.
func (b *branch) countWays() {
	for v := b.leaf.toward; v != nil; v = v.toward {
		if v.pruning == prunings {
			v.forks = true
			return
		}
		v.pruning, v.newest, v.forks = prunings, b.number, false
	}
}

// merge takes in the edges after v's up to the next fork, but not the current
// one. Of the changes to one place, the last applied counts.
func (v *version) merge() {
	var kept *change
	for from := v; ; from = v.toward {
		var farthestFirst *change
		for x := from.changes; x != nil; {
			x.next, farthestFirst, x = farthestFirst, x, x.next
		}
		for farthestFirst != nil {
			x := farthestFirst
			farthestFirst = x.next
			if v.needs(x.cell) && mark(x.marksAt(), onEdge) {
				x.next, kept = kept, x
			}
		}
		v.toward = from.toward
		if v.toward.forks || v.toward == neighbour {
			break
		}
	}
	for x := kept; x != nil; x = x.next {
		unmark(x.marksAt(), onEdge)
	}
	v.changes = kept
}

// needs reports whether some context behind v may have its own value of a variable, and not borrow it.
func (v *version) needs(c *Cell) bool {
	return c == nil || c.origin == nil || c.origin.made < v.newest || guest.Load8(c.marksAt())&everClaimed != 0 ||
		c.origin.context <= v.newest && c.origin.context != Current.Number
}
