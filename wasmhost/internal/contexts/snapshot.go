package contexts

import "github.com/telos/telos/internal/codec"

// Save writes the tree, with every slot's generation.
func (t *Tree) Save(w *codec.Writer) {
	w.Count(int(t.nodes.Len()))
	for c := range Context(t.nodes.Len()) {
		w.Int(int64(t.node(c).generation))
	}
	w.Count(t.count - 1)
	for c := range t.Subtree(Root) {
		if c != Root {
			w.Int(int64(c))
			w.Int(int64(t.Parent(c)))
			w.Bool(t.node(c).dropped)
		}
	}
	w.Count(int(t.nodes.Free.Len()))
	for i := range t.nodes.Free.Len() {
		w.Int(int64(*t.nodes.Free.At(i)))
	}
}

// Load reads what Save wrote into a tree of just the root.
func (t *Tree) Load(r *codec.Reader) {
	slots := r.Count()
	t.nodes.Extend(uint32(slots))
	for c := range Context(slots) {
		t.edit(c).generation = uint32(r.Below(1<<30 + 1))
	}
	for range r.Count() {
		c, parent, dropped := Context(r.Below(int64(slots))), Context(r.Below(int64(slots))), r.Bool()
		if r.Check(c != 0 && !t.node(c).live && t.node(parent).live) {
			t.place(c, parent)
			t.edit(c).dropped = dropped
		}
	}
	for range r.Count() {
		t.nodes.Recycle(uint32(r.Below(int64(slots))))
	}
	r.Check(t.ID(Root) == Root && t.nodes.FreeAre(func(n *node) bool { return !n.live }))
}
