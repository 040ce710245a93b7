package heap

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A collection works on the objects from `from` up. Above them it keeps a block
// for each 64 words: which of them are live, and where the first live one goes.
// Above the blocks is the stack of objects marked and not yet scanned, which
// ends at HeapLimit. The functions here are inlined, with the phase constant,
// and pass these addresses along so that they stay in registers.
const (
	blockShift = 9
	blockLive  = 0
	blockTo    = 8
	blockSize  = 16

	marking  = 0
	updating = 1
)

//telos:inline
func blockOf(at, from, blocks uint32) uint32 { return blocks + (at-from)>>blockShift*blockSize }

//telos:inline
func bitOf(at, from uint32) uint64 { return 1 << ((at - from) >> 3 & 63) }

//telos:inline
func isLive(at, from, blocks uint32) bool {
	return guest.Load64(blockOf(at, from, blocks)+blockLive)&bitOf(at, from) != 0
}

// forward returns where the live object at an address is going.
//
//telos:inline
func forward(at, from, blocks uint32) uint32 {
	block := blockOf(at, from, blocks)
	to := guest.Load32(block + blockTo)
	return to + 8*uint32(bits.OnesCount64(guest.Load64(block+blockLive)&(bitOf(at, from)-1)))
}

// visit marks what a slot points to, or points the slot at where that is going.
//
//telos:inline
func visit(phase int, slot, holds, from, blocks, stack uint32) uint32 {
	at := pointerIn(slot, holds)
	switch {
	case at < from:
	case phase == marking:
		block, bit := blockOf(at, from, blocks), bitOf(at, from)
		if live := guest.Load64(block + blockLive); live&bit == 0 {
			guest.Store64(block+blockLive, live|bit)
			guest.Store32(stack, at)
			if stack += 4; stack >= guest.Get(abi.HeapLimit) {
				growStack(stack)
			}
		}
	case holds == abi.HoldsRef:
		guest.Store32(slot, forward(at, from, blocks))
	default:
		guest.Store32(slot+4, forward(at, from, blocks))
	}
	return stack
}

//telos:noinline
func growStack(stack uint32) {
	reach(uint64(stack) + guest.PageSize)
	guest.Set(abi.HeapLimit, uint32(end()))
}

//telos:inline
func visitRun(phase int, slot, count, stride, holds, from, blocks, stack uint32) uint32 {
	for ; count > 0; count-- {
		stack = visit(phase, slot, holds, from, blocks, stack)
		slot += stride
	}
	return stack
}

// scan visits the slots of the pair or object at an address, and returns its size.
//
//telos:inline
func scan(phase int, at, from, blocks, stack uint32) (size, after uint32) {
	first := guest.Load32(at)
	if first&abi.TagMask != abi.HeaderTag {
		stack = visit(phase, at+8, abi.HoldsValue, from, blocks, stack)
		return abi.PairSize, visit(phase, at, abi.HoldsValue, from, blocks, stack)
	}
	layout := first - abi.HeaderTag
	switch guest.Load8(layout + abi.LayoutClass) {
	case abi.ClassFrame:
		values, refs := uint32(guest.Load16(layout+abi.SiteValues)), uint32(guest.Load16(layout+abi.SiteRefs))
		stack = visit(phase, at+abi.AuxOffset, abi.HoldsRef, from, blocks, stack)
		stack = visitRun(phase, at+abi.HeaderSize, values, abi.SlotSize, abi.HoldsValue, from, blocks, stack)
		stack = visitRun(phase, at+abi.HeaderSize+values*abi.SlotSize, refs, abi.SlotSize, abi.HoldsRef, from, blocks, stack)
	case abi.ClassRecord:
		run := layout + abi.LayoutFirstRun
		for n := guest.Load32(layout + abi.LayoutRuns); n > 0; n-- {
			holds, slot := guest.Load32(run+abi.RunHolds), at+guest.Load32(run+abi.RunOffset)
			count, stride := guest.Load32(run+abi.RunCount), guest.Load32(run+abi.RunStride)
			if holds > abi.HoldsValue {
				startRuns(at, run, n)
				stack = visitRest(phase, from, blocks, stack)
				break
			}
			stack = visitRun(phase, slot, count, stride, holds, from, blocks, stack)
			run += abi.RunSize
		}
	default:
		return sizeOf(at, layout), scanVector(phase, at, layout, from, blocks, stack)
	}
	return guest.Load32(layout + abi.LayoutSize), stack
}

//telos:inline
func scanVector(phase int, at, layout, from, blocks, stack uint32) uint32 {
	run := layout + abi.LayoutFirstRun
	switch runs := guest.Load64(layout + abi.LayoutRuns); {
	case runs == 0:
		return stack
	case runs == 1<<32 && guest.Load32(run+abi.RunCount) == 1 && guest.Load32(run+abi.RunHolds) <= abi.HoldsValue:
		slot := at + guest.Load32(layout+abi.LayoutSize) + guest.Load32(run+abi.RunOffset)
		count, stride := guest.Load32(at+abi.AuxOffset), guest.Load32(layout+abi.LayoutStride)
		return visitRun(phase, slot, count, stride, guest.Load32(run+abi.RunHolds), from, blocks, stack)
	}
	startObject(at, layout)
	return visitRest(phase, from, blocks, stack)
}

// visitRest visits all that the cursor has left.
//
//telos:noinline
func visitRest(phase int, from, blocks, stack uint32) uint32 {
	for nextRun() {
		stack = visitRun(phase, runAt, runCount, runStride, runHolds, from, blocks, stack)
	}
	return stack
}

// visitRoots visits what can point into the objects from `from` up.
//
//telos:noinline
func visitRoots(phase int, awaits, from, blocks, stack uint32) uint32 {
	if awaits != 0 {
		stack = visit(phase, abi.ResultAt, awaits, from, blocks, stack)
	}
	at, last := uint32(abi.StaticStart), staticTop
	if from > base {
		at = guest.Load32(abi.RootsAt)
		last = at + 1
	}
	for at < last {
		size, after := scan(phase, at, from, blocks, stack)
		at, stack = at+size, after
	}
	if from == base {
		return stack
	}
	// A slot may be listed twice, so each entry works on its own copy.
	for entry := remembered; entry != 0; entry = guest.Load32(entry+entryNext) &^ abi.TagMask {
		slot, holds := guest.Load32(entry+entrySlot), guest.Load32(entry+entryNext)&abi.TagMask
		if phase == marking {
			guest.Store64(entry+entrySaved, guest.Load64(slot))
		}
		stack = visit(phase, entry+entrySaved, holds, from, blocks, stack)
		if phase == updating && holds == abi.HoldsRef {
			guest.Store32(slot, guest.Load32(entry+entrySaved))
		} else if phase == updating {
			guest.Store64(slot, guest.Load64(entry+entrySaved))
		}
	}
	return stack
}
