package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/runtime/internal/heap"
)

// Under stress, once the fuel used reaches nextStress, every safe point spills
// and the next spill of any kind is followed by a collection.
var (
	nextStress int64
	stressGap  uint32 // the mean fuel from one such collection until the next is due
)

func setStress(flags int64) {
	stressGap = uint32(flags>>boundary.StressGapShift) & boundary.MaxStressGap
	heap.SetStress(flags&boundary.FlagStress != 0, uint32(flags>>boundary.StressSeedShift))
}

func stressDue() bool { return heap.Stress && used >= nextStress }

// takeStress reports whether a collection is due, and if so chooses when the
// next is. Half follow at once: a gap nearly always ends at a safe point, and
// only these reach the spills of actions and switches.
func takeStress() bool {
	if !stressDue() {
		return false
	}
	nextStress = used + int64(heap.Roll(2)*heap.Roll(4*stressGap+1))
	return true
}
