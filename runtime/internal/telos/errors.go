package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/stack"
)

// errorMessage is that of the latest RunError.
var errorMessage string

// Raise causes a RunError.
//
//telos:noreturn
func Raise(text string) { RaiseAs(anyError, text) }

// The classes of RunError, by which Free Pascal's try statement tells them apart.
const (
	anyError = iota
	divisionError
	rangeError
	overflowError
	convertError
	fileError
	pointerError
)

// errorClass is that of the latest RunError.
var errorClass int32

// ErrorClass returns that class.
func ErrorClass() int32 { return errorClass }

// RaiseAs causes a RunError of a class.
//
//telos:noreturn
func RaiseAs(class int32, text string) {
	errorClass, errorMessage = class, text
	causeEscape(RunError, 0)
	fail(text)
}

// fail ends the computation. The backtrace runs on from each process into the
// frames that continued it.
//
//telos:noreturn
func fail(text string) {
	guest.Spill()
	frame := stack.Caller
	for g := control.Top; g != nil; g = g.Next {
		if g.Kind == control.ProcessBase {
			for frame.Link() != 0 {
				frame = frame.Link()
			}
			frame.SetLink(continuerFrame(g.Process))
		}
	}
	Unhandled(text)
	driver.Fail(text)
}

// RangeError reports a value that is not of the ordinal type t.
//
//telos:noreturn
func RangeError(n int64, t *Type) { outside("value ", n, t.Low, t.High, t) }

// IndexError reports an index that is not of the index type t.
//
//telos:noreturn
func IndexError(n int64, t *Type) { outside("index ", n, t.Low, t.High, t) }

// BoundsError reports an index outside the bounds of an open array.
//
//telos:noreturn
func BoundsError(n, low, high int64, t *Type) { outside("index ", n, low, high, t) }

// MemberError reports a member that is not of a set's base type t.
//
//telos:noreturn
func MemberError(n int64, t *Type) { outside("set member ", n, t.Low, t.High, t) }

//telos:noreturn
func outside(what string, n, low, high int64, t *Type) {
	RaiseAs(rangeError, what+t.show(n)+" is out of range "+t.show(low)+".."+t.show(high))
}

// CaseError reports a selector for which a case statement has no arm.
//
//telos:noreturn
func CaseError(n int64, t *Type) { Raise("no case label matches " + t.show(n)) }

// VariantError reports the use of a field while its variant's tag is n.
//
//telos:noreturn
func VariantError(n int64, t *Type, field string) {
	Raise("field " + field + " is in a variant that is not active: the tag is " + t.show(n))
}

// Overflow reports an integer result that does not fit.
//
//telos:noreturn
func Overflow() { RaiseAs(overflowError, "integer overflow") }

// RealOverflow reports a real result that is not finite.
//
//telos:noreturn
func RealOverflow() { Raise("real overflow") }

// ZeroDivide reports a division by zero.
//
//telos:noreturn
func ZeroDivide() { RaiseAs(divisionError, "division by zero") }

// ModError reports a modulus that is not positive.
//
//telos:noreturn
func ModError(n int64) {
	if n == 0 {
		ZeroDivide()
	}
	Raise("mod by the negative number " + decimal(n))
}

// PointerError reports a pointer that does not lead to the type expected.
//
//telos:noreturn
func PointerError(r guest.Ref) {
	if r == 0 {
		RaiseAs(pointerError, "the pointer is Nil")
	}
	if role(r) == RoleDisposed {
		RaiseAs(pointerError, "the object has been disposed")
	}
	if role(r) == RoleVariable {
		Raise("the pointer leads to an object of type " + typeOf(r).Name + ", not of the type needed here")
	}
	Raise("the reference is not of the type or form needed here")
}
