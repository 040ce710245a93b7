package database

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

// An encoder writes values as the objects of a file. Where the file has a field that
// the program lacks, it writes what the object had there before: see keep.go.
type encoder struct {
	db    *DB
	fresh origin
	keeper
	w     codec.Writer
	queue []queuedPart
}

// An origin is a value whose parts are being written.
type origin struct {
	db *DB // whose types lay it out
	*mappings
	value   []byte
	numbers []uint32 // by the offset of a part's body over 8, its number plus 1; empty until a pointer is met
}

type queuedPart struct {
	*mapping
	at  uint32
	old bool
}

// encode returns the body of an object, good until the next call.
func (e *encoder) encode(value []byte) ([]byte, error) {
	c := e.db.topOf(value)
	e.fresh.value, e.fresh.numbers, e.old.numbers = value, e.fresh.numbers[:0], e.old.numbers[:0]
	e.queue = append(e.queue[:0], queuedPart{e.fresh.ofOwn(c.typ), top, false})
	e.w.Data, e.kept = slices.Grow(e.w.Data[:0], len(value)+64), false
	e.w.Int(e.fresh.file.Edition)
	count := len(e.w.Data)
	e.w.Count(1)
	for i := 0; i < len(e.queue); i++ { //nolint:intrange // it grows meanwhile
		if err := e.part(e.queue[i]); err != nil {
			return nil, fmt.Errorf("the field %w", within(cmp.Or(e.queue[i].own.Name, "of an array"), err))
		}
	}
	if len(e.queue) > 1 {
		var parts codec.Writer
		parts.Count(len(e.queue))
		e.w.Data = slices.Replace(e.w.Data, count, count+1, parts.Data...)
	}
	if c.typ.Triggers && !e.kept { // a kept field may be a pattern
		e.w.Bytes(wantsOf(value))
	} else {
		e.w.Bytes(nil)
	}
	return e.w.Data, nil
}

func (e *encoder) part(p queuedPart) (err error) {
	var c, old component
	if p.old {
		c = e.old.db.part(e.old.value, p.at)
	} else {
		c, old = e.db.part(e.fresh.value, p.at), e.counterpart(p.at)
	}
	var start int
	e.w.Int(int64(p.filed.ID))
	e.w.Data, start = dbfile.BeginText(e.w.Data)
	for dimension, t := 0, c.typ; t.Open; dimension, t = dimension+1, t.Elem {
		low, high := c.bounds(dimension)
		e.w.Int(low)
		e.w.Int(high - low + 1)
	}
	err = e.datum(p.mapping, c, old)
	e.w.Data = dbfile.EndText(e.w.Data, start)
	return err
}

var passing = map[schema.Kind]error{
	schema.Process:   errors.New("is a process reference, which cannot be committed"),
	schema.Context:   errors.New("is a context reference, which cannot be committed"),
	schema.Component: errors.New("is a component pointer, which cannot be committed"),
	schema.Bound:     errors.New("is a parameter bound outside its own object, which cannot be committed"),
	schema.Pointer:   errors.New("is an invalid pointer"),
	schema.Routine:   errors.New("is an invalid routine reference"),
}

// datum writes c. If old has a type, it is what stood in c's place in the file.
func (e *encoder) datum(m *mapping, c, old component) error {
	switch t := m.filed; t.Kind {
	case schema.Integer, schema.Boolean, schema.Char, schema.Enumeration:
		e.w.Data = dbfile.AppendOrdinal(e.w.Data, t, c.bits())
	case schema.Real:
		e.w.Data = append(e.w.Data, c.bytes()...)
	case schema.Record:
		return e.record(m, c, old)
	case schema.Array:
		return e.array(m, c, old)
	case schema.Set:
		e.text(c, bytes.TrimRight(c.bytes(), "\x00"))
	case schema.Fact:
		e.text(c, c.bytes())
	case schema.Object:
		e.w.Int(int64(ID(c.bits()).Serial()))
	case schema.Routine:
		number := 0
		if c.bits() != 0 {
			if number = 1 + routineNamed(t, routineOf(c)); number == 0 {
				return passing[t.Kind]
			}
		}
		e.w.Count(number)
	case schema.Pointer, schema.Bound:
		return e.link(m, c)
	default:
		if c.bits() != 0 {
			return passing[t.Kind]
		}
	}
	return nil
}

func (e *encoder) text(c component, text []byte) {
	e.db.spend(int64(max(len(text), int(c.size())) / 16))
	e.w.Bytes(text)
}

