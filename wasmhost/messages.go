package wasmhost

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/service"
)

// untyped is the type of a result in Lisp or IDEA, and of one that is JSON.
const untyped = image.NoResult - 1

var errMalformed = faultError(service.Fault("a malformed message"))

// giveCall describes a call to the guest, and returns the type of its result.
func (m *Machine) giveCall(name string, args []any) (result int, err error) {
	var e marshal.Encoder
	heading, err := m.composeCall(&e, name, len(args))
	if err != nil {
		return 0, err
	}
	for i, arg := range args {
		var t *image.Type
		if heading != nil {
			t = &e.Types[heading.Params[i].Type]
		}
		if n, ok := arg.(int); ok && marshal.Holds(t, int64(n)) {
			e.Data = wire.AppendInt(e.Data, int64(n))
		} else if err := e.Append(t, arg); err != nil {
			return 0, fmt.Errorf("argument %d of %s: %w", i+1, name, asLimit(err))
		}
	}
	m.post(e.Data)
	if heading == nil {
		return untyped, nil
	}
	return heading.Result, nil
}

// giveJSONCall is giveCall for arguments that are JSON.
func (m *Machine) giveJSONCall(name string, args [][]byte) error {
	if !m.hasMailbox() {
		return errors.New("the program was built by a release of Telos that has no JSON: compile it again")
	}
	var e marshal.Encoder
	if _, err := m.composeCall(&e, name, len(args)); err != nil {
		return err
	}
	for i, arg := range args {
		if int64(len(e.Data))+int64(len(arg)) > e.Room {
			return fmt.Errorf("argument %d of %s: %w", i+1, name, ErrMemory)
		}
		e.Data = wire.AppendText(e.Data, wire.JSON, arg)
	}
	m.post(e.Data)
	return nil
}

// composeCall writes all of a call but its arguments. In a typed program it returns the routine's heading.
func (m *Machine) composeCall(e *marshal.Encoder, name string, args int) (*image.Signature, error) {
	m.compose(e)
	e.Data = wire.AppendList(e.Data, 1+args)
	if !m.image.Typed {
		e.Data = wire.AppendText(e.Data, wire.String, name)
		return nil, nil
	}
	for i := range m.image.Entries {
		if s := &m.image.Entries[i]; len(s.Name) == len(name) && (s.Name == name || strings.EqualFold(s.Name, name)) {
			if len(s.Params) != args {
				return nil, fmt.Errorf("%s takes %s, not %d", s.Name, marshal.Arguments(len(s.Params)), args)
			}
			e.Data = wire.AppendInt(e.Data, int64(i))
			return s, nil
		}
	}
	return nil, fmt.Errorf("the program has no routine %s that Go can call", name)
}

// takeResult returns the result of a computation that is done, which has type t.
func (m *Machine) takeResult(t int) (any, error) {
	if t == image.NoResult || len(m.received) == 0 {
		return nil, nil
	}
	var d marshal.Decoder
	m.open(&d)
	m.received = nil
	if t == untyped || d.Types[t].Shape == image.Integer {
		if n, ok := d.Word(wire.Int); ok {
			return n, nil
		}
	}
	if text, ok := d.Bytes(wire.JSON); ok {
		return bytes.Clone(text), nil
	}
	if argument := d.Note(); argument > 0 {
		return nil, fmt.Errorf("argument %d: %s", argument, d.Next().Text)
	}
	result, err := d.Value(d.Types.At(t))
	if err != nil {
		return nil, fmt.Errorf("the result cannot be passed to Go: %w", asLimit(err))
	}
	return result, nil
}

// takeMessage returns as a tree the message with which the last entry ended.
func (m *Machine) takeMessage() (wire.Value, error) {
	v, err := wire.DecodeWithin(m.received, 2*m.messageRoom())
	m.received, m.sent = nil, nil
	return v, asLimit(err)
}

// asLimit turns the error of a message that is too large into ErrMemory.
func asLimit(err error) error {
	if errors.Is(err, wire.ErrTooLarge) {
		return ErrMemory
	}
	return err
}
