package heap

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A collection works on the objects from `from` up. Above them it keeps a table,
// with a block for each 64 words: which of them are live, and where the first live
// one goes. `table` is where the block for address 0 would be. Above the blocks is
// the stack of objects marked and not yet scanned, which ends at HeapLimit. The
// functions here are inlined, with the phase constant, and pass these addresses
// along so that they stay in registers.
const (
	blockShift = 9
	blockLive  = 0
	blockTo    = 8
	blockSize  = 16

	marking  = 0
	updating = 1
)

//telos:inline
func blockOf(at, table uint32) uint32 { return table + at>>blockShift*blockSize }

//telos:inline
func bitOf(at uint32) uint64 { return 1 << (at >> 3 & 63) }

//telos:inline
func isLive(at, table uint32) bool { return guest.Load64(blockOf(at, table)+blockLive)&bitOf(at) != 0 }

// liveBefore returns the live bytes that precede an address in its block.
//
//telos:inline
func liveBefore(at, table uint32) uint32 {
	return 8 * uint32(bits.OnesCount64(guest.Load64(blockOf(at, table)+blockLive)&(bitOf(at)-1)))
}

// forward returns where the live object at an address is going.
//
//telos:inline
func forward(at, table uint32) uint32 {
	return guest.Load32(blockOf(at, table)+blockTo) + liveBefore(at, table)
}

// visit marks what a slot points to, or points the slot at where that is going.
//
//telos:inline
func visit(phase int, slot, holds, from, table, stack uint32) uint32 {
	at := pointerIn(slot, holds)
	switch {
	case at < from:
	case phase == marking:
		block, bit := blockOf(at, table), bitOf(at)
		if live := guest.Load64(block + blockLive); live&bit == 0 {
			guest.Store64(block+blockLive, live|bit)
			guest.Store32(stack, at)
			if stack += 4; stack >= guest.Get(abi.HeapLimit) {
				growStack(stack)
			}
		}
	case holds == abi.HoldsRef:
		guest.Store32(slot, forward(at, table))
	default:
		guest.Store32(slot+4, forward(at, table))
	}
	return stack
}

//telos:noinline
func growStack(stack uint32) {
	reach(uint64(stack) + guest.PageSize)
	guest.Set(abi.HeapLimit, uint32(end()))
}

//telos:inline
func visitRun(phase int, slot, count, stride, holds, from, table, stack uint32) uint32 {
	for ; count > 0; count-- {
		stack = visit(phase, slot, holds, from, table, stack)
		slot += stride
	}
	return stack
}

// scan visits the slots of the pair or object at an address, and returns its size.
//
//telos:inline
func scan(phase int, at, from, table, stack uint32) (size, after uint32) {
	first := guest.Load32(at)
	if first&abi.TagMask != abi.HeaderTag {
		stack = visit(phase, at+8, abi.HoldsValue, from, table, stack)
		return abi.PairSize, visit(phase, at, abi.HoldsValue, from, table, stack)
	}
	layout := first - abi.HeaderTag
	switch guest.Load8(layout + abi.LayoutClass) {
	case abi.ClassFrame:
		values, refs := uint32(guest.Load16(layout+abi.SiteValues)), uint32(guest.Load16(layout+abi.SiteRefs))
		stack = visit(phase, at+abi.AuxOffset, abi.HoldsRef, from, table, stack)
		stack = visitRun(phase, at+abi.HeaderSize, values, abi.SlotSize, abi.HoldsValue, from, table, stack)
		stack = visitRun(phase, at+abi.HeaderSize+values*abi.SlotSize, refs, abi.SlotSize, abi.HoldsRef, from, table, stack)
	case abi.ClassRecord:
		run := layout + abi.LayoutFirstRun
		for n := guest.Load32(layout + abi.LayoutRuns); n > 0; n-- {
			holds, slot := guest.Load32(run+abi.RunHolds), at+guest.Load32(run+abi.RunOffset)
			count, stride := guest.Load32(run+abi.RunCount), guest.Load32(run+abi.RunStride)
			if holds > abi.HoldsValue {
				startRuns(at, run, n)
				stack = visitRest(phase, from, table, stack)
				break
			}
			stack = visitRun(phase, slot, count, stride, holds, from, table, stack)
			run += abi.RunSize
		}
	default:
		return sizeOf(at, layout), scanVector(phase, at, layout, from, table, stack)
	}
	return guest.Load32(layout + abi.LayoutSize), stack
}

//telos:inline
func scanVector(phase int, at, layout, from, table, stack uint32) uint32 {
	run := layout + abi.LayoutFirstRun
	switch runs := guest.Load64(layout + abi.LayoutRuns); {
	case runs == 0:
		return stack
	case runs == 1<<32 && guest.Load32(run+abi.RunCount) == 1 && guest.Load32(run+abi.RunHolds) <= abi.HoldsValue:
		slot := at + guest.Load32(layout+abi.LayoutSize) + guest.Load32(run+abi.RunOffset)
		count, stride := guest.Load32(at+abi.AuxOffset), guest.Load32(layout+abi.LayoutStride)
		return visitRun(phase, slot, count, stride, guest.Load32(run+abi.RunHolds), from, table, stack)
	}
	startObject(at, layout)
	return visitRest(phase, from, table, stack)
}

// visitRest visits all that the cursor has left.
//
//telos:noinline
func visitRest(phase int, from, table, stack uint32) uint32 {
	for nextRun() {
		stack = visitRun(phase, runAt, runCount, runStride, runHolds, from, table, stack)
	}
	return stack
}

// visitRoots visits what can point into the objects from `from` up.
//
//telos:noinline
func visitRoots(phase int, full bool, awaits, from, table, stack uint32) uint32 {
	if awaits != 0 {
		stack = visit(phase, abi.ResultAt, awaits, from, table, stack)
	}
	at, last := uint32(abi.StaticStart), staticTop
	if !full {
		at = guest.Load32(abi.RootsAt)
		last = at + 1
	}
	for at < last {
		size, after := scan(phase, at, from, table, stack)
		at, stack = at+size, after
	}
	if full {
		return stack
	}
	// A slot may be listed twice, so each entry works on its own copy.
	for entry := remembered; entry != 0; entry = guest.Load32(entry+entryNext) &^ abi.TagMask {
		slot, holds := guest.Load32(entry+entrySlot), guest.Load32(entry+entryNext)&abi.TagMask
		if phase == marking {
			guest.Store64(entry+entrySaved, guest.Load64(slot))
		}
		stack = visit(phase, entry+entrySaved, holds, from, table, stack)
		if phase == updating && holds == abi.HoldsRef {
			guest.Store32(slot, guest.Load32(entry+entrySaved))
		} else if phase == updating {
			guest.Store64(slot, guest.Load64(entry+entrySaved))
		}
	}
	return stack
}
