package backend

import (
	"encoding/binary"

	"github.com/telos/telos/lang/internal/ir"
)

// Value types and instructions, named as in the WebAssembly specification.
const (
	typeI32     = 0x7f
	typeI64     = 0x7e
	typeF64     = 0x7c
	typeFuncref = 0x70
	typeFunc    = 0x60
	typeEmpty   = 0x40

	opUnreachable  = 0x00
	opBlock        = 0x02
	opLoop         = 0x03
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opDrop         = 0x1a
	opSelect       = 0x1b
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opMemorySize   = 0x3f
	opMemoryGrow   = 0x40
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF64Const     = 0x44
	opI32Eqz       = 0x45
	opI64Eqz       = 0x50
	opRefNull      = 0xd0
	opPrefix       = 0xfc

	// After opPrefix.
	opI64TruncSatF64S = 6
	opMemoryCopy      = 10
	opMemoryFill      = 11
	opTableInit       = 12
	opTableGrow       = 15
	opTableSize       = 16
)

// pureOpcodes gives each operation's instruction for an i32, i64 and f64 operand.
var pureOpcodes = [...][3]byte{
	ir.Add: {0x6a, 0x7c, 0xa0}, ir.Sub: {0x6b, 0x7d, 0xa1}, ir.Mul: {0x6c, 0x7e, 0xa2},
	ir.Div: {0x6d, 0x7f, 0xa3}, ir.DivU: {0x6e, 0x80},
	ir.And: {0x71, 0x83}, ir.Or: {0x72, 0x84}, ir.Xor: {0x73, 0x85},
	ir.Shl: {0x74, 0x86}, ir.Shr: {0x75, 0x87}, ir.ShrU: {0x76, 0x88}, ir.Rotl: {0x77, 0x89},
	ir.CopySign: {2: 0xa6},

	ir.Eq: {0x46, 0x51, 0x61}, ir.Ne: {0x47, 0x52, 0x62},
	ir.Lt: {0x48, 0x53, 0x63}, ir.Gt: {0x4a, 0x55, 0x64}, ir.Le: {0x4c, 0x57, 0x65}, ir.Ge: {0x4e, 0x59, 0x66},
	ir.LtU: {0x49, 0x54}, ir.GtU: {0x4b, 0x56}, ir.LeU: {0x4d, 0x58}, ir.GeU: {0x4f, 0x5a},

	ir.Clz: {0x67, 0x79}, ir.Ctz: {0x68, 0x7a}, ir.Popcnt: {0x69, 0x7b},
	ir.Abs: {2: 0x99}, ir.Neg: {2: 0x9a}, ir.Ceil: {2: 0x9b}, ir.Floor: {2: 0x9c},
	ir.Trunc: {2: 0x9d}, ir.Nearest: {2: 0x9e}, ir.Sqrt: {2: 0x9f},

	ir.Wrap: {1: 0xa7}, ir.Extend: {0xac}, ir.ExtendU: {0xad}, ir.ToFloat: {0xb7, 0xb9},
	ir.ToBits: {2: 0xbd}, ir.FromBits: {1: 0xbf},
}

// accessOpcodes gives each kind's load and store.
var accessOpcodes = [...][2]byte{
	ir.U8: {0x2d, 0x3a}, ir.S8: {0x2c, 0x3a}, ir.U16: {0x2f, 0x3b}, ir.S16: {0x2e, 0x3b},
	ir.Int32: {0x28, 0x36}, ir.RefSlot: {0x28, 0x36},
	ir.Int64: {0x29, 0x37}, ir.ValueSlot: {0x29, 0x37}, ir.Float64: {0x2b, 0x39},
}

// column is a type's place in pureOpcodes.
func column(t ir.Type) int {
	switch {
	case ir.Wide(t):
		return 1
	case t == ir.F64:
		return 2
	}
	return 0
}

func valueType(t ir.Type) byte { return [...]byte{typeI32, typeI64, typeF64}[column(t)] }

// code is wasm's binary format under construction.
type code []byte

func (c code) op(bytes ...byte) code { return append(c, bytes...) }

func (c code) unsigned(n uint32) code { return binary.AppendUvarint(c, uint64(n)) }

func (c code) signed(n int64) code {
	for n < -64 || n > 63 {
		c = append(c, byte(n)|0x80)
		n >>= 7
	}
	return append(c, byte(n)&0x7f)
}

func (c code) constant(v *ir.Var) code {
	if v.Type == ir.F64 {
		return binary.LittleEndian.AppendUint64(c.op(opF64Const), uint64(v.Bits))
	}
	return c.op([...]byte{opI32Const, opI64Const}[column(v.Type)]).signed(v.Bits)
}

func (c code) sized(content []byte) code { return c.unsigned(uint32(len(content))).op(content...) }

func (c code) name(s string) code { return c.sized([]byte(s)) }

func (c code) vector(items []code) code {
	c = c.unsigned(uint32(len(items)))
	for _, item := range items {
		c = c.op(item...)
	}
	return c
}
