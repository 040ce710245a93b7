package lower

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// A number is a value that, between two arithmetic operations, may be a float
// in a variable of its own. The value is then raw, which nothing else is.
type number struct {
	value *ir.Var
	float *ir.Var // nil if it is never raw
}

// raw is a pointer with no layout of any object, to address 0.
const raw = lispcode.Unbound

// An operator has a path for integers, for floats, or for both.
type operator struct {
	integer  integerOp
	float    ir.Op // Move if it has none
	constant *ir.Var
	reversed bool // the constant comes first
}

var one = ir.Const(ir.Value, 1<<1)

var operators = map[string]operator{
	"PLUS":        {integer: (*function).add, float: ir.Add},
	"DIFFERENCE":  {integer: (*function).subtract, float: ir.Sub},
	"-":           {integer: (*function).subtract, float: ir.Sub},
	"TIMES":       {integer: (*function).multiply, float: ir.Mul},
	"QUOTIENT":    {integer: (*function).quotient, float: ir.Div},
	"/":           {integer: (*function).quotient, float: ir.Div},
	"REMAINDER":   {integer: (*function).remainder},
	"ADD1":        {integer: (*function).add, constant: one},
	"SUB1":        {integer: (*function).subtract, constant: one},
	"MINUS":       {integer: (*function).subtract, constant: ir.Const(ir.Value, 0), reversed: true},
	"IMINUS":      {integer: (*function).subtract, constant: ir.Const(ir.Value, 0), reversed: true},
	"IPLUS":       {integer: (*function).add},
	"IDIFFERENCE": {integer: (*function).subtract},
	"ITIMES":      {integer: (*function).multiply},
	"IQUOTIENT":   {integer: (*function).quotient},
	"IREMAINDER":  {integer: (*function).remainder},
	"IMOD":        {integer: (*function).modulus},
	"FPLUS":       {float: ir.Add},
	"FDIFFERENCE": {float: ir.Sub},
	"FTIMES":      {float: ir.Mul},
	"FQUOTIENT":   {float: ir.Div},
	"SQRT":        {float: ir.Sqrt},
	"FLOAT":       {float: ir.ToFloat},
}

type comparison struct {
	op               ir.Op
	integers, floats bool
}

var comparisons = map[string]comparison{
	"LESSP": {ir.Lt, true, true}, "GREATERP": {ir.Gt, true, true}, "LEQ": {ir.Le, true, true},
	"GEQ": {ir.Ge, true, true}, "=": {ir.Eq, true, true},
	"ILESSP": {ir.Lt, true, false}, "IGREATERP": {ir.Gt, true, false}, "ILEQ": {ir.Le, true, false},
	"IGEQ": {ir.Ge, true, false}, "IEQP": {ir.Eq, true, false},
	"FLESSP": {ir.Lt, false, true}, "FGREATERP": {ir.Gt, false, true},
}

func isArithmetic(n *batch.Node) bool {
	_, ok := operators[nameOf(n)]
	return ok && len(n.Operands) == n.Builtin.Arity
}

func isComparison(n *batch.Node) bool {
	_, ok := comparisons[nameOf(n)]
	return ok && len(n.Operands) == 2
}

func isInt(v *ir.Var) bool   { return v.Const && v.Bits&1 == 0 }
func isFloat(v *ir.Var) bool { return v.Const && v.Bits&abi.FloatTag == abi.FloatTag }

func (f *function) operands(n *batch.Node) []number {
	numbers, outer := make([]number, len(n.Operands)), f.waiting
	for i, operand := range n.Operands {
		if isArithmetic(operand) && !isReal(operand) {
			f.at(operand, func() { numbers[i] = f.arithmetic(operand) })
		} else {
			numbers[i].value = f.value(operand)
		}
		f.waiting = append(f.waiting, numbers[i])
	}
	f.waiting = outer
	return numbers
}

// mayBeFloats reports whether generic arithmetic is worth a path for floats. A
// sum or a comparison with an integer constant is taken to be counting.
func (f *function) mayBeFloats(op ir.Op, x []number) bool {
	for _, operand := range x {
		if operand.float != nil && op.Compares() || isFloat(operand.value) {
			return true
		}
	}
	counts := op != ir.Mul && op != ir.Div && (isInt(x[0].value) || isInt(x[1].value))
	return f.source.Has(lispcode.Floats) && (!counts || x[0].float != nil || x[1].float != nil)
}

