package marshal

import (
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
	if m.assumed[pairing{declared, g}] || g.Kind() == reflect.Interface {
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
	case t.Shape == image.Record && (kind == reflect.Struct || kind == reflect.Map):
		return m.matchRecord(t, g)
	case matchesScalar(t.Shape, g):
		return nil
	default:
		return fmt.Errorf("the type %s does not match Go's %s", t.Name, g)
	}
}

func matchesScalar(shape image.Shape, g reflect.Type) bool {
	zero, isText := reflect.Zero(g), g.Kind() == reflect.String
	switch shape {
	case image.Integer:
		return zero.CanInt() || zero.CanUint() || g == bigInt
	case image.Real:
		return zero.CanFloat()
	case image.Boolean:
		return g.Kind() == reflect.Bool
	case image.Char:
		return isText || g.Kind() == reflect.Uint8
	case image.Enumeration, image.String:
		return isText
	default:
		return false
	}
}

func (m *matcher) matchRecord(t *image.Type, g reflect.Type) error {
	for i, f := range t.Fields {
		var err error
		if g.Kind() == reflect.Map {
			err = m.match(f.Type, g.Elem())
		} else if own := fields.Find(fields.Of(g), f.Name); own != nil {
			err = m.match(f.Type, own.Type)
		} else if m.toGuest && !t.Optional(i) {
			err = fmt.Errorf("it is missing from Go's %s", g)
		}
		if err != nil {
			return fmt.Errorf("field %s: %w", f.Name, err)
		}
	}
	return nil
}
