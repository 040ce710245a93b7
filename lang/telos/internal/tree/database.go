package tree

// Patterns and contexts. A pattern's type is a pointer into types.Pattern. One
// for the program's own matchroutine is a New of its parameter record, widened.
type (
	// MatchAny is the pattern that matches everything.
	MatchAny struct{ Typed }

	// MatchValue matches what equals Value, which has the matched type. Equal
	// is a capsule's EQ, or nil.
	MatchValue struct {
		Typed
		Value Expr
		Equal *Routine
	}

	// MatchObject matches a record whose Fields match their patterns (any
	// others match anything), an array whose every element matches Component,
	// or a -> pointer, not Nil, whose target matches Component.
	MatchObject struct {
		Typed
		Fields    []FieldValue
		Component Expr
	}

	// Relative is a relative variable in Context, or if that is nil in the
	// current context.
	Relative struct {
		Typed
		Var     *Var
		Context Expr
	}

	// Incontext runs Body with Context current.
	Incontext struct {
		Placed
		Context Expr
		Body    Stmt
	}
)
