package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

// A subpool keeps no list, so its garbage is collected too. Objects stay in
// their order of birth, so all its members lie between it and its end.
type subpool struct {
	number int32
	next   *subpool
	end    *subpool // made when another subpool was opened, or nil for the top of the heap
}

var (
	subpools     []*subpool // a hash table
	subpoolCount int
	latest       *subpool // the last to be opened
)

func bucket(number int32) int { return int(uint32(number)*0x9e3779b1>>8) & (len(subpools) - 1) }

// OpenSubpool comes before each allocation in a subpool but 0, which is opened
// when the program starts.
func OpenSubpool(number int32) {
	if latest != nil && latest.number == number {
		return
	}
	if latest != nil && latest.number != 0 {
		latest.end = &subpool{}
	}
	if subpoolCount >= len(subpools) {
		growSubpools()
	}
	for latest = subpools[bucket(number)]; latest != nil; latest = latest.next {
		if latest.number == number {
			latest.end = nil
			return
		}
	}
	latest = &subpool{number: number}
	addSubpool(latest)
	subpoolCount++
}

func addSubpool(s *subpool) {
	s.next = subpools[bucket(s.number)]
	subpools[bucket(s.number)] = s
}

//telos:noinline
func growSubpools() {
	old := subpools
	subpools = make([]*subpool, max(2*subpoolCount, 8))
	for _, s := range old {
		for s != nil {
			next := s.next
			addSubpool(s)
			s = next
		}
	}
}

func removeSubpool(number int32) *subpool {
	var before *subpool
	for s := subpools[bucket(number)]; s != nil; before, s = s, s.next {
		if s.number != number {
			continue
		}
		if before == nil {
			subpools[bucket(number)] = s.next
		} else {
			before.next = s.next
		}
		subpoolCount--
		return s
	}
	return nil
}

// isObject tells an object from one of the write barrier's entries, which are pairs.
func isObject(r guest.Ref) bool { return guest.Load32(uint32(r))&abi.TagMask == abi.HeaderTag }

func after(r guest.Ref) guest.Ref {
	if isObject(r) {
		return r + guest.Ref(heap.Size(r))
	}
	return r + abi.PairSize
}

// DisposeSubpool disposes every object in a subpool.
func DisposeSubpool(number int32) {
	guest.Poll()
	s := removeSubpool(number)
	if s == nil {
		return
	}
	var capsules *component // disposing one may spill, so it waits until after the walk
	top, walked := guest.Get(abi.HeapTop), int64(0)
	if s.end != nil {
		top = uint32(guest.RefOf(s.end))
	}
	if s == latest {
		latest = nil
	}
	for r := guest.RefOf(s); uint32(r) < top; r = after(r) {
		walked++
		if !isObject(r) || role(r) != RoleVariable || guest.Load32(ownerAt(r)) != uint32(number) {
			continue
		}
		if typeOf(r).Attaches {
			capsules = &component{value: r, next: capsules}
		} else {
			guest.Store32(uint32(r), typeOf(r).Disposed|abi.HeaderTag)
		}
	}
	driver.Overhead(walked)
	for ; capsules != nil; capsules = capsules.next {
		Dispose(capsules.value)
	}
	if number == 0 {
		OpenSubpool(0)
	}
}
