package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// The fast paths of AREF and ASET with several indexes.

// gridElement returns where an element is, less abi.HeaderSize.
func (f *function) gridElement(array *ir.Var, indexes []*ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.Is(array, f.number("builtin.Grid")), slow)
	f.guard(f.areInts(indexes...), slow)
	grid := f.Pointee(array)
	dimensions := f.load(regionFixed, ir.RefSlot, grid, f.number("builtin.Grid.Dimensions"))
	f.guard(f.OpN(ir.Eq, f.load(regionFixed, ir.Int32, dimensions, abi.AuxOffset), int64(len(indexes))), slow)
	tagged := ir.Int(0)
	for axis, index := range indexes {
		size := f.load(regionFixed, ir.ValueSlot, dimensions, abi.HeaderSize+uint32(axis)*abi.SlotSize)
		f.guard(f.Op(ir.LtU, index, size), slow)
		tagged = f.Op(ir.Add, f.Op(ir.Mul, tagged, f.Unary(ir.Wrap, f.OpN(ir.Shr, size, 1))), f.Unary(ir.Wrap, index))
	}
	return f.Op(ir.Add, f.load(regionFixed, ir.RefSlot, grid, f.number("builtin.Grid.Items")), f.OpN(ir.Shl, tagged, 2))
}

func (f *function) fetchFromGrid(x []*ir.Var, slow *ir.Block) *ir.Var {
	return f.load(regionElement, ir.ValueSlot, f.gridElement(x[0], x[1:], slow), abi.HeaderSize)
}

func (f *function) storeInGrid(x []*ir.Var, slow *ir.Block) *ir.Var {
	f.store(regionElement, f.gridElement(x[1], x[2:], slow), abi.HeaderSize, x[0])
	return x[0]
}