func (e *encoder) record(m *mapping, c, old component) (err error) {
	e.db.spend(int64(2 * len(m.fields)))
	var tags []tag
	for i := range m.fields {
		f := &m.fields[i]
		if labels := f.field.Labels; len(labels) > 0 && (!tags[f.field.Tag].active || !slices.Contains(labels, tags[f.field.Tag].value)) {
			tags = append(tags, tag{})
			continue
		}
		var field, before component
		if old.typ != nil && old.active(i) {
			before = old.field(i)
		}
		if f.index >= 0 {
			field = c.field(f.index)
			err = e.datum(f.mapping, field, before)
		} else {
			field = e.keep(f.filed, before)
			err = e.datum(e.old.pair(f.filed, f.filed), field, component{})
		}
		if err != nil {
			return within("."+f.field.Name, err)
		}
		if m.variants {
			if tags = append(tags, tag{active: true}); f.filed.Ordinal() {
				tags[i].value = field.bits()
			}
		}
	}
	return nil
}

func (e *encoder) array(m *mapping, c, old component) error {
	if m.filed.Text() && !m.filed.Open {
		e.text(c, trimmed(c.text()))
		return nil
	}
	for m = m.elem; m.filed.Open; {
		m = m.elem
	}
	element, count := c.elements()
	switch {
	case m.filed.Size == 0:
	case m.oneByte && element.typ.Size == 1:
		e.db.spend(int64(count / 16))
		e.w.Data = append(e.w.Data, c.value[element.at:][:count]...)
	default:
		for i := range count {
			e.db.spend(2)
			if err := e.datum(m, element, sameElement(c, old, i)); err != nil {
				return within(subscripts(c, i), err)
			}
			element = element.next()
		}
	}
	return nil
}

// subscripts names element i of an array, past all its open dimensions.
func subscripts(c component, i uint32) (text string) {
	if !c.typ.Open {
		return fmt.Sprintf("[%d]", c.typ.Low+int64(i))
	}
	rest := int64(i)
	for dimension := dimensions(c.typ) - 1; dimension >= 0; dimension-- {
		low, high := c.bounds(dimension)
		text, rest = fmt.Sprintf("[%d]", low+rest%(high-low+1))+text, rest/(high-low+1)
	}
	return text
}

func dimensions(t *schema.Type) (n int) {
	for ; t.Open; t = t.Elem {
		n++
	}
	return n
}

// link writes a String, a pointer or a binding.
func (e *encoder) link(m *mapping, c component) error {
	from := &e.fresh
	if m.own == m.filed {
		from = &e.old
	}
	switch {
	case m.filed.IsString():
		e.text(c, c.text())
		return nil
	case c.bits() == 0:
		e.w.Int(0)
		return nil
	case !c.inside():
		return passing[c.typ.Kind]
	}
	number := e.number(from, c.word(), m.elem)
	if e.w.Int(int64(number)); number == 0 {
		return passing[c.typ.Kind]
	}
	if c.typ.Kind != schema.Bound {
		return nil
	}
	path := from.db.boundPath(c)
	if e.w.Count(len(path)); path == nil {
		return passing[c.typ.Kind]
	}
	for _, step := range path {
		if e.w.Text(step.Text); step.Text == "" {
			e.w.Int(step.Int)
		}
	}
	return nil
}

// number returns one more than the number of a part, which it queues if that is new,
// or 0 if the file has no type for it. For the contents of a Dynamic, m is their mapping.
func (e *encoder) number(from *origin, at uint32, m *mapping) uint32 {
	if fresh := e.successors[at]; from == &e.old && fresh != 0 {
		if from, at = &e.fresh, fresh; m != nil {
			m = from.pair(m.filed, e.db.part(from.value, at).typ)
		}
	}
	t := from.db.part(from.value, at).typ
	if len(from.numbers) == 0 {
		e.db.spend(int64(len(from.value) / 64))
		if from.numbers = append(from.numbers, make([]uint32, len(from.value)/8+1)...); from == &e.fresh {
			from.numbers[top/8] = 1
		}
	}
	if from.numbers[at/8] == 0 {
		if m == nil {
			m = from.ofOwn(t)
		}
		if e.db.spend(8); m == nil || m.own != t && !sameContents(m.own, t) {
			return 0
		}
		e.queue = append(e.queue, queuedPart{m, at, from == &e.old})
		from.numbers[at/8] = uint32(len(e.queue))
	}
	return from.numbers[at/8]
}
