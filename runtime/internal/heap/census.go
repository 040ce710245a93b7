package heap

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// Census fills found with the oldest objects in the heap of which wanted holds,
// and returns how many there are in all. After Collect, all of them are live.
// Wanted is given no pairs, and must neither allocate nor spill.
func Census(found []guest.Value, wanted func(guest.Value) bool) int {
	n := 0
	for at := base; at < guest.Get(abi.HeapTop); {
		if guest.Load32(at)&abi.TagMask != abi.HeaderTag {
			at += abi.PairSize
			continue
		}
		r := guest.Ref(at)
		if wanted(r.Value()) {
			if n < len(found) {
				found[n] = r.Value()
			}
			n++
		}
		at += Size(r)
	}
	return n
}

// EachFrame gives visit the site of every frame in the heap, live or not. Visit must not spill.
func EachFrame(visit func(site uint32)) {
	for at, end := base, guest.Get(abi.HeapTop); at < end; {
		layout := layoutAt(at)
		if layout == abi.PairLayout {
			at += abi.PairSize
			continue
		}
		if guest.Load8(layout+abi.LayoutClass) == abi.ClassFrame {
			visit(layout)
		}
		at += sizeOf(at, layout)
	}
}
