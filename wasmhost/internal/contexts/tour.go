package contexts

// A tag is a place in the tour. Labels change, but their order does not.
type tag struct {
	label          uint64
	previous, next uint32 // 0 at the ends
}

const labelBits = 62

func entry(c Context) uint32 { return uint32(c) << 1 }
func exit(c Context) uint32  { return uint32(c)<<1 | 1 }

// Enters returns the label at which the tour enters c, until the next Create.
func (t *Tree) Enters(c Context) uint64 { return t.tour.At(entry(c)).label }

// Leaves returns the label at which the tour leaves c, until the next Create.
func (t *Tree) Leaves(c Context) uint64 { return t.tour.At(exit(c)).label }

func (t *Tree) startTour() {
	t.tour.Extend(exit(Root) + 1)
	*t.tour.Edit(entry(Root)) = tag{next: exit(Root)}
	*t.tour.Edit(exit(Root)) = tag{label: 1<<labelBits - 1, previous: entry(Root)}
}

// enteredAfter returns the context that the tour enters just after a tag, or 0.
func (t *Tree) enteredAfter(at uint32) Context {
	if next := t.tour.At(at).next; next&1 == 0 {
		return Context(next >> 1)
	}
	return 0
}

func (t *Tree) unlink(at uint32) {
	gone := *t.tour.At(at)
	t.tour.Edit(gone.previous).next = gone.next
	t.tour.Edit(gone.next).previous = gone.previous
}

func (t *Tree) insert(at, after uint32) {
	before := t.tour.At(after).next
	low, high := t.tour.At(after).label, t.tour.At(before).label
	*t.tour.Edit(at) = tag{low + (high-low)/2, after, before}
	t.tour.Edit(after).next = at
	t.tour.Edit(before).previous = at
	if high-low < 2 {
		t.spread(at)
	}
}

// spread relabels evenly the smallest aligned range around a tag that is sparse
// enough. Wider ranges must be sparser, so an insertion costs O(log n) amortised.
func (t *Tree) spread(at uint32) {
	label := t.tour.At(at).label
	first, last, count, allowed := at, at, uint64(1), 1.0
	for bits := 1; ; bits++ {
		low, width := label>>bits<<bits, uint64(1)<<bits
		for p := t.tour.At(first).previous; p != 0 && t.tour.At(p).label >= low; p = t.tour.At(p).previous {
			first, count = p, count+1
		}
		for n := t.tour.At(last).next; n != 0 && t.tour.At(n).label < low+width; n = t.tour.At(n).next {
			last, count = n, count+1
		}
		if allowed *= 1.4; float64(count) > allowed && bits < labelBits {
			continue
		}
		for i := range count {
			moved := t.tour.Edit(first)
			moved.label, first = low+i*(width/count), moved.next
		}
		return
	}
}
