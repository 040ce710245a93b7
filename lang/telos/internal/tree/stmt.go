package tree

// Pascal's statements. A Stmt is never nil unless its comment says so.
type (
	// Block is a sequence, maybe empty. A Goto leads only to a Labeled that is
	// directly in a Block around the Goto, or around the routine that holds it.
	Block struct {
		Placed
		List []Stmt
	}

	// Labeled marks the point before the next statement of its Block.
	Labeled struct {
		Placed
		Label *Label
	}

	// Goto leaves its routine if that is not the label's Owner.
	Goto struct {
		Placed
		Label *Label
	}

	// Assign stores a value of Target's type, or of a subrange within it. Open
	// arrays must have equal bounds, which is still to be checked.
	Assign struct {
		Placed
		Target, Value Expr
	}

	// Do evaluates X, mostly a Call or a Builtin, and drops any value.
	Do struct {
		Placed
		X Expr
	}

	// If has a nil Else when there is none.
	If struct {
		Placed
		Cond       Expr
		Then, Else Stmt
	}

	// Case is an error if no arm has the value and Otherwise is nil.
	Case struct {
		Placed
		X         Expr
		Arms      []Arm
		Otherwise Stmt
	}

	// While tests before each round.
	While struct {
		Placed
		Cond Expr
		Body Stmt
	}

	// Repeat tests after each round.
	Repeat struct {
		Placed
		Body  *Block
		Until Expr
	}

	// For has bounds of Var's host type, which must lie within Var's type only
	// if the loop runs. Nothing else assigns Var while it runs.
	For struct {
		Placed
		Var      *Var
		From, To Expr
		Down     bool
		Body     Stmt
	}

	// With binds Var, a reference, to Place during Body. Place is never in the
	// database.
	With struct {
		Placed
		Var   *Var
		Place Expr
		Body  Stmt
	}
)

// An Arm is one alternative of a Case.
type Arm struct {
	Labels []int64
	Body   Stmt
}
