package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// A Node is an expanded form. Package lispcode lists the kinds.
type Node struct {
	position uint32 // in its function's source
	kind     uint8
	late     bool  // an If that guards a call of what was undefined; a Label already passed
	exposed  bool  // a Label that other code may name
	index    int32 // of a Label
	value    Value // a constant, a symbol, a Label's tag, or a Go's transfer
	first    *Node // the operands are a row, joined by next
	next     *Node
	body     *Node // of a Let, or the statements of a Prog
	scope    *Scope
	variable *Variable
	function *Function
}

// A Scope is the variables of a function, a LET or a PROG.
type Scope struct {
	Depth       int32 // 0 for a function's own
	count       int32
	assigned    uint32 // a bit for each variable that the text assigns to, by its index modulo 32
	function    *Function
	parent      *Scope
	first, last *Variable
	isProg      bool
	labels      Value // a list of nodes
}

// A Variable is a name in a scope.
type Variable struct {
	index  int32
	flags  uint32
	symbol *Symbol
	scope  *Scope
	next   *Variable
	lender *Variable // of one that is borrowed; nil if that is free in the closure's maker
}

func newScope(f *Function, parent *Scope) *Scope {
	s := &Scope{function: f, parent: parent, labels: Nil}
	if parent != nil {
		s.Depth = parent.Depth + 1
	}
	return s
}

func (s *Scope) add(symbol *Symbol, flags uint32) *Variable {
	if s.function.is(lispcode.Library) && !symbol.dynamic {
		flags |= lispcode.Hidden
	} else {
		symbol.noteBinder()
	}
	v := &Variable{index: s.count, flags: flags, symbol: symbol, scope: s}
	if s.last == nil {
		s.first = v
	} else {
		s.last.next = v
	}
	s.last = v
	s.count++
	return v
}

// find returns the last variable of that name, or nil.
func (s *Scope) find(symbol *Symbol) *Variable {
	var found *Variable
	for v := s.first; v != nil; v = v.next {
		if v.symbol == symbol {
			found = v
		}
	}
	return found
}

func (s *Scope) label(tag Value) *Node {
	for list := s.labels; list.IsPair(); list = list.Cdr() {
		if n := guest.As[*Node](list.Car()); n.value == tag {
			return n
		}
	}
	return nil
}

func (v *Variable) noteAssigned() {
	v.flags |= lispcode.Assigned
	v.scope.assigned |= 1 << uint32(v.index)
}

func (v *Variable) visible() bool { return v.flags&lispcode.Hidden == 0 }

// A Transfer is a GO or RETURN on its way, in place of a value, to the PROG at
// some depth in the activation that receives it.
type Transfer struct {
	Depth int32
	Label int32 // -1 for RETURN
	Value Value
	to    *Node
}

func goTransfer(s *Scope, label *Node) Value {
	return guest.Box(&Transfer{Depth: s.Depth, Label: label.index, Value: Nil, to: label})
}

func returnTransfer(s *Scope, v Value) Value {
	return guest.Box(&Transfer{Depth: s.Depth, Label: -1, Value: v})
}

func isTransfer(v Value) bool { return guest.Is[*Transfer](v) }
