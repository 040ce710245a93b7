package lower

import (
	"math"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// real evaluates e to a finite number. Once sums and products overflow they stay
// infinite or NaN, so one check serves a whole formula.
func (f *function) real(e tree.Expr) *ir.Var {
	x, finite := f.formula(e)
	if !finite {
		f.at(e.Pos())
		f.fail(f.Unary(ir.Infinite, x), "RealOverflow", given())
	}
	return x
}

func (f *function) formula(e tree.Expr) (x *ir.Var, finite bool) {
	switch e := e.(type) {
	case *tree.Binary:
		return f.realBinary(e)
	case *tree.Builtin:
		return f.realBuiltin(e)
	}
	return f.operand(e), true
}

func (f *function) realBinary(e *tree.Binary) (*ir.Var, bool) {
	const negligible = 1e290 // adding less to a finite number leaves it finite
	x, finite := f.formula(e.X)
	if e.Op == tree.Divide {
		y := f.real(e.Y)
		f.at(e.Pos())
		f.fail(f.Op(ir.Eq, y, ir.Float(0)), "ZeroDivide", given())
		return f.Op(ir.Div, x, y), finite && y.Const && magnitude(y) >= 1
	}
	y, alsoFinite := f.formula(e.Y)
	harmless := negligible
	if e.Op == tree.Multiply {
		harmless = 1
	}
	return f.Op(arithmetics[e.Op], x, y), finite && alsoFinite && min(magnitude(x), magnitude(y)) <= harmless
}

func magnitude(x *ir.Var) float64 {
	if !x.Const {
		return math.Inf(1)
	}
	return math.Abs(math.Float64frombits(uint64(x.Bits)))
}

func (f *function) realBuiltin(e *tree.Builtin) (*ir.Var, bool) {
	switch e.Op {
	case tree.Negate:
		x, finite := f.formula(e.Args[0])
		return f.Unary(ir.Neg, x), finite
	case tree.Abs:
		x, finite := f.formula(e.Args[0])
		return f.Unary(ir.Abs, x), finite
	case tree.Sqr:
		x, _ := f.formula(e.Args[0])
		return f.Op(ir.Mul, x, x), false
	case tree.Sin, tree.Cos, tree.Arctan, tree.Exp, tree.Ln, tree.Sqrt:
		return f.elementary(e), e.Op != tree.Exp
	}
	return f.builtin(e), true
}

var elementaries = map[tree.Op]string{tree.Sin: "Sin", tree.Cos: "Cos", tree.Arctan: "Arctan", tree.Exp: "Exp", tree.Ln: "Ln"}

func (f *function) elementary(e *tree.Builtin) *ir.Var {
	x := f.real(e.Args[0])
	f.at(e.Pos())
	switch e.Op {
	case tree.Sqrt:
		f.refuse(f.Op(ir.Lt, x, ir.Float(0)), "sqrt of a negative number")
		return f.Unary(ir.Sqrt, x)
	case tree.Ln:
		f.refuse(f.Op(ir.Le, x, ir.Float(0)), "ln of a number that is not positive")
	}
	return f.Core("numeric."+elementaries[e.Op], x)
}

// toInteger is trunc and round.
func (f *function) toInteger(e *tree.Builtin) *ir.Var {
	x, _ := f.formula(e.Args[0])
	f.at(e.Pos())
	if e.Op == tree.Round && f.program.FreePascal {
		x = f.Unary(ir.Nearest, x)
	} else if e.Op == tree.Round {
		// Just under a half, so that the sum never rounds up to the next integer wrongly.
		x = f.Op(ir.Add, x, f.Op(ir.CopySign, ir.Float(math.Nextafter(0.5, 0)), x))
	}
	t := e.Type().(*types.Ordinal).Host
	below, above := math.Nextafter(float64(t.Low), math.Inf(-1)), -float64(t.Low)
	fits := f.Op(ir.And, f.Op(ir.Gt, x, ir.Float(min(below, float64(t.Low)-1))), f.Op(ir.Lt, x, ir.Float(above)))
	f.refuse(f.Not(fits), "the real number is too large for "+t.Name)
	return f.resize(f.Unary(ir.ToInt, x), irType(t))
}
