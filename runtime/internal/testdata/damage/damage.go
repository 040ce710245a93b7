// Package damage is a guest program that breaks the heap in the way that the
// host asks for, to test the audit.
package damage

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

const (
	opResult = 800
	opChoice = 801
)

type box struct {
	value guest.Value
	next  *box
}

var old *box

func init() { driver.Main = main }

func main(int32) {
	old = &box{}
	heap.Collect()
	young := &box{}
	switch guest.Host(opChoice, 0, 0, 0, 0, 0) {
	case 0:
		countPaths()
	case 1:
		guest.Store32(guest.AddressOf(&old.next), uint32(guest.RefOf(young)))
	case 2:
		old.next = guest.From[*box](guest.RefOf(young) + 8)
	case 3:
		old.next = guest.From[*box](guest.RefOf(young) + 1<<20)
	case 4:
		old.value = guest.Box(young)>>32<<32 | abi.PairWord
	case 5:
		guest.Store32(uint32(guest.RefOf(young)), 1<<30|abi.HeaderTag)
	case 6:
		guest.Store32(uint32(guest.RefOf(make([]byte, 8)))+abi.AuxOffset, 1<<20)
	case 7:
		guest.Store32(uint32(guest.RefOf(heap.NewHandle(1, 8))), guest.LayoutOf[*box]()|abi.HeaderTag)
		guest.Store64(guest.Get(abi.HeapTop)-16, 0)
	}
	guest.Poll()
}

// countPaths sends how many collections moved an object that had garbage below
// it or left it in place, for minor ones and then for full ones, and how many there were in all.
func countPaths() {
	counts := make([]int64, 4)
	for range 300 {
		old.next = &box{}
		old.next = &box{}
		address, full := uint32(guest.RefOf(old.next)), heap.FullCollections
		guest.Poll()
		path := 2 * (heap.FullCollections - full)
		if address == uint32(guest.RefOf(old.next)) {
			path++
		}
		counts[path]++
	}
	for _, n := range counts {
		guest.Host(opResult, n, 0, 0, 0, 0)
	}
	guest.Host(opResult, int64(heap.Collections), 0, 0, 0, 0)
}
