package tree

import "github.com/telos/telos/lang/telos/internal/types"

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

// InDatabase returns the Deref of a DB-> or DBC-> pointer if e is that, or is
// reached from that by Select and Index alone; or else nil.
//
// Such a place is never assigned, bound or passed by reference. It is read as
// a value only if it holds no -> pointer, or is one: then the node's type is
// the matching DBC->, not the field's own type.
func InDatabase(e Expr) *Deref {
	switch e := e.(type) {
	case *Index:
		return InDatabase(e.Array)
	case *Select:
		return InDatabase(e.Record)
	case *Deref:
		if types.PointerIn(e.Pointer.Type(), types.Heap) == nil {
			return e
		}
	}
	return nil
}
