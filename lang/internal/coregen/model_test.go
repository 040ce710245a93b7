package coregen

import (
	"math"
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// A model runs IR as it was written.
type model struct {
	memory    map[uint32]byte
	registers [abi.Registers]int64
	fuel      int64
}

// newModel has a heap in which all is young and nothing is collected.
func newModel() *model {
	return &model{memory: map[uint32]byte{}, registers: [...]int64{abi.HeapTop: 1 << 24, abi.HeapLimit: 1 << 30, abi.Young: 0}}
}

func (m *model) call(f *ir.Func, args []int64) int64 {
	vars := make([]int64, len(f.Vars))
	for i, p := range f.Params {
		vars[p.ID] = args[i]
	}
	for b := f.Blocks[0]; ; {
		for _, in := range b.Instrs {
			var a []int64
			for _, v := range in.Args {
				if v.Const {
					a = append(a, v.Bits)
				} else {
					a = append(a, vars[v.ID])
				}
			}
			switch in.Op {
			case ir.Return:
				return a[0]
			case ir.Jump:
				b = b.Succs[0]
			case ir.Branch:
				b = b.Succs[number(a[0] == 0)]
			case ir.Switch:
				b = b.Succs[min(int(a[0]), len(b.Succs)-1)]
			case ir.Poll, ir.Prologue:
				m.fuel++
			case ir.GetRegister:
				vars[in.Dst[0].ID] = m.registers[in.Offset]
			case ir.SetRegister:
				m.registers[in.Offset] = a[0]
			case ir.Store:
				for i := range in.Kind.Size() {
					m.memory[uint32(a[0])+in.Offset+i] = byte(a[1] >> (8 * i))
				}
			default:
				vars[in.Dst[0].ID] = ir.Const(in.Dst[0].Type, m.value(in, a)).Bits
			}
		}
	}
}

func number(b bool) int64 { return map[bool]int64{true: 1}[b] }

func (m *model) value(in *ir.Instr, a []int64) int64 {
	x, y := a[0], a[len(a)-1]
	ux, uy, n := uint64(x), uint64(y), int(y&63)
	if !ir.Wide(in.Args[0].Type) {
		ux, uy, n = uint64(uint32(x)), uint64(uint32(y)), int(y&31)
	}
	switch {
	case in.Op == ir.Call:
		return m.call(in.Callee, a)
	case in.Op == ir.Select:
		return a[1+number(x == 0)]
	case in.Op == ir.Load:
		var v int64
		for i := range in.Kind.Size() {
			v |= int64(m.memory[uint32(x)+in.Offset+i]) << (8 * i)
		}
		return []int64{v, int64(int8(v)), v, int64(int16(v)), v, v, v, v, v}[in.Kind]
	case in.Args[0].Type == ir.F64:
		return floatValue(in.Op, x, y)
	case in.Op.Compares():
		return number([]bool{x == y, x != y, x < y, x <= y, x > y, x >= y, ux < uy, ux <= uy, ux > uy, ux >= uy}[in.Op-ir.Eq])
	case in.Op >= ir.Div && in.Op <= ir.RemU:
		return []int64{x / y, int64(ux / uy), x % y, int64(ux % uy)}[in.Op-ir.Div]
	case in.Op == ir.Rotl && !ir.Wide(in.Args[0].Type):
		return int64(bits.RotateLeft32(uint32(x), n))
	}
	return map[ir.Op]int64{
		ir.Move: x, ir.Add: x + y, ir.Sub: x - y, ir.Mul: x * y, ir.And: x & y, ir.Or: x | y, ir.Xor: x ^ y,
		ir.Shl: x << n, ir.Shr: x >> n, ir.ShrU: int64(ux >> n), ir.Rotl: int64(bits.RotateLeft64(ux, n)),
		ir.Wrap: x, ir.Extend: x, ir.ExtendU: int64(ux), ir.FromBits: x, ir.ToFloat: ir.Float(float64(x)).Bits,
	}[in.Op]
}

func floatValue(op ir.Op, xBits, yBits int64) int64 {
	x, y := math.Float64frombits(uint64(xBits)), math.Float64frombits(uint64(yBits))
	switch {
	case op.Compares():
		return number([]bool{x == y, x != y, x < y, x <= y, x > y, x >= y}[op-ir.Eq])
	case op == ir.Infinite:
		return number(math.IsInf(x, 0) || math.IsNaN(x))
	case op == ir.Move || op == ir.ToBits:
		return xBits
	case op == ir.ToInt && x >= 1<<63:
		return math.MaxInt64
	case op == ir.ToInt:
		return int64(max(x, math.MinInt64))
	}
	return ir.Float(map[ir.Op]float64{
		ir.Add: x + y, ir.Sub: x - y, ir.Mul: x * y, ir.Div: x / y, ir.CopySign: math.Copysign(x, y),
		ir.Neg: -x, ir.Abs: math.Abs(x), ir.Sqrt: math.Sqrt(x),
		ir.Floor: math.Floor(x), ir.Ceil: math.Ceil(x), ir.Trunc: math.Trunc(x), ir.Nearest: math.RoundToEven(x),
	}[op]).Bits
}
