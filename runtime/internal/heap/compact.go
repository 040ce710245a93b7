package heap

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// The collection under way. It works on the objects from firstCollected to
// collectedEnd, of which those from firstMoved up slide. It goes in steps, and all
// that it needs is here, so it can stop between any two.
var (
	firstCollected, firstMoved, collectedEnd uint32
	markTable, markBottom, markTop           uint32 // the last two bound the stack of objects to scan
	slidFrom, slidTo                         uint32 // the next object to slide, and where it goes
	newTop, liftBy, awaited                  uint32
	sliding, staying                         bool
)

// A step takes about a millisecond. Under Stress it is far shorter.
const (
	objectsPerStep = 1 << 16
	bytesPerStep   = 1 << 20
	stressedShift  = 7
)

func stepOf(usual uint32) uint32 {
	if Stress {
		return usual >> stressedShift
	}
	return usual
}

// beginCompacting starts to collect the objects from `from` up: to mark the live
// ones, and slide those that are not frozen together, in order, and up by lift. All
// are then old. If they may stay and nearly all are live, they do, and staying says so.
func beginCompacting(from, lift, awaits uint32, mayStay bool) {
	end := guest.Get(abi.HeapTop)
	firstCollected, collectedEnd, liftBy, awaited, sliding, staying = from, end, lift, awaits, false, mayStay
	markTable = end - from>>blockShift*blockSize
	markBottom = blockOf(end, markTable) + blockSize
	growStack(markBottom)
	guest.Fill(end, 0, markBottom-end)
	markTop = visitRoots(marking, from == base, awaits, from, markTable, markBottom)
}

// compactSome takes the next step, and reports whether it was the last.
func compactSome() bool {
	if !sliding {
		if markTop = mark(firstCollected, markTable, markBottom, markTop, stepOf(objectsPerStep)); markTop > markBottom {
			return false
		}
		beginSliding()
	}
	if !staying {
		slide(firstMoved, slidFrom+min(collectedEnd-slidFrom, stepOf(bytesPerStep)), markTable)
		if slidFrom < collectedEnd {
			return false
		}
		if Stress {
			spoilDead(firstCollected, newTop-liftBy, collectedEnd)
		}
		if liftBy > 0 {
			reach(uint64(newTop))
			guest.Copy(firstCollected+liftBy, firstCollected, newTop-liftBy-firstCollected)
		}
	}
	guest.Set(abi.HeapTop, newTop)
	makeOld()
	return true
}

// beginSliding decides, once all is marked, what moves where.
func beginSliding() {
	from, end := firstCollected, collectedEnd
	firstMoved = from
	newTop = planMoves(end, liftBy)
	if Stress {
		staying = staying && byChance(4)
	} else {
		staying = staying && nearlyAll(newTop-liftBy-from, end-from)
	}
	switch {
	case staying:
		firstMoved, newTop = end, end
	case frozenTop <= from:
	case nearlyAll(forward(frozenTop, markTable)-from, frozenTop-from) || pinned() || byChance(2):
		firstMoved = frozenTop
		newTop = planMoves(end, 0)
	default:
		thaw()
	}
	sweepHandles(from)
	sweepWeakTables(from)
	if !staying {
		visitRoots(updating, from == base, awaited, firstMoved, markTable, 0)
	}
	sliding, slidFrom, slidTo = true, from, firstMoved
}

func nearlyAll(part, whole uint32) bool { return part > whole/16*15 }

// planMoves notes in each block where its objects go, and returns where the last will end.
func planMoves(end, lift uint32) uint32 {
	to := firstMoved + lift - liveBefore(firstMoved, markTable)
	for block, last := blockOf(firstMoved, markTable), blockOf(end, markTable); block <= last; block += blockSize {
		guest.Store32(block+blockTo, to)
		to += 8 * uint32(bits.OnesCount64(guest.Load64(block+blockLive)))
	}
	return to
}

// survivor returns where an object of this collection is going, or 0 if it is dead.
func survivor(at uint32) uint32 {
	switch {
	case !isLive(at, markTable):
		return 0
	case at < firstMoved:
		return at
	default:
		return forward(at, markTable)
	}
}

func makeOld() {
	remembered = 0
	guest.Set(abi.Young, guest.Get(abi.HeapTop))
}

// mark scans up to so many objects from the stack, and returns its new top. An object
// on it has only its first word marked.
//
//telos:noinline
func mark(from, table, bottom, stack, objects uint32) uint32 {
	for ; stack > bottom && objects > 0; objects-- {
		at := guest.Load32(stack - 4)
		size, after := scan(marking, at, from, table, stack-4)
		if after-stack == 4 && guest.Load32(at)&abi.TagMask == abi.HeaderTag {
			putNearerOnTop(after-8, at)
		}
		stack = after
		block, first := blockOf(at, table), at>>3&63
		for last := first + size>>3; ; last -= 64 {
			words := ^uint64(0) << first
			if last < 64 {
				words &= 1<<last - 1
			}
			guest.Store64(block+blockLive, guest.Load64(block+blockLive)|words)
			if last <= 64 {
				break
			}
			block, first = block+blockSize, 0
		}
	}
	return stack
}

// putNearerOnTop orders two entries of the stack, which the object at an address leads to.
// A tree is then marked in the order that it lies in memory, which the processor can foresee.
//
//telos:inline
func putNearerOnTop(entries, at uint32) {
	under, top := guest.Load32(entries), guest.Load32(entries+4)
	if max(under, at)-min(under, at) < max(top, at)-min(top, at) {
		guest.Store32(entries, top)
		guest.Store32(entries+4, under)
	}
}

// slide updates each live object from slidFrom up to about end, and moves down those from moved up.
//
//telos:noinline
func slide(moved, end, table uint32) {
	at, to, last := slidFrom, slidTo, blockOf(end, table)
	for at < end {
		block := blockOf(at, table)
		ahead := guest.Load64(block+blockLive) >> (at >> 3 & 63)
		if ahead == 0 {
			for block += blockSize; block <= last && guest.Load64(block+blockLive) == 0; {
				block += blockSize
			}
			at = (block - table) / blockSize << blockShift
			continue
		}
		at += 8 * uint32(bits.TrailingZeros64(ahead))
		size, _ := scan(updating, at, moved, table, 0)
		if at < moved {
			at += size
			continue
		}
		switch {
		case to == at:
		case size > smallObject:
			guest.Copy(to, at, size)
		default:
			for word := uint32(0); word < size; word += 8 {
				guest.Store64(to+word, guest.Load64(at+word))
			}
		}
		at, to = at+size, to+size
	}
	slidFrom, slidTo = at, to
}
