package tree

import "github.com/telos/telos/lang/telos/internal/types"

// Package expand leaves, of levels 3B and 4, only these nodes, Incontext, places
// InDatabase, Change and Fetch.
type (
	// Runtime calls one of the core's functions with scalars and Wholes.
	Runtime struct {
		Typed
		Name string
		Args []Expr
	}

	// Described is the run-time description of a type in the database's schema.
	Described struct {
		Typed
		Of types.Type
	}

	// Whole is three arguments: the description of X's type, and the object and
	// offset at which its value lies. If X is open, it is all of a heap object.
	Whole struct {
		Typed
		X Expr
	}
)

// A Database is what expansion has learnt of a program's stored types.
type Database struct {
	Objects   []types.Type        // the types of top objects
	Triggers  map[types.Type]bool // those that hold patterns, for PatternGet
	Heap      []types.Type        // all that ->Any may lead to
	Relatives *types.Record       // the relative variables, or nil
	// Patterns returns the types of record that a pattern matching t may lead to.
	Patterns func(t types.Type) []types.Type
	// Names are what a file calls parameter records, whatever the program does.
	Names map[types.Type]string
}
