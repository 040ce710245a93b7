package database

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
)

// An audience is whom a value is written for.
type audience uint8

const (
	forDisplay audience = iota
	forGo               // Nil is the zero of the Go type that holds the other values
	forLisp             // arrays are lists, records property lists, and names in upper case
)

// An exporter writes a value as a message, which is only to be read: strings lose
// their filling, and what means nothing outside the machine is Nil. It builds no
// tree, since that would take hundreds of times the room of a set or an array of bytes.
type exporter struct {
	db      *DB
	to      audience
	out     []byte
	besides int64 // bytes that the task holds apart from out
	most    int   // if above 0, the length at which it gives up
	// link writes what a pointer leads to. If it is nil, that is written in place.
	link   func(pointer component) error
	path   []uint32 // the parts being written in place
	budget int      // for their bytes, since they may be shared
}

// maxInline bounds how deep pointers are followed.
const maxInline = 1000

const typeKey = "$type"

var errTangled = fmt.Errorf("has pointers that make a cycle, or a chain longer than %d", maxInline)

// tree writes a component of a value with each pointer's target in its place. A record
// that a multi-type pointer leads to gains a field "$type". A pointer that closes
// a cycle is an error for Go, and for others the symbol "...".
func (e *exporter) tree(c component) error {
	e.path, e.budget = append(e.path[:0], top), 1<<16+16*len(c.value)
	if err := e.value(c); err != nil {
		return fmt.Errorf("a value of %s %w", e.db.topOf(c.value).typ.Name, err)
	}
	return nil
}

func (e *exporter) follow(pointer component) error {
	if e.link != nil {
		return e.link(pointer)
	}
	part := e.db.part(pointer.value, pointer.word())
	e.db.spend(int64(len(e.path) / 16))
	cycle := slices.Contains(e.path, part.at)
	if cycle && e.to != forGo {
		e.name("...")
		return nil
	}
	if e.budget -= top + int(part.size()); cycle || len(e.path) > maxInline || e.budget < 0 {
		return errTangled
	}
	e.path = append(e.path, part.at)
	err := e.target(pointer.typ, part)
	e.path = e.path[:len(e.path)-1]
	return err
}

// target writes a part that a pointer of type t leads to.
func (e *exporter) target(t *schema.Type, part component) error {
	if part.typ.Kind == schema.Record {
		return e.record(part, len(t.Targets) > 1)
	}
	return e.value(part)
}

func (e *exporter) name(name string) {
	if e.to == forLisp {
		name = strings.ToUpper(name)
	}
	e.out = wire.AppendText(e.out, wire.Symbol, name)
}

func (e *exporter) text(text []byte) {
	e.db.spend(int64(len(text) / 32))
	e.out = wire.AppendText(e.out, wire.String, text)
}

// begin starts a list, an array or a map, and returns what end takes.
func (e *exporter) begin(tag byte) int {
	e.out = append(e.out, tag, 0, 0, 0, 0)
	return len(e.out) - listHead
}

// end gives the number of its items; a map's keys count.
func (e *exporter) end(start, items int) {
	switch {
	case e.to == forLisp && items == 0:
		e.out = append(e.out[:start], boundary.TagNil)
		return
	case e.to == forLisp:
		e.out[start] = boundary.TagList
	case e.out[start] == boundary.TagMap:
		items /= 2
	}
	le.PutUint32(e.out[start+1:], uint32(items))
}

// step counts the work and the room of one item.
func (e *exporter) step() error {
	e.db.held = e.besides + int64(len(e.out))
	if e.db.spend(4); e.most > 0 && len(e.out) > e.most {
		return errTooLarge
	}
	return nil
}

func (e *exporter) value(c component) error {
	if err := e.step(); err != nil {
		return err
	}
	switch t := c.typ; {
	case t.Kind == schema.Char && c.bits() == 0:
		e.text(nil)
	case t.Ordinal():
		e.ordinal(t, c.bits())
	case t.Kind == schema.Real:
		e.out = append(append(e.out, boundary.TagFloat), c.bytes()...)
	case t.Kind == schema.Array:
		first, _ := c.elements()
		return e.array(c, c.typ, 0, &first)
	case t.Kind == schema.Record:
		return e.record(c, false)
	case t.Kind == schema.Set:
		return e.set(c)
	case t.IsString():
		e.text(c.text())
	case t.Dynamic && c.word() == 0:
		e.end(e.begin(boundary.TagArray), 0)
	case t.Kind == schema.Fact:
		e.out = append(e.out, c.bytes()...)
	default:
		return e.reference(c)
	}
	return nil
}

