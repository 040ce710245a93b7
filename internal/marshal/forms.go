package marshal

import (
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// The Go types that do not cross by their kind.
var (
	bigInt     = reflect.TypeFor[big.Int]()
	symbol     = reflect.TypeFor[ffi.Symbol]()
	dotted     = reflect.TypeFor[ffi.Dotted]()
	jsonNumber = reflect.TypeFor[json.Number]()
	rawJSON    = reflect.TypeFor[json.RawMessage]()
)

// scalarOf returns v as a value that has no items, if it crosses as one. The
// declared type t, if there is one, decides for a Go type that has two forms.
func scalarOf(v reflect.Value, t *image.Type) (h wire.Head, ok bool, err error) {
	if !v.IsValid() {
		return h, true, nil
	}
	switch g := v.Type(); {
	case g == symbol:
		return wire.Head{Kind: wire.Symbol, Text: v.String()}, true, nil
	case g == jsonNumber && !isText(t):
		h, err = numberOf(v.String())
		return h, true, err
	case g.Kind() == reflect.String:
		return wire.Head{Kind: wire.String, Text: v.String()}, true, nil
	case g == bigInt:
		n := v.Interface().(big.Int)
		return bigHead(&n), true, nil
	case crossesAsText(g, t):
		h, err = textOf(v)
		return h, true, err
	case v.CanInt():
		return wire.Head{Kind: wire.Int, N: v.Int()}, true, nil
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		return wire.Head{Kind: wire.Int, N: int64(v.Uint())}, true, nil
	case v.CanUint():
		return bigHead(new(big.Int).SetUint64(v.Uint())), true, nil
	case v.CanFloat():
		return wire.FloatHead(v.Float()), true, nil
	case g.Kind() == reflect.Bool:
		return wire.BoolHead(v.Bool()), true, nil
	case t != nil && t.Shape == image.String && isBytes(g):
		return wire.Head{Kind: wire.String, Text: string(v.Bytes())}, true, nil
	default:
		return h, false, nil
	}
}

func bigHead(n *big.Int) wire.Head {
	v := wire.OfBig(n)
	return v.Head()
}

func isText(t *image.Type) bool {
	return t != nil && (t.Shape == image.String || t.Shape == image.Enumeration || t.Shape == image.Char)
}

func isBytes(g reflect.Type) bool {
	return g.Kind() == reflect.Slice && g.Elem().Kind() == reflect.Uint8
}

// crossesAsText reports whether a value goes as what its MarshalText gives. Where no
// string is declared, a number or a struct that shows all it holds goes as itself.
func crossesAsText(g reflect.Type, t *image.Type) bool {
	switch kind := g.Kind(); {
	case kind == reflect.Struct:
		s := fields.Of(g)
		return s.HasText && (t == nil && s.Hidden || isText(t))
	case t != nil:
		return t.Shape == image.String && g.PkgPath() != "" && fields.HasText(g)
	default:
		return (kind == reflect.Slice || kind == reflect.Array) && g.Elem().Kind() == reflect.Uint8 && fields.HasText(g)
	}
}

func textOf(v reflect.Value) (h wire.Head, err error) {
	defer recoverInto(&err)
	if !v.CanAddr() {
		copied := reflect.New(v.Type()).Elem()
		copied.Set(v)
		v = copied
	}
	text, err := v.Addr().Interface().(encoding.TextMarshaler).MarshalText()
	return wire.Head{Kind: wire.String, Text: string(text)}, err
}

// recoverInto turns a panic in the embedder's code into an error.
func recoverInto(err *error) {
	if r := recover(); r != nil {
		*err = PanicError(r)
	}
}

// PanicError is the error of a Go function that panicked with r.
func PanicError(r any) error { return fmt.Errorf("panic: %v", r) }

// numberOf reads a json.Number, in which an integer is exact. The zero one is 0, as in JSON.
func numberOf(text string) (wire.Head, error) {
	if text == "" {
		return wire.Head{Kind: wire.Int}, nil
	}
	if !strings.ContainsAny(text[:1], "-0123456789") || !json.Valid([]byte(text)) {
		return wire.Head{}, fmt.Errorf("the json.Number %.60q is not a number", text)
	}
	if n, ok := new(big.Int).SetString(text, 10); ok {
		return bigHead(n), nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return wire.Head{}, fmt.Errorf("the json.Number %.60q does not fit a float", text)
	}
	return wire.FloatHead(x), nil
}

// rawJSON adds the value that a json.RawMessage describes. An empty one is null.
func (e *Encoder) rawJSON(t *image.Type, text []byte) error {
	if len(text) == 0 {
		return e.scalar(t, wire.Head{})
	}
	if !json.Valid(text) {
		return fmt.Errorf("the json.RawMessage is not JSON: %w", json.Compact(new(bytes.Buffer), text))
	}
	if t == nil && e.JSON {
		return e.scalar(nil, wire.Head{Kind: wire.JSON, Text: string(text)})
	}
	var v any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&v); err != nil {
		return err
	}
	e.inJSON = true
	err := e.Append(t, v)
	e.inJSON = false
	return err
}
