// Package batch is expanded Lisp code as the compiler sees it. Package lispcode
// gives the form in which the guest sends it.
package batch

import (
	"slices"

	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/internal/ir"
)

// A Batch is functions to be compiled together.
type Batch struct {
	Functions []*Function // those that the guest sent, then the copies that Analyse makes
	Sent      int
	Constants int
	Handovers int // those that the guest has numbered
	builtins  []*Builtin
}

// A Value is a Lisp object: its bits, or if it can move, an index into the constants.
type Value struct {
	Bits  int64
	Moves bool
}

// Flags are lispcode's, of a function or a variable.
type Flags uint32

// Has reports whether any of the flags is set.
func (f Flags) Has(flags Flags) bool { return f&flags != 0 }

// A Function is a definition or a LAMBDA expression.
type Function struct {
	Flags
	Name, File string
	Pos        ir.Position
	Required   int
	Scope      *Scope
	Body       *Node
	text       []wire.Value
	size       int // in nodes

	// What Analyse finds.
	Called  bool           // directly, by a function of the batch
	Applied bool           // it is a likely callee of some Apply
	Open    bool           // a call of it may run code that is not known
	Copy    bool           // it is made for the closures that some calls pass
	Uses    map[Value]bool // the variables that it may use free, unless it is open
}

// A Scope is the variables of a function, a LET or a PROG.
type Scope struct {
	Constant  Value
	Variables []*Variable
}

// A Variable's Symbol is given only if it may be in a cell.
type Variable struct {
	Flags
	Symbol Value
	Holds  Applicable // what it starts with, and that no code in the text replaces
}

// A Node is an expression; its kind says which fields it has.
type Node struct {
	Kind         int
	Pos          ir.Position
	Value        Value // a constant, a symbol or a function; the guest's node, if it has Seen
	Depth, Index int   // of a variable or a label; Index is also the entry of a Known or a Builtin, and the units of a Charge
	Flags              // of a Known's function
	Handover     int   // its number, or -1
	Seen         int   // of arithmetic: lispcode's kinds of operand
	Exposed      bool  // a Label that other code may name
	Unbuilt      bool  // a FUNCTION whose closure or name will serve as well
	Variable     *Variable
	Scope        *Scope
	Builtin      *Builtin
	Callee       *Function    // if it is in the batch
	Likely       []Applicable // of an Apply: what its function may well be
	Captures     []*Node      // of a Closure: each a Local or a Free
	Operands     []*Node
}

// bindings calls visit for each variable that n binds, by a LET, a PROG or a call, to one of its operands.
func (n *Node) bindings(visit func(v *Variable, operand *Node)) {
	var variables []*Variable
	if n.Scope != nil {
		variables = n.Scope.Variables
	} else if n.Callee != nil {
		variables = n.Callee.Scope.Variables[:n.Callee.Required]
	}
	for i, operand := range n.Operands[:min(len(n.Operands), len(variables))] {
		visit(variables[i], operand)
	}
}

// scopes lists f's own, then those in its body.
func (f *Function) scopes() []*Scope {
	list := []*Scope{f.Scope}
	f.Body.Walk(func(n *Node) {
		if n.Scope != nil {
			list = append(list, n.Scope)
		}
	})
	return list
}

// Binds reports whether any of f's variables passes a test.
func (f *Function) Binds(test func(*Variable) bool) bool {
	return slices.ContainsFunc(f.scopes(), func(s *Scope) bool { return slices.ContainsFunc(s.Variables, test) })
}

// Walk calls visit for n and each node under it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, operand := range n.Operands {
		operand.Walk(visit)
	}
}
