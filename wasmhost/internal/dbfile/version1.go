package dbfile

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
)

// In version 1 each object is an entry of its own, and describes itself: every
// datum starts with its kind, and records name their fields. Such an object is
// rewritten in the present form as it is read.

// readVersion1 is File.read for the objects from a serial number on.
func (f *File) readVersion1(objects bucket, from uint64, sum *int64, bodies bool, visit func(serial uint64, body []byte) error) error {
	u := upgrader{file: f, types: map[int64]*schema.Type{}, fields: map[*schema.Type][]int{}}
	for key, entry := range objects.From(binary.BigEndian.AppendUint64(nil, from)) {
		body, ok := f.unseal(key, entry)
		if ok && bodies {
			body, ok = u.object(body)
		}
		if !ok || len(key) != 8 {
			return ErrDamaged
		}
		*sum += sealOf(entry)
		if err := visit(binary.BigEndian.Uint64(key), body); err != nil {
			return err
		}
	}
	return nil
}

type upgrader struct {
	file   *File
	r      codec.Reader
	w      codec.Writer
	types  map[int64]*schema.Type // by the number of the name
	fields map[*schema.Type][]int // the place of each name among a record's fields, plus 2; 0 until it is sought
	stack  []slot                 // for the fields of the records under way
	steps  int
}

// A slot holds where a field's datum lies, and then its value if it is a tag.
type slot struct {
	r             codec.Reader
	given, active bool
	ordinal       int64
}

const maxDepth = 256

// object returns the present form of a body, good until the next call.
func (u *upgrader) object(body []byte) ([]byte, bool) {
	u.r, u.w.Data = *codec.NewReader(body), u.w.Data[:0]
	parts := u.r.Count()
	u.w.Int(u.file.Edition)
	u.w.Count(parts)
	for ; parts > 0 && u.r.Err() == nil; parts-- {
		number, name := u.name()
		if u.types[number] == nil {
			u.types[number] = u.file.Schema.Lookup(name)
		}
		if t := u.types[number]; u.r.Check(t != nil) {
			var start int
			u.w.Int(int64(t.ID))
			u.w.Data, start = BeginText(u.w.Data)
			u.part(t)
			u.w.Data = EndText(u.w.Data, start)
		}
	}
	u.w.Bytes(u.r.Bytes())
	return u.w.Data, u.r.End() == nil
}

func (u *upgrader) name() (int64, string) {
	if i := u.r.Below(int64(len(u.file.names))); u.r.Err() == nil {
		return i, u.file.names[i]
	}
	return 0, ""
}

func (u *upgrader) step() {
	if u.steps++; u.steps%1024 == 0 {
		u.file.passed(32 << 10)
	}
}

func (u *upgrader) kind() wire.Kind {
	u.step()
	return wire.Kind(u.r.Below(math.MaxUint8))
}

// skip passes over a datum.
func (u *upgrader) skip(depth int) {
	switch kind := u.kind(); kind {
	case wire.Nil, wire.False, wire.True:
	case wire.Int, wire.Opaque, wire.Float, wire.Symbol:
		u.r.Int()
	case wire.String:
		u.r.Bytes()
	case wire.Array, wire.List, wire.Dotted, wire.Map:
		if kind == wire.Array {
			u.r.Int()
		}
		for n := u.r.Count(); n > 0 && u.r.Check(depth < maxDepth); n-- {
			u.skip(depth + 1)
		}
	default:
		u.r.Check(false)
	}
}

// part gives an open array its bounds, which are those of its first row in each dimension.
func (u *upgrader) part(t *schema.Type) {
	var counts []int
	start, more := u.r, true
	for row := t; row.Open; row = row.Elem {
		low, count := row.Low, 0
		if more && u.r.Check(u.kind() == wire.Array) {
			low, count = u.r.Int(), u.r.Count()
		}
		u.w.Int(low)
		u.w.Count(count)
		counts, more = append(counts, count), count > 0
	}
	if u.r.Err() == nil {
		u.r = start
		u.rows(t, counts)
	}
}

func (u *upgrader) rows(t *schema.Type, counts []int) {
	if !t.Open {
		u.datum(t, u.kind())
		return
	}
	u.r.Check(u.kind() == wire.Array)
	u.r.Int()
	u.r.Check(u.r.Count() == counts[0])
	for n := counts[0]; n > 0 && u.r.Err() == nil; n-- {
		u.rows(t.Elem, counts[1:])
	}
}

// datum rewrites one of a kind that has just been read, or with Nil writes zero. It returns an ordinal's value.
func (u *upgrader) datum(t *schema.Type, kind wire.Kind) (n int64) {
	is := func(want wire.Kind) bool { return kind != wire.Nil && u.r.Check(kind == want) }
	switch t.Kind {
	case schema.Integer, schema.Boolean, schema.Char, schema.Enumeration:
		n = u.ordinal(t, kind)
		u.w.Data = AppendOrdinal(u.w.Data, t, n)
	case schema.Real:
		if is(wire.Float) {
			n = int64(bits.ReverseBytes64(uint64(u.r.Int())))
		}
		u.w.Data = binary.LittleEndian.AppendUint64(u.w.Data, uint64(n))
	case schema.Array:
		u.array(t, kind)
	case schema.Record:
		u.record(t, is(wire.Map))
	case schema.Set:
		u.set(t, is(wire.List))
	case schema.Fact:
		u.r.Check(kind == wire.String)
		u.w.Bytes(u.r.Bytes())
	case schema.Pointer:
		if is(wire.Opaque) && u.r.Check(!t.Dynamic) {
			n = u.r.Int() + 1
		}
		u.w.Int(n) // which for a String is an empty text
	case schema.Object:
		if is(wire.Int) {
			n = u.r.Int()
		}
		u.w.Int(n)
	case schema.Routine:
		if is(wire.Symbol) {
			_, name := u.name()
			n = 1 + int64(slices.IndexFunc(t.Routines, func(c schema.Callee) bool { return strings.EqualFold(c.Name, name) }))
			u.r.Check(n > 0)
		}
		u.w.Int(n)
	case schema.Bound:
		u.binding(is(wire.Dotted))
	default:
		u.r.Check(kind == wire.Nil)
	}
	return n
}

