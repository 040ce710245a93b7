package database

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

// A decoder lays out the objects of a file, whose form docs/database.md gives. It
// checks all of each against its type, since the guest trusts what it reads.
type decoder struct {
	db *DB // whose types it lays them out by
	*mappings
	pointer func(serial uint64) ID
	fits    func(bytes int64) bool
	toil    func(work int64)

	r        codec.Reader
	err      error // other than damage
	edition  int64
	body     []byte
	value    []byte
	parts    []filedPart
	pending  []pendingDatum
	bindings []pendingBinding
	tags     []tag // of the records under way that have variants
}

type filedPart struct {
	start uint32 // of its type, in the body
	at    uint32 // in the value, or 0 while nothing has led to it
}

type pendingDatum struct {
	*mapping
	start, at uint32 // in the body and in the value
}

type pendingBinding struct {
	typ  *schema.Type
	at   uint32
	path []wire.Value
}

type tag struct {
	active bool
	value  int64
}

// decode returns the parts of a value, and its wants. Both are good until the next call.
func (d *decoder) decode(body []byte) (value, wants []byte, err error) {
	d.r, d.body, d.err = *codec.NewReader(body), body, nil
	d.value, d.parts, d.pending, d.bindings = d.value[:0], d.parts[:0], d.pending[:0], d.bindings[:0]
	d.edition = d.r.Int()
	for n := d.r.Count(); n > 0 && d.r.Err() == nil; n-- {
		d.parts = append(d.parts, filedPart{start: uint32(len(body) - d.r.Len())})
		d.r.Int()
		d.r.Bytes()
	}
	if wants = d.r.Bytes(); d.r.End() != nil {
		return nil, nil, dbfile.ErrDamaged
	}
	d.place(0, nil)
	for i := 0; i < len(d.pending) && d.r.Err() == nil; i++ {
		d.r = *codec.NewReader(body[d.pending[i].start:])
		d.fill(d.pending[i])
	}
	switch {
	case d.err != nil:
		return nil, nil, d.err
	case d.r.Err() != nil:
		return nil, nil, dbfile.ErrDamaged
	}
	for _, b := range d.bindings {
		if !d.db.bind(component{d.value, b.typ, b.at}, b.path) {
			return nil, nil, errors.New("a parameter is bound to a field that this program lacks")
		}
	}
	return d.value, wants, nil
}

func (d *decoder) fail(err error) {
	if d.r.Err() == nil {
		d.err = err
	}
	d.r.Check(false)
}

// grow reports whether the value may have so many more bytes.
func (d *decoder) grow(size int64) bool {
	const slight = 4096
	switch total := int64(len(d.value)) + size + 4*boundsSize; {
	case total >= boundary.MaxValue:
		d.fail(errTooLarge)
	case total > slight && !d.fits(total):
		d.fail(ErrNoRoom)
	}
	return d.r.Err() == nil
}

// place returns where part n lies in the value, and makes room for it if need be.
// For the contents of a Dynamic, which have no name, m is their mapping.
func (d *decoder) place(n int64, m *mapping) uint32 {
	if !d.r.Check(uint64(n) < uint64(len(d.parts))) {
		return 0
	}
	if at := d.parts[n].at; at != 0 {
		return at
	}
	r := *codec.NewReader(d.body[d.parts[n].start:])
	id := r.Below(int64(len(d.byFiled)))
	if m == nil {
		m = d.ofFiled(id)
	} else if filed := d.file.Schema.Types[id]; filed != m.filed && sameContents(filed, m.filed) {
		m = d.pair(filed, m.own)
	}
	r.Int()
	if !d.r.Check(r.Err() == nil && m != nil && int64(m.filed.ID) == id && (m.own.Kind != schema.Fact || n == 0)) {
		return 0
	}
	if m.own.Refusal != "" {
		d.fail(fmt.Errorf("cannot be stored: %s", m.own.Refusal))
	}
	var head []byte // an open array's bounds, or all of a fact
	count, elem := int64(1), m.own
	for ; elem.Open; elem = elem.Elem {
		low, n := r.Int(), r.Below(boundary.MaxValue)
		r.Check(n == 0 || low >= elem.Low && low <= elem.High && uint64(n-1) <= uint64(elem.High-low))
		r.Check(m.own.Whole || low == elem.Low)
		head, count = le.AppendUint64(le.AppendUint64(head, uint64(low)), uint64(low+n-1)), min(count*n, boundary.MaxValue)
	}
	if elem.Kind == schema.Fact {
		head = r.Bytes()
		r.Check(isFact(head))
	}
	size := int64(len(head)) + count*int64(elem.Size)
	if !d.r.Check(r.Err() == nil && count < boundary.MaxValue) || !d.grow(size) {
		return 0
	}
	part := appendPart(d.value, m.own, uint32(size))
	copy(part.value[part.at:], head)
	d.value, d.parts[n].at = part.value, part.at
	if elem.Kind != schema.Fact {
		d.pending = append(d.pending, pendingDatum{m, uint32(len(d.body) - r.Len()), part.at})
	}
	return part.at
}

