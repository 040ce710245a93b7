package marshal

import (
	"encoding"
	"fmt"
	"reflect"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
)

// A matcher decides whether a declared type and a Go type can stand for each
// other. Ranges and lengths are left to each call.
type matcher struct {
	types   Types
	toGuest bool
	assumed map[pairing]bool // so that recursive types end
}

type pairing struct {
	declared int
	inGo     reflect.Type
}

func (ts Types) match(declared int, g reflect.Type, toGuest bool) error {
	m := matcher{ts, toGuest, map[pairing]bool{}}
	return m.match(declared, g)
}

func (m *matcher) match(declared int, g reflect.Type) error {
	if m.assumed[pairing{declared, g}] || g.Kind() == reflect.Interface || g == rawJSON {
		return nil
	}
	m.assumed[pairing{declared, g}] = true
	switch t, kind := &m.types[declared], g.Kind(); {
	case t.Shape == image.Pointer:
		return m.match(t.Elem, g)
	case kind == reflect.Pointer:
		return m.match(declared, g.Elem())
	case (t.Shape == image.Array || t.Shape == image.Set) && (kind == reflect.Slice || kind == reflect.Array):
		return m.match(t.Elem, g.Elem())
	case t.Shape == image.Table && kind == reflect.Map:
		_, value := m.types.entry(t)
		return m.match(value, g.Elem())
	case t.Shape == image.Record && (kind == reflect.Struct || kind == reflect.Map):
		return m.matchRecord(t, g)
	case matchesScalar(t.Shape, g) || isText(t) && m.hasText(g):
		return nil
	default:
		return fmt.Errorf("the type %s does not match Go's %s", t.Name, g)
	}
}

// hasText reports whether g has a text form, in the direction of this match.
func (m *matcher) hasText(g reflect.Type) bool {
	if m.toGuest {
		return fields.HasText(g)
	}
	return reflect.PointerTo(g).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

func matchesScalar(shape image.Shape, g reflect.Type) bool {
	zero, isText := reflect.Zero(g), g.Kind() == reflect.String
	switch shape {
	case image.Integer:
		return zero.CanInt() || zero.CanUint() || g == bigInt || g == jsonNumber
	case image.Real:
		return zero.CanFloat() || g == jsonNumber
	case image.Boolean:
		return g.Kind() == reflect.Bool
	case image.Char:
		return isText || g.Kind() == reflect.Uint8
	case image.Enumeration:
		return isText
	case image.String:
		return isText || isBytes(g)
	default:
		return false
	}
}

func (m *matcher) matchRecord(t *image.Type, g reflect.Type) error {
	names := fieldNames(t, nil)
	for i, f := range t.Fields {
		var err error
		if g.Kind() == reflect.Map {
			err = m.match(f.Type, g.Elem())
		} else {
			err = m.matchField(t, names, i, g)
		}
		if err != nil {
			return fmt.Errorf("field %s: %w", f.Name, err)
		}
	}
	return nil
}

func (m *matcher) matchField(t *image.Type, names fields.Names, i int, g reflect.Type) error {
	s := fields.Of(g)
	own, err := names.Source(i, s.Names)
	switch {
	case err != nil:
		return err
	case own >= 0 && s.Fields[own].Ambiguous:
		return fmt.Errorf("it is ambiguous in Go's %s", g)
	case own >= 0:
		return m.match(t.Fields[i].Type, s.Fields[own].Type)
	case m.toGuest && !t.Optional(i):
		return fmt.Errorf("it is missing from Go's %s", g)
	default:
		return nil
	}
}
