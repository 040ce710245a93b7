package tree

import "github.com/telos/telos/lang/telos/internal/types"

// Constructors and multi-type pointers.
type (
	// RecordOf is a record whose fields are zero but for those given, which are
	// assigned in order; tags come before their variants' fields. The value for
	// a Bound field is the place to bind it to.
	RecordOf struct {
		Typed
		Fields []FieldValue
	}

	// ArrayOf is an array that starts with Elems and is zero after them. If its
	// type is open, it has just those, from index Low; the last index is still
	// to be checked against the index type.
	ArrayOf struct {
		Typed
		Low   Expr
		Elems []Expr
	}

	// Typecase chooses by the type or form that the pointer X leads to. Nil
	// takes Otherwise; if that is nil too, it is an error. Uses of the variable
	// in an arm are each wrapped in a Narrow.
	Typecase struct {
		Placed
		X         Expr
		Arms      []TypeArm
		Otherwise Stmt
	}
)

// A FieldValue is one item of a record or pattern constructor.
type FieldValue struct {
	Field *types.Field
	Value Expr
}

// A TypeArm is one alternative of a Typecase.
type TypeArm struct {
	Type types.Type
	Body Stmt
}
