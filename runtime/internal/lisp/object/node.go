package object

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// A Node is an expanded form. Package lispcode lists the kinds.
type Node struct {
	Position uint32 // in its function's source
	Kind     uint8
	Quick    uint8 // of a Builtin that the interpreter may do itself: its function's
	Late     bool  // an If that guards a call of what was undefined; a Label already passed
	Seen     uint8 // of arithmetic: lispcode's kinds of operand
	Misses   uint8 // of arithmetic: how often compiled code has left it to the interpreter
	Loops    bool  // a Label that a GO goes back to
	Exposed  bool  // a Label that other code may name
	Owed     uint8 // of a Label: the most weight not yet charged at a GO forward to it, in steps of OwedStep
	Index    int32 // of a Label or a variable; the units of a Charge; where a compiled call or Go has the record of its handover
	Value    Value // a constant, a symbol, a Label's tag, or a Go's transfer
	First    *Node // the operands are a row, joined by next
	Next     *Node
	Body     *Node // of a Let, or the statements of a Prog
	Scope    *Scope
	Variable *Variable
	Function *Function
}

// OwedStep lets Node.Owed fit in a byte.
const OwedStep = 4

// A Scope is the variables of a function, a LET or a PROG.
type Scope struct {
	Depth       int32 // 0 for a function's own
	Count       int32
	Assigned    uint32 // a bit for each variable that the text assigns to, by its index modulo 32
	Function    *Function
	Parent      *Scope
	First, last *Variable
	IsProg      bool
	Labels      Value // a list of nodes
}

// A Variable is a name in a scope.
type Variable struct {
	Index  int32
	Flags  uint32
	Symbol *Symbol
	Scope  *Scope
	Next   *Variable
	Lender *Variable // of one that is borrowed; nil if that is free in the closure's maker
}

func NewScope(f *Function, parent *Scope) *Scope {
	s := &Scope{Function: f, Parent: parent, Labels: Nil}
	if parent != nil {
		s.Depth = parent.Depth + 1
	}
	return s
}

func (s *Scope) Add(symbol *Symbol, flags uint32) *Variable {
	if s.Function.Hides(symbol) {
		flags |= lispcode.Hidden
	} else {
		symbol.noteBinder()
	}
	v := &Variable{Index: s.Count, Flags: flags, Symbol: symbol, Scope: s}
	if s.last == nil {
		s.First = v
	} else {
		s.last.Next = v
	}
	s.last = v
	s.Count++
	return v
}

// Find returns the last variable of that name, or nil.
func (s *Scope) Find(symbol *Symbol) *Variable {
	var found *Variable
	for v := s.First; v != nil; v = v.Next {
		if v.Symbol == symbol {
			found = v
		}
	}
	return found
}

func (s *Scope) Label(tag Value) *Node {
	for list := s.Labels; list.IsPair(); list = list.Cdr() {
		if n := guest.As[*Node](list.Car()); n.Value == tag {
			return n
		}
	}
	return nil
}

func (v *Variable) NoteAssigned() {
	v.Flags |= lispcode.Assigned
	v.Scope.Assigned |= 1 << uint32(v.Index)
}

func (v *Variable) Visible() bool { return v.Flags&lispcode.Hidden == 0 }

// Shown reports whether a person who looks at a frame sees v: it is not the library's own.
func (v *Variable) Shown() bool { return v.Visible() || v.Scope.Function.Lexical }

// A Transfer is a GO or RETURN on its way, in place of a value, to the PROG at
// some depth in the activation that receives it.
//
//telos:export
type Transfer struct {
	Depth int32
	Label int32 // -1 for RETURN
	Value Value
	To    *Node
	From  *Node // the GO, if it goes back to its label
}

func GoTransfer(s *Scope, label *Node) Value {
	return guest.Box(&Transfer{Depth: s.Depth, Label: label.Index, Value: Nil, To: label})
}

// IsCall reports whether n itself may run other Lisp code, other than a handler of errors.
func (n *Node) IsCall() bool {
	return n.Kind == lispcode.Call || n.Kind == lispcode.Known || n.Kind == lispcode.Apply ||
		n.Kind == lispcode.Builtin && !n.Function.Is(lispcode.Quiet)
}

// SetGo makes n a GO to a label of s, which may come before it.
func (n *Node) SetGo(s *Scope, label *Node, back bool) {
	if n.Value = GoTransfer(s, label); back {
		label.Loops, guest.As[*Transfer](n.Value).From = true, n
	}
}

func ReturnTransfer(s *Scope, v Value) Value {
	return guest.Box(&Transfer{Depth: s.Depth, Label: -1, Value: v})
}

func IsTransfer(v Value) bool { return guest.Is[*Transfer](v) }
