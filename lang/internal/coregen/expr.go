package coregen

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/telos/telos/lang/internal/ir"
)

// operators gives each operator's operation, signed and unsigned.
var operators = map[token.Token][2]ir.Op{
	token.ADD: {ir.Add, ir.Add}, token.SUB: {ir.Sub, ir.Sub}, token.MUL: {ir.Mul, ir.Mul},
	token.QUO: {ir.Div, ir.DivU}, token.REM: {ir.Rem, ir.RemU},
	token.AND: {ir.And, ir.And}, token.OR: {ir.Or, ir.Or}, token.XOR: {ir.Xor, ir.Xor}, token.AND_NOT: {ir.And, ir.And},
	token.SHL: {ir.Shl, ir.Shl}, token.SHR: {ir.Shr, ir.ShrU},
	token.EQL: {ir.Eq, ir.Eq}, token.NEQ: {ir.Ne, ir.Ne},
	token.LSS: {ir.Lt, ir.LtU}, token.LEQ: {ir.Le, ir.LeU}, token.GTR: {ir.Gt, ir.GtU}, token.GEQ: {ir.Ge, ir.GeU},
}

func (l *lowerer) expr(e ast.Expr) *ir.Var {
	tv := l.info.Types[e]
	if tv.Value != nil {
		return l.constant(tv.Value, tv.Type, e.Pos())
	}
	if h := l.hooks[l.named(e)]; tv.IsNil() || h != nil && h.target == nil {
		return ir.Static(0)
	}
	if f := l.functionNamed(e); f != nil {
		return l.functionValue(f)
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return l.expr(e.X)
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr:
		return l.load(l.place(e), e.Pos())
	case *ast.BinaryExpr:
		if e.Op != token.LAND && e.Op != token.LOR {
			return l.binary(e.Op, l.info.TypeOf(e.X), l.expr(e.X), l.expr(e.Y))
		}
		result := l.Var(ir.I32)
		l.either(e, func() { l.Set(result, ir.Int(1)) }, func() { l.Set(result, ir.Int(0)) })
		return result
	case *ast.UnaryExpr:
		return l.unary(e)
	case *ast.CallExpr:
		return l.call(e)[0]
	case *ast.CompositeLit:
		if !isAggregate(tv.Type) {
			return l.construct(e)
		}
	case *ast.SliceExpr:
		if is(tv.Type, types.IsString) {
			return l.copyBytes(e)
		}
	case *ast.FuncLit:
		name := fmt.Sprintf("%s.func%d", l.f.Name, l.files.Position(e.Pos()).Line)
		return l.functionValue(l.newFunction(name, e, tv.Type.(*types.Signature), e.Body))
	}
	l.refuse(e.Pos(), "the core has no such expression")
	return nil
}

func (l *lowerer) constant(value constant.Value, t types.Type, at token.Pos) *ir.Var {
	switch {
	case value.Kind() == constant.Bool && constant.BoolVal(value):
		return ir.Int(1)
	case value.Kind() == constant.Bool:
		return ir.Int(0)
	case value.Kind() == constant.String:
		return ir.Static(l.m.String(constant.StringVal(value)))
	case is(t, types.IsFloat):
		x, _ := constant.Float64Val(constant.ToFloat(value))
		return ir.Float(x)
	}
	return ir.Const(l.typeOf(t, at), integerBits(constant.ToInt(value)))
}

// functionNamed returns the declared function that e names, itself or as a hook, or nil.
func (l *lowerer) functionNamed(e ast.Expr) *function {
	object := l.named(e)
	if h := l.hooks[object]; h != nil {
		return h.target
	}
	return l.functions[object]
}

func (l *lowerer) functionValue(f *function) *ir.Var {
	f.isValue = true
	return ir.Int(l.m.Index(l.want(f)))
}

func (l *lowerer) unary(e *ast.UnaryExpr) *ir.Var {
	t := l.info.TypeOf(e)
	if e.Op == token.AND {
		if literal, ok := ast.Unparen(e.X).(*ast.CompositeLit); ok {
			return l.construct(literal)
		}
		return l.objectAt(e.X)
	}
	switch x := l.expr(e.X); {
	case e.Op == token.NOT:
		return l.Not(x)
	case e.Op == token.SUB && x.Type == ir.F64:
		return l.Unary(ir.Neg, x)
	case e.Op == token.SUB:
		return l.binary(token.SUB, t, ir.Const(x.Type, 0), x)
	case e.Op == token.XOR:
		return l.binary(token.XOR, t, x, ir.Const(x.Type, -1))
	default:
		return x
	}
}

