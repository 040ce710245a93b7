package ir

import "github.com/telos/telos/internal/abi"

// An Op is an operation. Its operands' type picks the wasm instruction: a Ref
// or Address counts as an I32, and a Value as an I64.
type Op uint8

// The operations.
const (
	Move Op = iota // also changes between types of one width

	// Binary, on integers; Add, Sub, Mul and Div also on floats. Integers wrap,
	// a shift's count has the type of what is shifted, and division traps on
	// zero and on overflow, so a front end checks first.
	Add
	Sub
	Mul
	Div
	DivU
	Rem
	RemU
	And
	Or
	Xor
	Shl
	Shr
	ShrU
	Rotl
	CopySign

	// Comparisons.
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	LtU
	LeU
	GtU
	GeU

	// Unary, on integers.
	Clz
	Ctz
	Popcnt

	// Unary, on floats.
	Neg
	Abs
	Sqrt
	Floor
	Ceil
	Trunc
	Nearest
	Infinite // gives whether its operand is an infinity or a NaN

	// Conversions.
	Wrap     // I64 to I32
	Extend   // I32 to I64, signed
	ExtendU  // I32 to I64, unsigned
	ToFloat  // I32 or I64 to F64, signed
	ToInt    // F64 to I64, toward zero, saturating
	ToBits   // F64 to I64
	FromBits // I64 to F64

	Select // condition, if true, if false

	// Reads.
	Load
	GetRegister
	MemorySize
	GetMeter

	// Effects.
	Store  // address, value; no write barrier
	Assume // x, min, max: the optimiser's record of a Ranged variable
	Touch  // base: reads a byte for nothing, so that later accesses need no check
	Pin    // x: assigns x to itself, for the same reason
	SetRegister
	MemoryCopy // to, from, length
	MemoryFill // address, byte, length
	MemoryGrow
	SetMeter
	Charge
	Host
	Call
	CallIndirect // table index, arguments
	Enter        // the same, but goes on if the callee spills
	Prologue     // the safe point at a function's entry; it counts a native frame too
	Guard        // counts a native frame and may spill, but uses no fuel and is no safe point
	Poll         // any other safe point
	Spill        // spills always, and uses no fuel; with a result, it starts an action

	// Terminators.
	Jump
	Branch // to Succs[0] if the argument is not 0, else to Succs[1]
	Switch // to Succs[argument], or to the last if that is out of range
	Return
	Unwind // starts a spill that leaves out this frame
	Trap
)

// Compares reports whether op gives a truth value.
func (op Op) Compares() bool { return op >= Eq && op <= GeU }

// Opposite returns the negation of a comparison of integers.
func (op Op) Opposite() Op { return [...]Op{Ne, Eq, Ge, Gt, Le, Lt, GeU, GtU, LeU, LtU}[op-Eq] }

// Mirror returns the operation that takes op's operands the other way round.
func (op Op) Mirror() (Op, bool) {
	if op.Compares() {
		return [...]Op{Eq, Ne, Gt, Ge, Lt, Le, GtU, GeU, LtU, LeU}[op-Eq], true
	}
	return op, op == Add || op == Mul || op == And || op == Or || op == Xor
}

// Pure reports whether op's result depends on its operands alone.
func (op Op) Pure() bool { return op <= Select }

// HasEffect reports whether op must run even if its result is unused.
func (op Op) HasEffect() bool { return op >= Store }

// Terminates reports whether op ends a block.
func (op Op) Terminates() bool { return op >= Jump }

// A Kind is the form of a datum in memory.
type Kind uint8

// The kinds. The first five are loaded as I32.
const (
	U8 Kind = iota
	S8
	U16
	S16
	Int32
	Int64
	Float64
	RefSlot
	ValueSlot
)

// Type returns the type of a datum when it is loaded.
func (k Kind) Type() Type {
	return [...]Type{I32, I32, I32, I32, I32, I64, F64, Ref, Value}[k]
}

// Size returns the bytes that a datum takes.
func (k Kind) Size() uint32 { return [...]uint32{1, 1, 2, 2, 4, 8, 8, 4, 8}[k] }

// Holds returns abi.HoldsRef or abi.HoldsValue if the collector traces such a datum, or else 0.
func (k Kind) Holds() uint32 { return [...]uint32{RefSlot: abi.HoldsRef, ValueSlot: abi.HoldsValue}[k] }

// KindOf returns the kind that holds any datum of type t.
func KindOf(t Type) Kind {
	return [...]Kind{I32: Int32, I64: Int64, F64: Float64, Ref: RefSlot, Value: ValueSlot, Address: Int32}[t]
}
