// Package marshal converts between Go values and messages, and holds both to a
// typed program's declarations. It writes and reads the bytes of a message directly.
package marshal

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

var (
	errCyclic  = errors.New("the value is cyclic")
	errTooDeep = fmt.Errorf("the value is nested more than %d deep", fields.MaxDepth)
)

// An Encoder appends Go values to a message. Where a method takes a type, nil means
// that the program has no types: a map's keys then stay what they are, and a
// struct's are symbols in upper case.
type Encoder struct {
	Data  []byte
	Types Types
	// Room bounds the message, which sharing can make far larger than the value. Past it, the error is wire.ErrTooLarge.
	Room int64
	// JSON says that the guest takes a wire.JSON in place of any value.
	JSON bool

	depth  int
	open   map[reference]bool // what is being converted, below the shallow part
	inJSON bool               // the value came from a json.RawMessage
}

// Only a deep value can be cyclic, so a shallow one pays nothing for the check.
const shallow = 32

type reference struct {
	t      reflect.Type
	at     unsafe.Pointer
	length int
}

// FromReflected makes a tree of v, as a program with no types would get it.
func FromReflected(v reflect.Value) (wire.Value, error) {
	e := Encoder{Room: image.MaxMemory}
	if err := e.value(nil, v); err != nil {
		return wire.Value{}, err
	}
	return wire.Decode(e.Data)
}

// Append adds v as a value of type t.
func (e *Encoder) Append(t *image.Type, v any) error {
	switch v := v.(type) {
	case int:
		return e.scalar(t, wire.Head{Kind: wire.Int, N: int64(v)})
	case int64:
		return e.scalar(t, wire.Head{Kind: wire.Int, N: v})
	case string:
		return e.scalar(t, wire.Head{Kind: wire.String, Text: v})
	default:
		return e.value(t, reflect.ValueOf(v))
	}
}

// scalar adds a value that has no items.
func (e *Encoder) scalar(t *image.Type, h wire.Head) error {
	if h.Kind == wire.Int && Holds(t, h.N) {
		e.Data = wire.AppendInt(e.Data, h.N)
		return nil
	}
	if t != nil {
		if h.Kind != wire.Nil {
			t = e.pointTo(t)
		}
		conformed, ok := conform(t, h)
		if !ok {
			return misfit(h, t)
		}
		h = conformed
	}
	if int64(len(e.Data)+len(h.Text)) > e.Room {
		return wire.ErrTooLarge
	}
	e.Data = h.Append(e.Data)
	return nil
}

func (e *Encoder) value(t *image.Type, v reflect.Value) error {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.IsValid() && v.Type() == rawJSON {
		return e.rawJSON(t, v.Bytes())
	}
	if h, ok, err := scalarOf(v, e.Types.target(t)); err != nil {
		return err
	} else if ok {
		return e.scalar(t, h)
	}
	switch {
	case e.depth >= fields.MaxDepth:
		return errTooDeep
	case int64(len(e.Data)) > e.Room:
		return wire.ErrTooLarge
	case e.depth >= shallow:
		return e.deep(t, v)
	default:
		return e.compound(t, v)
	}
}

// deep is compound with a look for cycles.
func (e *Encoder) deep(t *image.Type, v reflect.Value) error {
	kind := v.Kind()
	if kind != reflect.Pointer && kind != reflect.Map && kind != reflect.Slice {
		return e.compound(t, v)
	}
	r := reference{t: v.Type(), at: v.UnsafePointer()}
	if kind == reflect.Slice {
		r.length = v.Len()
	}
	if e.open[r] {
		return errCyclic
	}
	if e.open == nil {
		e.open = map[reference]bool{}
	}
	e.open[r] = true
	err := e.compound(t, v)
	delete(e.open, r)
	return err
}

func (e *Encoder) compound(t *image.Type, v reflect.Value) (err error) {
	e.depth++
	switch v.Kind() {
	case reflect.Pointer:
		err = e.value(t, v.Elem())
	case reflect.Slice, reflect.Array:
		err = e.list(e.pointTo(t), v)
	case reflect.Map:
		err = e.table(e.pointTo(t), v)
	case reflect.Struct:
		err = e.structure(e.pointTo(t), v)
	default:
		err = fmt.Errorf("a program cannot take Go's %s", v.Type())
	}
	e.depth--
	return err
}

