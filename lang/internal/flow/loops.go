package flow

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
)

// A Loop is a header and the blocks that can reach it again.
type Loop struct {
	Header *ir.Block
	Parent *Loop
	Blocks []*ir.Block // in order, with those of inner loops
}

// Loops returns each block's innermost loop, or nil. The flow must be reducible.
func Loops(f *ir.Func) []*Loop {
	innermost := ir.Make[*Loop](f, len(f.Blocks))
	for _, header := range slices.Backward(f.Blocks) {
		var work []*ir.Block
		for _, p := range header.Preds {
			if p.ID >= header.ID {
				work = append(work, p)
			}
		}
		if work == nil {
			continue
		}
		loop := &Loop{Header: header}
		innermost[header.ID] = loop
		for len(work) > 0 {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			inner := innermost[b.ID]
			if inner == nil {
				innermost[b.ID] = loop
				work = append(work, b.Preds...)
				continue
			}
			for inner.Parent != nil {
				inner = inner.Parent
			}
			if inner != loop {
				inner.Parent = loop
				work = append(work, inner.Header.Preds...)
			}
		}
	}
	for _, b := range f.Blocks {
		for loop := innermost[b.ID]; loop != nil; loop = loop.Parent {
			loop.Blocks = append(loop.Blocks, b)
		}
	}
	return innermost
}

// Looping returns the blocks that lie on a cycle, in flow of any shape.
func Looping(f *ir.Func) map[*ir.Block]bool {
	looping := map[*ir.Block]bool{}
	if !HasBackEdge(f) {
		return looping
	}
	for _, cycle := range Cycles(f.Blocks, Successors) {
		for _, b := range cycle {
			looping[b] = true
		}
	}
	return looping
}

// HasBackEdge reports whether f has a cycle.
func HasBackEdge(f *ir.Func) bool {
	return slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return s.ID <= b.ID })
	})
}

// Successors is the graph of blocks, for Cycles.
func Successors(b *ir.Block) []*ir.Block { return b.Succs }

// Cycles returns the strongly connected parts of a graph that hold a cycle.
// Edges to anything outside nodes are ignored.
func Cycles[N comparable](nodes []N, succs func(N) []N) [][]N {
	const done = int(^uint(0) >> 1)
	low := make(map[N]int, len(nodes))
	for _, n := range nodes {
		low[n] = 0
	}
	var cycles [][]N
	var open []N
	var visit func(n N) int
	visit = func(n N) int {
		open = append(open, n)
		depth := len(open)
		low[n] = depth
		reach := done
		for _, s := range succs(n) {
			if l, inside := low[s]; inside {
				if l == 0 {
					l = visit(s)
				}
				reach = min(reach, l)
			}
		}
		if reach < depth {
			return reach
		}
		part := open[depth-1:]
		open = open[:depth-1]
		for _, m := range part {
			low[m] = done
		}
		if reach == depth {
			cycles = append(cycles, slices.Clone(part))
		}
		return done
	}
	for _, n := range nodes {
		if low[n] == 0 {
			visit(n)
		}
	}
	return cycles
}
