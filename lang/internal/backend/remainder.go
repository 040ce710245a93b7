package backend

import (
	"slices"

	"github.com/telos/telos/lang/internal/ir"
)

// avoidRemainders writes x rem y as x - x/y*y, because on arm64 wazero 1.12 can
// lose the result of a remainder when registers are short. A divisor of -1, for
// which division can overflow, becomes 1.
func avoidRemainders(f *ir.Func) {
	for _, b := range f.Blocks {
		if !slices.ContainsFunc(b.Instrs, isRemainder) {
			continue
		}
		instrs := make([]*ir.Instr, 0, len(b.Instrs))
		emit := func(op ir.Op, t ir.Type, args ...*ir.Var) *ir.Var {
			v := f.NewVar(t)
			instrs = append(instrs, &ir.Instr{Op: op, Dst: []*ir.Var{v}, Args: args})
			return v
		}
		for _, in := range b.Instrs {
			if isRemainder(in) {
				x, y, t, divide := in.Args[0], in.Args[1], in.Dst[0].Type, ir.DivU
				if in.Op == ir.Rem {
					if divide = ir.Div; !y.Const || y.Bits <= 0 {
						y = emit(ir.Select, t, emit(ir.Eq, ir.I32, y, ir.Const(t, -1)), ir.Const(t, 1), y)
					}
				}
				in.Op, in.Args = ir.Sub, []*ir.Var{x, emit(ir.Mul, t, emit(divide, t, x, y), y)}
			}
			instrs = append(instrs, in)
		}
		b.Instrs = instrs
	}
}

func isRemainder(in *ir.Instr) bool { return in.Op == ir.Rem || in.Op == ir.RemU }
