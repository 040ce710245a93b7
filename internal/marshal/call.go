package marshal

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/wire"
)

// A Call is a program's call of a Go function. It is made in three steps, Read, Run
// and Reply, so that the machine need not be held while the function runs.
type Call struct {
	// Name is the function's.
	Name     string
	heading  *heading
	function any
	// With an adapter, the arguments are in heads and the result takes the place of the first.
	heads [maxAdapted]wire.Head
	// Otherwise values has the arguments, after any context, and then the results.
	values []reflect.Value
}

// Read takes the guest's message: a list of a function and its arguments. The
// function is a name, or an index into a typed program's externals.
func (c *Call) Read(f *Funcs, d *Decoder) error {
	count := d.List() - 1
	at, err := c.find(f, d)
	if count < 0 {
		return wire.ErrMalformed
	} else if err != nil {
		return err
	}
	h := &f.list[at]
	c.heading, c.function = h, f.functions[at]
	if h.declared != nil && count != len(h.declared.Params) {
		return wire.ErrMalformed
	}
	if h.adapter != nil && count == len(h.params) {
		start := d.Reader
		if c.readHeads(d, count) {
			return d.End()
		}
		d.Reader = start
	}
	return c.readValues(d, count)
}

func (c *Call) find(f *Funcs, d *Decoder) (int, error) {
	if index, ok := d.Word(wire.Int); ok && uint64(index) < uint64(len(f.externals)) {
		at := f.externals[index]
		c.Name = f.list[at].declared.Name
		return at, nil
	}
	name, ok := d.Bytes(wire.String)
	if !ok {
		return 0, wire.ErrMalformed
	}
	at, ok := f.find(name)
	if !ok {
		c.Name = string(name)
		return 0, errors.New("no Go function has that name")
	}
	c.Name = f.list[at].name
	return at, nil
}

// paramType returns the declared type of argument i, or nil.
func (c *Call) paramType(types Types, i int) *image.Type {
	if c.heading.declared == nil {
		return nil
	}
	return &types[c.heading.declared.Params[i].Type]
}

func (c *Call) readHeads(d *Decoder, count int) bool {
	for i := range count {
		if c.heads[i] = plain(c.paramType(d.Types, i), d.Next()); !accepts(c.heading.kinds[i], &c.heads[i]) {
			return false
		}
	}
	return true
}

func (c *Call) readValues(d *Decoder, count int) (err error) {
	defer recoverInto(&err)
	if err := c.heading.checkCount(count); err != nil {
		return err
	}
	if !d.take(int64(count) * 2 * itemBytes) {
		return wire.ErrTooLarge
	}
	c.values = make([]reflect.Value, 0, count+1)
	if c.heading.takesContext {
		c.values = append(c.values, reflect.Value{})
	}
	for i := range count {
		v, err := d.Value(c.paramType(d.Types, i))
		value := reflect.ValueOf(v)
		if want := c.heading.param(i); err == nil && reflect.TypeOf(v) != want {
			target := reflect.New(want)
			value, err = target.Elem(), ffi.Decode(v, target.Interface())
		}
		if err != nil {
			return fmt.Errorf("argument %d: %w", i+1, err)
		}
		c.values = append(c.values, value)
	}
	return d.End()
}

// TakesContext reports whether Run will use its context.
func (c *Call) TakesContext() bool { return c.heading.takesContext }

// Run calls the function, and returns its error. So it does its panic.
func (c *Call) Run(ctx context.Context) (err error) {
	defer recoverInto(&err)
	h := c.heading
	if c.values == nil {
		c.heads[0], err = h.adapter(ctx, c.function, c.heads[0], c.heads[1])
		return checked(err)
	}
	if h.takesContext {
		c.values[0] = reflect.ValueOf(ctx)
	}
	c.values = reflect.ValueOf(c.function).Call(c.values)
	if c.values == nil {
		c.values = []reflect.Value{}
	}
	if last := len(c.values) - 1; h.fails && !c.values[last].IsZero() {
		return checked(c.values[last].Interface().(error))
	}
	return nil
}

// checked panics now if asking err for its text would later, as with a nil pointer in an error.
func checked(err error) error {
	if err != nil {
		_ = err.Error()
	}
	return err
}

// Reply adds the result of a call that has run without an error.
func (c *Call) Reply(e *Encoder) (err error) {
	var t *image.Type
	h := c.heading
	if h.declared != nil {
		t = e.Types.At(h.declared.Result)
	}
	switch {
	case h.result == nil || h.declared != nil && t == nil:
		e.Data = wire.Head{}.Append(e.Data)
	case c.values == nil:
		err = e.scalar(t, c.heads[0])
	default:
		err = e.value(t, c.values[0])
	}
	if err != nil {
		return fmt.Errorf("result: %w", err)
	}
	return nil
}
