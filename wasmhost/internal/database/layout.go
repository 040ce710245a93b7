package database

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
)

// An importer lays out a value from Go, Lisp or a JSON file, and checks all of it
// against its type: the guest trusts what it reads. It takes what an exporter gives.
type importer struct {
	db      *DB
	pointer func(serial uint64) ID
	types   map[string]*schema.Type
	lenient bool // a field that the type lacks is passed over
	value   []byte
	pending []pendingPart
}

type pendingPart struct {
	typ   *schema.Type
	at    uint32
	value *wire.Value
}

var errTooLarge = errors.New("is too large to store")

// A fieldError is about one field of a value.
type fieldError struct {
	path string // such as item.parts[2].owner
	why  error
}

func (e *fieldError) Error() string { return e.path + " " + e.why.Error() }

// within puts one more step, the outermost so far, on an error's path.
func within(step string, err error) error {
	if e, ok := errors.AsType[*fieldError](err); ok {
		if len(e.path) < 200 {
			e.path = step + e.path
		}
		return e
	}
	return &fieldError{step, err}
}

func (m *importer) named(name string) *schema.Type {
	t, ok := m.types[name]
	if !ok {
		if m.types == nil {
			m.types = map[string]*schema.Type{}
		}
		t = m.db.schema.Lookup(name)
		m.types[name] = t
	}
	return t
}

// object returns a value whose top object is v, good until the next call.
func (m *importer) object(t *schema.Type, v *wire.Value) ([]byte, error) {
	m.value, m.pending = m.value[:0], m.pending[:0]
	if _, err := m.add(t, v); err != nil {
		return nil, within("the value", err)
	}
	for i := 0; i < len(m.pending); i++ { //nolint:intrange // it grows meanwhile
		p := m.pending[i]
		if err := m.fill(p.typ, p.at, p.value); err != nil {
			return nil, within(cmp.Or(p.typ.Name, "an array"), err)
		}
	}
	return m.value, nil
}

// add makes room for a part, to be filled later.
func (m *importer) add(t *schema.Type, v *wire.Value) (uint32, error) {
	var head []byte // an open array's bounds
	count, elem := int64(1), t
	for row := v; elem.Open; elem = elem.Elem {
		low, n := row.Note, int64(len(row.Items)+len(row.Text))
		if row.Kind != wire.Array {
			low = elem.Low
		}
		if n > 0 && (low < elem.Low || low > elem.High || uint64(n-1) > uint64(elem.High-low)) {
			return 0, fmt.Errorf("has %d elements from %d, which is outside %s", n, low, t)
		}
		head, count = le.AppendUint64(le.AppendUint64(head, uint64(low)), uint64(low+n-1)), min(count*n, boundary.MaxValue)
		if row.Kind != wire.String && len(row.Items) > 0 {
			row = &row.Items[0]
		} else {
			row = &wire.Value{}
		}
	}
	size := int64(len(head)) + count*int64(elem.Size)
	switch {
	case count == boundary.MaxValue || int64(len(m.value))+size+2*top >= boundary.MaxValue:
		return 0, errTooLarge
	case t.Refusal != "":
		return 0, fmt.Errorf("cannot be stored: %s", t.Refusal)
	}
	part := appendPart(m.value, t, uint32(size))
	copy(part.value[part.at:], head)
	m.value, m.pending = part.value, append(m.pending, pendingPart{t, part.at, v})
	return part.at, nil
}

func misfit(t *schema.Type, v *wire.Value) error {
	var shown any = "the value given"
	switch v.Kind {
	case wire.Int:
		shown = v.Int
	case wire.Float:
		shown = v.Float
	case wire.String, wire.Symbol:
		shown = fmt.Sprintf("%.40q", v.Text)
	default:
	}
	return fmt.Errorf("is %s, and cannot hold %v", t, shown)
}

// fill writes v into the zeros at an offset. Nil leaves any type zero.
func (m *importer) fill(t *schema.Type, at uint32, v *wire.Value) error {
	switch c := (component{m.value, t, at}); {
	case v.Kind == wire.Nil:
	case t.Kind == schema.Record && v.Kind == wire.Map:
		return m.record(t, at, v.Items)
	case t.Kind == schema.Array:
		first, _ := c.elements()
		return m.array(c, t, 0, &first.at, v)
	case t.Kind == schema.Set && (v.Kind == wire.List || v.Kind == wire.Array):
		for i := range v.Items {
			n, ok := ordinalOf(t.Elem, &v.Items[i])
			if !ok || n < t.Elem.Low || n > t.Elem.High {
				return misfit(t, &v.Items[i])
			}
			n -= t.Elem.Low &^ 63
			c.bytes()[n/8] |= 1 << (n % 8)
		}
	case t.IsString() && (v.Kind == wire.String || v.Kind == wire.Symbol):
		if len(m.value)+len(v.Text)+4*boundsSize >= boundary.MaxValue {
			return errTooLarge
		}
		m.value = setString(m.value, t, at, v.Text)
	case t.IsString(), t.Dynamic && v.Kind != wire.List && v.Kind != wire.Array:
		return misfit(t, v)
	case t.Dynamic && len(v.Items) == 0:
	case t.Kind == schema.Pointer, t.Kind == schema.Bound:
		return m.link(t, at, v)
	default:
		n, err := m.scalar(t, v)
		if err != nil {
			return err
		}
		c.setBits(n)
	}
	return nil
}