func (d *decoder) fill(p pendingDatum) {
	if !p.own.Open {
		d.datum(p.mapping, p.at)
	} else {
		first, count := component{d.value, p.own, p.at}.elements()
		m := p.mapping
		for m.filed.Open {
			m = m.elem
		}
		d.row(m, first.at, int64(count))
	}
	if d.err != nil && !errors.Is(d.err, ErrNoRoom) {
		d.err = within(p.own.Name, d.err)
	}
}

// row reads the elements of an array.
func (d *decoder) row(m *mapping, at uint32, count int64) {
	var size uint32
	if m.own != nil {
		size = m.own.Size
	}
	switch {
	case m.filed.Size == 0:
	case m.oneByte && size <= 1:
		d.characters(m, at, d.r.Take(int(count)))
	default:
		for ; count > 0 && d.r.Err() == nil; count, at = count-1, at+size {
			d.toil(2)
			d.datum(m, at)
		}
	}
}

// characters copies ordinals of one byte each.
func (d *decoder) characters(m *mapping, at uint32, data []byte) {
	if d.toil(int64(len(data) / 16)); m.own == nil {
		return
	}
	if t := m.own; t.Low > 1 || t.High < math.MaxUint8 {
		d.r.Check(!slices.ContainsFunc(data, func(b byte) bool { return b != 0 && (int64(b) < t.Low || int64(b) > t.High) }))
	}
	copy(d.value[at:], data)
}

// datum reads one into the zeros at an offset, or passes over it. It returns an ordinal's value.
func (d *decoder) datum(m *mapping, at uint32) (n int64) {
	switch t := m.filed; t.Kind {
	case schema.Integer, schema.Boolean, schema.Char, schema.Enumeration:
		if !m.oneByte {
			n = d.r.Int()
		} else if b := d.r.Take(1); len(b) == 1 {
			n = int64(b[0])
		}
		d.r.Check(t.Low <= n && n <= t.High || n == 0) // a variable that was never assigned is zero, whatever its bounds
	case schema.Real:
		if b := d.r.Take(8); len(b) == 8 {
			n = int64(le.Uint64(b))
		}
		d.r.Check(math.Abs(math.Float64frombits(uint64(n))) <= math.MaxFloat64)
	case schema.Object:
		if serial := d.r.Below(1 << (63 - slotBits)); serial != 0 && m.own != nil {
			n = int64(d.pointer(uint64(serial)))
		}
	case schema.Routine:
		n = d.routine(m)
	case schema.Record:
		d.record(m, at)
	case schema.Array:
		d.array(m, at)
	case schema.Set:
		d.set(m, at)
	case schema.Pointer:
		d.link(m, at)
	case schema.Bound:
		d.binding(m, at)
	default:
	}
	if n != 0 && m.own != nil {
		component{d.value, m.own, at}.setBits(n)
	}
	return n
}

