//go:build unix

package linear

import (
	"golang.org/x/sys/unix"

	"github.com/telos/telos/internal/hugepages"
)

const canReserve = true

// reserve returns address space that cannot be used until it is committed, or nil.
func reserve(size int) []byte {
	space, err := unix.Mmap(-1, 0, size, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	hugepages.Advise(space)
	return space
}

// commit goes a huge page further than asked, since one is used only if all of it may be.
func commit(space []byte) bool {
	return unix.Mprotect(space[:min(len(space)+hugepages.Size, cap(space))], unix.PROT_READ|unix.PROT_WRITE) == nil
}

func unreserve(space []byte) { _ = unix.Munmap(space) }
