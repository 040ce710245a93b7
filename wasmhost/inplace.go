package wasmhost

import (
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
)

// A Go function with a few simple arguments and no context is called in place:
// inside the guest's import, with its frames still on the native stack. Whatever is
// out of the ordinary has the guest spill after all, and go on as for any other call.

var errGoexit = errors.New("a Go function ended its goroutine while the machine ran")

// callInPlace answers boundary.OpCall.
func (m *Machine) callInPlace(function, tags, a, b int64) int64 {
	count := int(uint8(tags))
	x, y := m.argument(wire.Kind(tags>>8), a), m.argument(wire.Kind(tags>>16), b)
	var f *marshal.Func
	var name []byte
	if function>>32 == 0 {
		f = m.funcs.External(int(function))
	} else {
		name = (*host)(m).Read(int64(uint64(function)>>32), int64(uint32(function)))
		f = m.funcs.Named(name)
	}
	if f != nil && !m.callsBack && m.ctx.Err() == nil {
		if p, q, ok := f.Simple(count, x, y); ok {
			ctx := m.ctx
			result, err := m.runInPlace(f, p, q)
			m.ctx = ctx
			calm := !m.callsBack && !m.requests.any() && ctx.Err() == nil
			if n, ok := f.Word(result); ok && err == nil && calm && n > boundary.CallSpills {
				return n
			}
			switch {
			case err != nil && isLimit(ctx, err):
				m.declined = simpleCall(wire.Head{Kind: wire.String, Text: f.Name}, count, x, y)
				return boundary.CallSpills
			case err != nil && errors.Is(err, ErrPending) && m.broken == nil:
				m.makePending(f.Name, simpleCall(wire.Head{Kind: wire.String, Text: f.Name}, count, x, y))
				return boundary.CallSpills
			default:
				return m.replyInPlace(f, result, err, calm)
			}
		}
	}
	if name != nil {
		m.declined = simpleCall(wire.Head{Kind: wire.String, Text: string(name)}, count, x, y)
	} else {
		m.declined = simpleCall(wire.Head{Kind: wire.Int, N: function}, count, x, y)
	}
	return boundary.CallSpills
}

// simpleCall returns the message that the guest would have sent for a call in place.
func simpleCall(function wire.Head, count int, x, y wire.Head) []byte {
	message := function.Append(wire.AppendList(make([]byte, 0, 64), 1+count))
	for _, h := range []wire.Head{x, y}[:min(count, boundary.MaxInPlace)] {
		message = h.Append(message)
	}
	return message
}

// argument reads one of boundary.OpCall's.
func (m *Machine) argument(kind wire.Kind, word int64) wire.Head {
	if kind == wire.String || kind == wire.Symbol {
		return wire.Head{Kind: kind, Text: m.text(word)}
	}
	return wire.Head{Kind: kind, N: word}
}

func (m *Machine) text(span int64) string {
	return string((*host)(m).Read(int64(uint64(span)>>32), int64(uint32(span))))
}

// runInPlace is runFunc, with a function's panic as its error.
func (m *Machine) runInPlace(f *marshal.Func, a, b wire.Head) (result wire.Head, err error) {
	returned, depth := false, m.letGo()
	defer func() {
		if m.takeBack(depth); returned {
			return
		}
		if r := recover(); r != nil {
			err = marshal.PanicError(r)
		} else {
			m.broken = errGoexit
		}
	}()
	result, err = m.funcs.RunSimple(f, a, b)
	returned = true
	return result, err
}

// replyInPlace posts what a function gave. Unless all is calm, the guest must then let the host look at its limits.
func (m *Machine) replyInPlace(f *marshal.Func, result wire.Head, err error, calm bool) int64 {
	if m.broken != nil {
		return boundary.CallSpills
	}
	var e marshal.Encoder
	if m.compose(&e); err == nil {
		err = f.ReplySimple(&e, result)
	}
	if err != nil {
		m.replyError(f.Name, err)
		return boundary.CallSpills
	}
	if m.post(e.Data); !calm {
		return boundary.CallSpills
	}
	return boundary.CallPosted
}
