package ffi

import (
	"encoding"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"

	"github.com/telos/telos/internal/fields"
)

// Decode stores v, a value from a program, in what target points to.
//
// A record, hash table or property list fills a struct: names match whatever
// their case, underscores, hyphens and a keyword's colon, and those with no match
// are passed over. nil is false, an empty slice or map, or a nil pointer. A Symbol
// fills a string, and text fills a type that has the method UnmarshalText.
// A number that does not fit exactly is an error.
func Decode(v, target any) error {
	to := reflect.ValueOf(target)
	if to.Kind() != reflect.Pointer || to.IsNil() {
		return fmt.Errorf("ffi.Decode needs a pointer to fill, not %T", target)
	}
	return decode(v, to.Elem(), 0)
}

var (
	bigInt     = reflect.TypeFor[big.Int]()
	dotted     = reflect.TypeFor[Dotted]()
	jsonNumber = reflect.TypeFor[json.Number]()
	rawJSON    = reflect.TypeFor[json.RawMessage]()
	errTooDeep = fmt.Errorf("the value is cyclic, or nested more than %d deep", fields.MaxDepth)
)

func decode(v any, to reflect.Value, depth int) error {
	if depth > fields.MaxDepth {
		return errTooDeep
	}
	if v == nil {
		if !slices.Contains([]reflect.Kind{reflect.Bool, reflect.Slice, reflect.Map, reflect.Pointer, reflect.Interface}, to.Kind()) {
			return mismatch(v, to)
		}
		to.SetZero()
		return nil
	}
	// A Dotted and a []any are assignable to each other, but are not the same list.
	if from := reflect.ValueOf(v); from.Type() == to.Type() || to.Kind() == reflect.Interface && from.Type().Implements(to.Type()) {
		to.Set(from)
		return nil
	}
	if to.Type() == rawJSON {
		return decodeJSON(v, to)
	}
	if to.Kind() == reflect.Pointer {
		if to.IsNil() {
			to.Set(reflect.New(to.Type().Elem()))
		}
		return decode(v, to.Elem(), depth+1)
	}
	switch v := v.(type) {
	case bool:
		if to.Kind() == reflect.Bool {
			to.SetBool(v)
			return nil
		}
	case int64:
		if to.CanInt() && !to.OverflowInt(v) {
			to.SetInt(v)
			return nil
		}
		return decodeInteger(v, big.NewInt(v), to)
	case *big.Int:
		return decodeInteger(v, v, to)
	case float64:
		return decodeFloat(v, to)
	case string:
		return decodeText(v, v, to)
	case Symbol:
		return decodeText(v, string(v), to)
	case []any:
		if to.Type() != dotted {
			return decodeList(v, to, depth+1)
		}
	case map[string]any:
		return decodeMap(v, to, depth+1)
	}
	return mismatch(v, to)
}

func decodeInteger(v any, n *big.Int, to reflect.Value) error {
	switch {
	case to.Type() == bigInt:
		to.Addr().Interface().(*big.Int).Set(n)
	case to.Type() == jsonNumber:
		to.SetString(n.String())
	case to.CanInt() && n.IsInt64() && !to.OverflowInt(n.Int64()):
		to.SetInt(n.Int64())
	case to.CanUint() && n.IsUint64() && !to.OverflowUint(n.Uint64()):
		to.SetUint(n.Uint64())
	case to.CanFloat():
		x, accuracy := new(big.Float).SetInt(n).Float64()
		if accuracy != big.Exact || decodeFloat(x, to) != nil {
			return mismatch(v, to)
		}
	default:
		return mismatch(v, to)
	}
	return nil
}

func decodeFloat(x float64, to reflect.Value) error {
	switch {
	case to.Kind() == reflect.Float64, to.Kind() == reflect.Float32 && (float64(float32(x)) == x || math.IsNaN(x)):
		to.SetFloat(x)
		return nil
	case to.Type() == jsonNumber && !math.IsNaN(x) && !math.IsInf(x, 0):
		to.SetString(strconv.FormatFloat(x, 'g', -1, 64))
		return nil
	case !to.CanFloat() && x == math.Trunc(x) && !math.IsInf(x, 0):
		n, _ := big.NewFloat(x).Int(nil)
		return decodeInteger(x, n, to)
	default:
		return mismatch(x, to)
	}
}

func decodeText(v any, text string, to reflect.Value) error {
	if to.Kind() == reflect.String {
		to.SetString(text)
		return nil
	}
	parser, parses := to.Addr().Interface().(encoding.TextUnmarshaler)
	switch kind := to.Kind(); {
	case parses && (kind != reflect.Struct || !fields.Of(to.Type()).BorrowsText()):
		if err := parser.UnmarshalText([]byte(text)); err != nil {
			return fmt.Errorf("%w: %w", mismatch(v, to), err)
		}
	case kind == reflect.Slice && to.Type().Elem().Kind() == reflect.Uint8:
		to.SetBytes([]byte(text))
	case kind == reflect.Uint8 && len(text) == 1:
		to.SetUint(uint64(text[0]))
	default:
		return mismatch(v, to)
	}
	return nil
}

// decodeJSON takes a string that is JSON already as it is, and writes any other value as JSON.
func decodeJSON(v any, to reflect.Value) error {
	if text, ok := v.(string); ok && json.Valid([]byte(text)) {
		to.SetBytes([]byte(text))
		return nil
	}
	text, err := json.Marshal(v)
	if err != nil {
		return fmt.Errorf("%w: %w", mismatch(v, to), err)
	}
	to.SetBytes(text)
	return nil
}

func mismatch(v any, to reflect.Value) error {
	var what string
	switch v := v.(type) {
	case nil:
		what = "nil"
	case string:
		what = fmt.Sprintf("the string %.40q", v)
	case Symbol:
		what = fmt.Sprintf("the symbol %.40s", v)
	case []any:
		what = fmt.Sprintf("a list of %d", len(v))
	case Dotted:
		what = "a dotted list"
	case map[string]any:
		what = "a record"
	case *big.Int:
		what = fmt.Sprintf("%.60s", v.String())
	case bool, int64, float64:
		what = fmt.Sprint(v)
	default:
		what = fmt.Sprintf("a %T", v)
	}
	return fmt.Errorf("%s does not fit Go's %s", what, to.Type())
}
