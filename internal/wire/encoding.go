package wire

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/telos/telos/ffi/boundary"
)

// ErrTooLarge is DecodeWithin's refusal.
var ErrTooLarge = errors.New("message too large")

var errMalformed = errors.New("malformed message")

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

// AppendList adds the start of a List, whose n items are to be appended next.
func AppendList(data []byte, n int) []byte {
	return binary.LittleEndian.AppendUint32(append(data, byte(List)), uint32(n))
}

func appendHead(data []byte, v *Value) []byte {
	le := binary.LittleEndian
	if v.Note != 0 {
		data = le.AppendUint64(append(data, boundary.TagNote), uint64(v.Note))
	}
	data = append(data, byte(v.Kind))
	switch v.Kind {
	case Int, Opaque:
		return le.AppendUint64(data, uint64(v.Int))
	case Float:
		return le.AppendUint64(data, math.Float64bits(v.Float))
	case Big, String, Symbol, Error, JSON:
		return append(le.AppendUint32(data, uint32(len(v.Text))), v.Text...)
	case List, Dotted, Array:
		return le.AppendUint32(data, uint32(len(v.Items)))
	case Map:
		return le.AppendUint32(data, uint32(len(v.Items)/2))
	default:
		return data
	}
}

// Decode reads one value, which must fill data. The result does not share data.
func Decode(data []byte) (Value, error) { return DecodeWithin(data, math.MaxInt64) }

// DecodeWithin is Decode for a value that may take only about so many bytes.
func DecodeWithin(data []byte, bytes int64) (Value, error) {
	const itemSize = 64
	most := uint64(bytes / itemSize)
	d := decoder{data: data, unclaimed: min(uint64(len(data)), most)}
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
	if d.failed || len(d.data) > 0 {
		return Value{}, errMalformed
	}
	return root, nil
}

type decoder struct {
	data      []byte
	unclaimed uint64 // every item takes a byte, which bounds what false counts can allocate
	failed    bool
}

func (d *decoder) take(n uint64) []byte {
	if n > uint64(len(d.data)) {
		d.failed, d.data = true, nil
		return make([]byte, 8)
	}
	b := d.data[:n]
	d.data = d.data[n:]
	return b
}

func (d *decoder) count() uint64 { return uint64(binary.LittleEndian.Uint32(d.take(4))) }
func (d *decoder) word() uint64  { return binary.LittleEndian.Uint64(d.take(8)) }

// head reads all of v but its items, for which it makes room.
func (d *decoder) head(v *Value) {
	tag := d.take(1)[0]
	if tag == boundary.TagNote {
		v.Note = int64(d.word())
		tag = d.take(1)[0]
	}
	switch v.Kind = Kind(tag); v.Kind {
	case Nil, False, True:
	case Int, Opaque:
		v.Int = int64(d.word())
	case Float:
		v.Float = math.Float64frombits(d.word())
	case Big, String, Symbol, Error, JSON:
		v.Text = string(d.take(d.count()))
	case List, Dotted, Array, Map:
		n := d.count()
		if v.Kind == Map {
			n *= 2
		}
		if n > d.unclaimed || v.Kind == Dotted && n == 0 {
			d.failed = true
			return
		}
		d.unclaimed -= n
		v.Items = make([]Value, n)
	default:
		d.failed = true
	}
}
