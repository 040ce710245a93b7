// Package marshal converts between Go values and messages, and holds both to a
// typed program's declarations.
package marshal

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/wire"
)

var (
	errCyclic  = errors.New("the value is cyclic")
	errTooDeep = fmt.Errorf("the value is nested more than %d deep", fields.MaxDepth)

	bigInt = reflect.TypeFor[big.Int]()
	symbol = reflect.TypeFor[ffi.Symbol]()
	dotted = reflect.TypeFor[ffi.Dotted]()
)

// FromGo makes a message of v. A map's keys stay what they are, and a struct's
// are symbols in upper case.
func FromGo(v any) (wire.Value, error) {
	switch v := v.(type) {
	case int:
		return wire.OfInt(int64(v)), nil
	case int64:
		return wire.OfInt(v), nil
	case string:
		return wire.OfString(v), nil
	default:
		return FromReflected(reflect.ValueOf(v))
	}
}

// FromReflected is FromGo for a reflect.Value.
func FromReflected(v reflect.Value) (wire.Value, error) {
	if scalar, ok := fromScalar(v); ok {
		return scalar, nil
	}
	var e encoder
	return e.value(v)
}

func fromScalar(v reflect.Value) (wire.Value, bool) {
	switch {
	case !v.IsValid():
		return wire.Value{}, true
	case v.CanInt():
		return wire.OfInt(v.Int()), true
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		return wire.OfInt(int64(v.Uint())), true
	case v.CanUint():
		return wire.OfBig(new(big.Int).SetUint64(v.Uint())), true
	case v.CanFloat():
		return wire.OfFloat(v.Float()), true
	case v.Kind() == reflect.Bool:
		return wire.OfBool(v.Bool()), true
	case v.Type() == symbol:
		return wire.OfSymbol(v.String()), true
	case v.Kind() == reflect.String:
		return wire.OfString(v.String()), true
	case v.Type() == bigInt:
		n := v.Interface().(big.Int)
		return wire.OfBig(&n), true
	default:
		return wire.Value{}, false
	}
}

// Only a deep value can be cyclic, so a shallow one pays nothing for the check.
const shallow = 32

type encoder struct {
	depth int
	open  map[reference]bool // what is being converted, below the shallow part
}

type reference struct {
	t      reflect.Type
	at     unsafe.Pointer
	length int
}

func (e *encoder) value(v reflect.Value) (wire.Value, error) {
	if scalar, ok := fromScalar(v); ok {
		return scalar, nil
	}
	if v.Kind() == reflect.Interface {
		return e.value(v.Elem())
	}
	if e.depth++; e.depth > fields.MaxDepth {
		return wire.Value{}, errTooDeep
	}
	defer func() { e.depth-- }()
	if kind := v.Kind(); e.depth > shallow && (kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice) {
		r := reference{t: v.Type(), at: v.UnsafePointer()}
		if kind == reflect.Slice {
			r.length = v.Len()
		}
		if e.open[r] {
			return wire.Value{}, errCyclic
		}
		if e.open == nil {
			e.open = map[reference]bool{}
		}
		e.open[r] = true
		defer delete(e.open, r)
	}
	return e.compound(v)
}

func (e *encoder) compound(v reflect.Value) (wire.Value, error) {
	switch v.Kind() {
	case reflect.Pointer:
		return e.value(v.Elem())
	case reflect.Slice, reflect.Array:
		return e.list(v)
	case reflect.Map:
		return e.table(v)
	case reflect.Struct:
		return e.record(v)
	default:
		return wire.Value{}, fmt.Errorf("a program cannot take Go's %s", v.Type())
	}
}

func (e *encoder) list(v reflect.Value) (list wire.Value, err error) {
	list = wire.OfList(make([]wire.Value, v.Len())...)
	if v.Type() == dotted {
		if list.Kind = wire.Dotted; v.Len() < 2 {
			return list, errors.New("an ffi.Dotted needs an element and a tail")
		}
	}
	for i := 0; i < len(list.Items) && err == nil; i++ {
		list.Items[i], err = e.value(v.Index(i))
	}
	return list, err
}

// table sorts the keys, so that runs repeat.
func (e *encoder) table(v reflect.Value) (wire.Value, error) {
	var pairs [][]wire.Value
	for k, item := range v.Seq2() {
		key, err := e.value(k)
		if err != nil {
			return key, err
		}
		if _, ok := keyText(&key); !ok {
			return key, fmt.Errorf("the keys of Go's %s are not text or integers", v.Type())
		}
		value, err := e.value(item)
		if err != nil {
			return value, err
		}
		pairs = append(pairs, []wire.Value{key, value})
	}
	slices.SortFunc(pairs, func(a, b []wire.Value) int {
		return cmp.Or(cmp.Compare(a[0].Kind, b[0].Kind), cmp.Compare(a[0].Int, b[0].Int), cmp.Compare(a[0].Text, b[0].Text))
	})
	return wire.Value{Kind: wire.Map, Items: slices.Concat(pairs...)}, nil
}

func (e *encoder) record(v reflect.Value) (wire.Value, error) {
	list := fields.Of(v.Type())
	if len(list) == 0 && v.NumField() > 0 {
		return wire.Value{}, fmt.Errorf("a program cannot take Go's %s, which exports no fields", v.Type())
	}
	record := wire.Value{Kind: wire.Map, Items: make([]wire.Value, 0, 2*len(list))}
	for _, f := range list {
		value, err := e.value(v.FieldByIndex(f.Index))
		if err != nil {
			return value, err
		}
		record.Items = append(record.Items, wire.OfSymbol(strings.ToUpper(f.Name)), value)
	}
	return record, nil
}
