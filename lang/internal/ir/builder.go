package ir

import (
	"fmt"
	"math"

	"github.com/telos/telos/internal/abi"
)

// A Builder appends instructions to a function. Each operation gives a fresh
// variable. An operand is read when its instruction runs, so a variable that
// may be assigned before then needs a Copy. Code after a terminator is allowed,
// and dropped.
type Builder struct {
	Module *Module
	Func   *Func
	Block  *Block
	Pos    Position // given to each instruction from now on
	Scope  *Scope   // likewise
	Region Region   // likewise, to loads and stores
}

// Build starts f's body.
func (m *Module) Build(f *Func) *Builder { return &Builder{Module: m, Func: f, Block: f.NewBlock()} }

// Const returns an integer constant of type t.
func Const(t Type, n int64) *Var {
	if t != F64 && !Wide(t) {
		n = int64(int32(n))
	}
	return &Var{Type: t, Const: true, Bits: n}
}

// Int returns an I32 constant.
func Int[N ~int | ~int32 | ~uint32 | ~int64](n N) *Var { return Const(I32, int64(n)) }

// Long returns an I64 constant.
func Long(n int64) *Var { return Const(I64, n) }

// Float returns an F64 constant.
func Float(x float64) *Var { return Const(F64, int64(math.Float64bits(x))) }

// Static returns a reference to a static object.
func Static(address uint32) *Var { return Const(Ref, int64(address)) }

// Emit appends an instruction.
func (b *Builder) Emit(in *Instr) *Instr {
	if b.Ended() {
		b.Block = b.Func.NewBlock()
	}
	b.Func.Spend(InstrUnits)
	in.Pos, in.Scope, in.Region = b.Pos, b.Scope, b.Region
	b.Block.Instrs = append(b.Block.Instrs, in)
	return in
}

// Var returns a new variable.
func (b *Builder) Var(t Type) *Var { return b.Func.NewVar(t) }

func (b *Builder) value(t Type, op Op, args ...*Var) *Var {
	return b.Emit(b.Func.NewInstr(op, b.Var(t), args...)).Dst[0]
}

func (b *Builder) agree(x, y Type) {
	if Wide(x) != Wide(y) || (x == F64) != (y == F64) {
		panic(fmt.Sprintf("ir: types %d and %d disagree in %s, at line %d", x, y, b.Func.Name, b.Pos.Line))
	}
}

// Set assigns x to v.
func (b *Builder) Set(v, x *Var) {
	b.agree(v.Type, x.Type)
	b.Emit(b.Func.NewInstr(Move, v, x))
}

// As returns the present value of x as another type of the same width.
func (b *Builder) As(t Type, x *Var) *Var {
	b.agree(t, x.Type)
	if x.Const {
		return Const(t, x.Bits)
	}
	return b.value(t, Move, x)
}

// Copy returns the present value of x.
func (b *Builder) Copy(x *Var) *Var { return b.As(x.Type, x) }

// Op applies a binary operation or a comparison. Arithmetic on a Value gives an
// I64, and adding to a Ref that can move gives an Address.
func (b *Builder) Op(op Op, x, y *Var) *Var {
	b.agree(x.Type, y.Type)
	t := I32
	switch {
	case op.Compares():
	case x.Type == F64:
		t = F64
	case Wide(x.Type):
		t = I64
	case op == Add && (movable(x) || movable(y)):
		t = Address
	}
	return b.value(t, op, x, y)
}

func movable(v *Var) bool { return !v.Const && (v.Type == Ref || v.Type == Address) }

// OpN is Op with a constant second operand.
func (b *Builder) OpN(op Op, x *Var, n int64) *Var {
	if Wide(x.Type) {
		return b.Op(op, x, Long(n))
	}
	return b.Op(op, x, Int(n))
}

// Not returns whether the integer x is 0.
func (b *Builder) Not(x *Var) *Var { return b.OpN(Eq, x, 0) }

// Unary applies a unary operation or a conversion.
func (b *Builder) Unary(op Op, x *Var) *Var {
	t := x.Type
	switch op {
	case Wrap, Infinite:
		t = I32
	case Extend, ExtendU, ToInt, ToBits:
		t = I64
	case ToFloat, FromBits:
		t = F64
	}
	return b.value(t, op, x)
}

// Select returns x if cond is not 0, else y.
func (b *Builder) Select(cond, x, y *Var) *Var {
	b.agree(x.Type, y.Type)
	return b.value(x.Type, Select, cond, x, y)
}

// Call calls f, and returns its first result, if any.
func (b *Builder) Call(f *Func, args ...*Var) *Var {
	if results := b.CallAll(f, args...); len(results) > 0 {
		return results[0]
	}
	return nil
}

// CallAll calls f, and returns all its results.
func (b *Builder) CallAll(f *Func, args ...*Var) []*Var {
	if len(args) != len(f.Params) {
		panic(fmt.Sprintf("ir: %s calls %s with %d arguments", b.Func.Name, f.Name, len(args)))
	}
	for i, a := range args {
		b.agree(a.Type, f.Params[i].Type)
	}
	in := &Instr{Op: Call, Callee: f, Args: append([]*Var(nil), args...)}
	for _, t := range f.Results {
		in.Dst = append(in.Dst, b.Var(t))
	}
	results := append([]*Var(nil), in.Dst...)
	b.Emit(in)
	if f.NoReturn {
		b.Trap()
	}
	return results
}

// Core calls one of the core's functions by name.
func (b *Builder) Core(name string, args ...*Var) *Var { return b.Call(b.Module.Import(name), args...) }

// CallIndirect calls the function at a table index, which may spill. Its
// parameters and result must have the widths of these, or the call traps.
func (b *Builder) CallIndirect(result Type, index *Var, args ...*Var) *Var {
	return b.Effect(CallIndirect, result, append([]*Var{index}, args...)...)
}

// Effect emits any operation that takes only operands.
func (b *Builder) Effect(op Op, result Type, args ...*Var) *Var {
	if result == Void {
		b.Emit(b.Func.NewInstr(op, nil, args...))
		return nil
	}
	return b.value(result, op, args...)
}

// Prologue is the safe point of a function's entry, and costs one unit of fuel. A
// path passes at most one, and passes it before it calls a user's function.
func (b *Builder) Prologue() { b.Effect(Prologue, Void) }

// Poll is a safe point that costs one unit of fuel. Every unbounded loop has one.
func (b *Builder) Poll() { b.Effect(Poll, Void) }

// Then spills, and has the driver loop call the core's action at a table index.
// It is for a spill that is common, and takes more code than a call of the core.
func (b *Builder) Then(action, argument *Var) *Var {
	b.Init(Int32, Int(0), abi.ActionAt, action)
	b.Init(ValueSlot, Int(0), abi.ResultAt, argument)
	return b.Effect(Spill, Value)
}

// Charge uses n units of fuel, an I64, and is not a safe point.
func (b *Builder) Charge(n *Var) { b.Effect(Charge, Void, n) }

// Register reads one of the core's registers.
func (b *Builder) Register(r abi.Register) *Var {
	in := b.Emit(b.Func.NewInstr(GetRegister, b.Var(I32)))
	in.Offset = uint32(r)
	return in.Dst[0]
}

// SetRegister writes one of the core's registers.
func (b *Builder) SetRegister(r abi.Register, x *Var) {
	b.Emit(b.Func.NewInstr(SetRegister, nil, x)).Offset = uint32(r)
}
