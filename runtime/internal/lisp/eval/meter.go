package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// What Lisp code costs is written into its tree, so the interpreter and compiled
// code charge the same fuel at the same places, and stop at the same safe points:
//
//	a call          one unit, at a Prologue node if the function goes on to call
//	                another, and otherwise at a Charge node, which is no safe point
//	a turn          one unit, and a safe point, at each GO back to a label
//	a long stretch  a Charge node wherever the code since the last one has
//	                weighed a whole unit

// Weights are in step with the interpreter's time. A unit is about half a microsecond.
const (
	unitWeight     = 200
	leafWeight     = 1
	variableWeight = 2 // to bind or capture one
	quickWeight    = 4 // a special form, or a built-in that the interpreter does itself
	freeWeight     = 8 // a free variable, which may have to be searched for
	callWeight     = 10
	controlWeight  = 40 // a built-in that looks at frames or runs code
)

// A meter walks a tree in the order of evaluation. Its methods take and return
// what is owed: the weight, on the heaviest path to a point, that no node charges.
type meter struct {
	depth    int32 // of the scope that it is in
	returned int32 // the most owed at a RETURN from the innermost PROG
	lasting  bool  // the function is a definition, or lies in one
}

// meterFunction adds the nodes that charge fuel to a new body.
func meterFunction(body *object.Node, scope *object.Scope) {
	m := &meter{lasting: scope.Function.Is(lispcode.Kept) && !scope.Function.Is(lispcode.Form)}
	m.statement(body, variableWeight*scope.Count)
	chargeCall(body)
	frames.PromoteIfStale()
}

// wrap puts a node of another kind in n's place, with a copy of n as its operand, and returns that copy.
func wrap(n *object.Node, kind uint8, units int32) *object.Node {
	inner := &object.Node{
		Position: n.Position, Kind: n.Kind, Quick: n.Quick, Late: n.Late, Index: n.Index, Value: n.Value,
		First: n.First, Body: n.Body, Scope: n.Scope, Variable: n.Variable, Function: n.Function,
	}
	if n.Kind == lispcode.Go && guest.As[*object.Transfer](n.Value).From != nil {
		guest.As[*object.Transfer](n.Value).From = inner
	}
	n.Kind, n.Quick, n.Late, n.Index, n.First, n.Body = kind, 0, false, units, inner, nil
	return inner
}

// statement meters a node before which a charge does not hinder the compiler.
func (m *meter) statement(n *object.Node, owed int32) int32 {
	if owed >= unitWeight {
		n, owed = wrap(n, lispcode.Charge, owed/unitWeight), owed%unitWeight
	}
	return m.node(n, owed)
}

// operand meters a node inside an expression, which is split by a charge only if it is very long.
func (m *meter) operand(n *object.Node, owed int32) int32 {
	if owed >= 2*unitWeight {
		return m.statement(n, owed)
	}
	return m.node(n, owed)
}

func (m *meter) node(n *object.Node, owed int32) int32 {
	Prepare(n)
	owed += m.weight(n)
	switch n.Kind {
	case lispcode.Free, lispcode.SetFree:
		if m.lasting { // so that its binders announce it, and no search is needed
			frames.MakeSpecial(guest.As[*object.Symbol](n.Value))
		}
	case lispcode.If:
		if n.Late { // the compiler may drop the test, so that has no charge
			Prepare(n.First.Next.Next)
			return m.node(n.First.Next, owed)
		}
		owed = m.operand(n.First, owed)
		return max(m.statement(n.First.Next, owed), m.statement(n.First.Next.Next, owed))
	case lispcode.Or:
		owed = m.operand(n.First, owed)
		return max(owed, m.statement(n.First.Next, owed))
	case lispcode.Seq:
		return m.statements(n.First, owed)
	case lispcode.Let, lispcode.Prog:
		return m.block(n, m.statements(n.First, owed))
	case lispcode.Go:
		if t := guest.As[*object.Transfer](n.Value); t.From == nil {
			t.To.Owed = max(t.To.Owed, uint8(min((owed+object.OwedStep-1)/object.OwedStep, 255)))
		}
		return 0
	}
	for operand := n.First; operand != nil; operand = operand.Next {
		owed = m.operand(operand, owed)
	}
	if n.Kind == lispcode.Return {
		m.returned = max(m.returned, owed)
		return 0
	}
	return owed
}

func (m *meter) weight(n *object.Node) int32 {
	switch n.Kind {
	case lispcode.Const:
		return leafWeight
	case lispcode.Local:
		return leafWeight + (m.depth-n.Scope.Depth)/4
	case lispcode.SetLocal:
		return quickWeight + (m.depth-n.Scope.Depth)/4
	case lispcode.Free, lispcode.SetFree:
		return freeWeight
	case lispcode.Let, lispcode.Prog:
		return callWeight + variableWeight*n.Scope.Count
	case lispcode.Closure:
		return callWeight + variableWeight*n.Function.Scope.Count
	case lispcode.Call, lispcode.Known, lispcode.Apply:
		return callWeight
	case lispcode.Builtin:
		if !n.Function.Is(lispcode.Quiet) {
			return controlWeight
		} else if n.Quick == 0 {
			return callWeight
		}
	}
	return quickWeight
}

func (m *meter) block(n *object.Node, owed int32) int32 {
	m.depth++
	if n.Kind == lispcode.Prog {
		outer := m.returned
		m.returned = 0
		owed = m.statements(n.Body, owed)
		owed, m.returned = max(owed, m.returned), outer
	} else {
		owed = m.statement(n.Body, owed)
	}
	m.depth--
	return owed
}

func (m *meter) statements(n *object.Node, owed int32) int32 {
	for ; n != nil; n = n.Next {
		if n.Kind == lispcode.Label {
			owed = max(owed, int32(n.Owed)*object.OwedStep)
			continue
		}
		owed = m.statement(n, owed)
		// What is owed on entering a loop would be charged again at every turn.
		if n.Next != nil && n.Next.Loops && owed > unitWeight/2 {
			n.Next = row(&object.Node{Kind: lispcode.Charge, Index: (owed + unitWeight/2) / unitWeight, First: &object.Node{Value: Nil}}, n.Next)
			n, owed = n.Next, 0
		}
	}
	return owed
}

// maxDeferrals bounds how far into a body the unit for its call is moved.
const maxDeferrals = 8

// chargeCall places the unit that a call costs. It goes into the arms of a test
// when only one arm calls, so that the base case of a recursion passes no safe point.
func chargeCall(n *object.Node) {
	for range maxDeferrals {
		switch {
		case n.Kind == lispcode.Let && !anyCalls(n.First):
			n = n.Body
		case n.Kind == lispcode.If && !n.Late && !calls(n.First) && calls(n.First.Next) != calls(n.First.Next.Next):
			calling, other := n.First.Next, n.First.Next.Next
			if !calls(calling) {
				calling, other = other, calling
			}
			wrap(other, lispcode.Charge, 1)
			n = calling
		case calls(n):
			wrap(n, lispcode.Prologue, 1)
			return
		default:
			wrap(n, lispcode.Charge, 1)
			return
		}
	}
	wrap(n, lispcode.Prologue, 1)
}

// calls reports whether n or a node under it is a call.
func calls(n *object.Node) bool { return n.IsCall() || anyCalls(n.First) || anyCalls(n.Body) }

func anyCalls(n *object.Node) bool {
	for ; n != nil; n = n.Next {
		if calls(n) {
			return true
		}
	}
	return false
}
