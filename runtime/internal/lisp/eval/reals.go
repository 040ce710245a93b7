package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// The interpreter notes which operands of arithmetic it has seen to be floats. The
// compiler then does a whole expression on bare floats, if that has no effects, and
// leaves any other case to the interpreter, which evaluates the expression afresh.

// An expression that has been left to the interpreter so often is compiled again, for any numbers.
const maxMisses = 200

// A function whose code has been discarded so often gets no such expressions.
const maxHopefulCompilations = 4

const seenFloats = lispcode.SeenFloat | lispcode.SeenFloat<<lispcode.SeenSecondShift

func bootReals() {
	for _, name := range []string{
		"PLUS", "DIFFERENCE", "-", "TIMES", "QUOTIENT", "/", "MINUS", "ABS", "LESSP", "GREATERP", "LEQ", "GEQ", "=",
		"FPLUS", "FDIFFERENCE", "FTIMES", "FQUOTIENT", "SQRT", "FLOAT", "FLESSP", "FGREATERP",
	} {
		object.InternSymbol(name).Library.Flags |= lispcode.Arithmetic
	}
}

// noteOperands records the kinds of a node's operands. Integers alone are recorded only
// once there have been floats, so that most requests write nothing to a parent's trees.
//
//telos:noinline
func noteOperands(n *object.Node, a, b Value) {
	seen := kindOf(a)
	if n.First != nil && n.First.Next != nil {
		seen |= kindOf(b) << lispcode.SeenSecondShift
	}
	if seen|n.Seen != n.Seen && ((seen|n.Seen)&seenFloats != 0 || n.Function.Is(lispcode.Floats)) {
		n.Seen |= seen
		Hints |= lispcode.Floats
	}
}

func kindOf(v Value) uint8 {
	switch {
	case v.IsFloat():
		return lispcode.SeenFloat
	case v.IsInt():
		return lispcode.SeenInteger
	}
	return lispcode.SeenOther
}

// SeenOf returns what the compiler is to know of the operands of a node of f.
func SeenOf(f *object.Function, n *object.Node) uint8 {
	if n.Misses > 0 && f.Compilations > 0 || f.Compilations >= maxHopefulCompilations || f.Is(lispcode.Library) {
		return 0
	}
	return n.Seen
}

// Reinterpret gives the value of a node of the compiled function that calls it.
//
//telos:spills
//telos:noinline
//telos:export
func Reinterpret(node Value) Value {
	stack.LeaveFree(reinterpret, node, Nil, Nil)
	guest.Unwind()
	return 0
}

func reinterpret(node, _, _ Value) Value {
	n := guest.As[*object.Node](node)
	frames.PromoteChain(stack.Caller)
	frames.WriteOwnersBack()
	env := frames.EnvOf(stack.Caller)
	if n.Misses < maxMisses {
		n.Misses++
	} else if batch := env.Scope.Function.Batch; batch != nil && frames.IsOf(stack.Caller, batch) {
		frames.Discard(batch)
	}
	return evalNode(n, env)
}
