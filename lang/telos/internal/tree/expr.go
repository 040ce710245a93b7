package tree

import "github.com/telos/telos/lang/telos/internal/types"

// Pascal's expressions. An operand of a subrange type is used as a value of
// its host with no conversion.
type (
	// Const is an int64 for an ordinal, a float64, a string exactly as long as
	// its array type or any for a String, or nil for Nil or an empty Dynamic.
	Const struct {
		Typed
		Value any
	}

	// Use is an entire variable.
	Use struct {
		Typed
		Var *Var
	}

	// Index is Array[Index]. The index has the array's host type and is still
	// to be checked against the bounds. Array need not be a place.
	Index struct {
		Typed
		Array, Index Expr
	}

	// Select is Record.Field. A field in a tagged variant is still to be
	// checked against the tags. Record need not be a place.
	Select struct {
		Typed
		Record Expr
		Field  *types.Field
	}

	// Deref is Pointer->. The pointer has one target, and leads into the heap or
	// (see InDatabase) the database.
	Deref struct {
		Typed
		Pointer Expr
		Context Expr // the c of c.p->, or nil
	}

	// Buffer is the buffer variable File->.
	Buffer struct {
		Typed
		File Expr
	}

	// Bound is a bound of an open array's dimension Dim, counted from 0.
	Bound struct {
		Typed
		Array Expr
		Dim   int
		High  bool
	}

	// Binary has operands of one host type, both Real, sets of one type, strings
	// of one length (either may be open: check), Strings to compare, or pointers into one space.
	// In is the exception: an ordinal, and a set of any range.
	Binary struct {
		Typed
		Op   Operator
		X, Y Expr
	}

	// Bitwise has operands of the node's host type, and never overflows. The count
	// of a shift is taken modulo the width. Its value lies within the node's type.
	Bitwise struct {
		Typed
		Op   BitOperator
		X, Y Expr
	}

	// SetOf is a set constructor. A member outside the type's base is an error,
	// or with Clip is left out. As the right operand of In it is only a list of
	// tests, and its base may be of any size.
	SetOf struct {
		Typed
		Members []Member
		Clip    bool
	}

	// Convert gives X the node's type.
	Convert struct {
		Typed
		How Conversion
		X   Expr
	}

	// Call calls Routine, or if that is nil Callee: a routine parameter, or a
	// routine reference of one form that may be Nil.
	//
	// Each argument has its parameter's type, or is a subrange within it. For a
	// Var parameter it is a place; for a ReadOnly one it is a place or a value
	// to be put in a temporary. The callee copies an open value parameter.
	Call struct {
		Typed
		Routine *Routine
		Callee  Expr
		Form    *types.Form
		Args    []Expr
	}

	// Closure is a routine passed to a routine parameter, whose type is a *Form,
	// or Ref(r), whose type is a *Pointer and whose routine has no Parent.
	Closure struct {
		Typed
		Routine *Routine
	}

	// Builtin is a standard routine or a unary operator; see Op for its Args.
	Builtin struct {
		Typed
		Op   Op
		Args []Expr
	}

	// New allocates a zeroed object of type Target and gives a pointer to it.
	New struct {
		Typed
		Target  types.Type
		Subpool Expr     // or nil
		Bounds  []Member // for each open dimension; its Low and High lie within the index type
		Value   Expr     // or nil: the first value. If open, it gives the bounds.
	}

	// After runs Do, then gives Value.
	After struct {
		Typed
		Do    Stmt
		Value Expr
	}
)

// A Member is the value Low, or with High a range that may be empty.
type Member struct{ Low, High Expr }

// An Operator is a binary operator.
type Operator int

// On sets, Add, Subtract and Multiply are union, difference and intersection,
// and LessEqual and GreaterEqual are inclusion. And and Or evaluate Y only if
// they must. Integer overflow is an error.
const (
	Add Operator = iota
	Subtract
	Multiply
	Divide // reals
	Div
	Mod       // never negative; an error unless Y > 0
	Remainder // has the sign of X
	And
	Or
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	In
)

// A Conversion says what a Convert does.
type Conversion int

// The conversions.
const (
	// Range takes any ordinal to any other with the same number, checking the
	// bounds unless the new type contains the old. It is also ord and chr.
	Range Conversion = iota
	// ToReal takes an integer to a real.
	ToReal
	// Rebase takes a set to another base range. A member outside it is an error.
	Rebase
	// Rebound views an array, place or value, as another type of the same shape.
	// A dimension that becomes fixed must have just those bounds, and one that
	// is open on both sides must lie within the new index type; both are checked.
	Rebound
	// Widen takes a pointer to a type that has all its targets, or a pointer to
	// a matchroutine's parameter record to a pattern. The value is unchanged.
	Widen
	// Narrow takes a multi-type pointer to one target. It is an error if the
	// pointer is neither Nil nor leads to that type or form.
	Narrow
)

// A BitOperator works on the bits of integers.
type BitOperator int

// ShiftRight brings in zeros, and ShiftSigned copies of the sign.
const (
	BitAnd BitOperator = iota
	BitOr
	BitXor
	ShiftLeft
	ShiftRight
	ShiftSigned
)
