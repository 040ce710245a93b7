//go:build !js && !wasip1

package dbfile

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"os"
)

// bbolt trusts its pages: given damaged ones it may panic, loop, or write over
// live data. So they are checked first, with plain reads.

// The parts of bbolt's format that the check needs.
const (
	boltMagic   = 0xED0CDAED
	boltVersion = 2

	pageHeader   = 16 // id u64, flags u16, count u16, overflow u32
	elementSize  = 16
	bucketHeader = 16 // root u64, sequence u64
	metaSummed   = 56

	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
	bucketLeaf   = 0x01

	maxPageDepth = 64
)

var native = binary.NativeEndian

type meta struct{ pageSize, root, freelist, pages, transaction uint64 }

func metaAt(file *os.File, offset int64) (m meta, ok bool) {
	var page [pageHeader + metaSummed + 8]byte
	if _, err := file.ReadAt(page[:], offset); err != nil {
		return m, false
	}
	b, sum := page[pageHeader:], fnv.New64a()
	_, _ = sum.Write(b[:metaSummed])
	m = meta{uint64(native.Uint32(b[8:])), native.Uint64(b[16:]), native.Uint64(b[32:]), native.Uint64(b[40:]), native.Uint64(b[48:])}
	return m, native.Uint32(b) == boltMagic && native.Uint32(b[4:]) == boltVersion &&
		native.Uint64(b[metaSummed:]) == sum.Sum64() && m.pageSize >= 1024 && m.pageSize <= 1<<24
}

// readMeta returns the newer of the two meta pages that are whole.
func readMeta(file *os.File) (meta, error) {
	m, ok := metaAt(file, 0)
	if ok {
		if second, ok := metaAt(file, int64(m.pageSize)); ok && second.transaction > m.transaction {
			if second.pageSize != m.pageSize {
				return m, ErrDamaged
			}
			m = second
		}
	}
	for size := uint64(1024); !ok && size <= 1<<24; size *= 2 {
		if m, ok = metaAt(file, int64(size)); ok && m.pageSize != size {
			return m, ErrDamaged
		}
	}
	if !ok {
		var start [pageHeader + 4]byte
		if _, err := file.ReadAt(start[:], 0); err != nil || native.Uint32(start[pageHeader:]) != boltMagic {
			return m, errForeign
		}
		return m, ErrDamaged
	}
	info, err := file.Stat()
	if err == nil && max(m.pages, 2) > uint64(info.Size())/m.pageSize {
		err = errTruncated
	}
	return m, err
}

type pageCheck struct {
	meta
	file *os.File
	used []bool
}

// checkPages checks a file that no run is writing.
func checkPages(file *os.File) error {
	m, err := readMeta(file)
	if err != nil {
		return err
	}
	if m.freelist == 1<<64-1 {
		return errForeign
	}
	c := pageCheck{m, file, make([]bool, m.pages)}
	if !c.tree(c.page(m.root), nil, nil, 0) || !c.free(c.page(m.freelist)) {
		return ErrDamaged
	}
	return nil
}

// claim reports whether a page exists and has no other use.
func (c *pageCheck) claim(id uint64) bool {
	if id < 2 || id >= c.pages || c.used[id] {
		return false
	}
	c.used[id] = true
	return true
}

// page claims and reads a page with its overflow, or returns nil.
func (c *pageCheck) page(id uint64) []byte {
	page := make([]byte, c.pageSize)
	if _, err := c.file.ReadAt(page, int64(id*c.pageSize)); !c.claim(id) || err != nil || native.Uint64(page) != id {
		return nil
	}
	overflow := uint64(native.Uint32(page[12:]))
	for i := range overflow {
		if !c.claim(id + 1 + i) {
			return nil
		}
	}
	if overflow > 0 {
		page = make([]byte, (overflow+1)*c.pageSize)
		if _, err := c.file.ReadAt(page, int64(id*c.pageSize)); err != nil {
			return nil
		}
	}
	return page
}

// element returns the key of a branch's or leaf's element, and a leaf's value.
func element(page []byte, i int, leaf bool) (key, value []byte) {
	at := uint64(pageHeader + i*elementSize)
	fields, valueSize := page[at:], uint64(0)
	if leaf {
		fields, valueSize = fields[4:], uint64(native.Uint32(fields[12:]))
	}
	start := at + uint64(native.Uint32(fields))
	end := start + uint64(native.Uint32(fields[4:]))
	if end+valueSize > uint64(len(page)) {
		return nil, nil
	}
	return page[start:end], page[end : end+valueSize]
}

// tree checks a page whose keys start with first and lie below limit, if those are given.
func (c *pageCheck) tree(page, first, limit []byte, depth int) bool {
	if len(page) < pageHeader || depth > maxPageDepth {
		return false
	}
	flags, count := native.Uint16(page[8:]), int(native.Uint16(page[10:]))
	leaf := flags == leafPage
	if !leaf && flags != branchPage || count == 0 && (!leaf || first != nil) || pageHeader+count*elementSize > len(page) {
		return false
	}
	for i := count - 1; i >= 0; i-- {
		key, value := element(page, i, leaf)
		fields := page[pageHeader+i*elementSize:]
		switch {
		case len(key) == 0, limit != nil && bytes.Compare(key, limit) >= 0, i == 0 && first != nil && !bytes.Equal(key, first):
			return false
		case !leaf && !c.tree(c.page(native.Uint64(fields[8:])), key, limit, depth+1):
			return false
		case leaf && native.Uint32(fields)&bucketLeaf != 0 && !c.bucket(value, depth):
			return false
		}
		limit = key
	}
	return true
}

func (c *pageCheck) bucket(value []byte, depth int) bool {
	if len(value) < bucketHeader {
		return false
	}
	if root := native.Uint64(value); root != 0 {
		return c.tree(c.page(root), nil, nil, depth+1)
	}
	inline := value[bucketHeader:]
	return len(inline) >= pageHeader && native.Uint64(inline) == 0 && native.Uint16(inline[8:]) == leafPage && c.tree(inline, nil, nil, depth+1)
}

// free checks that no page on the free list is in use.
func (c *pageCheck) free(page []byte) bool {
	if page == nil || native.Uint16(page[8:]) != freelistPage {
		return false
	}
	count, ids := uint64(native.Uint16(page[10:])), page[pageHeader:]
	if count == 0xFFFF {
		count, ids = native.Uint64(ids), ids[8:]
	}
	if count > uint64(len(ids)/8) {
		return false
	}
	for i := range count {
		if !c.claim(native.Uint64(ids[8*i:])) {
			return false
		}
	}
	return true
}
