// Package ir is the one intermediate form: typed variables, three-address
// instructions and basic blocks, with any control flow. A front end writes
// ordinary code with a Builder. It says where the safe points are and which
// variables a scope names; the back end works out what each frame must hold,
// and adds the code that spills and resumes it.
package ir

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
)

// A Type is the type of a variable.
type Type = abi.Type

// The types. A truth value is an I32, 0 or 1.
const (
	Void    = abi.Void
	I32     = abi.I32
	I64     = abi.I64
	F64     = abi.F64
	Ref     = abi.Ref
	Value   = abi.Value
	Address = abi.Address
)

// A Var is a variable or a constant. A variable starts as zero.
type Var struct {
	Bits  int64 // a constant: an I32 sign-extended, an F64 as its bits
	ID    int   // a variable: its index in Func.Vars
	Type  Type
	Const bool
	// If Ranged, the front end promises that the variable lies within Min..Max
	// whenever it is read. The optimiser removes checks on the strength of it.
	Ranged   bool
	Min, Max int64
}

// A Position is a place in a scope's file; both count from 1.
type Position struct{ Line, Column int32 }

// A Scope is a routine, or a block in one that binds variables. Every frame
// that spills inside it holds its Vars, live or not, in known slots.
type Scope struct {
	Parent *Scope
	Name   string   // the routine's name in backtraces; "" for a block or a hidden routine
	File   string   // "" inherits the parent's
	Vars   []*Var   // all of type Value
	Info   uint32   // the front end's own: say, the address of the variables' names
	Call   Position // for an inlined routine, where it was called
}

// A Region is a front end's promise about aliasing: accesses in two different
// regions never overlap. Region 0 may overlap any.
type Region int32

// An Instr is one instruction. The last of a block is its only terminator.
type Instr struct {
	Op        Op
	Kind      Kind   // Load, Store
	Offset    uint32 // Load, Store; the register of GetRegister and SetRegister
	Region    Region // Load, Store
	BaseBelow uint32 // Load, Store: a bound on the base that the optimiser found, or 0
	Dst       []*Var
	Args      []*Var
	Callee    *Func // Call
	Pos       Position
	Scope     *Scope

	Site *Site // if the front end gives one, the back end fills it in
}

// A Site describes the frames that wait at an instruction, so that the guest can build one.
type Site struct {
	Address uint32 // 0 if the instruction is never reached
	Slots   []*Var
}

// A Block is a run of instructions with one entry.
type Block struct {
	ID     int
	Instrs []*Instr
	Succs  []*Block
	Cold   bool // seldom run

	Preds  []*Block // as flow.Order left them, once for each edge
	Params []*Var   // after optimisation only; each predecessor's Jump gives their values
}

// Last returns the block's last instruction.
func (b *Block) Last() *Instr { return b.Instrs[len(b.Instrs)-1] }

// Inlining says whether calls of a function are replaced by its body.
type Inlining uint8

// The choices.
const (
	InlineNever Inlining = iota
	InlineSmall          // where the optimiser judges it worth while
	InlineAlways
)

// A Func is a function, or with no blocks an import from the core.
type Func struct {
	Name    string
	Params  []*Var
	Results []Type // at most one, if it can spill
	Vars    []*Var
	Blocks  []*Block // the first is the entry, and has no predecessor

	// Mark, a Value, is kept in slot 0 of every frame, so that the core can
	// tell this function's frames and find its data.
	Mark *Var
	// Shared says that a Mark other than 0 is a basic frame: the core then
	// copies the scopes' variables from it at each resume, and to it at each
	// spill. Only the core makes the Mark other than 0, in a spilled frame.
	Shared bool
	// KeepsSafePoint says that the Prologue stays a safe point where the function
	// is inlined or absorbed, so that where a run stops does not depend on that.
	KeepsSafePoint bool

	Inline   Inlining
	Busy     bool      // it is known to run often
	Seldom   bool      // it is called through the table only when the host enters the program
	Rare     bool      // the optimiser has found that it runs only a few times for each such entry
	Spills   bool      // it always spills, so its result arrives only by a resume
	NoReturn bool      // it leaves only by spilling, and no frame waits for it
	Harmless bool      // it changes no memory that its callers read
	Export   bool      // under its Name
	Root     bool      // the host calls it, so it has a meter of its own
	Class    abi.Class // the back end works it out; an import comes with one

	Pos    source.Pos // where it is declared, for a refusal
	budget *budget.Budget

	arena *Arena // or nil
	spare []Var  // without an arena, variables are still allocated several at a time
}

// InstrUnits is what an instruction takes from the budget when it is written: for its memory, and for optimising it.
const InstrUnits = 4

// Spend counts work on f against its module's budget.
func (f *Func) Spend(units int) { f.budget.Spend(int64(units), f.Pos) }

// Wide reports whether t is a 64-bit integer to wasm.
func Wide(t Type) bool { return t == I64 || t == Value }
