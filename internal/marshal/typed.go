package marshal

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// Types are a typed program's, which refer to each other by index.
type Types []image.Type

// Conform checks that v is a value of type t, and gives it the form that the
// guest reads blindly.
func (ts Types) Conform(t int, v *wire.Value) error { return ts.conform(t, v, 0) }

func (ts Types) conform(index int, v *wire.Value, depth int) error {
	t := &ts[index]
	switch {
	case depth > fields.MaxDepth:
		return errTooDeep
	case t.Shape == image.Record && v.Kind == wire.Map:
		return ts.conformRecord(t, v, depth+1)
	case t.Shape == image.Pointer && v.Kind == wire.Nil:
		return nil
	case t.Shape == image.Pointer:
		*v = wire.OfList(*v)
		return ts.conform(t.Elem, &v.Items[0], depth+1)
	case t.Shape == image.Array && isList(v) && inRange(t, int64(len(v.Items))):
		v.Kind = wire.Array
	case t.Shape == image.Set && isList(v):
		v.Kind = wire.List
	default:
		scalar, ok := conformScalar(t, v)
		if !ok {
			return fmt.Errorf("%s does not fit %s", describe(v), typeName(t))
		}
		*v = scalar
		return nil
	}
	for i := range v.Items {
		if err := ts.conform(t.Elem, &v.Items[i], depth+1); err != nil {
			return fields.Within(err, fmt.Sprintf("element %d", i+1), depth)
		}
	}
	return nil
}

func isList(v *wire.Value) bool { return v.Kind == wire.List || v.Kind == wire.Nil }

func inRange(t *image.Type, n int64) bool { return t.Min <= n && n <= t.Max }

func conformScalar(t *image.Type, v *wire.Value) (wire.Value, bool) {
	isText := v.Kind == wire.String || v.Kind == wire.Symbol
	n := v.Int
	switch {
	case t.Shape == image.Real && (v.Kind == wire.Int || v.Kind == wire.Big):
		x, accuracy := new(big.Float).SetInt(v.Big()).Float64()
		return wire.OfFloat(x), accuracy == big.Exact
	case t.Shape == image.Real:
		return *v, v.Kind == wire.Float
	case t.Shape == image.Boolean && v.Kind == wire.True:
		return wire.OfInt(1), true
	case t.Shape == image.Boolean:
		return wire.OfInt(0), v.Kind == wire.False
	case t.Shape == image.String && isText:
		padding := strings.Repeat(" ", int(max(t.Min-int64(len(v.Text)), 0)))
		return wire.OfString(v.Text + padding), int64(len(v.Text)) <= t.Max
	case t.Shape == image.Char && isText && len(v.Text) == 1:
		n = int64(v.Text[0])
	case t.Shape == image.Enumeration && isText:
		n = int64(slices.IndexFunc(t.Names, func(name string) bool { return strings.EqualFold(name, v.Text) }))
	case t.Shape == image.Integer && v.Kind == wire.Float && v.Float == math.Trunc(v.Float) && math.Abs(v.Float) < 1<<63:
		n = int64(v.Float)
	case v.Kind != wire.Int || t.Shape != image.Integer && t.Shape != image.Char && t.Shape != image.Enumeration:
		return *v, false
	}
	return wire.OfInt(n), inRange(t, n)
}

// conformRecord wants each field that is in no variant, and passes over others.
func (ts Types) conformRecord(t *image.Type, v *wire.Value, depth int) error {
	given := make(map[string]*wire.Value, len(v.Items)/2)
	for i := 0; i < len(v.Items); i += 2 {
		given[fields.Key(v.Items[i].Text)] = &v.Items[i+1]
	}
	items := make([]wire.Value, len(t.Fields))
	for i, f := range t.Fields {
		item := given[fields.Key(f.Name)]
		if item == nil && t.Optional(i) {
			continue
		}
		if item == nil {
			return fmt.Errorf("no value for the field %s of %s", f.Name, typeName(t))
		}
		items[i] = *item
		if err := ts.conform(f.Type, &items[i], depth); err != nil {
			return fields.Within(err, "field "+f.Name, depth)
		}
	}
	*v = wire.OfList(items...)
	return nil
}

func typeName(t *image.Type) string {
	bounds := ""
	switch {
	case t.Shape == image.Integer && t.Name != fmt.Sprintf("%d..%d", t.Min, t.Max):
		bounds = fmt.Sprintf(" (%d..%d)", t.Min, t.Max)
	case t.Shape == image.String:
		bounds = fmt.Sprintf(" (at most %d bytes)", t.Max)
	case t.Shape == image.Array && t.Min == t.Max:
		bounds = fmt.Sprintf(" (%d elements)", t.Max)
	}
	return "the type " + t.Name + bounds
}

// ToGo is the function ToGo, for what the guest sent as a value of type t.
func (ts Types) ToGo(t int, v *wire.Value) (any, error) { return ts.toGo(t, v, 0) }

func (ts Types) toGo(index int, v *wire.Value, depth int) (_ any, err error) {
	switch t := &ts[index]; {
	case depth > fields.MaxDepth:
		return nil, errTooDeep
	case t.Shape == image.Boolean && v.Kind == wire.Int:
		return v.Int != 0, nil
	case t.Shape == image.Char && v.Kind == wire.Int:
		return string([]byte{byte(v.Int)}), nil
	case t.Shape == image.Enumeration && v.Kind == wire.Int && uint64(v.Int) < uint64(len(t.Names)):
		return ffi.Symbol(t.Names[v.Int]), nil
	case t.Shape == image.String && v.Kind == wire.String && int64(len(v.Text)) == t.Min:
		return strings.TrimRight(v.Text, " "), nil
	case t.Shape == image.Pointer && len(v.Items) == 1:
		return ts.toGo(t.Elem, &v.Items[0], depth+1)
	case t.Shape == image.Record && v.Kind == wire.List && len(v.Items) == len(t.Fields):
		record := make(map[string]any, len(t.Fields))
		for i, f := range t.Fields {
			if t.Optional(i) && v.Items[i].Kind == wire.Nil {
				continue
			}
			if record[f.Name], err = ts.toGo(f.Type, &v.Items[i], depth+1); err != nil {
				return nil, err
			}
		}
		return record, nil
	case (t.Shape == image.Array || t.Shape == image.Set) && (v.Kind == wire.Array || v.Kind == wire.List):
		list := make([]any, len(v.Items))
		for i := range list {
			if list[i], err = ts.toGo(t.Elem, &v.Items[i], depth+1); err != nil {
				return nil, err
			}
		}
		return list, nil
	default:
		return toGo(v, depth)
	}
}