func (u *upgrader) ordinal(t *schema.Type, kind wire.Kind) (n int64) {
	switch {
	case kind == wire.Nil, kind == wire.False && t.Kind == schema.Boolean:
	case kind == wire.True && t.Kind == schema.Boolean:
		n = 1
	case kind == wire.String && t.Kind == schema.Char:
		if text := u.r.Bytes(); u.r.Check(len(text) == 1) {
			n = int64(text[0])
		}
	case kind == wire.Symbol:
		_, name := u.name()
		n = int64(slices.IndexFunc(t.Names, func(constant string) bool { return strings.EqualFold(constant, name) }))
		u.r.Check(n >= 0)
	case u.r.Check(kind == wire.Int):
		n = u.r.Int()
	}
	u.r.Check(n == 0 || t.Low <= n && n <= t.High)
	return n
}

func (u *upgrader) array(t *schema.Type, kind wire.Kind) {
	switch {
	case t.Text() && kind == wire.Nil:
		u.w.Bytes(make([]byte, t.Count()))
	case t.Text() && u.r.Check(kind == wire.String):
		u.w.Bytes(u.r.Bytes())
	case kind == wire.Nil:
		for n := t.Count(); n > 0 && t.Elem.Size > 0; n-- {
			u.step()
			u.datum(t.Elem, wire.Nil)
		}
	case u.r.Check(kind == wire.Array):
		u.r.Int()
		u.r.Check(int64(u.r.Count()) == t.Count())
		for n := t.Count(); n > 0 && u.r.Err() == nil; n-- {
			u.datum(t.Elem, u.kind())
		}
	}
}

func (u *upgrader) set(t *schema.Type, given bool) {
	data, start := BeginText(u.w.Data)
	members := 0
	if given {
		members = u.r.Count()
	}
	for ; members > 0 && u.r.Err() == nil; members-- {
		if member := u.ordinal(t.Elem, u.kind()); u.r.Check(member >= t.Elem.Low && member <= t.Elem.High) {
			bit := int(member - t.Elem.Low&^63)
			data = append(data, make([]byte, max(start+bit/8+1-len(data), 0))...)
			data[start+bit/8] |= 1 << (bit % 8)
		}
	}
	u.w.Data = EndText(data, start)
}

func (u *upgrader) binding(given bool) {
	if !given {
		u.w.Int(0)
		return
	}
	steps := u.r.Count() - 1
	u.r.Check(u.kind() == wire.Opaque)
	u.w.Int(u.r.Int() + 1)
	for u.w.Count(steps); steps > 0 && u.r.Err() == nil; steps-- {
		if u.kind() == wire.Symbol {
			_, name := u.name()
			u.w.Text(name)
		} else {
			u.w.Text("")
			u.w.Int(u.r.Int())
		}
	}
}

// field reads a name, and returns its place among t's fields, or -1.
func (u *upgrader) field(t *schema.Type, places []int) int {
	u.r.Check(u.kind() == wire.Symbol)
	number, name := u.name()
	if u.r.Err() != nil {
		return -1
	}
	if places[number] == 0 {
		places[number] = t.Field(name) + 2
	}
	return places[number] - 2
}

// record first finds the fields, which may be in any order, and then rewrites them in the file's.
func (u *upgrader) record(t *schema.Type, given bool) {
	base, places := len(u.stack), u.fields[t]
	if places == nil {
		places = make([]int, len(u.file.names))
		u.fields[t] = places
	}
	u.stack = append(u.stack, make([]slot, len(t.Fields))...)
	pairs := 0
	if given {
		pairs = u.r.Count() / 2
	}
	for ; pairs > 0 && u.r.Err() == nil; pairs-- {
		if i := u.field(t, places); i >= 0 {
			u.stack[base+i] = slot{r: u.r, given: true}
		}
		u.skip(0)
	}
	end := u.r
	for i := 0; i < len(t.Fields) && u.r.Err() == nil; i++ {
		f, kind := &t.Fields[i], wire.Nil
		if len(f.Labels) > 0 && (!u.stack[base+f.Tag].active || !slices.Contains(f.Labels, u.stack[base+f.Tag].ordinal)) {
			continue
		}
		if u.stack[base+i].given {
			u.r = u.stack[base+i].r
			kind = u.kind()
		}
		n := u.datum(f.Type, kind)
		u.stack[base+i].active, u.stack[base+i].ordinal = true, n
	}
	if u.stack = u.stack[:base]; u.r.Err() == nil {
		u.r = end
	}
}