func (e *Encoder) list(t *image.Type, v reflect.Value) error {
	h := wire.Head{Kind: wire.List, N: int64(v.Len())}
	if v.Type() == dotted {
		if h.Kind = wire.Dotted; h.N < 2 {
			return errors.New("an ffi.Dotted needs an element and a tail")
		}
	}
	var element *image.Type
	if t != nil {
		conformed, ok := conform(t, h)
		if !ok {
			return misfit(h, t)
		}
		h, element = conformed, &e.Types[t.Elem]
	}
	e.Data = h.Append(e.Data)
	for i := range v.Len() {
		if err := e.value(element, v.Index(i)); err != nil {
			return fields.Within(err, fmt.Sprintf("element %d", i+1), e.depth)
		}
	}
	return nil
}

// An entry is a key of a Go map, and its value.
type entry struct {
	key   wire.Head
	value reflect.Value
}

// entriesOf sorts the keys, so that runs repeat.
func entriesOf(v reflect.Value) ([]entry, error) {
	entries := make([]entry, 0, v.Len())
	if plain, ok := reflect.TypeAssert[map[string]any](v); ok {
		for key, value := range plain {
			entries = append(entries, entry{wire.Head{Kind: wire.String, Text: key}, reflect.ValueOf(value)})
		}
	} else {
		for k, value := range v.Seq2() {
			key, err := keyOf(k)
			if err != nil {
				return nil, fmt.Errorf("the keys of Go's %s %w", v.Type(), err)
			}
			entries = append(entries, entry{key, value})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.key.Kind, b.key.Kind), cmp.Compare(a.key.N, b.key.N), cmp.Compare(a.key.Text, b.key.Text))
	})
	for i := 1; i < len(entries); i++ {
		if entries[i].key == entries[i-1].key {
			return nil, fmt.Errorf("two keys of Go's %s are both %s", v.Type(), describe(entries[i].key))
		}
	}
	return entries, nil
}

func keyOf(k reflect.Value) (wire.Head, error) {
	for hops := 0; hops < shallow && (k.Kind() == reflect.Interface || k.Kind() == reflect.Pointer); hops++ {
		k = k.Elem()
	}
	if k.IsValid() && k.Type() == jsonNumber {
		return wire.Head{Kind: wire.String, Text: k.String()}, nil
	}
	key, ok, err := scalarOf(k, nil)
	if err != nil {
		return key, fmt.Errorf("have no text: %w", err)
	}
	if _, isKey := keyText(key); !ok || !isKey {
		return key, errors.New("are not text or integers")
	}
	return key, nil
}

func (e *Encoder) table(t *image.Type, v reflect.Value) error {
	entries, err := entriesOf(v)
	if err != nil {
		return err
	}
	if t != nil && t.Shape == image.Table {
		return e.entries(t, entries)
	}
	if t != nil {
		names := make(fields.Names, len(entries))
		for i := range entries {
			names[i] = fields.NewName(entries[i].key.Text)
		}
		return e.record(t, names, func(i int) (reflect.Value, bool) { return entries[i].value, true })
	}
	e.Data = wire.Head{Kind: wire.Map, N: int64(len(entries))}.Append(e.Data)
	for i := range entries {
		e.Data = entries[i].key.Append(e.Data)
		if err := e.value(nil, entries[i].value); err != nil {
			name, _ := keyText(entries[i].key)
			return fields.Within(err, "field "+name, e.depth)
		}
	}
	return nil
}

func (e *Encoder) structure(t *image.Type, v reflect.Value) error {
	s := fields.Of(v.Type())
	if len(s.Fields) == 0 && s.Hidden {
		return fmt.Errorf("a program cannot take Go's %s, which exports no fields", v.Type())
	}
	field := func(i int) (reflect.Value, bool) {
		value, err := v.FieldByIndexErr(s.Fields[i].Index) // it fails under a nil embedded pointer
		return value, err == nil && !s.Fields[i].Ambiguous
	}
	if t != nil {
		return e.record(t, s.Names, field)
	}
	if s.Clash != "" {
		return fmt.Errorf("two fields of Go's %s are both %s", v.Type(), s.Clash)
	}
	start, h := len(e.Data), wire.Head{Kind: wire.Map}
	e.Data = h.Append(e.Data)
	for i := range s.Fields {
		f := &s.Fields[i]
		value, ok := field(i)
		if !ok || f.Embedded || f.OmitEmpty && isEmpty(value) {
			continue
		}
		h.N++
		e.Data = wire.AppendText(e.Data, wire.Symbol, f.Symbol)
		if err := e.value(nil, value); err != nil {
			return fields.Within(err, "field "+f.Name, e.depth)
		}
	}
	h.Append(e.Data[:start]) // in place, now that the count is known
	return nil
}

func isEmpty(v reflect.Value) bool {
	if kind := v.Kind(); kind == reflect.Slice || kind == reflect.Map {
		return v.Len() == 0
	}
	return v.IsZero()
}
