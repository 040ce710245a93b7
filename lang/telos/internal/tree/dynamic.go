package tree

import "github.com/telos/telos/lang/telos/internal/types"

// Strings, dynamic arrays, tables and heaps, and the library.
//
// An operation may change such a value in place only while one variable has it.
// So to take the value from a variable marks it as shared, unless it is Lent.
type (
	// Element is the element of the Dynamic Of at Index, which is still to be
	// checked. It is a place. Index is evaluated first, and may replace Of.
	Element struct {
		Typed
		Of, Index Expr
	}

	// Length is the number of elements in the Dynamic Of.
	Length struct {
		Typed
		Of Expr
	}

	// Lent is the Dynamic X, for a use that keeps no reference to it.
	Lent struct {
		Typed
		X Expr
	}

	// Library calls one of the core's functions. Its arguments are scalars,
	// files, and the two nodes below.
	Library struct {
		Typed
		Name string
		Args []Expr
		// Edits says that Args[0], which is Lent and is evaluated last, may be
		// changed in place. Any result is to be assigned to the same variable.
		Edits bool
		// Orders is a type whose values it compares or hashes, or nil.
		Orders types.Type
	}

	// TypeOf is the run-time description of a type.
	TypeOf struct {
		Typed
		Of types.Type
	}

	// Located is two arguments: the object and the offset at which the value of
	// X lies. With Changed, X is a variable that the call may assign.
	Located struct {
		Typed
		X       Expr
		Changed bool
	}
)
