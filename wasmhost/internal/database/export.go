package database

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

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

// An exporter takes a value out of its layout, as dbfile.Part describes.
type exporter struct {
	db *DB
	// link stands for the part that a pointer leads to.
	link func(pointer component) (wire.Value, error)
	// plain says that the result is only to be read: strings lose their filling,
	// and what no file can hold is Nil.
	plain bool
	// forGo gives Nil as the zero of the Go type that holds the other values.
	forGo bool
}

func (e *exporter) value(c component) (wire.Value, error) {
	e.db.work += 4
	switch t := c.typ; {
	case t.Kind == schema.Char && e.plain && c.bits() == 0:
		return wire.OfString(""), nil
	case t.Ordinal():
		return ordinal(t, c.bits()), nil
	case t.Kind == schema.Real:
		return wire.OfFloat(math.Float64frombits(uint64(c.bits()))), nil
	case t.Kind == schema.Array:
		first, _ := c.elements()
		return e.array(c, c.typ, 0, &first)
	case t.Kind == schema.Record:
		return e.record(c)
	case t.Kind == schema.Set:
		set := wire.OfList()
		for member := range c.members {
			set.Items = append(set.Items, ordinal(t.Elem, member))
		}
		return set, nil
	case t.IsString():
		return wire.OfString(string(c.text())), nil
	case t.Dynamic && c.word() == 0:
		return wire.Value{Kind: wire.Array}, nil
	case t.Kind == schema.Fact && e.plain:
		return wire.Decode(c.bytes())
	case t.Kind == schema.Fact:
		return wire.OfString(string(c.bytes())), nil
	case c.bits() == 0 && e.forGo && t.Kind == schema.Object:
		return wire.OfInt(0), nil
	case c.bits() == 0 && e.forGo && t.Kind == schema.Routine:
		return wire.OfString(""), nil
	case c.bits() == 0:
		return wire.Value{}, nil
	}
	return e.reference(c)
}

// ordinal gives a constant of an enumeration by its name, and zero, which may
// be none of a subrange, as it is.
func ordinal(t *schema.Type, n int64) wire.Value {
	switch {
	case t.Kind == schema.Boolean:
		return wire.OfBool(n != 0)
	case t.Kind == schema.Char:
		return wire.OfString(string([]byte{byte(n)}))
	case t.Kind == schema.Enumeration && uint64(n) < uint64(len(t.Names)):
		return wire.OfSymbol(t.Names[n])
	}
	return wire.OfInt(n)
}

// array takes the elements of one dimension of c, from next on.
func (e *exporter) array(c component, t *schema.Type, dimension int, next *component) (array wire.Value, err error) {
	low, high := t.Low, t.High
	if t.Open {
		low, high = c.bounds(dimension)
	}
	if t.Text() && (t.Low != 0 || t.Whole || !t.Open) { // an Array Of Char is no text
		text := c.value[next.at:][:high-low+1]
		next.at += uint32(len(text))
		switch {
		case e.plain:
			return wire.OfString(string(bytes.TrimRight(text, " \x00"))), nil
		case !t.Open:
			return wire.OfString(string(trimmed(text))), nil
		}
		next.at -= uint32(len(text))
	}
	if array = (wire.Value{Kind: wire.Array, Items: make([]wire.Value, high-low+1)}); t.Open {
		array.Note = low
	}
	for i := range array.Items {
		if t.Elem.Open {
			array.Items[i], err = e.array(c, t.Elem, dimension+1, next)
		} else {
			array.Items[i], err = e.value(*next)
			*next = next.next()
		}
		if err != nil {
			return array, within(fmt.Sprintf("[%d]", low+int64(i)), err)
		}
	}
	return array, nil
}

func (e *exporter) record(c component) (wire.Value, error) {
	record := wire.Value{Kind: wire.Map, Items: make([]wire.Value, 0, 2*len(c.typ.Fields))}
	for i := range c.typ.Fields {
		if c.active(i) {
			v, err := e.value(c.field(i))
			if err != nil {
				return v, within("."+c.typ.Fields[i].Name, err)
			}
			record.Items = append(record.Items, wire.OfSymbol(c.typ.Fields[i].Name), v)
		}
	}
	return record, nil
}

var passing = map[schema.Kind]error{
	schema.Process:   errors.New("is a process reference, which cannot be committed"),
	schema.Context:   errors.New("is a context reference, which cannot be committed"),
	schema.Component: errors.New("is a component pointer, which cannot be committed"),
	schema.Bound:     errors.New("is a parameter bound outside its own object, which cannot be committed"),
	schema.Pointer:   errors.New("is an invalid pointer"),
	schema.Routine:   errors.New("is an invalid routine reference"),
}

