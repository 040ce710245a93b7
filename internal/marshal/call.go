package marshal

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/wire"
)

// A Call is a program's call of a Go function. It is made in three steps, Read, Run
// and Reply, so that the machine need not be held while the function runs.
type Call struct {
	// Name is the function's.
	Name     string
	heading  *Func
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
	h, err := c.find(f, d)
	if count < 0 {
		return wire.ErrMalformed
	} else if err != nil {
		return err
	}
	c.Name, c.heading, c.function = h.Name, h, f.functions[h.index]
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

func (c *Call) find(fs *Funcs, d *Decoder) (*Func, error) {
	if index, ok := d.Word(wire.Int); ok && fs.External(int(index)) != nil {
		return fs.External(int(index)), nil
	}
	name, ok := d.Bytes(wire.String)
	if !ok {
		return nil, wire.ErrMalformed
	}
	f := fs.Named(name)
	if f == nil {
		c.Name = string(name)
		return nil, errors.New("no Go function has that name")
	}
	return f, nil
}

func (c *Call) readHeads(d *Decoder, count int) bool {
	for i := range count {
		if c.heads[i] = d.Next(); !c.heading.adapt(i, &c.heads[i]) {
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
		v, err := d.Value(c.heading.paramType(i))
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

// Concurrent reports whether the function is to run in a goroutine of its own.
func (c *Call) Concurrent() bool { return c.heading.concurrent }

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
func (c *Call) Reply(e *Encoder) error {
	if c.values == nil || c.heading.givesNothing() {
		return c.heading.ReplySimple(e, c.heads[0])
	}
	if err := e.value(c.heading.resultType, c.values[0]); err != nil {
		return fmt.Errorf("result: %w", err)
	}
	return nil
}
