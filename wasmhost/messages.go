package wasmhost

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
)

// untyped is the type of a result in Lisp or IDEA.
const untyped = image.NoResult - 1

// A buffer for messages is used again unless it has grown past this.
const keptBuffer = 4 << 10

// give makes what has been appended to m.outgoing[:0] the guest's next message.
func (m *Machine) give(message []byte) {
	if m.inbox = message; cap(message) <= keptBuffer {
		m.outgoing = message
	}
}

// giveCall describes a call to the guest, and returns the type of its result.
func (m *Machine) giveCall(name string, args []any) (result int, err error) {
	function, result := wire.OfString(name), untyped
	var params []image.Field
	if m.image.Typed {
		index, err := m.findEntry(name, len(args))
		if err != nil {
			return 0, err
		}
		function, params, result = wire.OfInt(int64(index)), m.image.Entries[index].Params, m.image.Entries[index].Result
	}
	call := wire.Append(wire.AppendList(m.outgoing[:0], 1+len(args)), function)
	for i, arg := range args {
		item, err := marshal.FromGo(arg)
		if err == nil && m.image.Typed {
			err = marshal.Types(m.image.Types).Conform(params[i].Type, &item)
		}
		if err != nil {
			return 0, fmt.Errorf("argument %d of %s: %w", i+1, name, err)
		}
		call = wire.Append(call, item)
	}
	m.give(call)
	return result, nil
}

// giveJSONCall is giveCall for arguments that are JSON.
func (m *Machine) giveJSONCall(name string, args [][]byte) error {
	if m.edition() < boundary.EditionJSON {
		return errors.New("the program was built by a release of Telos that has no JSON: compile it again")
	}
	function := wire.OfString(name)
	if m.image.Typed {
		index, err := m.findEntry(name, len(args))
		if err != nil {
			return err
		}
		function = wire.OfInt(int64(index))
	}
	call := wire.Append(wire.AppendList(m.outgoing[:0], 1+len(args)), function)
	for _, arg := range args {
		call = wire.Append(call, wire.Value{Kind: wire.JSON, Text: string(arg)})
	}
	m.give(call)
	return nil
}

// edition says what the machine's core knows; see boundary.Edition.
func (m *Machine) edition() uint32 {
	if m.instance.Size() < boundary.EditionAt+4 {
		return boundary.EditionFirst
	}
	return binary.LittleEndian.Uint32(m.instance.Read(boundary.EditionAt, 4))
}

func (m *Machine) findEntry(name string, args int) (int, error) {
	for i := range m.image.Entries {
		if s := &m.image.Entries[i]; strings.EqualFold(s.Name, name) {
			if len(s.Params) != args {
				return 0, fmt.Errorf("%s takes %s, not %d", s.Name, marshal.Arguments(len(s.Params)), args)
			}
			return i, nil
		}
	}
	return 0, fmt.Errorf("the program has no routine %s that Go can call", name)
}

func (m *Machine) takeResult(t int) (result any, err error) {
	if t == image.NoResult || len(m.sent) == 0 {
		return nil, nil
	}
	v, err := m.takeMessage()
	switch {
	case err != nil:
	case v.Note > 0:
		return nil, fmt.Errorf("argument %d: %s", v.Note, v.Text)
	case t == untyped:
		result, err = marshal.ToGo(&v)
	default:
		result, err = marshal.Types(m.image.Types).ToGo(t, &v)
	}
	if err != nil {
		return nil, fmt.Errorf("the result cannot be passed to Go: %w", err)
	}
	return result, nil
}

// takeMessage decodes what the guest sent, which the memory limit bounds in its Go form too.
func (m *Machine) takeMessage() (wire.Value, error) {
	v, err := wire.DecodeWithin(m.sent, 2*min(m.config.Limits.Memory, image.MaxMemory))
	if cap(m.sent) > keptBuffer {
		m.sent = nil
	}
	if errors.Is(err, wire.ErrTooLarge) {
		err = ErrMemory
	}
	return v, err
}
