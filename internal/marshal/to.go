package marshal

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// A Decoder reads values from a message, in the forms that package ffi lists.
type Decoder struct {
	wire.Reader
	Types Types
	// Room is the bytes that the values may take in Go. Past it, the error is wire.ErrTooLarge.
	Room int64
}

// About the bytes that each takes in Go.
const (
	itemBytes  = 24 // an interface, and a number that it points to
	textBytes  = 16
	listBytes  = 24
	mapBytes   = 336
	entryBytes = 80
)

// ToGo is Decoder.Value for a tree.
func ToGo(v *wire.Value) (any, error) {
	d := Decoder{Reader: wire.NewReader(wire.Append(nil, *v)), Room: math.MaxInt64}
	return d.Value(nil)
}

// Value reads what the guest sent as a value of type t, which is nil in a program that has no types.
func (d *Decoder) Value(t *image.Type) (any, error) {
	v, err := d.value(t, 0)
	if d.Failed() {
		return nil, wire.ErrMalformed
	}
	return v, err
}

func (d *Decoder) value(t *image.Type, depth int) (any, error) {
	if depth > fields.MaxDepth {
		return nil, errTooDeep
	}
	h := plain(t, d.Next())
	switch h.Kind {
	case wire.List, wire.Array, wire.Dotted:
		switch {
		case t == nil:
			return d.list(nil, h, depth+1)
		case t.Shape == image.Pointer && h.N == 1:
			return d.value(&d.Types[t.Elem], depth+1)
		case t.Shape == image.Table:
			return d.entries(t, h.N, depth+1)
		case t.Shape == image.Record && h.N == int64(len(t.Fields)):
			return d.record(t, depth+1)
		default:
			return d.list(&d.Types[t.Elem], h, depth+1)
		}
	case wire.Map:
		return d.table(h.N, depth+1)
	default:
		if h.Text != "" && !d.take(textBytes+int64(len(h.Text))) {
			return nil, wire.ErrTooLarge
		}
		return scalarToGo(h)
	}
}

// take reports whether there is room for so many more bytes.
func (d *Decoder) take(bytes int64) bool {
	d.Room -= bytes
	return d.Room >= 0
}

func scalarToGo(h wire.Head) (any, error) {
	switch h.Kind {
	case wire.Nil:
		return nil, nil
	case wire.False, wire.True:
		return h.Kind == wire.True, nil
	case wire.Int:
		return h.N, nil
	case wire.Big:
		return bigOf(h), nil
	case wire.Float:
		return h.Float(), nil
	case wire.String:
		return h.Text, nil
	case wire.Symbol:
		return ffi.Symbol(h.Text), nil
	case wire.Error:
		return nil, errors.New(h.Text)
	default:
		return nil, errors.New("the value has no form in Go")
	}
}

func bigOf(h wire.Head) *big.Int { return (&wire.Value{Kind: h.Kind, Int: h.N, Text: h.Text}).Big() }

func (d *Decoder) list(element *image.Type, h wire.Head, depth int) (_ any, err error) {
	if !d.take(listBytes + h.N*itemBytes) {
		return nil, wire.ErrTooLarge
	}
	list := make([]any, h.N)
	for i := range list {
		if list[i], err = d.value(element, depth); err != nil {
			return nil, err
		}
	}
	if h.Kind == wire.Dotted {
		return ffi.Dotted(list), nil
	}
	return list, nil
}

// record leaves out the fields of the variants that are not active.
func (d *Decoder) record(t *image.Type, depth int) (any, error) {
	if !d.take(max(mapBytes, int64(len(t.Fields))*entryBytes)) {
		return nil, wire.ErrTooLarge
	}
	record := make(map[string]any, len(t.Fields))
	for i, f := range t.Fields {
		v, err := d.value(&d.Types[f.Type], depth)
		if err != nil {
			return nil, err
		}
		if v != nil || !t.Optional(i) {
			record[f.Name] = v
		}
	}
	return record, nil
}

func (d *Decoder) table(pairs int64, depth int) (_ any, err error) {
	if !d.take(max(mapBytes, pairs*entryBytes)) {
		return nil, wire.ErrTooLarge
	}
	m := make(map[string]any, pairs)
	for range pairs {
		key, err := d.key(m)
		if err != nil {
			return nil, err
		}
		if m[key], err = d.value(nil, depth); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// key reads a new key for m.
func (d *Decoder) key(m map[string]any) (string, error) {
	h := d.Next()
	key, ok := keyText(h)
	if !ok {
		return "", fmt.Errorf("%s cannot be a key in Go, as a string, symbol or integer can", describe(h))
	}
	if _, twice := m[key]; twice {
		return "", fmt.Errorf("two keys are both %q in Go", key)
	}
	if !d.take(int64(len(key))) {
		return "", wire.ErrTooLarge
	}
	return key, nil
}

func keyText(key wire.Head) (string, bool) {
	switch key.Kind {
	case wire.String, wire.Symbol:
		return key.Text, true
	case wire.Int, wire.Big:
		return bigOf(key).String(), true
	case wire.Nil:
		return "NIL", true
	case wire.True:
		return "T", true
	default:
		return "", false
	}
}

func describe(h wire.Head) string {
	switch h.Kind {
	case wire.Nil:
		return "nil"
	case wire.False, wire.True:
		return fmt.Sprint(h.Kind == wire.True)
	case wire.Int, wire.Big:
		return fmt.Sprintf("%.60s", bigOf(h).String())
	case wire.Float:
		return fmt.Sprint(h.Float())
	case wire.String, wire.Symbol:
		return fmt.Sprintf("%.60q", h.Text)
	case wire.Map:
		return "a record"
	case wire.List, wire.Array, wire.Dotted:
		return fmt.Sprintf("a list of %d", h.N)
	default:
		return "an object"
	}
}
