package ir

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The names of the operations, the types and the kinds.
var (
	opNames = [...]string{
		Move: "move", Add: "add", Sub: "sub", Mul: "mul", Div: "div", DivU: "divu", Rem: "rem", RemU: "remu", And: "and", Or: "or",
		Xor: "xor", Shl: "shl", Shr: "shr", ShrU: "shru", Rotl: "rotl", CopySign: "copysign", Eq: "eq", Ne: "ne", Lt: "lt",
		Le: "le", Gt: "gt", Ge: "ge", LtU: "ltu", LeU: "leu", GtU: "gtu", GeU: "geu", Clz: "clz", Ctz: "ctz", Popcnt: "popcnt",
		Neg: "neg", Abs: "abs", Sqrt: "sqrt", Floor: "floor", Ceil: "ceil", Trunc: "trunc", Nearest: "nearest", Infinite: "infinite", Wrap: "wrap",
		Extend: "extend", ExtendU: "extendu", ToFloat: "tofloat", ToInt: "toint", ToBits: "tobits", FromBits: "frombits",
		Select: "select", Load: "load", GetRegister: "getregister", MemorySize: "memorysize", GetMeter: "getmeter", Store: "store",
		Assume: "assume", Touch: "touch", Pin: "pin", SetRegister: "setregister", MemoryCopy: "memorycopy",
		MemoryFill: "memoryfill", MemoryGrow: "memorygrow", SetMeter: "setmeter", Charge: "charge", Host: "host", Call: "call",
		CallIndirect: "callindirect", Enter: "enter", Prologue: "prologue", Guard: "guard", Poll: "poll", Spill: "spill",
		Jump: "jump", Branch: "branch", Switch: "switch", Return: "return", Unwind: "unwind", Trap: "trap",
	}
	typeNames = strings.Fields("void i32 i64 f64 ref value address")
	kindNames = strings.Fields("u8 s8 u16 s16 i32 i64 f64 ref value")
)

func (op Op) String() string { return opNames[op] }

func (k Kind) String() string { return kindNames[k] }

// TypeName returns t as it is printed.
func TypeName(t Type) string { return typeNames[t] }

// String gives a variable as v7, and a constant as 7, with its type unless that is I32: 7:i64.
func (v *Var) String() string {
	switch {
	case !v.Const:
		return fmt.Sprint("v", v.ID)
	case v.Type == I32:
		return strconv.FormatInt(v.Bits, 10)
	case v.Type == F64:
		return fmt.Sprint(math.Float64frombits(uint64(v.Bits)), ":f64")
	}
	return fmt.Sprint(v.Bits, ":", TypeName(v.Type))
}

// typed gives variables where they are assigned, with their types.
func typed(vars []*Var) string {
	words := make([]string, len(vars))
	for i, v := range vars {
		words[i] = fmt.Sprint(v, ":", TypeName(v.Type))
		if v.Ranged {
			words[i] += fmt.Sprintf("[%d..%d]", v.Min, v.Max)
		}
	}
	return strings.Join(words, " ")
}

// String gives the results, the operation, its operands, and then any +offset and @region.
func (in *Instr) String() string {
	var s strings.Builder
	if len(in.Dst) > 0 {
		s.WriteString(typed(in.Dst) + " = ")
	}
	s.WriteString(in.Op.String())
	accesses := in.Op == Load || in.Op == Store
	if accesses {
		s.WriteString("." + in.Kind.String())
	}
	if in.Callee != nil {
		s.WriteString(" " + in.Callee.Name)
	}
	for _, v := range in.Args {
		fmt.Fprint(&s, " ", v)
	}
	if in.Offset != 0 {
		fmt.Fprint(&s, " +", in.Offset)
	}
	if accesses && in.Region != 0 {
		fmt.Fprint(&s, " @", in.Region)
	}
	return s.String()
}

// String gives f as text, for tests and for reports of faults:
//
//	func atLeastTen v0:i32 -> i32
//	b0:
//		v1:i32 = lt v0 10
//		branch v1 -> b1 b2
//	b1: cold
//		return 10
//	b2:
//		return v0
func (f *Func) String() string {
	var s strings.Builder
	s.WriteString(strings.TrimSpace("func " + f.Name + " " + typed(f.Params)))
	if len(f.Results) > 0 {
		s.WriteString(" ->")
	}
	for _, t := range f.Results {
		s.WriteString(" " + TypeName(t))
	}
	for _, b := range f.Blocks {
		s.WriteString("\n" + strings.TrimSpace(fmt.Sprint("b", b.ID, ": ", typed(b.Params))))
		if b.Cold {
			s.WriteString(" cold")
		}
		for _, in := range b.Instrs {
			s.WriteString("\n\t" + in.String())
		}
		if len(b.Succs) > 0 {
			s.WriteString(" ->")
		}
		for _, to := range b.Succs {
			fmt.Fprint(&s, " b", to.ID)
		}
	}
	return s.String() + "\n"
}
