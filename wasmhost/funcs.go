package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/calls"
	"github.com/telos/telos/wasmhost/internal/service"
)

// maxNesting bounds calls from a program to Go and back, which use Go's stack.
const maxNesting = 1000

var errTooNested = fmt.Errorf("calls to Go and back are nested %d deep", maxNesting)

type machineKey struct{}

// Caller returns the machine that called a Go function, given the context that
// the function received, or nil. With it, one function serves many machines.
func Caller(ctx context.Context) *Machine {
	m, _ := ctx.Value(machineKey{}).(*Machine)
	return m
}

func (m *Machine) calls() *calls.Service { return (*host)(m).Service(service.Calls).(*calls.Service) }

// answerCalling answers boundary.Calling, and reports what callFunc does.
func (m *Machine) answerCalling(ctx *context.Context) bool {
	switch {
	case !m.hasMailbox():
		m.spend(&m.slice, boundary.CallFuel)
	case m.declined != nil:
		m.received, m.declined = m.declined, nil
	case len(m.received) == 0:
		return true // the call was made in place, and has its reply
	}
	return m.callFunc(ctx)
}

// callFunc answers the guest's call of a Go function, and reports whether the guest
// may be entered again. If not, the machine is broken or m.pause says why it pauses.
// It may replace ctx by one that Caller knows, to serve the calls that follow too.
func (m *Machine) callFunc(ctx *context.Context) bool {
	var call marshal.Call
	var d marshal.Decoder
	m.open(&d)
	err := call.Read(&m.funcs, &d)
	if m.stop != nil || m.requests.has(wantAbort|wantClose) {
		return true // the guest will get no more fuel
	}
	if err != nil {
		return m.refuseCall(call.Name, err)
	}
	if m.nesting == maxNesting {
		return m.refuseCall(call.Name, errTooNested)
	}
	if (*ctx).Err() != nil {
		return m.pauseBeforeCall(*ctx)
	}
	if call.Concurrent() && m.nesting == 0 && m.hasMailbox() {
		m.replyLater(m.calls().Add(calls.Queued, m.received, 0))
		m.startQueued(*ctx)
		return true
	}
	if call.TakesContext() && Caller(*ctx) != m {
		*ctx = context.WithValue(*ctx, machineKey{}, m)
	}
	err = m.runFunc(*ctx, &call)
	switch {
	case m.broken != nil:
		return false
	case err != nil && isLimit(*ctx, err):
		return m.pauseBeforeCall(*ctx)
	case err != nil && errors.Is(err, ErrPending):
		m.makePending(call.Name, m.received)
		return true
	}
	var e marshal.Encoder
	if m.compose(&e); err == nil {
		err = call.Reply(&e)
	}
	if err != nil {
		return m.replyError(call.Name, err)
	}
	m.post(e.Data)
	return true
}

// pauseBeforeCall keeps the guest's call for Resume to make, since ctx is done.
func (m *Machine) pauseBeforeCall(ctx context.Context) bool {
	m.calls().SetUnmade(m.received)
	m.pause = ctx.Err()
	return false
}

// runFunc lets go of the machine meanwhile, so that the function may call it.
func (m *Machine) runFunc(ctx context.Context, call *marshal.Call) error {
	defer m.takeBack(m.letGo()) // the function may end its goroutine
	return call.Run(ctx)
}

// letGo unlocks the machine for a Go function, and returns how deep that is nested, for takeBack.
func (m *Machine) letGo() int {
	m.nesting++
	depth := m.nesting
	m.mu.Unlock()
	return depth
}

// takeBack locks it again. A call back from another goroutine may still be in a Go
// function of its own. It lies on top of this one's computation, and so must end first.
func (m *Machine) takeBack(depth int) {
	for m.mu.Lock(); m.nesting > depth; m.mu.Lock() {
		m.mu.Unlock()
		time.Sleep(50 * time.Microsecond)
	}
	m.nesting--
}

// isLimit reports whether a Go function's error only passes on that its context is done.
func isLimit(ctx context.Context, err error) bool {
	return ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx)))
}

// refuseCall is callFunc for a call that cannot be made.
func (m *Machine) refuseCall(name string, err error) bool {
	if errors.Is(err, wire.ErrMalformed) {
		m.broken = errMalformed
		return false
	}
	return m.replyError(name, err)
}

// replyError gives the program an error to handle, unless a value was too large for the machine.
func (m *Machine) replyError(name string, err error) bool {
	if errors.Is(err, wire.ErrTooLarge) {
		(*host)(m).Stop(ErrMemory)
		return true
	}
	var e marshal.Encoder
	m.compose(&e)
	m.funcError = err
	m.post(wire.AppendText(e.Data, wire.Error, name+": "+err.Error()))
	return true
}

// remakeCall starts a Resume by making again the call that a deadline cut short, if
// there is one. It reports what callFunc does.
func (m *Machine) remakeCall(ctx *context.Context) bool {
	if m.services[service.Calls] == nil {
		return true
	}
	m.received = m.calls().TakeUnmade()
	return m.received == nil || m.callFunc(ctx)
}
