package linear

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/telos/telos/internal/abi"
)

// A file has no name, and lies in memory.
type file int

// newFile returns a file of size bytes that is zero but for data, and a view of it; or no view.
func newFile(data []abi.Segment, size int) (file, []byte) {
	if scanner() == nil {
		return 0, nil
	}
	return fillFile(data, size)
}

func fillFile(data []abi.Segment, size int) (file, []byte) {
	fd, err := unix.MemfdCreate("telos", unix.MFD_CLOEXEC)
	if err != nil {
		return 0, nil
	}
	err = unix.Ftruncate(fd, int64(size))
	for _, segment := range data {
		for done, n := 0, 0; err == nil && done < len(segment.Bytes); done += n {
			n, err = unix.Pwrite(fd, segment.Bytes[done:], int64(segment.Address)+int64(done))
		}
	}
	if err == nil {
		if view, err := unix.Mmap(fd, 0, size, unix.PROT_READ, unix.MAP_SHARED); err == nil {
			return file(fd), view
		}
	}
	_ = unix.Close(fd) // nothing in it is wanted
	return 0, nil
}

func (f file) close(view []byte) {
	unreserve(view)
	_ = unix.Close(int(f)) // nothing in it is wanted
}

// mapPrivately returns room bytes of address space whose first size are the
// file's and the rest zero, or nil. What is written there does not reach the file.
func (f file) mapPrivately(size, room int) []byte {
	const access, flags = unix.PROT_READ | unix.PROT_WRITE, unix.MAP_PRIVATE | unix.MAP_NORESERVE
	space, err := unix.Mmap(-1, 0, room, access, flags|unix.MAP_ANON)
	if err != nil {
		return nil
	}
	_ = unix.Madvise(space, unix.MADV_NOHUGEPAGE) // a huge page would count as written whole
	if _, err := unix.MmapPtr(int(f), 0, unsafe.Pointer(&space[0]), uintptr(size), access, flags|unix.MAP_FIXED); err != nil {
		unreserve(space)
		return nil
	}
	return space
}

func discard(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }
