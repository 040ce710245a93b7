package dbfile

import "golang.org/x/sys/unix"

// dropPages takes the pages of a file's mapping out of the process. They come back if they are read again.
func dropPages(start uintptr, size int64) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, uintptr(size), unix.MADV_DONTNEED)
}
