package opt

import (
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// separateSlowPaths keeps cold code from rejoining hot code: it goes on in a copy,
// until the next loop header. The hot code is then straight, and what its checks
// have shown, such as that a value is a small integer, holds from there on.
func separateSlowPaths(f *ir.Func, dispatch *Dispatch, effort Effort) {
	if effort.Separate == 0 || effort.LoopsOnly && !flow.HasBackEdge(f) {
		return
	}
	rank := func(b *ir.Block) (int, bool) { return b.ID, true }
	if dispatch != nil {
		rank = func(b *ir.Block) (int, bool) { r, ok := dispatch.Natural[b]; return r, ok }
	}
	isHeader, fast := ir.Make[bool](f, len(f.Blocks)), ir.Make[bool](f, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, s := range b.Succs {
			from, ranked := rank(b)
			if to, _ := rank(s); ranked && to <= from {
				isHeader[s.ID] = true
			}
		}
	}
	// Fast blocks are those that an entry or a loop header reaches by hot blocks alone.
	var work []*ir.Block
	for _, b := range f.Blocks {
		if b.ID == 0 || isHeader[b.ID] {
			work = append(work, b)
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if b := work[0]; !b.Cold && !fast[b.ID] {
			fast[b.ID], work = true, append(work, b.Succs...)
		}
	}
	var slow, shared []*ir.Block
	for _, b := range f.Blocks {
		if !fast[b.ID] {
			slow, work = append(slow, b), append(work, b.Succs...)
		}
	}
	var looping map[*ir.Block]bool
	if effort.LoopsOnly {
		looping = flow.Looping(f)
	}
	seen, size := ir.Make[bool](f, len(f.Blocks)), 0
	for ; len(work) > 0; work = work[1:] {
		if b := work[0]; fast[b.ID] && !isHeader[b.ID] && !seen[b.ID] && (looping[b] || !effort.LoopsOnly) {
			seen[b.ID], shared, work = true, append(shared, b), append(work, b.Succs...)
			size += len(b.Instrs)
		}
	}
	if size == 0 || size > effort.Separate {
		return
	}
	copies := f.CloneBlocks(shared)
	for _, b := range slow {
		for i, s := range b.Succs {
			if c := copies[s]; c != nil {
				b.Succs[i] = c
			}
		}
	}
	for _, b := range shared {
		if r, ranked := rank(b); ranked && dispatch != nil {
			dispatch.Natural[copies[b]] = r
		}
	}
	flow.Tidy(f)
}
