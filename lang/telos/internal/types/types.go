// Package types describes the types of TELOS. A type is its pointer: two types
// are the same exactly when they are ==. Pointers may make cycles; nothing else
// does. Sizes and layout are left to the lowering.
package types

import "math"

// A Type is an *Ordinal, *Float, *Array, *Dynamic, *Record, *Set, *File, *Pointer or *Form.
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
	Family *Array   // vec, for vec[1..10] and vec*
	Rank   int      // how many indexes the declaration listed from here on
	Short  bool     // it is Free Pascal's string[n]: characters from 0, of which the first is their count
	Of     *Dynamic // the type whose Contents it is, or nil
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
