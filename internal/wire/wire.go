// Package wire is the host's side of messages, the one form in which values
// cross the boundary; ffi/boundary gives the encoding. Nothing here recurses on
// data, which may be nested to any depth.
package wire

import (
	"math/big"

	"github.com/telos/telos/ffi/boundary"
)

// A Kind is a message tag.
type Kind uint8

// The kinds of value.
const (
	Nil    Kind = boundary.TagNil
	False  Kind = boundary.TagFalse
	True   Kind = boundary.TagTrue
	Int    Kind = boundary.TagInt
	Float  Kind = boundary.TagFloat
	Big    Kind = boundary.TagBig
	String Kind = boundary.TagString
	Symbol Kind = boundary.TagSymbol
	Error  Kind = boundary.TagError
	Opaque Kind = boundary.TagOpaque
	List   Kind = boundary.TagList
	Dotted Kind = boundary.TagDotted
	Array  Kind = boundary.TagArray
	Map    Kind = boundary.TagMap
	JSON   Kind = boundary.TagJSON
)

// A Value is a decoded message. Its zero is Nil.
type Value struct {
	Kind  Kind
	Note  int64   // 0 if there is none
	Int   int64   // Int and Opaque
	Float float64 // Float
	Text  string  // String, Symbol, Error and JSON; for Big, its encoding
	Items []Value // List and Array; Dotted, whose last is the tail; Map, keys and values in turn
}

// OfInt makes an Int.
func OfInt(n int64) Value { return Value{Kind: Int, Int: n} }

// OfFloat makes a Float.
func OfFloat(x float64) Value { return Value{Kind: Float, Float: x} }

// OfString makes a String.
func OfString(s string) Value { return Value{Kind: String, Text: s} }

// OfSymbol makes a Symbol.
func OfSymbol(name string) Value { return Value{Kind: Symbol, Text: name} }

// OfList makes a List.
func OfList(items ...Value) Value { return Value{Kind: List, Items: items} }

// OfBool makes True or False.
func OfBool(b bool) Value {
	if b {
		return Value{Kind: True}
	}
	return Value{Kind: False}
}

// OfBig makes an Int if n fits in one, and otherwise a Big.
func OfBig(n *big.Int) Value {
	if n.IsInt64() {
		return OfInt(n.Int64())
	}
	sign := "\x00"
	if n.Sign() < 0 {
		sign = "\x01"
	}
	return Value{Kind: Big, Text: sign + string(n.Bytes())}
}

// Big returns the number in an Int or a Big.
func (v *Value) Big() *big.Int {
	if v.Kind != Big || v.Text == "" {
		return big.NewInt(v.Int)
	}
	n := new(big.Int).SetBytes([]byte(v.Text[1:]))
	if v.Text[0] != 0 {
		n.Neg(n)
	}
	return n
}
