// Package tree is a checked TELOS program, ready to be lowered. Names are
// resolved, constants folded and conversions explicit. Modules are merged and
// capsules instantiated, so neither appears. Whatever can be said with simpler
// nodes has been: read and write are one operation an item, Execute and Eval
// are calls, and entry, exit and demon events are caused by plain statements.
//
// An expression is a place if IsPlace says so. Nodes without side effects may
// be shared.
package tree

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A Program is everything that one run needs.
type Program struct {
	Input, Output *Var       // always present, and among Globals
	Files         []*Var     // the other program parameters that are files, in order
	Globals       []*Var     // of all modules
	Relatives     []*Var     // reached only by Relative nodes
	Routines      []*Routine // all but Main, nested ones and handlers too; parents come first
	Main          *Routine
	Initial       *Routine  // gives the globals their first values, or is nil
	FreePascal    bool      // it reads, writes and rounds as Free Pascal does
	Events        []*Event  // the system's, then the program's
	Database      *Database // set by package expand
	Standard      StandardPatterns
	// Less has the LT of each capsule that a Heap or Sort puts in order.
	Less map[types.Type]*Routine
	// Filed has the types of the components of files, whose layout files on disk depend on.
	Filed []types.Type
}

// A Routine is a procedure, function, coroutine, overseer, matchroutine, team
// or handler, as Form.Kind says.
type Routine struct {
	Name     string // as written; T$name in a capsule. Not unique.
	Pos, End source.Pos
	Form     *types.Form
	Parent   *Routine // whose variables it may use; nil at the outermost level
	Params   []*Var   // one for each of Form.Params; then a matchroutine's object
	Result   *Var     // of a function
	Locals   []*Var   // temporaries too, but not Params, Result or the Var of a With
	Body     *Block   // nil if External
	Indexing *Block   // a matchroutine's index part, or nil
	External bool     // the embedder supplies it
	InLisp   bool     // it is External, and the Lisp part of the program supplies it
	Public   bool     // outermost, in no capsule and private to no module: the embedder may call it
}

// A Var is a variable, a parameter or a temporary. It starts as zero.
type Var struct {
	Name  string
	Pos   source.Pos
	Type  types.Type
	Owner *Routine // nil for a global; Main owns only temporaries
	Ref   bool     // it holds a reference: a Var or ReadOnly parameter, or the Var of a With
}

// A Label marks one statement of Owner.
type Label struct {
	Name  string
	Owner *Routine
}

// An Expr is an expression.
type Expr interface {
	Pos() source.Pos
	Type() types.Type // nil for a call that gives no value
}

// Typed is the part that all expressions have.
type Typed struct {
	At source.Pos
	T  types.Type
}

// Pos is where a run-time error in the expression is reported.
func (e Typed) Pos() source.Pos { return e.At }

// Type is the type of the value.
func (e Typed) Type() types.Type { return e.T }

// A Stmt is a statement.
type Stmt interface {
	Pos() source.Pos
	stmt()
}

// Placed is the part that all statements have.
type Placed struct{ At source.Pos }

// Pos is where the statement starts.
func (s Placed) Pos() source.Pos { return s.At }
func (Placed) stmt()             {}
