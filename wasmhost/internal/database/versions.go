package database

import "github.com/telos/telos/wasmhost/internal/contexts"

// An object's versions outside the root each have two marks in its list of
// branches: version<<1 where the tour of the context tree enters the version's
// context, and version<<1|1 where it leaves. So the version that a context
// inherits is found by one binary search, at any depth.

func (db *DB) contextOf(v uint32) contexts.Context {
	return db.layers.At(db.versions.At(v).layer).context
}

// pastMark returns the spot after the marks whose labels are at most label.
func (db *DB) pastMark(marks *ordered, label uint64) spot {
	return marks.seek(func(mark uint64) bool {
		if mark&1 == 0 {
			return db.tree.Enters(db.contextOf(uint32(mark>>1))) <= label
		}
		return db.tree.Leaves(db.contextOf(uint32(mark>>1))) <= label
	})
}

// visible returns the version, maybe a tombstone, that an object has in a context, or 0.
func (db *DB) visible(slot uint32, c contexts.Context) uint32 {
	o := db.objects.At(slot)
	if o.branches != 0 && c != contexts.Root {
		if v := db.branchAt(o, c); v != 0 {
			return v
		}
	}
	return o.root
}

func (db *DB) branchAt(o *object, c contexts.Context) uint32 {
	marks := db.lists.At(o.branches)
	s := db.pastMark(marks, db.tree.Enters(c))
	if !marks.back(&s) {
		return 0
	}
	mark := marks.at(s)
	if mark&1 == 1 {
		return db.versions.At(uint32(mark >> 1)).outer
	}
	return uint32(mark >> 1)
}

// own returns the version that a context itself gave an object, or 0.
func (db *DB) own(o uint32, c contexts.Context) uint32 {
	if v := db.visible(o, c); v != 0 && db.contextOf(v) == c {
		return v
	}
	return 0
}

// nearestBelow calls visit for each version of an object in a descendant of c
// with none between, in the order of the tour.
func (db *DB) nearestBelow(o uint32, c contexts.Context, visit func(v uint32)) {
	if db.objects.At(o).branches == 0 {
		return
	}
	marks := db.lists.At(db.objects.At(o).branches)
	for s := db.pastMark(marks, db.tree.Enters(c)); s != marks.end(); {
		v := uint32(marks.at(s) >> 1)
		if marks.at(s)&1 == 1 || !db.tree.Contains(c, db.contextOf(v)) {
			return
		}
		db.spend(16)
		s = db.pastMark(marks, db.tree.Leaves(db.contextOf(v)))
		visit(v)
	}
}

// layer returns a context's layer, making it if need be.
func (db *DB) layer(c contexts.Context) uint32 {
	if l := db.layerAt(c); l != 0 {
		return l
	}
	l := db.layers.New()
	*db.layers.Edit(l) = layer{context: c}
	db.setLayer(c, l)
	db.bytes += layerSize
	return l
}

func (db *DB) layerAt(c contexts.Context) uint32 {
	if uint32(c) >= db.layerOf.Len() {
		return 0
	}
	return *db.layerOf.At(uint32(c))
}

func (db *DB) setLayer(c contexts.Context, l uint32) {
	db.layerOf.Extend(uint32(c) + 1)
	*db.layerOf.Edit(uint32(c)) = l
}

// firstIn returns the first of a context's own versions, or 0.
func (db *DB) firstIn(c contexts.Context) uint32 {
	if l := db.layerAt(c); l != 0 {
		return db.layers.At(l).first
	}
	return 0
}

func (db *DB) join(slot, l uint32) {
	v, list := db.versions.Edit(slot), db.layers.Edit(l)
	v.layer, v.previous, v.next = l, 0, list.first
	if v.next != 0 {
		db.versions.Edit(v.next).previous = slot
	}
	list.first = slot
	list.count++
}

func (db *DB) leave(slot uint32) {
	v := *db.versions.At(slot)
	list := db.layers.Edit(v.layer)
	if v.previous != 0 {
		db.versions.Edit(v.previous).next = v.next
	} else {
		list.first = v.next
	}
	if v.next != 0 {
		db.versions.Edit(v.next).previous = v.previous
	}
	list.count--
}

// attach makes v the value of its object in c, which has none of its own.
func (db *DB) attach(v uint32, c contexts.Context) {
	db.join(v, db.layer(c))
	slot := db.versions.At(v).object
	if o := db.objects.Edit(slot); c == contexts.Root {
		o.root = v
		db.soil(slot)
	} else {
		if o.branches == 0 {
			o.branches = db.lists.New()
			db.bytes += listSize
		}
		db.versions.Edit(v).outer = db.branchAt(o, c)
		db.nearestBelow(slot, c, func(below uint32) { db.versions.Edit(below).outer = v })
		marks := db.lists.Edit(o.branches)
		marks.insert(db.pastMark(marks, db.tree.Enters(c)), uint64(v)<<1, db.epoch)
		marks.insert(db.pastMark(marks, db.tree.Leaves(c)), uint64(v)<<1|1, db.epoch)
		db.bytes += 2 * itemSize
		db.work += 24
	}
	db.index(v, true)
}

// detach takes v out of its context.
func (db *DB) detach(v uint32) {
	db.index(v, false)
	c, slot, outer := db.contextOf(v), db.versions.At(v).object, db.versions.At(v).outer
	if o := db.objects.Edit(slot); c == contexts.Root {
		o.root = 0
		db.soil(slot)
	} else {
		db.nearestBelow(slot, c, func(below uint32) { db.versions.Edit(below).outer = outer })
		marks := db.lists.Edit(o.branches)
		marks.remove(db.pastMark(marks, db.tree.Leaves(c)-1), db.epoch)
		marks.remove(db.pastMark(marks, db.tree.Enters(c)-1), db.epoch)
		db.bytes -= 2 * itemSize
		db.work += 24
		if marks.count == 0 {
			db.lists.Recycle(o.branches)
			o.branches, *marks = 0, ordered{}
			db.bytes -= listSize
		}
	}
	db.leave(v)
}

// discard removes a version, and its object if it was the last.
func (db *DB) discard(v uint32) {
	o := db.versions.At(v).object
	db.detach(v)
	db.free(v)
	db.reap(o)
}

// settle makes v, which is in no context, its object's value in c in place of
// any other. A tombstone that would hide nothing is dropped.
func (db *DB) settle(v uint32, c contexts.Context) {
	o := db.versions.At(v).object
	if old := db.own(o, c); old != 0 {
		db.detach(old)
		db.free(old)
	}
	if db.versions.At(v).value == nil {
		if hidden := db.visible(o, c); hidden == 0 || db.versions.At(hidden).value == nil {
			db.free(v)
			db.reap(o)
			return
		}
	}
	db.attach(v, c)
}
