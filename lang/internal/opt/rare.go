package opt

import (
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// often stands for any number of calls beyond a few.
const often = 16

// markRare finds the functions that run only a few times each time the host enters the
// program: no loop, recursion or closure leads to them. Only their loops repay any effort.
func markRare(m *ir.Module) {
	type node struct {
		callers int // not yet counted
		times   int
	}
	nodes := make(map[*ir.Func]*node, len(m.Funcs))
	for _, f := range m.Funcs {
		n := &node{}
		if nodes[f] = n; f.Seldom {
			n.times = 1
		} else if f.Busy || f.Export || m.InTable(f) {
			n.times = often
		}
	}
	for _, f := range m.Funcs {
		eachCall(f, func(_ *ir.Block, callee *ir.Func) { nodes[callee].callers++ })
	}
	var ready []*ir.Func // a function that recursion leads to never is
	for _, f := range m.Funcs {
		if nodes[f].callers == 0 {
			ready = append(ready, f)
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		f := ready[0]
		times, looping := nodes[f].times, flow.Looping(f)
		f.Rare = times < often
		eachCall(f, func(b *ir.Block, callee *ir.Func) {
			n := nodes[callee]
			if n.times = min(n.times+times, often); looping[b] && times > 0 {
				n.times = often
			}
			if n.callers--; n.callers == 0 {
				ready = append(ready, callee)
			}
		})
	}
}

// eachCall visits f's calls of functions that have bodies.
func eachCall(f *ir.Func, visit func(in *ir.Block, callee *ir.Func)) {
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			if in.Op == ir.Call && in.Callee.Blocks != nil {
				visit(b, in.Callee)
			}
		}
	}
}
