package marshal

import (
	"context"
	"fmt"
	"reflect"
	"sync"

	"github.com/telos/telos/internal/image"
)

// A plan says how to call the Go functions of one type. It is made once.
type plan struct {
	of           reflect.Type
	takesContext bool
	params       []reflect.Type // without the context; if variadic, the last is the element's
	variadic     bool
	result       reflect.Type // or nil
	fails        bool         // its last result is an error
	adapter      adapter      // or nil
	kinds        [maxAdapted]reflect.Kind
}

var plans sync.Map // reflect.Type to *plan

// planFor checks that fn has a form which ffi.Funcs allows.
func planFor(name string, fn any) (*plan, error) {
	if !isFunction(fn) {
		return nil, fmt.Errorf("the Go function %s is nil or not a function", name)
	}
	t := reflect.TypeOf(fn)
	if p, ok := plans.Load(t); ok {
		return p.(*plan), nil
	}
	p := &plan{of: t, variadic: t.IsVariadic(), adapter: adapters()[t]}
	for i := range t.NumIn() {
		if i == 0 && t.In(0) == reflect.TypeFor[context.Context]() {
			p.takesContext = true
		} else {
			p.params = append(p.params, t.In(i))
		}
	}
	if p.variadic {
		p.params[len(p.params)-1] = p.params[len(p.params)-1].Elem()
	}
	for i := range min(len(p.params), maxAdapted) {
		p.kinds[i] = p.params[i].Kind()
	}
	results := t.NumOut()
	if p.fails = endsInError(t); p.fails {
		results--
	}
	if results > 1 {
		return nil, fmt.Errorf("the Go function %s may return only a value and an error", name)
	}
	if results == 1 {
		p.result = t.Out(0)
	}
	plans.Store(t, p)
	return p, nil
}

func isFunction(fn any) bool {
	v := reflect.ValueOf(fn)
	return v.Kind() == reflect.Func && !v.IsNil()
}

// endsInError reports whether a function's last result is an error, whose zero value
// means success. A lone result that cannot be nil is a value, whatever its methods.
func endsInError(t reflect.Type) bool {
	if t.NumOut() == 0 {
		return false
	}
	last := t.Out(t.NumOut() - 1)
	kind := last.Kind()
	canBeNil := kind == reflect.Interface || kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map
	return last.Implements(reflect.TypeFor[error]()) && (canBeNil || t.NumOut() > 1)
}

// fits checks the plan against a typed program's declaration.
func (p *plan) fits(types Types, s *image.Signature) error {
	if err := p.checkCount(len(s.Params)); err != nil {
		return err
	}
	for i, param := range s.Params {
		if err := types.match(param.Type, p.param(i), false); err != nil {
			return fmt.Errorf("parameter %s: %w", param.Name, err)
		}
	}
	if s.Result == image.NoResult {
		return nil
	}
	if p.result == nil {
		return fmt.Errorf("in Go it returns no value, but it is declared to return %s", types[s.Result].Name)
	}
	if err := types.match(s.Result, p.result, true); err != nil {
		return fmt.Errorf("result: %w", err)
	}
	return nil
}

func (p *plan) param(i int) reflect.Type { return p.params[min(i, len(p.params)-1)] }

func (p *plan) checkCount(n int) error {
	switch want := len(p.params); {
	case p.variadic && n < want-1:
		return fmt.Errorf("in Go it takes at least %s, not %d", Arguments(want-1), n)
	case !p.variadic && n != want:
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
