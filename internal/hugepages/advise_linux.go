package hugepages

import "golang.org/x/sys/unix"

// Advise asks for huge pages under space, which starts on a page.
func Advise(space []byte) { _ = unix.Madvise(space, unix.MADV_HUGEPAGE) }