func (f *function) arithmetic(n *batch.Node) number {
	op, given := operators[nameOf(n)], f.operands(n)
	x := given
	if op.constant != nil {
		if x = []number{given[0], {value: op.constant}}; op.reversed {
			x[0], x[1] = x[1], x[0]
		}
	}
	result, slow, done := number{value: f.Var(ir.Value)}, f.ColdBlock(), f.NewBlock()
	floats := op.float != ir.Move && (op.integer == nil || f.mayBeFloats(op.float, x))
	if floats {
		result.float = f.Var(ir.F64)
	}
	finish := func() { // with a result that is not raw
		if floats {
			f.Set(result.float, ir.Float(0))
		}
		f.Jump(done)
	}
	if op.integer != nil {
		other := slow
		if floats {
			other = f.NewBlock()
		}
		f.guard(f.areInts(x[0].value, x[1].value), other)
		f.Set(result.value, op.integer(f, x[0].value, x[1].value, slow))
		finish()
		if floats {
			f.Enter(other)
		}
	}
	if floats {
		f.Set(result.float, f.floatOperation(op.float, x, slow))
		f.Set(result.value, ir.Const(ir.Value, raw))
		f.Jump(done)
	}
	f.Enter(slow)
	f.Set(result.value, asValue(f.Builder, f.slowPath(n, f.allBoxed(given), !floats)))
	finish()
	f.Enter(done)
	return result
}

func (f *function) floatOperation(op ir.Op, x []number, slow *ir.Block) *ir.Var {
	a := f.float(x[0], true, slow)
	switch op {
	case ir.ToFloat:
		return a
	case ir.Sqrt:
		f.guard(f.Op(ir.Ge, a, ir.Float(0)), slow)
		return f.Unary(op, a)
	}
	b := f.float(x[1], true, slow)
	if op == ir.Div {
		f.guard(f.Op(ir.Ne, b, ir.Float(0)), slow)
	}
	return f.Op(op, a, b)
}

// exactInFloat bounds the tagged integers that a float holds exactly.
const exactInFloat = 1 << 53

// float returns a number as a float. An integer is rounded only if that is allowed.
func (f *function) float(x number, rounds bool, slow *ir.Block) *ir.Var {
	switch v := x.value; {
	case isFloat(v):
		return ir.Float(math.Float64frombits(bits.RotateLeft64(uint64(v.Bits), -abi.FloatTurn) - abi.FloatBias))
	case isInt(v) && (rounds || v.Bits < exactInFloat && v.Bits > -exactInFloat):
		return ir.Float(float64(v.Bits >> 1))
	}
	result, done, other := f.Var(ir.F64), f.NewBlock(), slow
	if x.float != nil {
		f.Set(result, x.float)
		f.guard(f.Not(f.isUnbound(x.value)), done)
	}
	if rounds {
		other = f.ColdBlock()
	}
	f.guard(f.isUnboxedFloat(x.value), other)
	f.Set(result, f.untagged(x.value))
	if f.Jump(done); rounds {
		f.Enter(other)
		f.guard(f.areInts(x.value), slow)
		f.Set(result, f.Unary(ir.ToFloat, f.OpN(ir.Shr, x.value, 1)))
	}
	f.Enter(done)
	return result
}

func (f *function) isUnboxedFloat(v *ir.Var) *ir.Var {
	return f.OpN(ir.Eq, f.OpN(ir.And, f.Unary(ir.Wrap, v), abi.FloatTag), abi.FloatTag)
}

func (f *function) boxed(x number) *ir.Var {
	if x.float == nil {
		return x.value
	}
	v := f.Copy(x.value)
	f.If(f.isUnbound(v), func() {
		f.Set(v, f.tagged(x.float))
		f.Unlikely(f.Not(f.isUnboxedFloat(v)), func() { f.Set(v, f.Core("data.MakeFloat", x.float)) }, nil)
	}, nil)
	return v
}

// allBoxed is for a slow path, so its code is short.
func (f *function) allBoxed(numbers []number) []*ir.Var {
	values := make([]*ir.Var, len(numbers))
	for i, x := range numbers {
		if values[i] = x.value; x.float != nil {
			values[i] = f.Core("eval.ValueOrFloat", x.value, x.float)
		}
	}
	return values
}

func (f *function) compare(n *batch.Node, yes, no *ir.Block) {
	c, x := comparisons[nameOf(n)], f.operands(n)
	slow := f.ColdBlock()
	floats := c.floats && (!c.integers || f.mayBeFloats(c.op, x))
	if c.integers {
		other := slow
		if floats {
			other = f.NewBlock()
		}
		f.guard(f.areInts(x[0].value, x[1].value), other)
		if f.Branch(f.Op(c.op, x[0].value, x[1].value), yes, no); floats {
			f.Enter(other)
		}
	}
	if floats {
		f.Branch(f.Op(c.op, f.float(x[0], false, slow), f.float(x[1], false, slow)), yes, no)
	}
	f.Enter(slow)
	f.branchOn(f.slowPath(n, f.allBoxed(x), !floats), yes, no)
}