// objectAt returns a pointer to a package variable that is a struct.
func (l *lowerer) objectAt(e ast.Expr) *ir.Var {
	p := l.place(e)
	for v, address := range l.addresses {
		if v != nil && p.base != nil && p.base.Const && uint32(p.base.Bits) == address && types.Identical(v.Type(), p.typ) {
			return p.base
		}
	}
	l.refuse(e.Pos(), "the core cannot point into an object, or to a local variable")
	return nil
}

func (l *lowerer) binary(operator token.Token, t types.Type, x, y *ir.Var) *ir.Var {
	op := operators[operator][0]
	switch {
	case is(t, types.IsString) && op == ir.Add:
		return l.Core("heap.Concat", x, y)
	case is(t, types.IsString) && (op == ir.Eq || op == ir.Ne):
		return l.OpN(op, l.Core("heap.Equal", x, y), 1)
	case is(t, types.IsString):
		return l.OpN(op, l.Core("heap.Compare", x, y), 0)
	case is(t, types.IsUnsigned):
		op = operators[operator][1]
	}
	switch operator {
	case token.AND_NOT:
		y = l.OpN(ir.Xor, y, -1)
	case token.SHL, token.SHR:
		y = l.resize(y, ir.Wide(x.Type), false)
	}
	if op.Compares() {
		return l.Op(op, x, y)
	}
	return l.normalise(l.Op(op, x, y), t)
}

// normalise makes an integer of t's width into a value of type t.
func (l *lowerer) normalise(x *ir.Var, t types.Type) *ir.Var {
	switch kind := l.kindOf(t, l.f.position()); kind {
	case ir.U8, ir.U16:
		return l.OpN(ir.And, x, 1<<(8*kind.Size())-1)
	case ir.S8, ir.S16:
		spare := int64(32 - 8*kind.Size())
		return l.OpN(ir.Shr, l.OpN(ir.Shl, x, spare), spare)
	default:
		if x.Type == kind.Type() {
			return x
		}
		return l.As(kind.Type(), x)
	}
}

func (l *lowerer) resize(x *ir.Var, wide, signed bool) *ir.Var {
	switch {
	case wide == ir.Wide(x.Type):
		return x
	case !wide:
		return l.Unary(ir.Wrap, x)
	case signed:
		return l.Unary(ir.Extend, x)
	}
	return l.Unary(ir.ExtendU, x)
}

// narrow returns an index or a length as an I32.
func (l *lowerer) narrow(e ast.Expr) *ir.Var { return l.resize(l.expr(e), false, false) }

func (l *lowerer) convert(to types.Type, e ast.Expr) *ir.Var {
	from := l.info.TypeOf(e)
	if is(to, types.IsString) != is(from, types.IsString) {
		if is(from, types.IsInteger) || l.kindOf(elementOf(from), e.Pos()) != ir.U8 || l.kindOf(elementOf(to), e.Pos()) != ir.U8 {
			l.refuse(e.Pos(), "the core converts a string only to and from bytes")
		}
		return l.copyBytes(e)
	}
	x := l.expr(e)
	signed := !is(from, types.IsUnsigned)
	switch {
	case is(to, types.IsFloat) && x.Type != ir.F64:
		if signed || !ir.Wide(x.Type) {
			return l.Unary(ir.ToFloat, l.resize(x, true, signed))
		}
		// Each half converts exactly, so the sum rounds once.
		high := l.Op(ir.Mul, l.Unary(ir.ToFloat, l.OpN(ir.ShrU, x, 32)), ir.Float(1<<32))
		return l.Op(ir.Add, high, l.Unary(ir.ToFloat, l.OpN(ir.And, x, 1<<32-1)))
	case !is(to, types.IsInteger):
		return x
	case x.Type == ir.F64:
		x = l.Unary(ir.ToInt, x)
	}
	return l.normalise(l.resize(x, ir.Wide(l.typeOf(to, e.Pos())), signed), to)
}

// branch goes to yes or no by the truth of e.
func (l *lowerer) branch(e ast.Expr, yes, no *ir.Block) {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		l.branch(e.X, no, yes)
		return
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			next := l.NewBlock()
			if e.Op == token.LAND {
				l.branch(e.X, next, no)
			} else {
				l.branch(e.X, yes, next)
			}
			l.Enter(next)
			l.branch(e.Y, yes, no)
			return
		}
	}
	l.Branch(l.expr(e), yes, no)
}

func (l *lowerer) either(cond ast.Expr, then, otherwise func()) {
	yes, no, done := l.NewBlock(), l.NewBlock(), l.NewBlock()
	l.branch(cond, yes, no)
	l.Enter(yes)
	then()
	l.Jump(done)
	l.Enter(no)
	otherwise()
	l.Enter(done)
}