func (d *decoder) routine(m *mapping) int64 {
	number := d.r.Below(int64(len(m.filed.Routines)) + 1)
	if number == 0 || m.own == nil {
		return 0
	}
	name := m.filed.Routines[number-1].Name
	if i := routineNamed(m.own, name); i >= 0 {
		return int64(m.own.Routines[i].Bits)
	}
	d.fail(fmt.Errorf("names the routine %s, which this program does not declare with that form", name))
	return 0
}

func (d *decoder) record(m *mapping, at uint32) {
	base := len(d.tags)
	for i := range m.fields {
		f := &m.fields[i]
		if f.since > d.edition {
			break
		}
		if len(f.field.Labels) > 0 {
			if t := d.tags[base+f.field.Tag]; !t.active || !slices.Contains(f.field.Labels, t.value) {
				d.tags = append(d.tags, tag{})
				continue
			}
		}
		var offset uint32
		if f.index >= 0 {
			offset = m.own.Fields[f.index].Offset
		}
		if n := d.datum(f.mapping, at+offset); m.variants {
			d.tags = append(d.tags, tag{true, n})
		}
		if d.err != nil {
			if !errors.Is(d.err, ErrNoRoom) {
				d.err = within("."+f.field.Name, d.err)
			}
			break
		}
	}
	d.toil(int64(2 * len(m.fields)))
	d.tags = d.tags[:base]
}

func (d *decoder) array(m *mapping, at uint32) {
	count := m.filed.Count()
	if !m.filed.Text() {
		d.row(m.elem, at, count)
		return
	}
	text := d.r.Bytes()
	if !d.r.Check(int64(len(text)) <= count) || m.own == nil {
		return
	}
	d.characters(m.elem, at, text)
	filling := d.value[at:][len(text):count]
	d.r.Check(len(filling) == 0 || m.own.Elem.Low <= ' ' && ' ' <= m.own.Elem.High)
	for i := range filling {
		filling[i] = ' '
	}
	d.toil(count / 8)
}

func (d *decoder) set(m *mapping, at uint32) {
	members := d.r.Bytes()
	if m.own == nil || len(members) == 0 || !d.r.Check(len(members) <= int(m.own.Size)) {
		return
	}
	d.toil(int64(len(members) / 16))
	copy(d.value[at:], members)
	base := m.own.Elem.Low &^ 63
	var first [8]byte
	copy(first[:], members)
	last := base + 8*int64(len(members)-1) + int64(bits.Len8(members[len(members)-1])) - 1
	d.r.Check(le.Uint64(first[:])&(1<<(m.own.Elem.Low-base)-1) == 0 && members[len(members)-1] != 0 && last <= m.own.Elem.High)
}

func (d *decoder) link(m *mapping, at uint32) {
	if m.filed.IsString() {
		if text := d.r.Bytes(); m.own != nil && d.grow(int64(len(text))) {
			d.toil(int64(len(text) / 16))
			d.value = setString(d.value, m.own, at, text)
		}
		return
	}
	n := d.r.Int()
	if n == 0 || m.own == nil {
		return
	}
	target := d.place(n-1, m.elem)
	if d.r.Err() != nil {
		return
	}
	if t := d.db.part(d.value, target).typ; !slices.Contains(m.own.Targets, t) && (m.elem == nil || !sameContents(t, m.elem.own)) {
		d.fail(fmt.Errorf("leads to a value of %s, which this program does not have there", t.Name))
	}
	le.PutUint32(d.value[at:], target)
}

func (d *decoder) binding(m *mapping, at uint32) {
	n := d.r.Int()
	if n == 0 {
		return
	}
	path := codec.ReadList(&d.r, func() wire.Value {
		if name := d.r.Text(); name != "" {
			return wire.OfSymbol(name)
		}
		return wire.OfInt(d.r.Int())
	})
	if m.own != nil {
		target := d.place(n-1, nil)
		le.PutUint32(d.value[at:], target)
		d.bindings = append(d.bindings, pendingBinding{m.own, at, path})
	}
}