// ordinal gives a constant of an enumeration by its name, and zero, which may
// be none of a subrange, as it is.
func (e *exporter) ordinal(t *schema.Type, n int64) {
	switch {
	case t.Kind == schema.Boolean && n != 0:
		e.out = append(e.out, boundary.TagTrue)
	case t.Kind == schema.Boolean && e.to == forLisp:
		e.out = append(e.out, boundary.TagNil)
	case t.Kind == schema.Boolean:
		e.out = append(e.out, boundary.TagFalse)
	case t.Kind == schema.Char:
		e.text([]byte{byte(n)})
	case t.Kind == schema.Enumeration && uint64(n) < uint64(len(t.Names)):
		e.name(t.Names[n])
	default:
		e.out = wire.AppendInt(e.out, n)
	}
}

func (e *exporter) set(c component) error {
	e.db.spend(int64(c.size() / 8))
	start, n := e.begin(boundary.TagList), 0
	for member := range c.members {
		if err := e.step(); err != nil {
			return err
		}
		e.ordinal(c.typ.Elem, member)
		n++
	}
	e.end(start, n)
	return nil
}

// unfilled returns the text of an array of characters without the blanks or zeros that fill it.
func unfilled(text []byte) []byte { return bytes.TrimRight(text, " \x00") }

// array writes the elements of one dimension of c, from next on.
func (e *exporter) array(c component, t *schema.Type, dimension int, next *component) (err error) {
	low, high := t.Low, t.High
	if t.Open {
		low, high = c.bounds(dimension)
	}
	if t.Text() && (!t.Open || t.Whole || dimension > 0 || t.Low != 0) { // an Array Of Char is no text
		text := c.value[next.at:][:high-low+1]
		next.at += uint32(len(text))
		e.db.spend(int64(len(text) / 8))
		e.text(unfilled(text))
		return nil
	}
	if t.Open && low != 0 && e.to != forLisp {
		e.out = wire.AppendNote(e.out, low)
	}
	start := e.begin(boundary.TagArray)
	for range high - low + 1 {
		if !t.Elem.Open {
			err = e.value(*next)
			*next = next.next()
		} else if err = e.step(); err == nil {
			err = e.array(c, t.Elem, dimension+1, next)
		}
		if err != nil {
			return err
		}
	}
	e.end(start, int(high-low+1))
	return nil
}

func (e *exporter) record(c component, typed bool) error {
	start, n := e.begin(boundary.TagMap), 0
	if typed {
		e.name(typeKey)
		e.text([]byte(c.typ.Name))
		n += 2
	}
	for i := range c.typ.Fields {
		if e.db.spend(4); c.active(i) {
			e.name(c.typ.Fields[i].Name)
			if err := e.value(c.field(i)); err != nil {
				return err
			}
			n += 2
		}
	}
	e.end(start, n)
	return nil
}

// routineOf returns the name of the routine that a reference leads to, or "".
func routineOf(c component) string {
	if i := slices.IndexFunc(c.typ.Routines, func(r schema.Callee) bool { return r.Bits == c.word() }); i >= 0 {
		return c.typ.Routines[i].Name
	}
	return ""
}

func (e *exporter) reference(c component) error {
	switch t := c.typ; {
	case t.Kind == schema.Object && (c.bits() != 0 || e.to == forGo):
		e.out = wire.AppendInt(e.out, int64(ID(c.bits()).Serial()))
	case t.Kind == schema.Routine && c.bits() == 0 && e.to == forGo:
		e.text(nil)
	case t.Kind == schema.Routine && c.bits() != 0 && routineOf(c) != "":
		e.name(routineOf(c))
	case t.Kind == schema.Pointer && c.inside():
		return e.follow(c)
	case t.Kind == schema.Bound && c.inside():
		return e.binding(c)
	default:
		e.out = append(e.out, boundary.TagNil)
	}
	return nil
}

// binding writes the way to a bound parameter's variable or, if that is a whole part, its value.
func (e *exporter) binding(c component) error {
	switch path := e.db.boundPath(c); {
	case path == nil:
		e.out = append(e.out, boundary.TagNil)
	case len(path) == 0:
		return e.follow(c)
	default:
		start := e.begin(boundary.TagList)
		for _, step := range path {
			if step.Kind == wire.Symbol {
				e.name(step.Text)
			} else {
				e.out = wire.AppendInt(e.out, step.Int)
			}
		}
		e.end(start, len(path))
	}
	return nil
}
