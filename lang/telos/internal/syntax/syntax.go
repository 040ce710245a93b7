// Package syntax scans and parses TELOS. Its tree mirrors the text: no name is
// resolved, so that a generic capsule can be checked again for each instance.
package syntax

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A Node is any part of the tree.
type Node interface{ Pos() source.Pos }

type placed struct{ at source.Pos }

func (n placed) Pos() source.Pos { return n.at }

// A ModuleKind says which heading a module has.
type ModuleKind int

// The kinds of module.
const (
	Program ModuleKind = iota
	Declarations
	Extend
	Routines
	Tests // see tests.go
)

// A Module is a program or one of the modules of section 9.2.
type Module struct {
	placed
	Kind        ModuleKind
	Name        *Name   // of the program, or of the environment that it makes
	Environment *Name   // the one that it is compiled in, or nil
	Names       []*Name // the program's parameters, or the routines supplied
	Block       *Block
}

// A Block holds declarations in the order written.
type Block struct {
	Decls    []Decl
	Indexing Stmt // or nil
	Body     Stmt // or nil, where the block has no statement part
	End      source.Pos
	Lost     Lost
}

// Lost has the keys of the names in declarations that could not be parsed: true
// for those that they were plainly declaring, and false for the rest.
type Lost map[string]bool

// A Decl is a declaration.
type Decl interface{ Node }

// Declarations.
type (
	// LabelDecl declares labels. A number is a Name without leading zeros.
	LabelDecl struct {
		placed
		Labels []*Name
	}

	// ConstDecl is Name = Value, or Name : Type = Value.
	ConstDecl struct {
		placed
		Name  *Name
		Type  Type // or nil
		Value Expr
	}

	// TypePart is a run of definitions, whose pointers may refer ahead.
	TypePart struct {
		placed
		Defs []*TypeDef
	}

	// VarDecl is Names : Type.
	VarDecl struct {
		placed
		Names    []*Name
		Type     Type
		Relative bool
		Initial  Expr // or nil
	}

	// EventDecl declares an event; Name is a *Name or a *Qualified.
	EventDecl struct {
		placed
		Kind   string // escape, signal or suspend
		Name   Expr
		Params []*Section
	}

	// RoutineDecl has a Block, a Directive, or in a list of headings neither.
	RoutineDecl struct {
		placed
		*Heading
		Directive *Name
		Overload  bool
		Block     *Block
	}

	// HeaderDecl is a capsule's Header part.
	HeaderDecl struct {
		placed
		Fields []*FieldGroup
	}

	// CapsuleBody supplies a capsule's routines.
	CapsuleBody struct {
		placed
		Name  *Name
		Block *Block
	}
)

// A TypeDef is Name = Type, where Type may also be a *Heading or a *Capsule.
type TypeDef struct {
	Name *Name
	Type Type
}

// A Heading is a routine's heading or, with no Name, a parameter form.
type Heading struct {
	placed
	Kind     types.RoutineKind
	Name     *Name
	Params   []*Section
	Result   Type  // or nil
	Object   *Name // the x of Matching x : T
	Matching Type  // or nil
	Form     Expr  // or nil
}

// A Section is one group of formal parameters. For a routine parameter, Type
// is a *Heading.
type Section struct {
	Mode    types.Mode
	Names   []*Name
	Type    Type
	AnySize bool // the type is followed by *
	Const   bool // a value that the routine may not change
	Default Expr // or nil
}

// A Type is one of the nodes below, or a *Name or *Qualified.
type Type interface{ Node }

// Types.
type (
	// Enumeration is (a, b, c).
	Enumeration struct {
		placed
		Names []*Name
	}

	// Array is array [Indexes] of Elem.
	Array struct {
		placed
		Packed  bool
		Indexes []Type
		Elem    Type
	}

	// Dynamic is array of Elem.
	Dynamic struct {
		placed
		Elem Type
	}
	// Conformant is array [Low..High: Index] of Elem, in a parameter list.
	Conformant struct {
		placed
		Packed      bool
		Low, High   *Name
		Index, Elem Type
	}

	// Sized is Array[Indexes].
	Sized struct {
		placed
		Array   Type
		Indexes []Type
	}

	// Record is record … end.
	Record struct {
		placed
		Packed bool
		Fields *FieldList
	}

	// Set is set of Base.
	Set struct {
		placed
		Packed bool
		Base   Type
	}

	// File is file of Elem.
	File struct {
		placed
		Elem Type
	}

	// Pointer is any pointer, pattern or reference type.
	Pointer struct {
		placed
		Space   types.Space
		Targets []Type
	}

	// Parameters is Parameters Of Form.
	Parameters struct {
		placed
		Form Type
	}

	// Instance is Capsule(Args).
	Instance struct {
		placed
		Capsule Type
		Args    []Type
	}

	// Capsule is a capsule's specification.
	Capsule struct {
		placed
		Params  []*TypeParam
		Exports []*Export
		Block   *Block
	}
)

// A FieldList is the inside of a record or of a variant.
type FieldList struct {
	Fixed    []*FieldGroup
	Tag      *Name // or nil
	TagType  Type  // nil if there is no variant part
	Variants []*Variant
}

// A FieldGroup is Names : Type, with attributes.
type FieldGroup struct {
	Names     []*Name
	Type      Type
	Attribute *Name // index, sequencer, unstored, or nil
	Except    []Expr
}

// A Variant is Labels : (Fields).
type Variant struct {
	Labels []Expr
	Fields *FieldList
}

// A TypeParam is a capsule's formal type with the operations it requires.
type TypeParam struct {
	Name      *Name
	Operators []Token
	Routines  []*Heading
}

// An Export is Name or Name(Inner).
type Export struct {
	Name  *Name
	Inner []*Export
}
