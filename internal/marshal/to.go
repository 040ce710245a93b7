package marshal

import (
	"errors"
	"fmt"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/wire"
)

// ToGo returns v in the forms that package ffi lists.
func ToGo(v *wire.Value) (any, error) { return toGo(v, 0) }

func toGo(v *wire.Value, depth int) (any, error) {
	if depth > fields.MaxDepth {
		return nil, errTooDeep
	}
	switch v.Kind {
	case wire.Nil:
		return nil, nil
	case wire.False, wire.True:
		return v.Kind == wire.True, nil
	case wire.Int:
		return v.Int, nil
	case wire.Big:
		return v.Big(), nil
	case wire.Float:
		return v.Float, nil
	case wire.String:
		return v.Text, nil
	case wire.Symbol:
		return ffi.Symbol(v.Text), nil
	case wire.List, wire.Array, wire.Dotted:
		return listToGo(v, depth+1)
	case wire.Map:
		return mapToGo(v, depth+1)
	case wire.JSON:
		return []byte(v.Text), nil
	case wire.Error:
		return nil, errors.New(v.Text)
	default:
		return nil, errors.New("the value has no form in Go")
	}
}

func listToGo(v *wire.Value, depth int) (_ any, err error) {
	list := make([]any, len(v.Items))
	for i := range list {
		if list[i], err = toGo(&v.Items[i], depth); err != nil {
			return nil, err
		}
	}
	if v.Kind == wire.Dotted {
		return ffi.Dotted(list), nil
	}
	return list, nil
}

func mapToGo(v *wire.Value, depth int) (_ any, err error) {
	m := make(map[string]any, len(v.Items)/2)
	for i := 0; i < len(v.Items); i += 2 {
		key, ok := keyText(&v.Items[i])
		if !ok {
			return nil, fmt.Errorf("%s cannot be a key in Go, as a string, symbol or integer can", describe(&v.Items[i]))
		}
		if _, twice := m[key]; twice {
			return nil, fmt.Errorf("two keys are both %q in Go", key)
		}
		if m[key], err = toGo(&v.Items[i+1], depth); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func keyText(key *wire.Value) (string, bool) {
	switch key.Kind {
	case wire.String, wire.Symbol:
		return key.Text, true
	case wire.Int, wire.Big:
		return key.Big().String(), true
	case wire.Nil:
		return "NIL", true
	case wire.True:
		return "T", true
	default:
		return "", false
	}
}

func describe(v *wire.Value) string {
	switch v.Kind {
	case wire.Nil:
		return "nil"
	case wire.False, wire.True:
		return fmt.Sprint(v.Kind == wire.True)
	case wire.Int, wire.Big:
		return fmt.Sprintf("%.60s", v.Big().String())
	case wire.Float:
		return fmt.Sprint(v.Float)
	case wire.String, wire.Symbol:
		return fmt.Sprintf("%.60q", v.Text)
	case wire.Map:
		return "a record"
	case wire.List, wire.Array, wire.Dotted:
		return fmt.Sprintf("a list of %d", len(v.Items))
	default:
		return "an object"
	}
}
