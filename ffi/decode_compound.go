package ffi

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"

	"github.com/telos/telos/internal/fields"
)

func decodeList(list []any, to reflect.Value, depth int) error {
	switch kind := to.Kind(); {
	case kind == reflect.Slice:
		to.Set(reflect.MakeSlice(to.Type(), len(list), len(list)))
	case kind == reflect.Array && to.Len() == len(list):
	case kind == reflect.Struct || kind == reflect.Map:
		return decodeProperties(list, to, depth)
	default:
		return mismatch(list, to)
	}
	for i, item := range list {
		if err := decode(item, to.Index(i), depth); err != nil {
			return fields.Within(err, fmt.Sprintf("element %d", i+1), depth)
		}
	}
	return nil
}

// decodeProperties takes a list as names and values in turn. Any even list of
// symbols looks like that, so one that names no field of a struct is refused.
func decodeProperties(list []any, to reflect.Value, depth int) error {
	m := make(map[string]any, len(list)/2)
	for pair := range slices.Chunk(list, 2) {
		name, ok := pair[0].(Symbol)
		if !ok || len(pair) < 2 {
			return mismatch(list, to)
		}
		if _, twice := m[string(name)]; twice {
			return fmt.Errorf("the field %s is given twice", name)
		}
		m[string(name)] = pair[1]
	}
	if to.Kind() == reflect.Map {
		return decodeMap(m, to, depth)
	}
	filled, err := decodeStruct(m, to, depth)
	if err == nil && filled == 0 && len(m) > 0 {
		return fmt.Errorf("%w: it names none of its fields", mismatch(list, to))
	}
	return err
}

func decodeMap(m map[string]any, to reflect.Value, depth int) error {
	if to.Kind() == reflect.Struct {
		_, err := decodeStruct(m, to, depth)
		return err
	}
	if to.Kind() != reflect.Map {
		return mismatch(m, to)
	}
	to.Set(reflect.MakeMapWithSize(to.Type(), len(m)))
	for _, name := range slices.Sorted(maps.Keys(m)) {
		if err := decodeEntry(name, m[name], to, depth); err != nil {
			return fields.Within(err, "field "+name, depth)
		}
	}
	return nil
}

// decodeStruct returns how many fields it filled.
func decodeStruct(m map[string]any, to reflect.Value, depth int) (filled int, err error) {
	s := fields.Of(to.Type())
	if len(s.Fields) == 0 && s.Hidden {
		return 0, mismatch(m, to)
	}
	given := fields.NewNames(slices.Sorted(maps.Keys(m)))
	for i := range s.Fields {
		source, err := s.Names.Source(i, given)
		if err != nil {
			return 0, err
		}
		if source < 0 {
			continue
		}
		name := given[source].Text
		field, err := settable(to, &s.Fields[i])
		if err == nil {
			err = decode(m[name], field, depth)
		}
		if err != nil {
			return 0, fields.Within(err, "field "+name, depth)
		}
		filled++
	}
	return filled, nil
}

// settable returns a field of a struct, having made each embedded struct on the way to it that was nil.
func settable(v reflect.Value, f *fields.Field) (reflect.Value, error) {
	if f.Ambiguous {
		return v, fmt.Errorf("it is ambiguous in Go's %s", v.Type())
	}
	for _, i := range f.Index {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			if !v.CanSet() {
				return v, fmt.Errorf("it lies in Go's %s, which is nil and not exported", v.Type())
			}
			v.Set(reflect.New(v.Type().Elem()))
		}
		v = reflect.Indirect(v).Field(i)
	}
	return v, nil
}

func decodeEntry(name string, v any, to reflect.Value, depth int) error {
	key, item := reflect.New(to.Type().Key()).Elem(), reflect.New(to.Type().Elem()).Elem()
	var written any = name
	if key.CanInt() || key.CanUint() {
		if n, ok := new(big.Int).SetString(name, 10); ok {
			written = n
		}
	}
	if err := errors.Join(decode(written, key, depth), decode(v, item, depth)); err != nil {
		return err
	}
	if to.MapIndex(key).IsValid() {
		return fmt.Errorf("another key is also %v in Go", key)
	}
	to.SetMapIndex(key, item)
	return nil
}
