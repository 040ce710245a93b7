package hugepages

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Advise asks for huge pages under space, which starts on a page.
func Advise(space []byte) { _ = unix.Madvise(space, unix.MADV_HUGEPAGE) }

// Populate is Advise for space that is about to be filled. It also has all the pages
// made at once, which costs less than a fault for each.
func Populate(space []byte) {
	Advise(space)
	_ = unix.Madvise(space, unix.MADV_POPULATE_WRITE)
}

// AdviseHeap asks for them under the next 12 MiB that Go allocates. Its collector
// must be off, and will find HeapGarbage bytes to free, which are advised too.
//
// Go maps its heap 4 MiB at a time, and only what is mapped can be advised. Each
// of the objects below is just too large for the space that is free, so it leaves
// 4 MiB more. They are never touched.
func AdviseHeap() {
	first := make([]byte, 4<<20+1)
	runtime.KeepAlive(make([]byte, 8<<20+1))
	runtime.KeepAlive(make([]byte, 12<<20+1))
	start := uintptr(unsafe.Pointer(&first[0])) &^ (Size - 1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, HeapGarbage+16<<20+Size, unix.MADV_HUGEPAGE)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, Size, unix.MADV_COLLAPSE) // the page already in use
}
