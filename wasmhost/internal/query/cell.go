package query

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"math/big"

	"github.com/telos/telos/internal/wire"
)

var le = binary.LittleEndian

// A Cell is a value in a row. Its Text may share the database's bytes. The zero Cell is absent.
type Cell struct {
	Kind Kind
	N    int64  // an Int, or a Float's bits
	Text []byte // of a Big, a String or a Symbol; of a List, its whole message
}

// A Kind is a kind of Cell.
type Kind uint8

// The kinds, in the order in which answers are sorted.
const (
	Absent Kind = iota
	Nil
	False // which equals Nil
	True
	Int
	Big
	Float
	String
	Symbol
	List // or a dotted one
)

const listHead = 5 // a tag and a count

// Real makes a Float.
func Real(x float64) Cell { return Cell{Kind: Float, N: int64(math.Float64bits(x))} }

func integer(n int64) Cell { return Cell{Kind: Int, N: n} }

func truth(b bool) Cell {
	if b {
		return Cell{Kind: True}
	}
	return Cell{Kind: Nil}
}

func bigCell(n *big.Int) Cell { return cellOf(wire.OfBig(n)) }

func cellOf(v wire.Value) Cell {
	c, _ := First(wire.Append(nil, v))
	return c
}

// IsNumber reports whether c is an Int, a Big or a Float.
func (c *Cell) IsNumber() bool { return c.Kind >= Int && c.Kind <= Float }

// IsText reports whether c is a String or a Symbol.
func (c *Cell) IsText() bool { return c.Kind == String || c.Kind == Symbol }

func (c *Cell) isTrue() bool { return c.Kind > False }

// Float returns a number, or the float nearest to it.
func (c *Cell) Float() float64 {
	switch c.Kind {
	case Int:
		return float64(c.N)
	case Big:
		x, _ := new(big.Float).SetInt(c.big()).Float64()
		return x
	default:
		return math.Float64frombits(uint64(c.N))
	}
}

func (c *Cell) big() *big.Int {
	if c.Kind == Int {
		return big.NewInt(c.N)
	}
	return (&wire.Value{Kind: wire.Big, Text: string(c.Text)}).Big()
}

// token splits a sound message after its first atom, or after the head of a list, whose N is then its count.
func token(message []byte) (Cell, []byte) {
	text := func(kind Kind) (Cell, []byte) {
		end := listHead + le.Uint32(message[1:])
		return Cell{Kind: kind, Text: message[listHead:end]}, message[end:]
	}
	switch wire.Kind(message[0]) {
	case wire.Int:
		return integer(int64(le.Uint64(message[1:]))), message[9:]
	case wire.Float:
		return Cell{Kind: Float, N: int64(le.Uint64(message[1:]))}, message[9:]
	case wire.String:
		return text(String)
	case wire.Symbol:
		return text(Symbol)
	case wire.Big:
		return text(Big)
	case wire.List, wire.Dotted:
		return Cell{Kind: List, N: int64(le.Uint32(message[1:]))}, message[listHead:]
	case wire.True:
		return Cell{Kind: True}, message[1:]
	case wire.False:
		return Cell{Kind: False}, message[1:]
	default:
		return Cell{Kind: Nil}, message[1:]
	}
}

// First splits a sound message, of atoms and lists, after its first value.
func First(message []byte) (first Cell, rest []byte) {
	if first, rest = token(message); first.Kind != List {
		return first, rest
	}
	for pending := first.N; pending > 0; pending-- {
		var item Cell
		if item, rest = token(rest); item.Kind == List {
			pending += item.N
		}
	}
	return Cell{Kind: List, Text: message[:len(message)-len(rest)]}, rest
}

var tags = [...]wire.Kind{Nil: wire.Nil, False: wire.False, True: wire.True, Int: wire.Int, Big: wire.Big, Float: wire.Float, String: wire.String, Symbol: wire.Symbol}

// Append adds c to a message.
func (c *Cell) Append(message []byte) []byte {
	switch c.Kind {
	case List:
		return append(message, c.Text...)
	case Int, Float:
		return le.AppendUint64(append(message, byte(tags[c.Kind])), uint64(c.N))
	case Big, String, Symbol:
		return wire.AppendText(message, tags[c.Kind], c.Text)
	default:
		return append(message, byte(tags[c.Kind]))
	}
}

// same is the equality of patterns, in which 1 is not 1.0.
func same(a, b *Cell) bool {
	return max(a.Kind, False) == max(b.Kind, False) && a.N == b.N && bytes.Equal(a.Text, b.Text)
}

// compare orders two numbers by value, or two texts by their bytes. Other pairs have no order.
func compare(a, b *Cell) (order int, ok bool) {
	switch {
	case a.Kind == Int && b.Kind == Int:
		return cmp.Compare(a.N, b.N), true
	case a.IsText() && b.IsText():
		return bytes.Compare(a.Text, b.Text), true
	case !a.IsNumber() || !b.IsNumber():
		return 0, false
	}
	x, y := a.Float(), b.Float()
	if x != y || a.Kind == Float && b.Kind == Float || math.Abs(x) < 1<<53 {
		return cmp.Compare(x, y), !math.IsNaN(x) && !math.IsNaN(y)
	}
	return a.exact().Cmp(b.exact()), true
}

func (c *Cell) exact() *big.Float {
	if c.Kind == Float {
		return big.NewFloat(c.Float())
	}
	return new(big.Float).SetInt(c.big())
}

// sortOrder orders any two atoms, or the heads of two lists.
func sortOrder(a, b *Cell) int {
	order, ok := compare(a, b)
	if !ok && a.IsNumber() && b.IsNumber() {
		order = cmp.Compare(a.Float(), b.Float())
	}
	if order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.N, b.N))
}

// compareMessages orders two values, lists by their lengths and then their items.
func compareMessages(a, b []byte) int {
	for len(a) > 0 && len(b) > 0 {
		var x, y Cell
		x, a = token(a)
		y, b = token(b)
		if order := sortOrder(&x, &y); order != 0 {
			return order
		}
	}
	return 0
}

// NumberKey returns a number that rises with x.
func NumberKey(x float64) uint64 {
	if math.IsNaN(x) {
		return 0
	}
	if bits := math.Float64bits(x); x < 0 {
		return ^bits
	}
	return math.Float64bits(x) | 1<<63
}

// TextKey returns a number that rises with the first eight bytes of a text.
func TextKey(text []byte) uint64 {
	var start [8]byte
	copy(start[:], text)
	return binary.BigEndian.Uint64(start[:])
}

// sortKey returns a number that never falls as sortOrder rises.
func sortKey(c *Cell) uint64 {
	switch {
	case c.IsNumber():
		return 1<<62 | NumberKey(c.Float())>>2
	case c.IsText():
		return 2<<62 | TextKey(c.Text)>>2
	case c.Kind == List:
		return 3 << 62
	default:
		return uint64(c.Kind)
	}
}
