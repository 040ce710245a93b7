package heap

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A cursor over the traced slots of any object, a flat run at a time. Layouts
// nest only where they repeat, so 32 levels are enough for any that fits in
// memory. Nothing may spill while the one cursor is in use.
var (
	runAt, runCount, runStride, runHolds uint32

	levels [40]struct {
		at, stride, left uint32 // the part being walked, and how many more follow it
		first, next, end uint32 // its runs
	}
	depth int
)

func startRuns(at, runs, n uint32) {
	depth = 0
	pushRuns(at, 1, 0, runs, n)
}

func pushRuns(at, count, stride, runs, n uint32) {
	if count > 0 && n > 0 {
		levels[depth].at, levels[depth].stride, levels[depth].left = at, stride, count-1
		levels[depth].first, levels[depth].next, levels[depth].end = runs, runs, runs+n*abi.RunSize
		depth++
	}
}

// startObject starts the cursor on a record or a vector.
func startObject(at, layout uint32) {
	runs, n := layout+abi.LayoutFirstRun, guest.Load32(layout+abi.LayoutRuns)
	startRuns(at, runs, n)
	if guest.Load8(layout+abi.LayoutClass) == abi.ClassVector {
		pushRuns(at+guest.Load32(layout+abi.LayoutSize), guest.Load32(at+abi.AuxOffset),
			guest.Load32(layout+abi.LayoutStride), runs+n*abi.RunSize, guest.Load32(layout+abi.LayoutElemRuns))
	}
}

//telos:noinline
func nextRun() bool {
	for depth > 0 {
		d := depth - 1
		run := levels[d].next
		if run == levels[d].end {
			if levels[d].left == 0 {
				depth--
			}
			levels[d].at, levels[d].left, levels[d].next = levels[d].at+levels[d].stride, levels[d].left-1, levels[d].first
			continue
		}
		levels[d].next += abi.RunSize
		runAt, runHolds = levels[d].at+guest.Load32(run+abi.RunOffset), guest.Load32(run+abi.RunHolds)
		runCount, runStride = guest.Load32(run+abi.RunCount), guest.Load32(run+abi.RunStride)
		if runHolds <= abi.HoldsValue {
			return true
		}
		pushRuns(runAt, runCount, runStride, runHolds+abi.LayoutFirstRun, guest.Load32(runHolds+abi.LayoutRuns))
	}
	return false
}

// listed keeps the slots of some layouts lately asked about, other than vectors'.
var listed [61]struct {
	layout uint32
	slots  []uint32
}

// Slots lists the traced slots of an object or a frame, each as its offset<<2
// plus abi.HoldsRef or abi.HoldsValue. A frame's control link comes first.
// The list is not to be changed.
func Slots(r guest.Ref) []uint32 {
	layout := r.Layout()
	i := layout >> 3 % uint32(len(listed))
	if listed[i].layout == layout {
		return listed[i].slots
	}
	slots := make([]uint32, listSlots(r, nil))
	listSlots(r, slots)
	if guest.Load8(layout+abi.LayoutClass) != abi.ClassVector {
		listed[i].layout, listed[i].slots = layout, slots
	}
	return slots
}

func listSlots(r guest.Ref, slots []uint32) uint32 {
	layout, n := r.Layout(), uint32(0)
	if guest.Load8(layout+abi.LayoutClass) == abi.ClassFrame {
		values := uint32(guest.Load16(layout + abi.SiteValues))
		n = listRun(slots, n, abi.AuxOffset, 1, 0, abi.HoldsRef)
		n = listRun(slots, n, abi.HeaderSize, values, abi.SlotSize, abi.HoldsValue)
		return listRun(slots, n, abi.HeaderSize+values*abi.SlotSize, uint32(guest.Load16(layout+abi.SiteRefs)), abi.SlotSize, abi.HoldsRef)
	}
	for startObject(uint32(r), layout); nextRun(); {
		n = listRun(slots, n, runAt-uint32(r), runCount, runStride, runHolds)
	}
	return n
}

func listRun(slots []uint32, n, offset, count, stride, holds uint32) uint32 {
	if slots != nil {
		for i := range count {
			slots[n+i] = (offset+i*stride)<<2 | holds
		}
	}
	return n + count
}
