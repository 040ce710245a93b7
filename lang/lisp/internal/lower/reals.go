package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// An expression that has no effects, and in which the interpreter has seen floats,
// is done on bare floats with no other paths. All its checks share one way out, on
// which the interpreter evaluates the whole expression again.

// These built-ins only read, and their fast paths need no help.
var readers = map[string]bool{"ELT": true, "AREF/2": true, "AREF/3": true, "AREF": true, "%FETCH": true}

// floatOperator returns the operation that n does on floats, or Move if there is none.
func floatOperator(n *batch.Node) ir.Op {
	switch name := nameOf(n); {
	case name == "MINUS" && len(n.Operands) == 1:
		return ir.Neg
	case name == "ABS" && len(n.Operands) == 1:
		return ir.Abs
	case isArithmetic(n):
		return operators[name].float
	case isComparison(n) && comparisons[name].floats:
		return comparisons[name].op
	}
	return ir.Move
}

// seenOf gives the kinds that the interpreter has seen of one of n's operands.
func seenOf(n *batch.Node, i int) int {
	return n.Seen >> (i * lispcode.SeenSecondShift) & (1<<lispcode.SeenSecondShift - 1)
}

// isReal reports whether n has no effects, and has always been done on floats.
func isReal(n *batch.Node) bool {
	if n.Seen == 0 || floatOperator(n) == ir.Move {
		return false
	}
	onFloats := isArithmetic(n) && operators[nameOf(n)].integer == nil
	for i, operand := range n.Operands {
		if seenOf(n, i)&lispcode.SeenOther != 0 || !isRead(operand) && (!isReal(operand) || isComparison(operand)) {
			return false
		}
		onFloats = onFloats || seenOf(n, i) == lispcode.SeenFloat
	}
	return onFloats
}

// isRead reports whether n only reads variables and data, with arithmetic on integers at most.
func isRead(n *batch.Node) bool {
	switch name := nameOf(n); {
	case n.Kind == lispcode.Const, n.Kind == lispcode.Local, n.Kind == lispcode.Free:
		return true
	case name == "AREF" && len(n.Operands) < 3:
		return false
	case !readers[name] && !carsAndCdrs.MatchString(name) && (!isArithmetic(n) || operators[name].integer == nil || n.Seen != 0):
		return false
	}
	for _, operand := range n.Operands {
		if !isRead(operand) {
			return false
		}
	}
	return true
}

// speculate emits the fast way through n, and gives the value from the way out, which is left open.
func (f *function) speculate(n *batch.Node, fast func(out *ir.Block)) *ir.Var {
	out := f.ColdBlock()
	fast(out)
	f.Block = out
	position := f.Pos
	f.Pos = ir.Position{} // so that a backtrace shows only the interpreter's frame
	v := f.Core("eval.Reinterpret", f.constant(n.Value))
	f.Pos = position
	return v
}

// realValue lowers arithmetic of which isReal is true.
func (f *function) realValue(n *batch.Node) *ir.Var {
	result, done := f.Var(ir.Value), f.NewBlock()
	f.Set(result, f.speculate(n, func(out *ir.Block) {
		f.Set(result, f.tagged(f.real(n, out)))
		f.Branch(f.isUnboxedFloat(result), done, out)
	}))
	f.Enter(done)
	return result
}

// realTest likewise lowers a comparison.
func (f *function) realTest(n *batch.Node, yes, no *ir.Block) {
	f.branchOn(f.speculate(n, func(out *ir.Block) { f.Branch(f.real(n, out), yes, no) }), yes, no)
}

func (f *function) tagged(x *ir.Var) *ir.Var {
	return f.As(ir.Value, f.OpN(ir.Rotl, f.OpN(ir.Add, f.Unary(ir.ToBits, x), abi.FloatBias), abi.FloatTurn))
}

func (f *function) untagged(v *ir.Var) *ir.Var {
	return f.Unary(ir.FromBits, f.OpN(ir.Sub, f.OpN(ir.Rotl, v, 64-abi.FloatTurn), abi.FloatBias))
}

// real gives n's float, or the truth of a comparison.
func (f *function) real(n *batch.Node, out *ir.Block) *ir.Var {
	op, x := floatOperator(n), make([]*ir.Var, len(n.Operands))
	for i, operand := range n.Operands {
		if isRead(operand) {
			x[i] = f.seenFloat(f.read(operand, out), seenOf(n, i), !op.Compares(), out)
		} else {
			x[i] = f.real(operand, out)
		}
	}
	switch op {
	case ir.ToFloat:
		return x[0]
	case ir.Neg:
		return f.Unary(op, x[0])
	case ir.Abs: // ABS keeps the sign of -0.0
		return f.Select(f.Op(ir.Lt, x[0], ir.Float(0)), f.Unary(ir.Neg, x[0]), x[0])
	case ir.Sqrt:
		f.guard(f.Op(ir.Ge, x[0], ir.Float(0)), out)
		return f.Unary(op, x[0])
	case ir.Div:
		f.guard(f.Op(ir.Ne, x[1], ir.Float(0)), out)
	}
	return f.Op(op, x[0], x[1])
}

// seenFloat makes a float of a value of the kinds that have been seen. An integer is rounded only if that is allowed.
func (f *function) seenFloat(v *ir.Var, seen int, rounds bool, out *ir.Block) *ir.Var {
	if isFloat(v) || isInt(v) {
		return f.float(number{value: v}, rounds, out)
	}
	result, done := f.Var(ir.F64), f.NewBlock()
	if seen&lispcode.SeenFloat != 0 {
		other := out
		if seen&lispcode.SeenInteger != 0 {
			other = f.NewBlock()
		}
		f.guard(f.isUnboxedFloat(v), other)
		if other == out {
			return f.untagged(v)
		}
		f.Set(result, f.untagged(v))
		f.Jump(done)
		f.Enter(other)
	}
	f.guard(f.areInts(v), out)
	if !rounds {
		f.guard(f.within(v, exactInFloat), out)
	}
	f.Set(result, f.Unary(ir.ToFloat, f.OpN(ir.Shr, v, 1)))
	f.Enter(done)
	return result
}

// read lowers a node of which isRead is true. It may give Unbound, which fails the checks that follow.
func (f *function) read(n *batch.Node, out *ir.Block) *ir.Var {
	switch n.Kind {
	case lispcode.Const:
		return f.constant(n.Value)
	case lispcode.Local:
		return f.bound(f.variable(n))
	case lispcode.Free:
		return f.cellValue(n.Value, f.cachedCell(f.object(n.Value)))
	}
	x := make([]*ir.Var, len(n.Operands))
	for i, operand := range n.Operands {
		x[i] = f.read(operand, out)
	}
	if !isArithmetic(n) {
		return f.As(ir.Value, fastValueOf(nameOf(n))(f, parameters(n.Builtin, x), out))
	}
	op := operators[nameOf(n)]
	if op.constant != nil {
		if x = append(x, op.constant); op.reversed {
			x[0], x[1] = x[1], x[0]
		}
	}
	f.guard(f.areInts(x...), out)
	return f.As(ir.Value, op.integer(f, x[0], x[1], out))
}
