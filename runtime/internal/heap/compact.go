package heap

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// While a collection runs, the objects from firstMoved up are those that slide.
var markTable, firstMoved uint32

// compact collects the objects from `from` up: it marks the live ones, and slides
// those that are not frozen together, in order, and up by lift. All are then old.
// If they may stay and nearly all are live, they do, and it reports so.
func compact(from, lift, awaits uint32, mayStay bool) bool {
	full, end := from == base, guest.Get(abi.HeapTop)
	table := end - from>>blockShift*blockSize
	stack := blockOf(end, table) + blockSize
	growStack(stack)
	guest.Fill(end, 0, stack-end)
	mark(from, table, stack, visitRoots(marking, full, awaits, from, table, stack))

	markTable, firstMoved = table, from
	to := planMoves(end, lift)
	stay := mayStay && nearlyAll(to-lift-from, end-from)
	if Stress {
		stay = mayStay && byChance(4)
	}
	switch {
	case stay:
		firstMoved, to = end, end
	case frozenTop <= from:
	case nearlyAll(forward(frozenTop, table)-from, frozenTop-from) || pinned() || byChance(2):
		firstMoved = frozenTop
		to = planMoves(end, 0)
	default:
		thaw()
	}
	sweepHandles(from)
	sweepWeakTables(from)
	if !stay {
		visitRoots(updating, full, awaits, firstMoved, table, 0)
		slide(from, firstMoved, end, table)
		if Stress {
			spoilDead(from, to-lift, end)
		}
		if lift > 0 {
			reach(uint64(to))
			guest.Copy(from+lift, from, to-lift-from)
		}
	}
	guest.Set(abi.HeapTop, to)
	makeOld()
	return stay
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

// mark empties the stack. An object on it has only its first word marked.
//
//telos:noinline
func mark(from, table, bottom, stack uint32) {
	for stack > bottom {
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

// slide updates each live object from `from` up to end, and moves down those from moved up.
//
//telos:noinline
func slide(from, moved, end, table uint32) {
	to, last := moved, blockOf(end, table)
	for at := from; at < end; {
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
}
