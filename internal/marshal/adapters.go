package marshal

import (
	"context"
	"reflect"
	"strconv"
	"sync"

	"github.com/telos/telos/internal/wire"
)

// An adapter calls Go functions of one common type without reflect.Call, which
// alone would cost as much as all the rest of a call. It is given the function,
// and arguments that accepts has passed.
type adapter func(ctx context.Context, fn any, a, b wire.Head) (wire.Head, error)

// maxAdapted is the most arguments that an adapter takes.
const maxAdapted = 2

type adapterTable map[reflect.Type]adapter

var adapters = sync.OnceValue(func() adapterTable {
	t := adapterTable{}
	addReturning[int](t)
	addReturning[int64](t)
	addReturning[float64](t)
	addReturning[string](t)
	addReturning[bool](t)
	addProcedures[int](t)
	addProcedures[int64](t)
	addProcedures[float64](t)
	addProcedures[string](t)
	return t
})

// A simple type is one that adapters take and return.
type simple interface {
	int | int64 | float64 | string | bool
}

func addReturning[R simple](t adapterTable) {
	t[reflect.TypeFor[func() R]()] = func(_ context.Context, fn any, _, _ wire.Head) (wire.Head, error) {
		return headOf(fn.(func() R)()), nil
	}
	addUnary[int, R](t)
	addUnary[int64, R](t)
	addUnary[float64, R](t)
	addUnary[string, R](t)
	addBinary[int, int, R](t)
	addBinary[int64, int64, R](t)
	addBinary[float64, float64, R](t)
	addBinary[string, string, R](t)
	addBinary[string, int, R](t)
	addBinary[string, int64, R](t)
}

func addProcedures[A simple](t adapterTable) {
	t[reflect.TypeFor[func(A)]()] = func(_ context.Context, fn any, a, _ wire.Head) (wire.Head, error) {
		fn.(func(A))(valueOf[A](a))
		return wire.Head{}, nil
	}
	t[reflect.TypeFor[func(A) error]()] = func(_ context.Context, fn any, a, _ wire.Head) (wire.Head, error) {
		return wire.Head{}, fn.(func(A) error)(valueOf[A](a))
	}
}

func addUnary[A, R simple](t adapterTable) {
	t[reflect.TypeFor[func(A) R]()] = func(_ context.Context, fn any, a, _ wire.Head) (wire.Head, error) {
		return headOf(fn.(func(A) R)(valueOf[A](a))), nil
	}
	t[reflect.TypeFor[func(A) (R, error)]()] = func(_ context.Context, fn any, a, _ wire.Head) (wire.Head, error) {
		r, err := fn.(func(A) (R, error))(valueOf[A](a))
		return headOf(r), err
	}
	t[reflect.TypeFor[func(context.Context, A) (R, error)]()] = func(ctx context.Context, fn any, a, _ wire.Head) (wire.Head, error) {
		r, err := fn.(func(context.Context, A) (R, error))(ctx, valueOf[A](a))
		return headOf(r), err
	}
}

func addBinary[A, B, R simple](t adapterTable) {
	t[reflect.TypeFor[func(A, B) R]()] = func(_ context.Context, fn any, a, b wire.Head) (wire.Head, error) {
		return headOf(fn.(func(A, B) R)(valueOf[A](a), valueOf[B](b))), nil
	}
	t[reflect.TypeFor[func(A, B) (R, error)]()] = func(_ context.Context, fn any, a, b wire.Head) (wire.Head, error) {
		r, err := fn.(func(A, B) (R, error))(valueOf[A](a), valueOf[B](b))
		return headOf(r), err
	}
}

// accepts reports whether an adapter's parameter of the given kind can take h, which
// it may change to suit. What it refuses is left to ffi.Decode, to convert or explain.
func accepts(kind reflect.Kind, h *wire.Head) bool {
	switch kind {
	case reflect.String:
		return h.Kind == wire.String || h.Kind == wire.Symbol
	case reflect.Float64:
		if h.Kind == wire.Int && int64(int32(h.N)) == h.N {
			*h = wire.FloatHead(float64(h.N))
		}
		return h.Kind == wire.Float
	default:
		return h.Kind == wire.Int && (strconv.IntSize == 64 || int64(int32(h.N)) == h.N)
	}
}

func valueOf[T simple](h wire.Head) (v T) {
	switch p := any(&v).(type) {
	case *int64:
		*p = h.N
	case *int:
		*p = int(h.N)
	case *string:
		*p = h.Text
	case *float64:
		*p = h.Float()
	}
	return v
}

func headOf[T simple](v T) (h wire.Head) {
	switch p := any(&v).(type) {
	case *int64:
		h = wire.Head{Kind: wire.Int, N: *p}
	case *int:
		h = wire.Head{Kind: wire.Int, N: int64(*p)}
	case *string:
		h = wire.Head{Kind: wire.String, Text: *p}
	case *float64:
		h = wire.FloatHead(*p)
	case *bool:
		h = wire.BoolHead(*p)
	}
	return h
}
