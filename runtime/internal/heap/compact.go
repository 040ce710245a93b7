package heap

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// compact collects the objects from `from` up: it marks the live ones, and
// slides them together, in order, to start at from+lift. All are then old. If they
// may stay and nearly all are live, they do, and it reports so.
func compact(from, lift, awaits uint32, mayStay bool) bool {
	blocks := guest.Get(abi.HeapTop)
	stack := blockOf(blocks, from, blocks) + blockSize
	growStack(stack)
	guest.Fill(blocks, 0, stack-blocks)
	mark(from, blocks, stack, visitRoots(marking, awaits, from, blocks, stack))

	to := from + lift
	for block := blocks; block < stack; block += blockSize {
		guest.Store32(block+blockTo, to)
		to += 8 * uint32(bits.OnesCount64(guest.Load64(block+blockLive)))
	}
	live := to - lift - from
	stay := mayStay && live > (blocks-from)/16*15
	if Stress {
		stay = mayStay && byChance(4)
	}
	sweepHandles(from, blocks, stay)
	if stay {
		to = blocks
	} else {
		visitRoots(updating, awaits, from, blocks, 0)
		slide(from, blocks, stack)
		if lift > 0 {
			reach(uint64(to))
			guest.Copy(from+lift, from, live)
		}
		if Stress && to < blocks {
			guest.Fill(to, 0xdb, blocks-to) // so that a stale address shows
		}
	}
	guest.Set(abi.HeapTop, to)
	makeOld()
	return stay
}

func makeOld() {
	remembered = 0
	guest.Set(abi.Young, guest.Get(abi.HeapTop))
}

// mark empties the stack. An object on it has only its first word marked.
//
//telos:noinline
func mark(from, blocks, bottom, stack uint32) {
	for stack > bottom {
		at := guest.Load32(stack - 4)
		size, after := scan(marking, at, from, blocks, stack-4)
		stack = after
		block, first := blockOf(at, from, blocks), (at-from)>>3&63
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

// slide updates each live object, and moves it down.
//
//telos:noinline
func slide(from, blocks, blocksEnd uint32) {
	to := from
	for at := from; at < blocks; {
		block := blockOf(at, from, blocks)
		ahead := guest.Load64(block+blockLive) >> ((at - from) >> 3 & 63)
		if ahead == 0 {
			for block += blockSize; block < blocksEnd && guest.Load64(block+blockLive) == 0; {
				block += blockSize
			}
			at = from + (block-blocks)/blockSize<<blockShift
			continue
		}
		at += 8 * uint32(bits.TrailingZeros64(ahead))
		size, _ := scan(updating, at, from, blocks, 0)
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
