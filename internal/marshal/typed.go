package marshal

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// Types are a typed program's, which refer to each other by index.
type Types []image.Type

// At returns the type at an index, or nil for a negative one.
func (ts Types) At(index int) *image.Type {
	if index < 0 {
		return nil
	}
	return &ts[index]
}

// target returns what t's pointers lead to. If they only lead to each other, it is one of them.
func (ts Types) target(t *image.Type) *image.Type {
	for hops := 0; t != nil && t.Shape == image.Pointer && hops < len(ts); hops++ {
		t = &ts[t.Elem]
	}
	return t
}

// pointTo adds what stands for t's pointers, before a value that is not nil, and returns t's target.
func (e *Encoder) pointTo(t *image.Type) *image.Type {
	for hops := 0; t != nil && t.Shape == image.Pointer && hops < len(e.Types); hops++ {
		e.Data, t = wire.AppendList(e.Data, 1), &e.Types[t.Elem]
	}
	return t
}

func inRange(t *image.Type, n int64) bool { return t.Min <= n && n <= t.Max }

// Holds reports whether an integer is a value of type t just as it is.
func Holds(t *image.Type, n int64) bool { return t == nil || t.Shape == image.Integer && inRange(t, n) }

// conform checks that h may start a value of type t, and gives it the form that the guest reads blindly.
func conform(t *image.Type, h wire.Head) (wire.Head, bool) {
	isText, isList := h.Kind == wire.String || h.Kind == wire.Symbol, h.Kind == wire.List || h.Kind == wire.Nil
	n := h.N
	switch {
	case t.Shape == image.Pointer:
		return h, h.Kind == wire.Nil
	case t.Shape == image.Array:
		return wire.Head{Kind: wire.Array, N: n}, isList && inRange(t, n)
	case t.Shape == image.Set:
		return wire.Head{Kind: wire.List, N: n}, isList
	case t.Shape == image.Real && (h.Kind == wire.Int || h.Kind == wire.Big):
		x, accuracy := new(big.Float).SetInt(bigOf(h)).Float64()
		return wire.FloatHead(x), accuracy == big.Exact
	case t.Shape == image.Real:
		return h, h.Kind == wire.Float
	case t.Shape == image.Boolean && h.Kind == wire.True:
		return wire.Head{Kind: wire.Int, N: 1}, true
	case t.Shape == image.Boolean:
		return wire.Head{Kind: wire.Int}, h.Kind == wire.False
	case t.Shape == image.String && isText:
		padding := strings.Repeat(" ", int(max(t.Min-int64(len(h.Text)), 0)))
		return wire.Head{Kind: wire.String, Text: h.Text + padding}, int64(len(h.Text)) <= t.Max
	case t.Shape == image.Char && isText && len(h.Text) == 1:
		n = int64(h.Text[0])
	case t.Shape == image.Enumeration && isText:
		n = int64(slices.IndexFunc(t.Names, func(name string) bool { return strings.EqualFold(name, h.Text) }))
	case t.Shape == image.Integer && h.Kind == wire.Float && h.Float() == math.Trunc(h.Float()) && math.Abs(h.Float()) < 1<<63:
		n = int64(h.Float())
	case h.Kind != wire.Int || t.Shape != image.Integer && t.Shape != image.Char && t.Shape != image.Enumeration:
		return h, false
	}
	return wire.Head{Kind: wire.Int, N: n}, inRange(t, n)
}

// plain undoes conform for a value that has no items, and leaves any other as it is.
func plain(t *image.Type, h wire.Head) wire.Head {
	switch {
	case t == nil:
	case t.Shape == image.Boolean && h.Kind == wire.Int:
		return wire.BoolHead(h.N != 0)
	case t.Shape == image.Char && h.Kind == wire.Int:
		return wire.Head{Kind: wire.String, Text: string([]byte{byte(h.N)})}
	case t.Shape == image.Enumeration && h.Kind == wire.Int && uint64(h.N) < uint64(len(t.Names)):
		return wire.Head{Kind: wire.Symbol, Text: t.Names[h.N]}
	case t.Shape == image.String && h.Kind == wire.String && int64(len(h.Text)) == t.Min:
		h.Text = strings.TrimRight(h.Text, " ")
	}
	return h
}

// fieldNames appends the names of a record's fields to room.
func fieldNames(t *image.Type, room fields.Names) fields.Names {
	for _, f := range t.Fields {
		room = append(room, fields.NewName(f.Name))
	}
	return room
}

// record adds a value of type t from the given fields of a struct or a map. It
// wants each field that is in no variant, and passes over those that t lacks.
func (e *Encoder) record(t *image.Type, given fields.Names, valueOf func(int) (reflect.Value, bool)) error {
	if t.Shape != image.Record {
		return misfit(wire.Head{Kind: wire.Map}, t)
	}
	wanted := fieldNames(t, make(fields.Names, 0, 12))
	e.Data = wire.AppendList(e.Data, len(t.Fields))
	for i, f := range t.Fields {
		source, err := wanted.Source(i, given)
		if err != nil {
			return err
		}
		value, present := reflect.Value{}, false
		if source >= 0 {
			value, present = valueOf(source)
		}
		switch fieldType := &e.Types[f.Type]; {
		case present:
			if err := e.value(fieldType, value); err != nil {
				return fields.Within(err, "field "+f.Name, e.depth)
			}
		case t.Optional(i) || e.inJSON && fieldType.Shape == image.Pointer:
			e.Data = wire.Head{}.Append(e.Data)
		default:
			return fmt.Errorf("no value for the field %s of %s", f.Name, typeName(t))
		}
	}
	return nil
}

func misfit(h wire.Head, t *image.Type) error {
	return fmt.Errorf("%s does not fit %s", describe(h), typeName(t))
}

func typeName(t *image.Type) string {
	bounds := ""
	switch {
	case t.Shape == image.Integer && t.Name != fmt.Sprintf("%d..%d", t.Min, t.Max):
		bounds = fmt.Sprintf(" (%d..%d)", t.Min, t.Max)
	case t.Shape == image.String && t.Max < math.MaxInt32:
		bounds = fmt.Sprintf(" (at most %d bytes)", t.Max)
	case t.Shape == image.Array && t.Min == t.Max:
		bounds = fmt.Sprintf(" (%d elements)", t.Max)
	}
	return "the type " + t.Name + bounds
}
