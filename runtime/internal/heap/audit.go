package heap

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// The audit checks what the collector, and all who walk the heap, rely on:
//
//   - Static space and the heap are each a row of whole objects.
//   - A traced slot points to the start of an object. If it holds a value, that
//     names the object's layout.
//   - An old slot that points to a young object is in the remembered list.
//   - The handles are listed from the newest to the oldest, and the keys of a
//     weak table from the oldest to the newest.
//
// It shares no code with marking but the cursor of runs.go, so that one mistake
// is not made twice. A fault ends the machine, with a message that says where.

// While an audit runs, two maps lie above the heap. Each has a bit for every 4
// bytes from `audited` up.
var (
	audited       uint32
	objectStarts  uint32
	slotsRecorded uint32 // those in the remembered list
)

// audit checks the package variables and the objects from `from` up, which is 0 for all.
//
//telos:noinline
func audit(from, awaits uint32) {
	heapTop := guest.Get(abi.HeapTop)
	mapSize := (heapTop-from)/32 + 8
	if uint64(heapTop)+2*uint64(mapSize) > room {
		return // the maps must not be what exhausts memory
	}
	reach(uint64(heapTop) + 2*uint64(mapSize))
	audited, objectStarts, slotsRecorded = from, heapTop, heapTop+mapSize
	guest.Fill(heapTop, 0, 2*mapSize)
	for entry := remembered; entry != 0; entry = guest.Load32(entry+entryNext) &^ abi.TagMask {
		setBit(slotsRecorded, guest.Load32(entry+entrySlot))
	}
	clearEntries()
	if from == 0 {
		setBit(objectStarts, abi.NilAt)
		noteStarts(abi.StaticStart, staticTop)
		noteStarts(base, heapTop)
		auditObjects(abi.StaticStart, staticTop)
		auditObjects(base, heapTop)
	} else {
		noteStarts(from, heapTop)
		auditObjects(guest.Load32(abi.RootsAt), guest.Load32(abi.RootsAt)+1)
		auditObjects(from, heapTop)
	}
	if awaits != 0 {
		auditSlots(0, abi.ResultAt, 1, 0, awaits)
	}
	auditHandles()
	auditWeakTables()
}

// clearEntries makes the remembered list's entries pass for pairs of integers.
func clearEntries() {
	for entry := remembered; entry != 0; entry = guest.Load32(entry+entryNext) &^ abi.TagMask {
		guest.Store64(entry+entrySaved, 0)
	}
}

//telos:inline
func setBit(bitMap, at uint32) {
	i := (at - audited) / 4
	guest.Store8(bitMap+i/8, guest.Load8(bitMap+i/8)|1<<(i%8))
}

//telos:inline
func hasBit(bitMap, at uint32) bool {
	i := (at - audited) / 4
	return guest.Load8(bitMap+i/8)>>(i%8)&1 != 0
}

// layoutAt returns the layout of the pair or object at an address.
//
//telos:inline
func layoutAt(at uint32) uint32 {
	if first := guest.Load32(at); first&abi.TagMask == abi.HeaderTag {
		return first - abi.HeaderTag
	}
	return abi.PairLayout
}

//telos:noinline
func noteStarts(at, end uint32) {
	for at < end {
		setBit(objectStarts, at)
		layout, size := layoutAt(at), uint32(abi.PairSize)
		if layout != abi.PairLayout {
			if layout < abi.BytesLayout || layout >= staticTop || guest.Load8(layout+abi.LayoutClass) > abi.ClassFrame {
				auditFault("a header names no layout", at, at)
			}
			size = sizeOf(at, layout)
		}
		if size == 0 || size > end-at {
			auditFault("an object does not fit its place", at, at)
		}
		at += size
	}
}

//telos:noinline
func auditObjects(at, end uint32) {
	for at < end {
		layout := layoutAt(at)
		if layout == abi.PairLayout {
			auditSlots(at, at, 2, abi.SlotSize, abi.HoldsValue)
			at += abi.PairSize
			continue
		}
		if guest.Load8(layout+abi.LayoutClass) == abi.ClassFrame {
			values, refs := uint32(guest.Load16(layout+abi.SiteValues)), uint32(guest.Load16(layout+abi.SiteRefs))
			auditSlots(at, at+abi.AuxOffset, 1, 0, abi.HoldsRef)
			auditSlots(at, at+abi.HeaderSize, values, abi.SlotSize, abi.HoldsValue)
			auditSlots(at, at+abi.HeaderSize+values*abi.SlotSize, refs, abi.SlotSize, abi.HoldsRef)
		} else if guest.Load64(layout+abi.LayoutRuns) != 0 {
			for startObject(at, layout); nextRun(); {
				auditSlots(at, runAt, runCount, runStride, runHolds)
			}
		}
		at += sizeOf(at, layout)
	}
}

//telos:noinline
func auditSlots(object, slot, count, stride, holds uint32) {
	for ; count > 0; count, slot = count-1, slot+stride {
		to := pointerIn(slot, holds)
		switch {
		case to == 0 || to == abi.NilAt:
		case to >= objectStarts || to >= staticTop && to < base:
			auditFault("a slot points outside the heap", object, slot)
		case to >= audited && !hasBit(objectStarts, to):
			auditFault("a slot points inside an object", object, slot)
		case holds == abi.HoldsValue && guest.Load32(slot) != layoutAt(to)|abi.PointerTag:
			auditFault("a value names the wrong layout", object, slot)
		case IsYoung(to) && !IsYoung(slot) && object != 0 && object != guest.Load32(abi.RootsAt) && !hasBit(slotsRecorded, slot):
			auditFault("a store missed the write barrier", object, slot)
		}
	}
}

func auditHandles() {
	newer := objectStarts
	for at := newestHandle; at != 0 && at >= audited; at = guest.From[*Handle](guest.Ref(at)).older {
		if at >= newer || !hasBit(objectStarts, at) || layoutAt(at) != guest.LayoutOf[*Handle]() {
			auditFault("the list of handles is broken", at, at)
		}
		newer = at
	}
}

func auditWeakTables() {
	for t := weakTables; t != nil; t = t.next {
		newer := objectStarts
		for i := t.count - 1; i >= 0 && t.address(i) >= audited; i-- {
			if t.address(i) >= newer || !hasBit(objectStarts, t.address(i)) {
				auditFault("a weak table is broken", uint32(guest.RefOf(t)), uint32(guest.RefOf(t)))
			}
			newer = t.address(i)
		}
	}
}

// auditFault writes its message over the maps, since it may not allocate.
//
//telos:noinline
func auditFault(what string, object, slot uint32) {
	text := objectStarts
	reach(uint64(text) + 256)
	end := putText(text, "heap audit: ")
	end = putText(end, what)
	end = putNumber(putText(end, "; object "), object)
	end = putNumber(putText(end, ", layout "), layoutAt(object))
	end = putNumber(putText(end, ", offset "), slot-object)
	guest.Host(boundary.OpFailure, int64(text), int64(end-text), 0, 0, 0)
	panic("the heap is damaged")
}

//telos:noinline
func putText(at uint32, s string) uint32 {
	guest.Copy(at, guest.Data(s), uint32(len(s)))
	return at + uint32(len(s))
}

//telos:noinline
func putNumber(at, n uint32) uint32 {
	unit := uint32(1)
	for n/unit >= 10 {
		unit *= 10
	}
	for ; unit > 0; at, unit = at+1, unit/10 {
		guest.Store8(at, '0'+uint8(n/unit%10))
	}
	return at
}
