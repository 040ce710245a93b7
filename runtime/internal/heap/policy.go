package heap

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

var (
	// Collections counts them all, and FullCollections those that move old objects.
	Collections, FullCollections uint32

	wanted    bool
	afterFull uint64 // where the last full collection left the top
	nextFull  uint64 // old objects past this call for a full collection

	// What the code that spilled for a collection has asked of it.
	requested, wantFull bool
	wantFree, wantLift  uint64
)

// Collect runs a full collection.
func Collect() {
	guest.Charge(1000)
	thaw()
	request(0, 0, true)
}

// Trim collects, freezes what is left and clears the free memory, so that an
// image taken now is small and so are the machines that start from it.
func Trim() {
	Collect()
	calmDown()
	frozenTop = uint32(top())
	guest.Fill(frozenTop, 0, uint32(end()+abi.Slack-top()))
	Collections, FullCollections, rested = 0, 0, false
}

// calmDown forgets how the program has been allocating, and makes the nursery small again.
func calmDown() {
	nursery, trust, unmarked, youngDescent = firstNursery, 0, 0, 0
	trigger = min(trigger, top()+nursery)
	setLimit()
}

// BetweenCalls is called as Run is, when no computation is under way. Little is
// live then, so collecting is cheap, and short calls all use the same few pages.
func BetweenCalls() {
	if top()-uint64(guest.Get(abi.Young)) > restingNursery && nursery <= cachedNursery {
		if Run(false, 0); !rested {
			guest.Host(boundary.OpUnused, int64(top()), 0, 0, 0, 0)
		}
		rested = true
	}
}

// rested says that the pages which held the garbage of loading have been given back, or
// are shared with forks. That is done only once, since later calls use their pages again.
var rested bool

// request spills for a collection that leaves free bytes to allocate, and lifts
// the heap to make room for static space.
//
//telos:noinline
func request(free, lift uint64, full bool) {
	wanted, requested, wantFree, wantLift, wantFull = true, true, free, lift, full
	guest.Spill()
}

// Wanted reports whether the driver loop should call Run.
func Wanted() bool { return wanted }

// Requested reports whether the last spill was the heap's own.
func Requested() bool { return requested }

// Run collects, with no frame on the native stack, and reports whether the live
// data fits. Awaits is what the word at abi.ResultAt holds, if that is traced.
func Run(full bool, awaits uint32) bool {
	begin(full, awaits)
	return GoOn(false)
}

// RunUntilCancelled is Run, but leaves a full collection Unfinished if the machine is cancelled.
func RunUntilCancelled(awaits uint32) bool {
	begin(false, awaits)
	return GoOn(true)
}

// unfinished says that a full collection has begun and not ended.
var unfinished bool

// Unfinished reports whether the heap is in the middle of a collection, and may not be touched until GoOn ends that.
func Unfinished() bool { return unfinished }

// begin does a minor collection if that may be enough, and starts a full one if not.
// Only one that was asked for is sure to move what it can.
func begin(full bool, awaits uint32) {
	askRoom()
	BeforeCollection()
	need, asked := wantFree+wantLift, full || wantFull
	roomy := !asked && spare(need) > top()/4+4*nursery
	awaited = awaits
	full = Stress && auditBefore(awaits) || asked
	if Pinned {
		collectYoung(awaits, roomy)
		full = false
	} else if !full && guest.Get(abi.Young) > base {
		collectYoung(awaits, roomy)
		full = top()+heldOld+need > nextFull+descent || spare(need) == 0
	} else {
		full = true
	}
	if unfinished = full; full {
		BeforeFull()
		beginCompacting(base, 0, awaits, roomy)
	}
}

// GoOn ends what begin has begun, unless it may stop and is cancelled. It reports whether the live data fits.
func GoOn(mayStop bool) bool {
	full := unfinished
	if full {
		for !compactSome() {
			if mayStop && guest.Host(boundary.OpCancelled, 0, 0, 0, 0, 0) == 1 {
				return true
			}
		}
		unfinished = false
		endFull()
	}
	fits := makeRoom(full)
	if Stress {
		auditAfter(awaited)
	}
	return fits
}

