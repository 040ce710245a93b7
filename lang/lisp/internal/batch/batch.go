// Package batch is expanded Lisp code as the compiler sees it. Package lispcode
// gives the form in which the guest sends it.
package batch

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/internal/ir"
)

// A Batch is functions to be compiled together.
type Batch struct {
	Functions []*Function
	Constants int
}

// A Value is a Lisp object: its bits, or if it can move, an index into the constants.
type Value struct {
	Bits  int64
	Moves bool
}

// IsInt reports whether v is a small integer.
func (v Value) IsInt() bool { return !v.Moves && v.Bits&1 == 0 }

// IsFloat reports whether v is an unboxed float.
func (v Value) IsFloat() bool { return !v.Moves && v.Bits&abi.FloatTag == abi.FloatTag }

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

	// What Analyse finds.
	Called  bool           // directly, by a function of the batch
	Applied bool           // it is a likely callee of some Apply
	Open    bool           // a call of it may run code that is not known
	Object  Value          // of a closure, the guest's function
	Uses    map[Value]bool // the variables that it may use free, unless it is open
}

// A Scope is the variables of a function, a LET or a PROG.
type Scope struct {
	Constant  Value
	Variables []Variable
}

// A Variable's Symbol is given only if it is special or loose.
type Variable struct {
	Flags
	Symbol Value
}

// A Node is an expression; its kind says which fields it has.
type Node struct {
	Kind         int
	Pos          ir.Position
	Value        Value // a constant, a symbol or a function
	Depth, Index int   // of a variable or a label; Index is also the entry of a Known or a Builtin
	Flags              // of a Known's function
	Exposed      bool  // a Label that other code may name
	Scope        *Scope
	Builtin      *Builtin
	Callee       *Function   // if it is in the batch
	Likely       []*Function // of an Apply: closures of the batch that its function may well be
	Captures     []*Node     // of a Closure: each a Local or a Free
	Operands     []*Node
}

// Walk calls visit for n and each node under it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, operand := range n.Operands {
		operand.Walk(visit)
	}
}

type decoder struct {
	*Batch
	builtins []*Builtin
}

// Decode panics if the message is not a batch.
func Decode(message *wire.Value, builtins []*Builtin) *Batch {
	d := decoder{&Batch{}, builtins}
	for range message.Items {
		d.Functions = append(d.Functions, &Function{})
	}
	for i, f := range d.Functions {
		fields := message.Items[i].Items
		*f = Function{
			Flags: Flags(fields[0].Int), Name: fields[1].Text, File: fields[2].Text, Pos: position(fields[3].Int),
			Required: int(fields[4].Int), Scope: d.scope(&fields[5]), Body: d.node(&fields[6], 0),
		}
	}
	return d.Batch
}

func position(packed int64) ir.Position {
	return ir.Position{Line: int(packed >> abi.ColumnBits), Column: int(packed & (1<<abi.ColumnBits - 1))}
}

// Limits on what a guest may ask for. Its own are lower.
const (
	maxConstants = 1 << 20
	maxNesting   = 1 << 14
)

func (d decoder) value(v *wire.Value) Value {
	if v.Kind == wire.Opaque {
		if v.Int < 0 || v.Int >= maxConstants {
			panic("too many constants")
		}
		d.Constants = max(d.Constants, int(v.Int)+1)
	}
	return Value{Bits: v.Int, Moves: v.Kind == wire.Opaque}
}

func (d decoder) scope(v *wire.Value) *Scope {
	s := &Scope{Constant: d.value(&v.Items[0])}
	for _, variable := range v.Items[1:] {
		s.Variables = append(s.Variables, Variable{Flags(variable.Items[0].Int), d.value(&variable.Items[1])})
	}
	return s
}

func (d decoder) member(index int64) *Function {
	if index < 0 {
		return nil
	}
	return d.Functions[index]
}

func (d decoder) node(v *wire.Value, nesting int) *Node {
	if nesting > maxNesting {
		panic("nested too deeply")
	}
	n := &Node{Kind: int(v.Items[0].Int), Pos: position(v.Items[1].Int)}
	rest := v.Items[2:]
	switch n.Kind {
	case lispcode.Const, lispcode.Free, lispcode.SetFree:
		n.Value, rest = d.value(&rest[0]), rest[1:]
	case lispcode.Local, lispcode.SetLocal, lispcode.Go:
		n.Depth, n.Index, rest = int(rest[0].Int), int(rest[1].Int), rest[2:]
	case lispcode.Let, lispcode.Prog:
		n.Scope, rest = d.scope(&rest[0]), rest[1:]
	case lispcode.Label:
		n.Index, n.Exposed, rest = int(rest[0].Int), rest[1].Int != 0, nil
	case lispcode.Return:
		n.Depth, rest = int(rest[0].Int), rest[1:]
	case lispcode.Builtin:
		n.Builtin, n.Index, rest = d.builtins[rest[0].Int], int(rest[1].Int), rest[2:]
	case lispcode.Call:
		n.Value, n.Callee, rest = d.value(&rest[0]), d.member(rest[1].Int), rest[2:]
	case lispcode.Known:
		n.Flags, n.Value, n.Index = Flags(rest[0].Int), d.value(&rest[1]), int(rest[2].Int)
		n.Callee, rest = d.member(rest[3].Int), rest[4:]
	case lispcode.Closure:
		n.Value, n.Callee = d.value(&rest[0]), d.member(rest[1].Int)
		for _, from := range rest[2:] {
			n.Captures = append(n.Captures, d.capture(from.Items))
		}
		rest = nil
	}
	for i := range rest {
		n.Operands = append(n.Operands, d.node(&rest[i], nesting+1))
	}
	return n
}

func (d decoder) capture(fields []wire.Value) *Node {
	if len(fields) == 1 {
		return &Node{Kind: lispcode.Free, Value: d.value(&fields[0])}
	}
	return &Node{Kind: lispcode.Local, Depth: int(fields[0].Int), Index: int(fields[1].Int)}
}
