package image

// A Signature is a routine's heading. Types are indexes into Image.Types.
type Signature struct {
	Name   string
	Params []Field
	Result int // or NoResult
}

// NoResult is the result type of a procedure, whose message is Nil.
const NoResult = -1

// A Field is a record's field or a routine's parameter.
type Field struct {
	Name string
	Type int
}

// A Type says what a typed guest sends and receives. The host checks Go's values
// against it and puts them in just that form, so the guest need check nothing.
type Type struct {
	Shape    Shape
	Name     string   // for messages
	Min, Max int64    // see Shape
	Elem     int      // of an Array or a Pointer
	Fields   []Field  // of a Record
	Names    []string // of an Enumeration
}

// Optional reports whether field i of a Record is in a variant.
func (t *Type) Optional(i int) bool { return int64(len(t.Fields)-i) <= t.Max }

// A Shape is a kind of type.
type Shape uint8

// The shapes, each with its form in a message.
const (
	Integer     Shape = iota // an Int from Min to Max
	Real                     // a Float
	Boolean                  // an Int, 0 or 1
	Char                     // an Int from Min to Max; a string of one byte in Go
	Enumeration              // an Int from Min to Max, which indexes Names; a symbol in Go
	String                   // a String of Min to Max bytes; padded with blanks to Min, which Go does not see
	Array                    // an Array of Min to Max values
	Record                   // a List of the fields' values, in order; the last Max are in variants, and Nil if absent
	Pointer                  // Nil, or a List of the one value pointed to
	Set                      // a List of the members, each of type Elem
	Table                    // an Array of Elem, a Record of a key that is text or an ordinal, and a value; a map in Go
	shapes
)
