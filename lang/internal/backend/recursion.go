package backend

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A deep recursion spills every one of its frames on the way down, and resumes each on the
// way back. So the resume entry of a small function that calls itself goes straight on to
// the next frame if that is its own too, and saves a trip through the driver loop.

// recurses reports whether f is such a function.
func (c *compiler) recurses(f *ir.Func, sites []*site) bool {
	return c.m.Core != nil && c.effort.Absorbed > 0 && f.Size() <= c.effort.AbsorbedTotal && !flow.HasBackEdge(f) &&
		slices.ContainsFunc(sites, func(s *site) bool { return s.instr.Callee == f })
}

// resumeOwnCaller comes before a resume entry's return. If the frame that is to have the result
// is this function's, it does what the driver loop would, and starts the entry again.
func (l *lowering) resumeOwnCaller(results []*ir.Var) {
	p, other := l.c.plans[l.source], l.NewBlock()
	require := func(cond *ir.Var) {
		next := l.NewBlock()
		l.Branch(cond, next, other)
		l.Block = next
	}
	l.Region = 0
	caller := ir.Int(l.Module.Number("stack.Caller"))
	frame := l.Load(ir.Int32, caller, 0)
	address := l.OpN(ir.Sub, l.Load(ir.Int32, frame, 0), abi.HeaderTag)
	require(l.OpN(ir.LtU, l.OpN(ir.Sub, address, int64(p.sites[0].address)), int64(p.resumable*abi.SiteSize)))
	require(l.OpN(ir.Ge, l.meter, 0))
	if l.source.Shared {
		require(l.Not(l.Load(ir.Int64, frame, abi.HeaderSize)))
	}
	l.Init(ir.Int32, caller, 0, l.Load(ir.Int32, frame, abi.AuxOffset))
	l.Init(ir.Int32, ir.Int(0), abi.ResumedAt, frame)
	l.Init(ir.Int64, ir.Int(0), abi.ResultAt, rawResult(l.Builder, results)[0])
	l.Set(l.Func.Params[1], l.Unary(ir.ExtendU, address))
	l.Jump(l.again)
	l.Block = other
}
