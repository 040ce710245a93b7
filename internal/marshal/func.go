package marshal

import (
	"context"
	"fmt"
	"reflect"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// A Func is an embedder's function, ready to be called with a message.
type Func struct {
	Name         string
	TakesContext bool
	fn           reflect.Value
	params       []reflect.Type // without the context; if variadic, the last is the element's
	variadic     bool
	result       reflect.Type // or nil
	fails        bool         // its last result is an error
	types        Types
	declared     *image.Signature // or nil in an untyped program
}

// NewFunc checks that fn has a form which ffi.Funcs allows.
func NewFunc(name string, fn any) (*Func, error) {
	f := &Func{Name: name, fn: reflect.ValueOf(fn)}
	if f.fn.Kind() != reflect.Func || f.fn.IsNil() {
		return nil, fmt.Errorf("the Go function %s is nil or not a function", name)
	}
	t := f.fn.Type()
	for i := range t.NumIn() {
		if i == 0 && t.In(0) == reflect.TypeFor[context.Context]() {
			f.TakesContext = true
		} else {
			f.params = append(f.params, t.In(i))
		}
	}
	if f.variadic = t.IsVariadic(); f.variadic {
		f.params[len(f.params)-1] = f.params[len(f.params)-1].Elem()
	}
	results := t.NumOut()
	if f.fails = results > 0 && t.Out(results-1) == reflect.TypeFor[error](); f.fails {
		results--
	}
	if results > 1 {
		return nil, fmt.Errorf("the Go function %s may return only a value and an error", name)
	}
	if results == 1 {
		f.result = t.Out(0)
	}
	return f, nil
}

// Declare checks f against a typed program's declaration, and holds its calls to it.
func (f *Func) Declare(types Types, s *image.Signature) error {
	f.types, f.declared = types, s
	if err := f.checkCount(len(s.Params)); err != nil {
		return err
	}
	for i, p := range s.Params {
		if err := types.match(p.Type, f.param(i), false); err != nil {
			return fmt.Errorf("parameter %s: %w", p.Name, err)
		}
	}
	if s.Result == image.NoResult {
		return nil
	}
	if f.result == nil {
		return fmt.Errorf("in Go it returns no value, but it is declared to return %s", types[s.Result].Name)
	}
	if err := types.match(s.Result, f.result, true); err != nil {
		return fmt.Errorf("result: %w", err)
	}
	return nil
}

func (f *Func) param(i int) reflect.Type { return f.params[min(i, len(f.params)-1)] }

func (f *Func) checkCount(n int) error {
	switch want := len(f.params); {
	case f.variadic && n < want-1:
		return fmt.Errorf("in Go it takes at least %s, not %d", Arguments(want-1), n)
	case !f.variadic && n != want:
		return fmt.Errorf("in Go it takes %s, not %d", Arguments(want), n)
	default:
		return nil
	}
}

// Arguments puts a count into words.
func Arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// Call runs f, and turns its panic into an error.
func (f *Func) Call(ctx context.Context, args []wire.Value) (result wire.Value, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v", r)
		}
	}()
	if err := f.checkCount(len(args)); err != nil {
		return result, err
	}
	in := make([]reflect.Value, 0, 8)
	if f.TakesContext {
		in = append(in, reflect.ValueOf(ctx))
	}
	for i := range args {
		arg, err := f.argument(i, &args[i])
		if err != nil {
			return result, fmt.Errorf("argument %d: %w", i+1, err)
		}
		in = append(in, arg)
	}
	out := f.fn.Call(in)
	if f.fails && !out[len(out)-1].IsNil() {
		return result, out[len(out)-1].Interface().(error)
	}
	if f.result == nil || f.declared != nil && f.declared.Result == image.NoResult {
		return result, nil
	}
	if result, err = FromReflected(out[0]); err == nil && f.declared != nil {
		err = f.types.Conform(f.declared.Result, &result)
	}
	if err != nil {
		return result, fmt.Errorf("result: %w", err)
	}
	return result, nil
}

func (f *Func) argument(i int, arg *wire.Value) (_ reflect.Value, err error) {
	var v any
	if f.declared != nil {
		v, err = f.types.ToGo(f.declared.Params[i].Type, arg)
	} else {
		v, err = ToGo(arg)
	}
	if err != nil {
		return reflect.Value{}, err
	}
	if reflect.TypeOf(v) == f.param(i) {
		return reflect.ValueOf(v), nil
	}
	target := reflect.New(f.param(i))
	return target.Elem(), ffi.Decode(v, target.Interface())
}
