package dbfile

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/wire"
)

// An Object is a value in a form that no program's layout has a part in.
type Object struct {
	Parts []Part // the top object first
	Wants []byte // for PatternGet
}

// A Part is the top object, or what a pointer leads to. In its value a record is
// a Map from symbols, an Array's Note is its low bound if it is open, a set is a
// List, a pointer is the Opaque number of a part, and a binding is a Dotted of
// that and a path.
type Part struct {
	Type  string
	Value wire.Value
}

const maxDepth = 256

var checksums = crc32.MakeTable(crc32.Castagnoli)

func checksum(key, body []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, checksums), checksums, body)
}

// seal ends an entry with its checksum.
func seal(key, body []byte) []byte {
	return binary.LittleEndian.AppendUint32(body, checksum(key, body))
}

func sealOf(entry []byte) uint32 { return binary.LittleEndian.Uint32(entry[len(entry)-4:]) }

func unseal(key, entry []byte) (body []byte, ok bool) {
	if len(entry) < 4 {
		return nil, false
	}
	body = entry[:len(entry)-4]
	return body, sealOf(entry) == checksum(key, body)
}

// names numbers the names of types, fields, constants and routines.
type names struct {
	list    []string
	numbers map[string]int64
}

func (n *names) number(name string) int64 {
	number, ok := n.numbers[name]
	if !ok {
		number = int64(len(n.list))
		n.list, n.numbers[name] = append(n.list, name), number
	}
	return number
}

func (n *names) encode(w *codec.Writer, o *Object) {
	w.Count(len(o.Parts))
	for i := range o.Parts {
		w.Int(n.number(o.Parts[i].Type))
		n.encodeValue(w, &o.Parts[i].Value)
	}
	w.Bytes(o.Wants)
}

func (n *names) encodeValue(w *codec.Writer, v *wire.Value) {
	w.Int(int64(v.Kind))
	switch v.Kind {
	case wire.Int, wire.Opaque:
		w.Int(v.Int)
	case wire.Float:
		w.Int(int64(bits.ReverseBytes64(math.Float64bits(v.Float))))
	case wire.String:
		w.Text(v.Text)
	case wire.Symbol:
		w.Int(n.number(v.Text))
	case wire.Array, wire.List, wire.Dotted, wire.Map:
		if v.Kind == wire.Array {
			w.Int(v.Note)
		}
		w.Count(len(v.Items))
		for i := range v.Items {
			n.encodeValue(w, &v.Items[i])
		}
	default:
	}
}

// A decoder uses its room again for each object.
type decoder struct {
	names     []string
	object    Object
	room      []wire.Value
	r         codec.Reader
	unclaimed int // every item takes a byte, which bounds what false counts can allocate
}

// decode returns an object that is good until the next call, or nil.
func (d *decoder) decode(body []byte) *Object {
	d.r, d.room, d.unclaimed = *codec.NewReader(body), d.room[:0], len(body)
	d.object.Parts = d.object.Parts[:0]
	for n := d.r.Count(); n > 0 && d.r.Err() == nil; n-- {
		d.object.Parts = append(d.object.Parts, Part{Type: d.name()})
		d.value(&d.object.Parts[len(d.object.Parts)-1].Value, 0)
	}
	if d.object.Wants = d.r.Bytes(); d.r.End() != nil || len(d.object.Parts) == 0 {
		return nil
	}
	return &d.object
}

func (d *decoder) name() string {
	if i := d.r.Below(int64(len(d.names))); d.r.Err() == nil {
		return d.names[i]
	}
	return ""
}

func (d *decoder) value(v *wire.Value, depth int) {
	*v = wire.Value{Kind: wire.Kind(d.r.Below(math.MaxUint8))}
	switch v.Kind {
	case wire.Nil, wire.False, wire.True:
	case wire.Int, wire.Opaque:
		v.Int = d.r.Int()
	case wire.Float:
		v.Float = math.Float64frombits(bits.ReverseBytes64(uint64(d.r.Int())))
	case wire.String:
		v.Text = d.r.Text()
	case wire.Symbol:
		v.Text = d.name()
	case wire.Array, wire.List, wire.Dotted, wire.Map:
		if v.Kind == wire.Array {
			v.Note = d.r.Int()
		}
		n := d.r.Count()
		if d.unclaimed -= n; !d.r.Check(depth < maxDepth && d.unclaimed >= 0 && (v.Kind != wire.Map || n%2 == 0)) {
			return
		}
		if len(d.room)+n > cap(d.room) {
			d.room = make([]wire.Value, 0, max(n, min(2*cap(d.room), 4096), 16))
		}
		v.Items, d.room = d.room[len(d.room):len(d.room)+n:len(d.room)+n], d.room[:len(d.room)+n]
		for i := range v.Items {
			d.value(&v.Items[i], depth+1)
		}
	default:
		d.r.Check(false)
	}
}
