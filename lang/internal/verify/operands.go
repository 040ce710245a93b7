package verify

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// A shape spells an instruction's wasm types, a letter for each: operands, ">", results.
// The letters are i for 32 bits, l for 64 bits and f for a float. So a comparison of floats is "ff>i".
type shape []byte

func (s shape) with(t ir.Type) shape {
	switch {
	case t == ir.Void:
		return append(s, '?')
	case t == ir.F64:
		return append(s, 'f')
	case ir.Wide(t):
		return append(s, 'l')
	}
	return append(s, 'i')
}

func (s shape) withVars(vars []*ir.Var) shape {
	for _, v := range vars {
		s = s.with(v.Type)
	}
	return s
}

func (s shape) withTypes(types []ir.Type) shape {
	for _, t := range types {
		s = s.with(t)
	}
	return s
}

// shapes lists what each operation may have, where that depends on nothing else.
var shapes = func() (table [ir.Trap + 1][]string) {
	for allowed, ops := range map[string][]ir.Op{
		"i>i l>l f>f":       {ir.Move},
		"ii>i ll>l ff>f":    {ir.Add, ir.Sub, ir.Mul, ir.Div},
		"ii>i ll>l":         {ir.DivU, ir.Rem, ir.RemU, ir.And, ir.Or, ir.Xor, ir.Shl, ir.Shr, ir.ShrU, ir.Rotl},
		"ff>f":              {ir.CopySign},
		"ii>i ll>i ff>i":    {ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge},
		"ii>i ll>i":         {ir.LtU, ir.LeU, ir.GtU, ir.GeU},
		"i>i l>l":           {ir.Clz, ir.Ctz, ir.Popcnt},
		"f>f":               {ir.Neg, ir.Abs, ir.Sqrt, ir.Floor, ir.Ceil, ir.Trunc, ir.Nearest},
		"f>i":               {ir.Infinite},
		"l>i":               {ir.Wrap},
		"i>l":               {ir.Extend, ir.ExtendU},
		"i>f l>f":           {ir.ToFloat},
		"f>l":               {ir.ToInt, ir.ToBits},
		"l>f":               {ir.FromBits},
		"iii>i ill>l iff>f": {ir.Select},
		">i":                {ir.GetRegister, ir.MemorySize},
		">l":                {ir.GetMeter},
		"ill> lll>":         {ir.Assume},
		"i>":                {ir.Touch, ir.Pin, ir.SetRegister, ir.Branch, ir.Switch},
		"iii>":              {ir.MemoryCopy, ir.MemoryFill},
		"i>i":               {ir.MemoryGrow},
		"l>":                {ir.SetMeter, ir.Charge},
		"illlll>l":          {ir.Host},
		">":                 {ir.Prologue, ir.Guard, ir.Poll, ir.Unwind, ir.Trap},
		"> >l":              {ir.Spill},
	} {
		for _, op := range ops {
			table[op] = strings.Fields(allowed)
		}
	}
	return table
}()

// lowered are the operations that the back end writes out as plain code.
var lowered = []ir.Op{ir.GetMeter, ir.SetMeter, ir.Charge, ir.Prologue, ir.Guard, ir.Poll, ir.Spill, ir.Unwind}

// instr checks the variables of an instruction in b, and their types.
func instr(f *ir.Func, b *ir.Block, in *ir.Instr, form Form) error {
	for _, vars := range [][]*ir.Var{in.Args, in.Dst} {
		for _, v := range vars {
			if !v.Const && !owns(f, v) {
				return fmt.Errorf("%v belongs to another function", v)
			}
		}
	}
	if slices.ContainsFunc(in.Dst, func(v *ir.Var) bool { return v.Const }) {
		return errors.New("a constant is assigned")
	}
	if form != Written && slices.Contains(lowered, in.Op) {
		return errors.New("this should have been lowered")
	}
	if in.Op != ir.Jump && in.Op.Terminates() && slices.ContainsFunc(b.Succs, func(s *ir.Block) bool { return len(s.Params) > 0 }) {
		return errors.New("only a jump can go to a block with parameters")
	}
	var room [2][16]byte
	got := append(shape(room[0][:0]).withVars(in.Args), '>').withVars(in.Dst)
	if allowed := shapes[in.Op]; allowed != nil {
		if !slices.Contains(allowed, string(got)) {
			return fmt.Errorf("its types are %s, not one of %v", string(got), allowed)
		}
	} else if want := expected(room[1][:0], f, b, in, form); string(got) != string(want) {
		return fmt.Errorf("its types are %s, not %s", string(got), string(want))
	}
	return nil
}

// expected appends to s the shape of an instruction whose types depend on what it refers to.
func expected(s shape, f *ir.Func, b *ir.Block, in *ir.Instr, form Form) shape {
	meter := ""
	if form != Written && (in.Op != ir.Call || in.Callee.Class != abi.Plain) {
		meter = "l"
	}
	switch in.Op {
	case ir.Load:
		return append(s, "i>"...).with(in.Kind.Type())
	case ir.Store:
		return append(append(s, 'i').with(in.Kind.Type()), '>')
	case ir.Jump:
		return append(s.withVars(b.Succs[0].Params), '>')
	case ir.Return:
		return append(s.withTypes(f.Results), '>')
	case ir.Call:
		s = append(append(s, meter...).withVars(in.Callee.Params), '>')
		return append(s.withTypes(in.Callee.Results), meter...)
	}
	// A call through the table has an index and the meter. The engine checks the rest.
	s = append(append(s, 'i'), meter...)
	s = append(s.withVars(in.Args[min(1+len(meter), len(in.Args)):]), '>')
	return append(s.withVars(in.Dst[:max(len(in.Dst)-len(meter), 0)]), meter...)
}
