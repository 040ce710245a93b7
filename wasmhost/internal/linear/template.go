package linear

import (
	"math"
	"sync/atomic"

	"github.com/telos/telos/internal/abi"
)

// Each template holds a file open, and each mapping takes two of the 65,530
// regions that Linux allows a process. Past these bounds, memories are copied.
const (
	maxTemplates = 512
	maxMappings  = 16_000
)

var templates, mappings atomic.Int32

// A mapping is used again only if putting back its written pages is cheaper than
// faulting them in anew. Pages once written are put back after every use, so it
// is retired in time, lest one unusual use burden all that follow.
const (
	mostRestored = 1 << 20
	mostUses     = 1000
)

// mappingCost estimates the bytes of the kernel's page tables for one.
const mappingCost = 32 << 10

// A template is the content of a memory, in a file that lies in memory.
type template struct {
	store *Store
	file  file
	bytes []byte // a view of the file
	// users counts the seed and the memories that have it, but not its idle mappings.
	users atomic.Int32
}

// A span is whole pages of the system's, as offsets in a mapping.
type span struct{ start, end int }

// A mapping is address space that starts with a template and goes on with zeros.
type mapping struct {
	template *template
	space    []byte
	written  []span // the pages that are its own, as of the last scan
	uses     int
}

// newTemplate returns a template with one user, or nil.
func (s *Store) newTemplate(data []abi.Segment, size int64) *template {
	if templates.Add(1) <= maxTemplates && size <= math.MaxInt/4 {
		if f, view := newFile(data, int(size)); view != nil {
			t := &template{store: s, file: f, bytes: view}
			t.users.Store(1)
			return t
		}
	}
	templates.Add(-1)
	return nil
}

func (t *template) release() {
	if t.users.Add(-1) == 0 {
		t.store.idle.Purge(func(p *mapping) bool { return p.template == t })
		t.file.close(t.bytes)
		templates.Add(-1)
	}
}

// mapInto gives an empty memory the template's content, and zeros up to size.
func (t *template) mapInto(m *Memory, size int64) bool {
	p, ok := t.store.idle.Take(func(p *mapping) bool { return p.template == t && int64(len(p.space)) >= size })
	if !ok {
		// A memory that outgrows this has little to gain by sharing, and moves to reserved space.
		if p = t.newMapping(max(int(size), len(t.bytes)+max(len(t.bytes), smallMemory))); p == nil {
			return false
		}
	}
	t.users.Add(1)
	m.mapping, m.Bytes = p, p.space[:size]
	return true
}

func (t *template) newMapping(room int) *mapping {
	if mappings.Add(1) <= maxMappings {
		if space := t.file.mapPrivately(len(t.bytes), room); space != nil {
			return &mapping{template: t, space: space}
		}
	}
	mappings.Add(-1)
	return nil
}

// scan lists the written pages, and reports whether it could. The memory uses the first size bytes.
func (p *mapping) scan(size int) (ok bool) {
	p.written, ok = findWritten(p.space[:size], p.written[:0])
	return ok
}

func (p *mapping) writtenBytes() (n int64) {
	for _, pages := range p.written {
		n += int64(pages.end - pages.start)
	}
	return n
}

// release ends a memory's use of the mapping, which is kept for another if its written pages are known and few.
func (p *mapping) release(scanned bool) {
	t := p.template
	if p.uses++; scanned && p.uses < mostUses && p.writtenBytes() <= mostRestored {
		for _, pages := range p.written {
			own := p.space[pages.start:pages.end]
			n := copy(own, t.bytes[min(pages.start, len(t.bytes)):])
			clear(own[n:])
		}
		t.store.idle.Put(p, mappingCost+p.writtenBytes())
	} else {
		p.unmap()
	}
	t.release()
}

func (p *mapping) unmap() {
	unreserve(p.space)
	mappings.Add(-1)
}
