package heap

// Pinned says that native frames which the collector cannot see point into the heap.
// No object that they may know is then moved or freed: all those are old, and only
// young ones are collected. Nor can static space grow.
var Pinned bool

// Pin sets Pinned, and returns what it was.
func Pin() (was bool) {
	makeOld()
	heldOld, heldYoung = heldOld+heldYoung, 0
	was, Pinned = Pinned, true
	return was
}