func ordinalOf(t *schema.Type, v *wire.Value) (int64, bool) {
	text := v.Kind == wire.String || v.Kind == wire.Symbol
	switch {
	case t.Kind == schema.Boolean && v.Kind == wire.True:
		return 1, true
	case t.Kind == schema.Boolean:
		return 0, v.Kind == wire.False
	case t.Kind == schema.Char && text && len(v.Text) <= 1:
		return int64((v.Text + "\x00")[0]), true
	case t.Kind == schema.Enumeration && text:
		i := slices.IndexFunc(t.Names, func(name string) bool { return strings.EqualFold(name, v.Text) })
		return int64(i), i >= 0
	}
	return v.Int, v.Kind == wire.Int
}

func (m *importer) scalar(t *schema.Type, v *wire.Value) (int64, error) {
	switch {
	case t.Ordinal():
		// A variable that was never assigned is zero, whatever its bounds.
		if n, ok := ordinalOf(t, v); ok && (n == 0 || t.Low <= n && n <= t.High) {
			return n, nil
		}
	case t.Kind == schema.Real && v.Kind == wire.Float && math.Abs(v.Float) <= math.MaxFloat64:
		return int64(math.Float64bits(v.Float)), nil
	case t.Kind == schema.Real && v.Kind == wire.Int && v.Int == int64(float64(v.Int)):
		return int64(math.Float64bits(float64(v.Int))), nil
	case t.Kind == schema.Object && v.Kind == wire.Int && uint64(v.Int) < 1<<(63-slotBits):
		return int64(m.pointer(uint64(v.Int))), nil
	case t.Kind == schema.Routine && (v.Kind == wire.Symbol || v.Kind == wire.String):
		for _, r := range t.Routines {
			if strings.EqualFold(r.Name, v.Text) {
				return int64(r.Bits), nil
			}
		}
		if v.Text == "" {
			return 0, nil
		}
		return 0, fmt.Errorf("names the routine %s, which this program does not declare with that form", v.Text)
	}
	return 0, misfit(t, v)
}

// array fills the elements of one dimension of c, from next on.
func (m *importer) array(c component, t *schema.Type, dimension int, next *uint32, v *wire.Value) error {
	low, high := t.Low, t.High
	if t.Open {
		low, high = c.bounds(dimension)
	}
	count := high - low + 1
	if t.Text() && (v.Kind == wire.String || v.Kind == wire.Symbol) && int64(len(v.Text)) <= count {
		text := m.value[*next:][:count]
		for i := copy(text, v.Text); i < len(text); i++ {
			text[i] = ' '
		}
		*next += uint32(count)
		if slices.ContainsFunc(text, func(b byte) bool { return b != 0 && (int64(b) < t.Elem.Low || int64(b) > t.Elem.High) }) {
			return misfit(t, v)
		}
		return nil
	}
	if v.Kind != wire.Array && v.Kind != wire.List {
		return misfit(t, v)
	}
	if n := int64(len(v.Items)); n > count || t.Open && n < count {
		return fmt.Errorf("has %d elements, and cannot hold %d", count, n)
	}
	for i := range v.Items {
		var err error
		if t.Elem.Open {
			err = m.array(c, t.Elem, dimension+1, next, &v.Items[i])
		} else {
			err = m.fill(t.Elem, *next, &v.Items[i])
			*next += t.Elem.Size
		}
		if err != nil {
			return within(fmt.Sprintf("[%d]", low+int64(i)), err)
		}
	}
	return nil
}

// sameName matches a field as ffi.Decode does.
func sameName(a, b string) bool {
	return a == b || strings.EqualFold(a, b) || fields.Key(a) == fields.Key(b)
}

// record fills fields in the type's order, so that tags come before their variants.
func (m *importer) record(t *schema.Type, at uint32, items []wire.Value) error {
	for i := 0; !m.lenient && i < len(items); i += 2 {
		if name := items[i].Text; name != typeKey && !slices.ContainsFunc(t.Fields, func(f schema.Field) bool { return sameName(f.Name, name) }) {
			return fmt.Errorf("has no field %s", strings.ToLower(name))
		}
	}
	next := 0
	for i := range t.Fields {
		f := &t.Fields[i]
		if !(component{m.value, t, at}).active(i) {
			continue
		}
		for range len(items) / 2 {
			name, v := items[next].Text, &items[next+1]
			if next = (next + 2) % len(items); sameName(name, f.Name) {
				if err := m.fill(f.Type, at+f.Offset, v); err != nil {
					return within("."+f.Name, err)
				}
				break
			}
		}
	}
	return nil
}

func (m *importer) link(t *schema.Type, at uint32, v *wire.Value) (err error) {
	var target uint32
	switch {
	case t.Kind == schema.Bound:
		return misfit(t, v)
	case len(t.Targets) == 1:
		target, err = m.add(t.Targets[0], v)
	default:
		for i := 0; v.Kind == wire.Map && i < len(v.Items) && target == 0 && err == nil; i += 2 {
			if u := m.named(v.Items[i+1].Text); v.Items[i].Text == typeKey && u != nil && u.Kind == schema.Record {
				target, err = m.add(u, v)
			}
		}
		if target == 0 && err == nil {
			return fmt.Errorf("is %s, so its value needs a field %q that names a record", t, typeKey)
		}
	}
	if err != nil {
		return err
	}
	if u := m.db.part(m.value, target).typ; t.Kind == schema.Pointer && !slices.Contains(t.Targets, u) {
		return fmt.Errorf("leads to a value of %s, which this program does not have there", u.Name)
	}
	le.PutUint32(m.value[at:], target)
	return nil
}