// endFull thaws the frozen objects if room is short, and decides when the next full collection is due.
func endFull() {
	countCollection()
	need, growing := wantFree+wantLift, staying && trust > 0
	if spare(need) == 0 && frozenTop > base && !pinned() {
		thaw()
		collect(base, 0, awaited, false)
	}
	AfterFull()
	afterFull = top()
	live := top() - uint64(base) + uint64(staticTop)/4 + heldOld
	if nextFull = top() + heldOld + need + max(live+min(live, ampleGrowth), leastGrowth); growing {
		nextFull += live
	}
}

// makeRoom meets what was asked of a collection that has ended, and reports whether it could.
func makeRoom(full bool) bool {
	free := spare(wantFree + wantLift)
	if Pinned && wantLift > 0 {
		free = 0
	}
	if free > 0 && wantLift > 0 {
		thaw()
		collect(base, uint32(wantLift), awaited, false)
		base += uint32(wantLift)
		frozenTop, afterFull = base, top()
	}
	if youngDescent = 0; full {
		descent = 0
	}
	trigger = top()
	if free > 0 {
		trigger += wantFree + min(nursery, free)
	}
	wanted, requested, wantFull, wantFree, wantLift = false, false, false, 0, 0
	setLimit()
	return free > 0
}

// While a program builds something large, marking finds everything live. So each
// time that it does, more of the nurseries that follow are made old unmarked.
var trust, unmarked uint32

const mostTrust = 7

// descent is the bytes of frames that a recursion has spilled with no return
// since, which are live without being marked; youngDescent, those in the nursery.
var descent, youngDescent uint64

// Descended notes a spill's frames, and whether they lie on top of the last spill's.
func Descended(bytes uint32, further bool) {
	if !further {
		descent, youngDescent = 0, 0
	}
	descent, youngDescent = descent+uint64(bytes), youngDescent+uint64(bytes)
}

func collectYoung(awaits uint32, roomy bool) {
	old, filled := uint64(guest.Get(abi.Young)), top() > trigger
	if (unmarked > 0 || youngDescent > (top()-old)/16*15 || byChance(8)) && roomy && heldYoung == 0 {
		unmarked -= min(unmarked, 1)
		Collections++
		if Stress {
			clearEntries()
		}
		makeOld()
		return
	}
	if collect(uint32(old), 0, awaits, true) && nursery == largestNursery {
		trust = min(2*trust+1, mostTrust)
	} else {
		trust = 0
	}
	if unmarked = trust; filled {
		resizeNursery(top() - old)
	}
}

// resizeNursery keeps the nursery in the processor's cache while little
// survives, and otherwise gives objects longer to die.
func resizeNursery(survived uint64) {
	switch {
	case survived > nursery/16 || nursery < cachedNursery:
		nursery = min(2*nursery, largestNursery)
	case survived < nursery/128:
		nursery = max(nursery/2, cachedNursery)
	}
}

// spare returns the bytes left under the limit once need is met and the
// collector has its own room, or 0 if they are too few to be worth going on.
func spare(need uint64) uint64 {
	used := top() + need
	used += (used-uint64(frozenTop))/30 + abi.Slack
	if used+(top()-uint64(frozenTop))/32+16<<10 > room {
		return 0
	}
	return room - used
}

// collect does all of a collection, and reports whether the objects stayed where they were.
func collect(from, lift, awaits uint32, mayStay bool) bool {
	beginCompacting(from, lift, awaits, mayStay)
	for done := false; !done; {
		done = compactSome()
	}
	countCollection()
	return staying
}

func countCollection() {
	full := int64(0)
	if firstCollected == base {
		full = 1
		FullCollections++
	}
	Collections++
	guest.Host(boundary.OpCollected, full, int64(top()), 0, 0, 0)
}
