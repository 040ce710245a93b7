package opt

import (
	"slices"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A memory lists the recent loads and stores whose datum is still in place.
// Blocks share these lists, so none is ever changed.
type memory []*ir.Instr

const remembered = 24

func datum(access *ir.Instr) *ir.Var {
	if access.Op == ir.Load {
		return access.Dst[0]
	}
	return access.Args[1]
}

func (m memory) find(load *ir.Instr) *ir.Var {
	for _, a := range m {
		if a.Offset != load.Offset || !ir.Same(a.Args[0], load.Args[0]) {
			continue
		}
		v := datum(a)
		switch {
		case a.Kind == load.Kind && (a.Op == ir.Load || a.Kind >= ir.Int32):
			return v
		case a.Kind == ir.Int64 && load.Kind == ir.Int32 && v.Const:
			return ir.Int(v.Bits) // a header just written
		}
	}
	return nil
}

// after returns what is still known once in has run.
func (m memory) after(in *ir.Instr) memory {
	m = m.without(in)
	if in.Op == ir.Load || in.Op == ir.Store {
		m = append(slices.Clip(m[max(0, len(m)-remembered):]), in)
	}
	return m
}

func (m memory) without(in *ir.Instr) memory {
	switch {
	case in.Op == ir.Store:
		return m.except(func(a *ir.Instr) bool { return mayOverlap(a, in) })
	case forgetsMemory(in):
		return nil
	}
	return m
}

func forgetsMemory(in *ir.Instr) bool {
	switch in.Op {
	case ir.Call:
		return !in.Callee.Harmless
	case ir.CallIndirect, ir.Enter, ir.Host, ir.MemoryCopy, ir.MemoryFill:
		return true
	}
	return false
}

func (m memory) except(gone func(*ir.Instr) bool) memory {
	if !slices.ContainsFunc(m, gone) {
		return m
	}
	return slices.DeleteFunc(slices.Clone(m), gone)
}

func mayOverlap(a, b *ir.Instr) bool {
	if a.Region != b.Region && a.Region != 0 && b.Region != 0 {
		return false
	}
	x, y := a.Args[0], b.Args[0]
	from, to := int64(a.Offset), int64(b.Offset)
	if x.Const && y.Const {
		from, to = from+int64(uint32(x.Bits)), to+int64(uint32(y.Bits))
	} else if x != y {
		return true
	}
	return from < to+int64(b.Kind.Size()) && to < from+int64(a.Kind.Size())
}

func (m memory) common(other memory) memory {
	return m.except(func(a *ir.Instr) bool { return !slices.Contains(other, a) })
}

// surviving returns what no turn of a loop can change.
func (m memory) surviving(loop *flow.Loop) memory {
	for _, b := range loop.Blocks {
		for _, in := range b.Instrs {
			if m = m.without(in); len(m) == 0 {
				return nil
			}
		}
	}
	return m
}
