//go:build unix

package engine

import "golang.org/x/sys/unix"

// reserve returns address space that cannot be used until it is committed, or nil.
func reserve(size int) []byte {
	space, err := unix.Mmap(-1, 0, size, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	return space
}

func commit(space []byte) bool { return unix.Mprotect(space, unix.PROT_READ|unix.PROT_WRITE) == nil }

func unreserve(space []byte) { _ = unix.Munmap(space) }
