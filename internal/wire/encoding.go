package wire

import (
	"errors"
	"math"
)

// ErrTooLarge is DecodeWithin's refusal.
var ErrTooLarge = errors.New("message too large")

// Append adds the encoding of root to data.
func Append(data []byte, root Value) []byte {
	data = appendHead(data, &root)
	rest := root.Items
	var outer [][]Value // what remains of each enclosing value
	for {
		for len(rest) == 0 {
			if len(outer) == 0 {
				return data
			}
			rest, outer = outer[len(outer)-1], outer[:len(outer)-1]
		}
		v := &rest[0]
		data, rest = appendHead(data, v), rest[1:]
		if len(v.Items) > 0 {
			outer, rest = append(outer, rest), v.Items
		}
	}
}

func appendHead(data []byte, v *Value) []byte {
	if v.Note != 0 {
		data = AppendNote(data, v.Note)
	}
	return v.Head().Append(data)
}

// Head returns v without its note and its items.
func (v *Value) Head() Head {
	switch v.Kind {
	case Float:
		return FloatHead(v.Float)
	case List, Dotted, Array:
		return Head{Kind: v.Kind, N: int64(len(v.Items))}
	case Map:
		return Head{Kind: Map, N: int64(len(v.Items) / 2)}
	default:
		return Head{v.Kind, v.Int, v.Text}
	}
}

// Decode reads one value, which must fill data. The result does not share data.
func Decode(data []byte) (Value, error) { return DecodeWithin(data, math.MaxInt64) }

// DecodeWithin is Decode for a value that may take only about so many bytes.
func DecodeWithin(data []byte, bytes int64) (Value, error) {
	const itemSize = 64
	most := uint64(bytes / itemSize)
	d := decoder{NewReader(data), min(uint64(len(data)), most)}
	var root Value
	d.head(&root)
	rest := root.Items
	var outer [][]Value
	for !d.failed {
		for len(rest) == 0 && len(outer) > 0 {
			rest, outer = outer[len(outer)-1], outer[:len(outer)-1]
		}
		if len(rest) == 0 {
			break
		}
		v := &rest[0]
		d.head(v)
		rest = rest[1:]
		if len(v.Items) > 0 {
			outer, rest = append(outer, rest), v.Items
		}
	}
	if d.failed && most < uint64(len(data)) {
		return Value{}, ErrTooLarge
	}
	if err := d.End(); err != nil {
		return Value{}, err
	}
	return root, nil
}

type decoder struct {
	Reader
	unclaimed uint64 // how many more items there is room for
}

// head reads all of v but its items, for which it makes room.
func (d *decoder) head(v *Value) {
	v.Note = d.Note()
	h := d.Next()
	v.Kind, v.Text = h.Kind, h.Text
	switch h.Kind {
	case Float:
		v.Float = h.Float()
	case List, Dotted, Array, Map:
		n := uint64(h.N)
		if h.Kind == Map {
			n *= 2
		}
		if n > d.unclaimed {
			d.fail()
			return
		}
		d.unclaimed -= n
		v.Items = make([]Value, n)
	default:
		v.Int = h.N
	}
}
