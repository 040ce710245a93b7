package linear

import (
	"os"
	"slices"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A page of a private mapping that has been written is no longer the file's. The
// kernel's table of the process's pages tells which those are, whether they are
// in memory or in swap, so nothing has to watch the guest's stores.

// A scanFunc appends the written pages of space to list, and reports whether it could.
type scanFunc func(space []byte, list []span) ([]span, bool)

var (
	systemPage = os.Getpagesize()
	pagemap    = sync.OnceValue(func() int {
		fd, _ := unix.Open("/proc/self/pagemap", unix.O_RDONLY|unix.O_CLOEXEC, 0) // on failure -1, which no scan passes with
		return fd
	})
	// scanner is the first way that works here, or nil.
	scanner = sync.OnceValue(func() scanFunc {
		for _, scan := range []scanFunc{askForWritten, readWritten} {
			if works(scan) {
				return scan
			}
		}
		return nil
	})
)

func findWritten(space []byte, list []span) ([]span, bool) { return scanner()(space, list) }

// works tries a scan on pages that are read, written and untouched, in a file and
// beyond it. Some sandboxes offer a table that is not true.
func works(scan scanFunc) bool {
	page := systemPage
	f, view := fillFile(nil, 3*page)
	if view == nil {
		return false
	}
	defer f.close(view)
	space := f.mapPrivately(3*page, 5*page)
	if space == nil {
		return false
	}
	defer unreserve(space)
	space[page], space[4*page] = space[0]+1, 1
	list, ok := scan(space, nil)
	return ok && slices.Equal(list, []span{{page, 2 * page}, {4 * page, 5 * page}})
}

func addSpan(list []span, start, end int) []span {
	if n := len(list); n > 0 && list[n-1].end == start {
		list[n-1].end = end
		return list
	}
	return append(list, span{start, end})
}

// A scanRequest is the kernel's struct pm_scan_arg, and room for its answer.
// It holds its own address, so it must not lie on a stack, which may move.
type scanRequest struct {
	size, flags, start, end, walkEnd, regions, regionCount, maxPages uint64
	inverted, allOf, anyOf, returned                                 uint64

	answer [64]struct{ start, end, categories uint64 }
}

var scanRequests = sync.Pool{New: func() any { return new(scanRequest) }}

// askForWritten uses PAGEMAP_SCAN, of Linux 6.7, which passes over what was never touched at no cost.
func askForWritten(space []byte, list []span) ([]span, bool) {
	const (
		pagemapScan                  = 0xC0606610
		isFile, isPresent, isSwapped = 1 << 2, 1 << 3, 1 << 4
	)
	r := scanRequests.Get().(*scanRequest)
	defer scanRequests.Put(r)
	base := uint64(uintptr(unsafe.Pointer(unsafe.SliceData(space))))
	r.size, r.regions, r.regionCount = uint64(unsafe.Offsetof(r.answer)), uint64(uintptr(unsafe.Pointer(&r.answer))), uint64(len(r.answer))
	r.inverted, r.allOf, r.anyOf, r.returned = isFile, isFile, isPresent|isSwapped, isPresent
	for r.start, r.end = base, base+uint64(len(space)); r.start < r.end; r.start = r.walkEnd {
		n, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(pagemap()), pagemapScan, uintptr(unsafe.Pointer(r)))
		if errno != 0 || r.walkEnd <= r.start {
			return list, false
		}
		for _, region := range r.answer[:n] {
			list = addSpan(list, int(region.start-base), int(region.end-base))
		}
	}
	return list, true
}

// readWritten reads the table's entry for every page, as older kernels require.
func readWritten(space []byte, list []span) ([]span, bool) {
	const isFile, isSwapped, isPresent = 1 << 61, 1 << 62, 1 << 63
	var buffer [512]uint64
	first := int64(uintptr(unsafe.Pointer(unsafe.SliceData(space))) / uintptr(systemPage))
	for page, pages := 0, len(space)/systemPage; page < pages; {
		entries := buffer[:min(len(buffer), pages-page)]
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&buffer)), 8*len(entries))
		if n, _ := unix.Pread(pagemap(), bytes, 8*(first+int64(page))); n != len(bytes) {
			return list, false
		}
		for _, entry := range entries {
			if entry&(isPresent|isSwapped) != 0 && entry&isFile == 0 {
				list = addSpan(list, page*systemPage, (page+1)*systemPage)
			}
			page++
		}
	}
	return list, true
}
