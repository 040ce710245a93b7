// Package lispcode is what the Lisp's guest and its compiler agree on: the
// constant values, and the expanded code that one sends to the other.
//
// A batch is a message: a list of functions, each of which is
//
//	(flags name file position required scope body)
//
// A scope is (constant variable…), and a variable is (flags symbol). A node is
// (kind position operand…), with the operands that its kind lists. A value,
// such as a symbol, is an integer with its bits if it can never move; otherwise
// it is an opaque index into the batch's constants, which the guest fills in.
//
// The answer is a list of integers: the new end of the table, the address of the
// constants, the address of the word that marks the batch as stale, each function's
// table index and further flags, and the address of the records of the handovers.
// Each is the address of a site, or 0 for none, and a word for each slot of its frames.
package lispcode

import "github.com/telos/telos/internal/abi"

// These values are pointers, each with a layout of its own. NIL's differs from a
// pair's by one bit, and it points to two more, so CAR and CDR make one test.
const (
	Nil     = abi.NilAt<<32 | 1
	T       = 9
	Unbound = 17
)

// The kinds of node. A variable is named by its scope's depth and its index.
const (
	Const    = iota // value, and an index in the batch if it names one of those functions
	Local           // depth, index
	SetLocal        // depth, index, node
	Free            // symbol
	SetFree         // symbol, node
	If              // test, then, else
	Or              // node, node
	Seq             // node…
	Let             // scope, a node for each variable, body
	Prog            // scope, a node for each variable, statement…
	Label           // index, 1 if other code may name it
	Go              // depth, index
	Return          // depth, node
	Builtin         // number, table index, kinds seen, the node itself if there are any, node…
	Call            // symbol, index in the batch or -1, node…
	Known           // flags, function, table index or 0, index in the batch or -1, node…
	Apply           // node, node…
	Closure         // function, index in the batch, (depth index) or (symbol) for each captured variable
	Charge          // units of fuel, node
	Prologue        // node, before which is the safe point and the unit of fuel of a call
)

// The kinds of value that the interpreter has seen as an operand of arithmetic.
const (
	SeenFloat = 1 << iota
	SeenInteger
	SeenOther

	SeenSecondShift = 3 // places those of the second operand
)

// HandoverShift places, above a node's kind, one more than its number among those
// at which the interpreter may hand an activation over to the compiled code.
const HandoverShift = 8

// The flags of a function.
const (
	Rest       = 1 << iota // one more parameter takes the remaining arguments
	Nospread               // the parameters are the count and the list of the arguments
	Nlambda                // its arguments are not evaluated
	Library                // it is the library's, whose definitions never change
	Quiet                  // it uses no variable free, and calls only functions that are quiet
	Folds                  // a built-in of two arguments, applied from left to right
	Chains                 // a built-in of two arguments, true of each adjacent pair
	Mapping                // it does not keep its functional arguments
	Inner                  // it is no frame of its own, but part of its caller's
	Interlisp              // its dialect
	Loops                  // it goes back to a label
	Kept                   // it is likely to outlast one call
	Spare                  // it has an entry in another batch already
	Versioned              // a second context has been made
	FromZero               // the program seems to have arrays counted from 0
	FromOne                // or from 1
	Floats                 // or floats
	Frameless              // it is the library's, and nothing needs its variables or its place among the frames
	Captures               // it is a CLOSURE, which also takes variables from its maker's callers
	Form                   // it stands for one evaluation of a form
	Arithmetic             // a built-in whose operands the interpreter notes
)

// The flags of a variable.
const (
	Assigned = 1 << iota
	Captured // a closure shares it
	Borrowed // it is the maker's, and comes in the closure
	Hidden   // it is the library's, and cannot be found by name
	Loose    // it is borrowed, and may be a global variable with no value
	Special  // some function uses it free
)

// What a slot of a handover's frame holds: a kind, a depth and an index.
const (
	SlotZero    = iota
	SlotTrue    // the mark of a function that has no scopes
	SlotValue   // of a variable
	SlotCell    // of a variable
	SlotOperand // one that waits for this one's value; the outermost has index 0
	SlotOuter   // the cache that an announced binding displaced

	SlotKind       = 7
	SlotDepthShift = 3
	SlotMaxDepth   = 1<<14 - 1
	SlotIndexShift = 17
)

// The compiler's record of a scope, whose address is the scope's Info.
const (
	InfoScope    = 0  // u32: address of the constant that holds the guest's scope
	InfoStale    = 4  // u32: address of the batch's word that is not 0 once it is out of date
	InfoHides    = 8  // u32: not 0 if the function binds a special variable without telling its symbol
	InfoAssigned = 12 // u32: a bit, by index modulo 32, for each variable that is assigned to and is in no cell
)

// Positional is how many arguments an entry takes directly. The others are a list.
const Positional = 3

// Compiled code does these cases itself and charges nothing, so neither do the built-ins.
const (
	InlineProperties = 2  // GETPROP of one of the first few
	InlineFields     = 24 // a new record of up to so many
)
