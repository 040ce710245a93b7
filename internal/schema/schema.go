// Package schema describes the types of a database: for a program, which tells
// the host how its values lie in memory, and for a file, which describes itself.
package schema

import (
	"slices"
	"strings"
)

// A Kind is a kind of type. Files hold these numbers.
type Kind uint8

// The kinds. Up to Enumeration they are ordinal: little-endian in Size bytes,
// and signed if Low is negative. ffi/boundary tells how the pointers lie.
const (
	Integer Kind = iota
	Boolean
	Char
	Enumeration
	Real
	Array
	Record
	Set       // a bit for each value from Elem.Low rounded down to a multiple of 64
	Pointer   // to another part of the same value; a pattern is one
	Object    // DB->
	Component // DBC->
	Routine
	Process
	Context
	Bound   // a Var or ReadOnly parameter, bound to a variable of type Elem
	Fact    // a Lisp list, as a message
	dynamic // how a Pointer that is Dynamic is encoded
	kinds
)

// MaxSize bounds the bytes of a value.
const MaxSize = 1 << 27

// A Schema is a list of types, closed under reference. The first is Facts.
type Schema struct{ Types []*Type }

// Facts names the type of Lisp's facts, as no TELOS type can be named.
const Facts = "(fact)"

// New returns a schema of just Facts.
func New() *Schema {
	s := &Schema{}
	s.Add(&Type{Name: Facts, Kind: Fact, Whole: true, Top: true})
	return s
}

// Add lists t.
func (s *Schema) Add(t *Type) *Type {
	t.ID, s.Types = uint32(len(s.Types)), append(s.Types, t)
	return t
}

// A Type is one of a schema's types.
type Type struct {
	ID   uint32 // its place in the list
	Name string // unique, but for case, among the types that are Named
	Kind Kind
	Size uint32 // 0 for an open array or a fact

	Top      bool   // it may be the type of an object
	Whole    bool   // it may be that, or what a Pointer leads to
	Triggers bool   // PatternGet looks for its objects
	Refusal  string // why no value of it can be stored, or ""
	Foreign  bool   // only the file knows it, not the program

	Low, High int64    // of an ordinal, or of an array's index
	Names     []string // all the constants of an enumeration's host
	Open      bool     // an array whose bounds, two int64s, lie before the elements of all its dimensions
	Elem      *Type
	Fields    []Field
	// Leads is what a pointer or reference is declared to lead to, such as "a Or b".
	Leads    string
	Targets  []*Type // of a Pointer: all that it may lead to
	Routines []Callee
	// Dynamic marks the Pointer that a String or an Array Of T is stored as. Its one
	// target is its Contents, to which nothing else leads. Nil stands for no elements.
	Dynamic bool
}

// A Field is a stored field of a record.
type Field struct {
	Name             string
	Type             *Type
	Offset           uint32
	Index, Sequencer bool
	Except           []int64 // ordinals, or the bits of reals
	// A field of a variant is active if an earlier field, Fields[Tag], is active
	// and has one of the Labels. Any other field has no Labels.
	Tag    int
	Labels []int64
}

// A Callee is a routine that a reference may name, and the bits of that reference.
type Callee struct {
	Name string
	Bits uint32
}

// Ordinal reports whether t is an ordinal type.
func (t *Type) Ordinal() bool { return t.Kind <= Enumeration }

// Text reports whether t is an array of characters.
func (t *Type) Text() bool { return t.Kind == Array && t.Elem.Kind == Char }

// Contents returns the type of a Dynamic's elements taken together: an open array
// with no name, whose Low is 1 for a String and otherwise 0.
func (t *Type) Contents() *Type { return t.Targets[0] }

// IsString reports whether t is String.
func (t *Type) IsString() bool { return t.Dynamic && t.Contents().Low == 1 }

// Count returns how many values lie from Low to High.
func (t *Type) Count() int64 { return t.High - t.Low + 1 }

// Named reports whether t is known by its name, and not only by its structure.
func (t *Type) Named() bool { return t.Name != "" && (t.Whole || t.Kind == Record) }

// Is reports whether t and u are one type. Pointers are if they lead to the same.
func (t *Type) Is(u *Type) bool {
	return t == u || t.Leads != "" && t.Leads == u.Leads && t.Kind == u.Kind
}

// Field returns the place of the named field, or -1.
func (t *Type) Field(name string) int {
	return slices.IndexFunc(t.Fields, func(f Field) bool { return strings.EqualFold(f.Name, name) })
}

// Lookup returns the Named type of that name, or nil.
func (s *Schema) Lookup(name string) *Type {
	for _, t := range s.Types {
		if t.Named() && strings.EqualFold(t.Name, name) {
			return t
		}
	}
	return nil
}
