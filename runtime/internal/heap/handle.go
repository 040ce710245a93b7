package heap

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
)

// A Handle holds an object of the host's, which is released when the Handle dies.
type Handle struct {
	ID    uint32
	bytes uint32
	older uint32 // not traced
}

var (
	newestHandle uint32
	heldYoung    uint64 // bytes that handles hold in the host, by generation
	heldOld      uint64
)

// NewHandle takes charge of a host object, whose size hastens collection.
func NewHandle(id, bytes uint32) *Handle {
	h := &Handle{id, bytes, newestHandle}
	newestHandle = uint32(guest.RefOf(h))
	if heldYoung += uint64(bytes); heldYoung > nursery {
		askSoon()
	}
	return h
}

// sweepHandles runs after marking. Objects keep their order, so the handles
// being collected are at the head of the list.
func sweepHandles(from uint32) {
	if heldYoung = 0; from == base {
		heldOld = 0
	}
	link := guest.AddressOf(&newestHandle)
	at := newestHandle
	for at >= from {
		h := guest.From[*Handle](guest.Ref(at))
		if to := survivor(at); to != 0 {
			guest.Store32(link, to)
			link = guest.AddressOf(&h.older)
			heldOld += uint64(h.bytes)
		} else {
			guest.Host(boundary.OpRelease, int64(h.ID), 0, 0, 0, 0)
		}
		at = h.older
	}
	guest.Store32(link, at)
}
