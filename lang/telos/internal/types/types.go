// Package types describes the types of TELOS. A type is its pointer: two types
// are the same exactly when they are ==. Pointers may make cycles; nothing else
// does. Sizes and layout are left to the lowering.
package types

import "math"

// A Type is an *Ordinal, *Float, *Array, *Record, *Set, *File, *Pointer or *Form.
type Type interface {
	// String gives the type's declared name, or else describes it.
	String() string
	name() *Named
}

// Named holds the name that a type was first given, if any.
type Named struct{ Name string }

func (n *Named) name() *Named { return n }

// NameOf returns the declared name of t, or "".
func NameOf(t Type) string { return t.name().Name }

// Christen names t unless it has a name.
func Christen(t Type, name string) {
	if n := t.name(); n.Name == "" {
		n.Name = name
	}
}

// An Ordinal is an integer type, Boolean, Char, an enumeration, or a subrange
// of one of those, its host.
type Ordinal struct {
	Named
	Host      *Ordinal // itself, unless it is a subrange
	Low, High int64
	Names     []string // on the host of an enumeration, and on Boolean
}

// Float is the kind of type of which Real is the only one.
type Float struct{ Named }

// The required types. Only Int64 and its subranges need more than 32 bits.
var (
	Integer = NewHost("Integer", math.MinInt32, math.MaxInt32)
	Int64   = NewHost("Int64", math.MinInt64, math.MaxInt64)
	Char    = NewHost("Char", 0, 255)
	Boolean = NewHost("Boolean", 0, 1, "false", "true")
	Real    = &Float{Named{"Real"}}
	Text    = &File{Named: Named{"Text"}, Elem: Char, Text: true}
)

// NewHost makes an ordinal type that is no subrange.
func NewHost(name string, low, high int64, names ...string) *Ordinal {
	t := &Ordinal{Named: Named{name}, Low: low, High: high, Names: names}
	t.Host = t
	return t
}

// Subrange makes the type low..high of t's host.
func (t *Ordinal) Subrange(low, high int64) *Ordinal {
	return &Ordinal{Host: t.Host, Low: low, High: high}
}

// Contains reports whether every value of u is one of t.
func (t *Ordinal) Contains(u *Ordinal) bool { return t.Low <= u.Low && u.High <= t.High }

// Count is the number of values, or MaxInt64 if there are more.
func (t *Ordinal) Count() int64 {
	if n := t.High - t.Low + 1; n > 0 {
		return n
	}
	return math.MaxInt64
}

// An Array has one index; array [a, b] of T is an array of arrays.
//
// An open array carries its bounds at run time, and they lie within Index. It
// is the type of a conformant parameter, of a parameter vec*, and of what a
// pointer points to if New sizes it. Open dimensions come before fixed ones.
// No field, element of a fixed array, or declared variable is open.
type Array struct {
	Named
	Index  *Ordinal
	Elem   Type
	Packed bool
	Open   bool
	Family *Array // vec, for vec[1..10] and vec*
	Rank   int    // how many indexes the declaration listed from here on
}

// A Record is also a capsule's header, or a parameter record.
type Record struct {
	Named
	Fields   []*Field     // the fixed part
	Variants *VariantPart // or nil
	Packed   bool
	Capsule  bool  // processes that its fields refer to end when it is disposed
	Form     *Form // of a parameter record: Fields are Routine, then the parameters
}

// A Field belongs to one record.
type Field struct {
	Name    string
	Type    Type
	Variant *Variant     // the innermost variant that holds it, or nil
	TagOf   *VariantPart // the part whose tag it is, or nil

	// Bound marks a Var or ReadOnly parameter in a parameter record. The field
	// holds a reference, set by Bind; selecting it gives the variable referred to.
	Bound bool

	// Attributes for the database.
	Index, Sequencer, Unstored bool
	Except                     []any // int64 or float64
}

// A VariantPart is the case part of a record or of a variant.
type VariantPart struct {
	Tag      *Field // nil if untagged; it is not listed in any Fields
	TagType  *Ordinal
	Variants []*Variant
	Parent   *Variant // or nil
}

// A Variant is active when its part's tag is among Labels and the part's
// parent is active.
type Variant struct {
	Part     *VariantPart
	Labels   []int64
	Fields   []*Field
	Variants *VariantPart // or nil
}

// AllFields lists every field in the order declared, with tags and variants.
func (r *Record) AllFields() []*Field { return appendFields(nil, r.Fields, r.Variants) }

func appendFields(all, fixed []*Field, part *VariantPart) []*Field {
	all = append(all, fixed...)
	if part == nil {
		return all
	}
	if part.Tag != nil {
		all = append(all, part.Tag)
	}
	for _, v := range part.Variants {
		all = appendFields(all, v.Fields, v.Variants)
	}
	return all
}

// MaxSetSize is the most values that a set's base type may have.
const MaxSetSize = 65536

// A Set ranges over Base, whose bounds may be negative.
type Set struct {
	Named
	Base   *Ordinal
	Packed bool
}

// A File is Text or a file of Elem.
type File struct {
	Named
	Elem Type
	Text bool
}

// A Space is what a pointer or reference leads into.
type Space int

// The kinds of pointer and reference.
const (
	Heap      Space = iota // ->T, the working space
	Object                 // DB->T
	Component              // DBC->T
	Pattern                // Pattern Matching T; the one target is T
	Routine                // RoutineRef; the targets are forms
	Process                // ProcessRef; the targets are forms
	Context                // ContextRef; no targets
	Nowhere                // the type of Nil before it is given another
)

// A Pointer is any type that has the value Nil. With one target it is an
// ordinary pointer; with several, or with none (Any), it is multi-type.
type Pointer struct {
	Named
	Space   Space
	Targets []Type
}

// The required pointer types.
var (
	Nil        = &Pointer{Named: Named{"Nil"}, Space: Nowhere}
	ContextRef = &Pointer{Named: Named{"ContextRef"}, Space: Context}
)

// Target returns the only target, or nil if the pointer is multi-type.
func (p *Pointer) Target() Type {
	if len(p.Targets) != 1 {
		return nil
	}
	return p.Targets[0]
}

// A RoutineKind is the word that a routine's heading starts with.
type RoutineKind int

// The kinds of routine. A Handler is the statement after an event's name.
const (
	Procedure RoutineKind = iota
	Function
	Coroutine
	Overseer
	MatchRoutine
	Team
	Handler
)

// A Mode is how a parameter is passed.
type Mode int

// Var and ReadOnly parameters are both references.
const (
	Value Mode = iota
	Var
	ReadOnly
)

// A Form is a routine's kind, parameters and result. As the type of a
// parameter it stands for Pascal's routine parameter, a closure.
type Form struct {
	Named
	Kind     RoutineKind
	Params   []*Param
	Result   Type // of a function
	Matching Type // of a matchroutine
}

// A Param is one formal parameter.
type Param struct {
	Name    string
	Type    Type
	Mode    Mode
	Section int // which of the list's sections declared it
}
