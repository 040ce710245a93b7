package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// The interpreter does the usual cases of the commonest built-ins itself, with no
// call. These are their codes, in Function.Quick and Node.Quick.
const (
	quickCar = 1 + iota
	quickCdr
	quickCadr
	quickCddr
	quickNull
	quickListp
	quickNlistp
	quickAdd1
	quickSub1
	quickElements

	// The rest take two operands.
	quickCons
	quickEq
	quickNeq
	quickPlus
	quickDifference
	quickTimes
	quickQuotient
	quickRemainder
	quickLess
	quickGreater
	quickLeq
	quickGeq
	quickSame
)

// bootQuick gives the built-ins their codes.
func bootQuick() {
	for i, name := range []string{
		"CAR", "CDR", "CADR", "CDDR", "NULL", "LISTP", "NLISTP", "ADD1", "SUB1", "%ELEMENTS",
		"CONS", "EQ", "NEQ", "PLUS", "DIFFERENCE", "TIMES", "QUOTIENT", "REMAINDER", "LESSP", "GREATERP", "LEQ", "GEQ", "=",
	} {
		object.InternSymbol(name).Library.Quick = uint8(1 + i)
	}
	object.InternSymbol("-").Library.Quick = quickDifference
	object.InternSymbol("/").Library.Quick = quickQuotient
}

// Prepare copies into a new node what the interpreter would otherwise look up at each visit.
func Prepare(n *object.Node) {
	switch n.Kind {
	case lispcode.Local, lispcode.SetLocal:
		n.Scope, n.Index = n.Variable.Scope, n.Variable.Index
	case lispcode.Builtin:
		last := n.First
		if n.Function.Quick >= quickCons && last != nil {
			last = last.Next
		}
		if last != nil && last.Next == nil {
			n.Quick = n.Function.Quick
		}
	}
}

// quickOfOne applies a built-in to one operand, or gives Unbound if the case is not the usual one.
//
//telos:inline
func quickOfOne(code uint8, a Value) Value {
	switch code {
	case quickCar:
		if hasHalves(a) {
			return a.Car()
		}
	case quickCdr:
		if hasHalves(a) {
			return a.Cdr()
		}
	case quickCadr:
		if hasHalves(a) && hasHalves(a.Cdr()) {
			return a.Cdr().Car()
		}
	case quickCddr:
		if hasHalves(a) && hasHalves(a.Cdr()) {
			return a.Cdr().Cdr()
		}
	case quickNull:
		return object.Bool(a == Nil)
	case quickListp:
		if a.IsPair() {
			return a
		}
		return Nil
	case quickNlistp:
		return object.Bool(!a.IsPair())
	case quickElements:
		if hasHalves(a) {
			return a
		}
	case quickAdd1:
		if isShort(a, 0) {
			return a + guest.Int(1)
		}
	case quickSub1:
		if isShort(a, 0) {
			return a - guest.Int(1)
		}
	}
	return Unbound
}

// quickOfTwo is quickOfOne for two operands.
//
//telos:inline
func quickOfTwo(n *object.Node, a, b Value) Value {
	code := n.Quick
	switch {
	case code == quickCons:
		return guest.Cons(a, b)
	case code <= quickNeq:
		return object.Bool(a == b == (code == quickEq))
	case (a & b).IsFloat() && n.Seen&seenFloats == seenFloats:
		return quickOfFloats(code, a.Float(), b.Float())
	case !isShort(a, b):
		return Unbound
	}
	switch code {
	case quickPlus:
		return a + b
	case quickDifference:
		return a - b
	case quickTimes:
		return guest.Int(a.Int() * b.Int())
	case quickQuotient, quickRemainder:
		switch x, y := int32(a.Int()), int32(b.Int()); {
		case y == 0:
			return Unbound
		case code == quickQuotient:
			return guest.Int(int64(x / y))
		default:
			return guest.Int(int64(x % y))
		}
	case quickLess:
		return object.Bool(int64(a) < int64(b))
	case quickGreater:
		return object.Bool(int64(a) > int64(b))
	case quickLeq:
		return object.Bool(int64(a) <= int64(b))
	case quickGeq:
		return object.Bool(int64(a) >= int64(b))
	}
	return object.Bool(a == b)
}

// quickOfFloats is the part of quickOfTwo for a node that has had two floats before, and so has nothing new to note.
//
//telos:noinline
//telos:busy
func quickOfFloats(code uint8, x, y float64) Value {
	switch code {
	case quickPlus:
		return data.MakeFloat(x + y)
	case quickDifference:
		return data.MakeFloat(x - y)
	case quickTimes:
		return data.MakeFloat(x * y)
	case quickQuotient:
		if y != 0 {
			return data.MakeFloat(x / y)
		}
	case quickLess:
		return object.Bool(x < y)
	case quickGreater:
		return object.Bool(x > y)
	case quickLeq:
		return object.Bool(x <= y)
	case quickGeq:
		return object.Bool(x >= y)
	}
	return Unbound
}

// hasHalves is true of a pair, and of NIL, which points to two more NILs.
//
//telos:inline
func hasHalves(v Value) bool { return v.IsPair() || v == Nil }

// isShort reports whether both are integers below 2^30 in size, so that no result overflows.
//
//telos:inline
func isShort(a, b Value) bool {
	const bias, outside = 1 << 31, 0xFFFFFFFF_00000001
	return ((a+bias)|(b+bias))&outside == 0
}
