package syntax

import "github.com/telos/telos/internal/source"

// An Expr is an expression, or a part of an argument list.
type Expr interface{ Node }

// Expressions.
type (
	// Name is an identifier. Key is Text in lower case.
	Name struct {
		placed
		Text, Key string
	}

	// Qualified is X$Name.
	Qualified struct {
		placed
		X    Expr
		Name *Name
	}

	// Literal is an int64, a float64, a string, or nil for Nil.
	Literal struct {
		placed
		Value any
	}

	// Unary is a sign or Not before X.
	Unary struct {
		placed
		Op Token
		X  Expr
	}

	// Binary is X Op Y; its place is the operator's.
	Binary struct {
		placed
		Op   Token
		X, Y Expr
	}

	// Paren is (X), which is never a variable.
	Paren struct {
		placed
		X Expr
	}

	// SetOf is [Members].
	SetOf struct {
		placed
		Members []Expr
	}

	// Range is Low..High: a subrange type, a set's members or New's bounds.
	Range struct {
		placed
		Low, High Expr
	}

	// Width is the argument X:Width or X:Width:Digits.
	Width struct {
		placed
		X, Width, Digits Expr
	}

	// Index is X[Index]; X[a, b] is X[a][b].
	Index struct {
		placed
		X, Index Expr
	}

	// Select is X.Name.
	Select struct {
		placed
		X    Expr
		Name *Name
	}

	// Deref is X->.
	Deref struct {
		placed
		X Expr
	}

	// Call is X(Args), X(Args; Rest), or either or a bare X with [* Handlers *].
	Call struct {
		placed
		X          Expr
		Args, Rest []Expr
		Handlers   []*Handler
	}

	// Constructor is T[! !], ->T[! !] or T[? ?].
	Constructor struct {
		placed
		Type             Expr // nil for a first value, (a, b) or (x: a; y: b)
		Pointer, Pattern bool
		Low              Expr // or nil
		Items            []*Item
	}

	// Address is @X.
	Address struct {
		placed
		X Expr
	}
	// NewProcess is NewProcess X.
	NewProcess struct {
		placed
		X Expr
	}

	// Clone is Clone X.
	Clone struct {
		placed
		X Expr
	}
)

// NameAt makes a name that is not in the text.
func NameAt(at source.Pos, text, key string) *Name { return &Name{placed{at}, text, key} }

// An Item is one value of a constructor.
type Item struct {
	Label *Name // or nil
	Value Expr
}

// A Handler is Event : Body or, with a nil Body, a call of a team.
type Handler struct {
	Event Expr
	Body  Stmt
}

// A Stmt is a statement.
type Stmt interface{ Node }

// Statements. The empty statement is an empty Compound.
type (
	// Labeled is Label : Stmt.
	Labeled struct {
		placed
		Label *Name
		Stmt  Stmt
	}

	// Assign is Target := Value, or with an Op such as Plus, Target += Value.
	Assign struct {
		placed
		Target, Value Expr
		Op            Token
	}

	// CallStmt is a routine statement.
	CallStmt struct {
		placed
		X Expr
	}

	// Goto is goto Label.
	Goto struct {
		placed
		Label *Name
	}

	// Compound is begin … end, or with Handlers BeginX … Except … End.
	Compound struct {
		placed
		List     []Stmt
		Handlers []*Handler
	}

	// If has a nil Else if there is none.
	If struct {
		placed
		Cond       Expr
		Then, Else Stmt
	}

	// Case is a case or a Typecase statement.
	Case struct {
		placed
		OnType    bool
		X         Expr
		Arms      []*Arm
		Otherwise Stmt // or nil
	}

	// While is while Cond do Body.
	While struct {
		placed
		Cond Expr
		Body Stmt
	}

	// Repeat is repeat List until Until.
	Repeat struct {
		placed
		List  []Stmt
		Until Expr
	}

	// For is for Var := From to To do Body.
	For struct {
		placed
		Var      *Name
		From, To Expr
		Down     bool
		Body     Stmt
	}

	// ForIn is for Var in Of do Body.
	ForIn struct {
		placed
		Var  *Name
		Of   Expr
		Body Stmt
	}
	// With opens X, or X : Type. A list of variables is a nest of Withs.
	With struct {
		placed
		X    Expr
		Type Type // or nil
		Body Stmt
	}

	// Try is try Body finally Finally end, or try Body except On else Except end.
	Try struct {
		placed
		Body, Finally Stmt
		On            []*On
		Except        Stmt // or nil
	}
	// Raise is raise X, where X may be nil.
	Raise struct {
		placed
		X Expr
	}
	// Cause is an event statement.
	Cause struct {
		placed
		Kind string // escape, signal or suspend
		X    Expr
	}

	// Continue is Continue Process Until Handlers End.
	Continue struct {
		placed
		Process  Expr
		Handlers []*Handler
	}

	// ForStep is ForStep Generator do Body.
	ForStep struct {
		placed
		Generator Expr
		Body      Stmt
	}

	// Incontext is Incontext Context do Body.
	Incontext struct {
		placed
		Context Expr
		Body    Stmt
	}
)

// An Arm is Labels : Body.
type Arm struct {
	Labels []Expr
	Body   Stmt
}

// An On is on Var : Class do Body.
type On struct {
	Var   *Name // or nil
	Class *Name
	Body  Stmt
}
