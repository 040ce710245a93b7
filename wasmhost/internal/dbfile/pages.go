//go:build !js && !wasip1

package dbfile

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"os"
	"slices"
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
	maxKeySize   = 32 << 10
)

var native = binary.NativeEndian

type meta struct {
	pageSize, root, freelist, pages, transaction uint64
	alone                                        bool // the other meta page is damaged
}

func metaAt(file *os.File, offset int64) (m meta, ok bool) {
	var page [pageHeader + metaSummed + 8]byte
	if _, err := file.ReadAt(page[:], offset); err != nil {
		return m, false
	}
	b, sum := page[pageHeader:], fnv.New64a()
	_, _ = sum.Write(b[:metaSummed])
	m = meta{uint64(native.Uint32(b[8:])), native.Uint64(b[16:]), native.Uint64(b[32:]), native.Uint64(b[40:]), native.Uint64(b[48:]), true}
	return m, native.Uint32(b) == boltMagic && native.Uint32(b[4:]) == boltVersion &&
		native.Uint64(b[metaSummed:]) == sum.Sum64() && m.pageSize >= 1024 && m.pageSize <= 1<<24
}

// readMeta returns the newer of the two meta pages that are whole.
func readMeta(file *os.File) (meta, error) {
	m, ok := metaAt(file, 0)
	if ok {
		second, whole := metaAt(file, int64(m.pageSize))
		if whole && second.transaction > m.transaction {
			if second.pageSize != m.pageSize {
				return m, ErrDamaged
			}
			m = second
		}
		m.alone = !whole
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
	toil func(int64)
}

// checkPages checks a file that no run is writing.
func checkPages(file *os.File, toil func(int64)) error {
	m, err := readMeta(file)
	if err != nil {
		return err
	}
	if m.freelist == 1<<64-1 {
		return errForeign
	}
	c := pageCheck{m, file, make([]bool, m.pages), toil}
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

// A page is one with its overflow, which may be very large, and so is read only where need be.
type page struct {
	start    []byte // nil if it is not sound
	at, size uint64
}

// page claims a page with its overflow.
func (c *pageCheck) page(id uint64) page {
	c.toil(1000)
	start := make([]byte, c.pageSize)
	if _, err := c.file.ReadAt(start, int64(id*c.pageSize)); !c.claim(id) || err != nil || native.Uint64(start) != id {
		return page{}
	}
	overflow := uint64(native.Uint32(start[12:]))
	for i := range overflow {
		if !c.claim(id + 1 + i) {
			return page{}
		}
	}
	return page{start, id * c.pageSize, (overflow + 1) * c.pageSize}
}

// bytes returns some of a page, or nil if it has not so many.
func (c *pageCheck) bytes(p page, from, size uint64) []byte {
	switch {
	case from+size <= uint64(len(p.start)):
		return p.start[from:][:size]
	case from+size > p.size:
		return nil
	}
	data := make([]byte, size)
	if _, err := c.file.ReadAt(data, int64(p.at+from)); err != nil {
		return nil
	}
	return data
}

// tree checks a page whose keys start with first and lie below limit, if those are given.
func (c *pageCheck) tree(p page, first, limit []byte, depth int) bool {
	if len(p.start) < pageHeader || depth > maxPageDepth {
		return false
	}
	flags, count := native.Uint16(p.start[8:]), uint64(native.Uint16(p.start[10:]))
	leaf, elements := flags == leafPage, c.bytes(p, pageHeader, count*elementSize)
	if !leaf && flags != branchPage || count == 0 && (!leaf || first != nil) || elements == nil {
		return false
	}
	for i := count; i > 0; i-- {
		fields := elements[(i-1)*elementSize:]
		key, valueAt, valueSize := c.element(p, pageHeader+(i-1)*elementSize, fields, leaf)
		switch {
		case len(key) == 0, limit != nil && bytes.Compare(key, limit) >= 0, i == 1 && first != nil && !bytes.Equal(key, first):
			return false
		case !leaf && !c.tree(c.page(native.Uint64(fields[8:])), key, limit, depth+1):
			return false
		case leaf && native.Uint32(fields)&bucketLeaf != 0 && (valueSize > c.pageSize || !c.bucket(c.bytes(p, valueAt, valueSize), depth)):
			return false
		}
		limit = key
	}
	return true
}

// element returns the key of a branch's or leaf's element, whose fields lie at an offset, and where a leaf's value is.
func (c *pageCheck) element(p page, at uint64, fields []byte, leaf bool) (key []byte, valueAt, valueSize uint64) {
	if leaf {
		fields, valueSize = fields[4:], uint64(native.Uint32(fields[12:]))
	}
	start, size := at+uint64(native.Uint32(fields)), uint64(native.Uint32(fields[4:]))
	if size > maxKeySize || start+size+valueSize > p.size {
		return nil, 0, 0
	}
	return c.bytes(p, start, size), start + size, valueSize
}

func (c *pageCheck) bucket(value []byte, depth int) bool {
	if len(value) < bucketHeader {
		return false
	}
	if root := native.Uint64(value); root != 0 {
		return c.tree(c.page(root), nil, nil, depth+1)
	}
	inline := value[bucketHeader:]
	return len(inline) >= pageHeader && native.Uint64(inline) == 0 && native.Uint16(inline[8:]) == leafPage &&
		c.tree(page{start: inline, size: uint64(len(inline))}, nil, nil, depth+1)
}

// free checks that no page on the free list is in use.
func (c *pageCheck) free(p page) bool {
	if p.start == nil || native.Uint16(p.start[8:]) != freelistPage {
		return false
	}
	count, at := uint64(native.Uint16(p.start[10:])), uint64(pageHeader)
	if count == 0xFFFF {
		count, at = native.Uint64(p.start[at:]), at+8
	}
	if count > c.pages {
		return false
	}
	ids := c.bytes(p, at, 8*count)
	for id := range slices.Chunk(ids, 8) {
		if !c.claim(native.Uint64(id)) {
			return false
		}
	}
	return ids != nil
}