// reference exports a pointer or reference that is not Nil.
func (e *exporter) reference(c component) (wire.Value, error) {
	switch t := c.typ; {
	case t.Kind == schema.Object:
		return wire.OfInt(int64(ID(c.bits()).Serial())), nil
	case t.Kind == schema.Routine:
		if i := slices.IndexFunc(t.Routines, func(r schema.Callee) bool { return r.Bits == c.word() }); i >= 0 {
			return wire.OfSymbol(t.Routines[i].Name), nil
		}
	case t.Kind == schema.Pointer && c.inside():
		return e.link(c)
	case t.Kind == schema.Bound && c.inside():
		path := e.db.boundPath(c)
		if e.plain && len(path) > 0 {
			return wire.OfList(path...), nil
		}
		if path != nil {
			link, err := e.link(c)
			if e.plain {
				return link, err
			}
			return wire.Value{Kind: wire.Dotted, Items: append([]wire.Value{link}, path...)}, err
		}
	}
	if e.plain {
		return wire.Value{}, nil
	}
	return wire.Value{}, passing[c.typ.Kind]
}

// boundPath returns the way to a binding's variable from the start of its part, or nil.
func (db *DB) boundPath(binding component) []wire.Value {
	part := db.part(binding.value, binding.word())
	if t := binding.typ; t.Elem.Open {
		if first, _ := part.openBinding(t); first == 0 {
			return nil
		}
		return []wire.Value{}
	}
	return pathTo(part, component{part.value, binding.typ.Elem, part.at + le.Uint32(part.value[binding.at+4:])}, nil)
}

// openBinding returns the offset and the 32-bit bounds with which a binding of
// type t leads to the whole of the open array c, or 0 if it cannot.
func (c component) openBinding(t *schema.Type) (offset uint32, bounds []byte) {
	if c.typ != t.Elem {
		return 0, nil
	}
	first, _ := c.elements()
	for at := c.at; at < first.at; at += 8 {
		bounds = append(bounds, c.value[at:][:4]...)
	}
	if uint32(len(bounds)) != t.Size-8 {
		return 0, nil
	}
	return first.at - c.at, bounds
}

// pathTo adds the fields and element numbers that lead from c to target, or returns nil.
func pathTo(c, target component, path []wire.Value) []wire.Value {
	switch {
	case c.at == target.at && c.typ.Is(target.typ):
		return append([]wire.Value{}, path...)
	case target.at-c.at >= c.size():
	case c.typ.Kind == schema.Array:
		if e, _ := c.elements(); target.at >= e.at {
			i := (target.at - e.at) / max(e.typ.Size, 1)
			e.at += i * e.typ.Size
			return pathTo(e, target, append(path, wire.OfInt(int64(i))))
		}
	}
	for i, f := range c.typ.Fields {
		if inner := c.field(i); len(f.Labels) == 0 && target.at-inner.at < max(inner.size(), 1) {
			return pathTo(inner, target, append(path, wire.OfSymbol(f.Name)))
		}
	}
	return nil
}

// export returns a value as a file holds it.
func (db *DB) export(value []byte) (*dbfile.Object, error) {
	queue := []component{db.topOf(value)}
	var numbers map[uint32]int64
	e := exporter{db: db, link: func(pointer component) (wire.Value, error) {
		if numbers == nil {
			numbers = map[uint32]int64{top: 0}
		}
		if _, ok := numbers[pointer.word()]; !ok {
			numbers[pointer.word()], queue = int64(len(queue)), append(queue, db.part(value, pointer.word()))
		}
		return wire.Value{Kind: wire.Opaque, Int: numbers[pointer.word()]}, nil
	}}
	o := &dbfile.Object{}
	for i := 0; i < len(queue); i++ { //nolint:intrange // it grows meanwhile
		v, err := e.value(queue[i])
		if err != nil {
			return nil, fmt.Errorf("the field %w", within(queue[i].typ.Name, err))
		}
		o.Parts = append(o.Parts, dbfile.Part{Type: queue[i].typ.Name, Value: v})
	}
	if queue[0].typ.Triggers {
		o.Wants = wantsOf(value)
	}
	return o, nil
}

// maxInline bounds how deep pointers are followed in a plain value.
const maxInline = 1000

// plain returns a value as one tree, with each pointer's target in its place.
// A record that a multi-type pointer leads to gains a field "$type". A pointer
// that closes a cycle is an error for Go, and for others the symbol "...".
func (db *DB) plain(value []byte, forGo bool) (wire.Value, error) {
	path, budget := []uint32{top}, 1<<16+16*len(value)
	e := exporter{db: db, plain: true, forGo: forGo}
	e.link = func(pointer component) (wire.Value, error) {
		part := db.part(value, pointer.word())
		cycle := slices.Contains(path, part.at)
		if cycle && !forGo {
			return wire.OfSymbol("..."), nil
		}
		if budget -= top + int(part.size()); cycle || len(path) > maxInline || budget < 0 {
			return wire.Value{}, errTangled
		}
		path = append(path, part.at)
		v, err := e.value(part)
		path = path[:len(path)-1]
		return typed(v, pointer.typ, part.typ), err
	}
	v, err := e.value(db.topOf(value))
	if err != nil {
		return v, fmt.Errorf("a value of %s %w", db.topOf(value).typ.Name, errTangled)
	}
	return v, nil
}

var errTangled = fmt.Errorf("has pointers that make a cycle, or a chain longer than %d", maxInline)

const typeKey = "$type"

func typed(v wire.Value, pointer, target *schema.Type) wire.Value {
	if v.Kind == wire.Map && len(pointer.Targets) > 1 {
		v.Items = append([]wire.Value{wire.OfSymbol(typeKey), wire.OfString(target.Name)}, v.Items...)
	}
	return v
}
