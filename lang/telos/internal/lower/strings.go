package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
)

func (f *function) compareStrings(op ir.Op, e *tree.Binary) *ir.Var {
	x, y := f.place(e.X), f.place(e.Y)
	f.at(e.Pos())
	if len(x.bounds)+len(y.bounds) == 0 {
		return f.compareBytes(op, x, y, f.shape(e.X.Type()).size)
	}
	size := f.sizeOf(x, e.X.Type())
	f.refuse(f.Op(ir.Ne, size, f.sizeOf(y, e.Y.Type())), "the strings have different lengths")
	f.Poll()
	return f.OpN(op, f.Core("telos.Compare", f.address(x), f.address(y), size), 0)
}

func (f *function) compareBytes(op ir.Op, x, y place, size int64) *ir.Var {
	if size > stretch*bytesPerWork {
		f.Poll()
	}
	if op != ir.Eq && op != ir.Ne || size > inlineCopy/2 {
		return f.OpN(op, f.Core("telos.Compare", f.address(x), f.address(y), ir.Int(size)), 0)
	}
	kind, offsets := pieces(size)
	differ := ir.Const(kind.Type(), 0)
	for i := len(offsets) - 1; i >= 0; i-- {
		a, b := f.loadIn(anyRegion, kind, x.plus(offsets[i])), f.loadIn(anyRegion, kind, y.plus(offsets[i]))
		differ = f.Op(ir.Or, differ, f.Op(ir.Xor, a, b))
	}
	return f.OpN(op, differ, 0)
}
