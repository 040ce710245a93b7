package flow

import "github.com/telos/telos/lang/internal/ir"

// A Tree is a function's dominator tree, indexed by block ID.
type Tree struct {
	Parent      []int
	Children    [][]*ir.Block // in the function's order
	first, last []int         // the preorder numbers that a subtree spans
}

// Dominators builds the tree by intersecting paths until nothing changes.
func Dominators(f *ir.Func) *Tree {
	n := len(f.Blocks)
	t := &Tree{Parent: ir.Make[int](f, n), Children: ir.Make[[]*ir.Block](f, n), first: ir.Make[int](f, n), last: ir.Make[int](f, n)}
	for i := 1; i < n; i++ {
		t.Parent[i] = -1
	}
	walked := ir.Make[int](f, n) // blocks already known to lie under the candidate
	for changed, stamp := true, 0; changed; {
		changed = false
		for _, b := range f.Blocks[1:] {
			stamp++
			parent := -1
			for _, p := range b.Preds {
				switch {
				case t.Parent[p.ID] < 0:
				case parent < 0:
					parent = p.ID
				default:
					for x := p.ID; x != parent && walked[x] != stamp; {
						if x > parent {
							walked[x], x = stamp, t.Parent[x]
						} else {
							walked[parent], parent = stamp, t.Parent[parent]
						}
					}
				}
			}
			if t.Parent[b.ID] != parent {
				t.Parent[b.ID], changed = parent, true
			}
		}
	}
	size, count := ir.Make[int](f, n), walked
	clear(count)
	for i := n - 1; i > 0; i-- {
		size[t.Parent[i]] += size[i] + 1
		count[t.Parent[i]]++
	}
	room := ir.Make[*ir.Block](f, n)
	for i, children := range count {
		t.Children[i], room = room[:0:children], room[children:]
	}
	t.last[0] = size[0]
	next := ir.Make[int](f, n)
	for _, b := range f.Blocks[1:] {
		p := t.Parent[b.ID]
		t.Children[p] = append(t.Children[p], b)
		t.first[b.ID] = t.first[p] + next[p] + 1
		t.last[b.ID] = t.first[b.ID] + size[b.ID]
		next[p] += size[b.ID] + 1
	}
	return t
}

// Dominates reports whether every path to b goes through a.
func (t *Tree) Dominates(a, b *ir.Block) bool {
	return t.first[a.ID] <= t.first[b.ID] && t.first[b.ID] <= t.last[a.ID]
}

// Frontiers returns, for each block, the joins where its dominance ends.
func (t *Tree) Frontiers(f *ir.Func) [][]*ir.Block {
	frontiers := ir.Make[[]*ir.Block](f, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, p := range b.Preds {
			for x := p.ID; x != t.Parent[b.ID]; x = t.Parent[x] {
				if n := len(frontiers[x]); n > 0 && frontiers[x][n-1] == b {
					break
				}
				frontiers[x] = append(frontiers[x], b)
			}
		}
	}
	return frontiers
}
