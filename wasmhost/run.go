package wasmhost

import (
	"bytes"
	"context"
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
)

// Run runs the program's top level, once.
func (m *Machine) Run(ctx context.Context) error {
	if err := m.lockIdle(); err != nil {
		return err
	}
	defer m.unlock()
	if m.paused {
		return ErrPaused
	}
	if m.ran {
		return errors.New("the machine has already run its top level")
	}
	m.ran, m.inbox = true, m.image.Input
	_, err := m.compute(ctx, boundary.EnterRun, image.NoResult)
	return err
}

// Call calls one of the program's functions, whose name may be in any letter
// case, and returns its value in one of the forms that package ffi lists. A Lisp
// program defines its functions as it runs, so Run comes first.
func (m *Machine) Call(ctx context.Context, name string, args ...any) (any, error) {
	if err := m.lock(); err != nil {
		return nil, err
	}
	defer m.unlock()
	if m.paused {
		return nil, ErrPaused
	}
	result, err := m.giveCall(name, args)
	if err != nil {
		return nil, err
	}
	return m.computeCall(ctx, boundary.EnterCall, result)
}

// CallJSON is Call with each argument, and the result, as JSON, which the program
// itself parses and writes. If the call pauses, Resume returns the result as a []byte.
func (m *Machine) CallJSON(ctx context.Context, name string, args ...[]byte) ([]byte, error) {
	if err := m.lock(); err != nil {
		return nil, err
	}
	defer m.unlock()
	if m.paused {
		return nil, ErrPaused
	}
	if err := m.giveJSONCall(name, args); err != nil {
		return nil, err
	}
	v, err := m.computeCall(ctx, boundary.EnterCallJSON, untyped)
	text, _ := v.([]byte)
	return text, err
}

func (m *Machine) computeCall(ctx context.Context, entry int32, result int) (any, error) {
	if m.nesting > 0 {
		return m.computeCallBack(ctx, entry, result)
	}
	v, err := m.compute(ctx, entry, result)
	if err != nil && !m.ran && !m.image.Typed {
		if failure, ok := errors.AsType[*RunError](err); ok {
			failure.Message += " (Run has not been called, so the program has defined nothing yet)"
		}
	}
	return v, err
}

// computeCallBack is computeCall for a Go function's call. That function has yet to
// be answered, and its own call may be needed again.
func (m *Machine) computeCallBack(ctx context.Context, entry int32, result int) (any, error) {
	outer := bytes.Clone(m.received)
	defer func() { m.received, m.report = outer, report{} }()
	m.callsBack = true
	return m.compute(ctx, entry, result)
}

// Resume goes on with a paused Run or Call, and returns what that would have.
func (m *Machine) Resume(ctx context.Context) (any, error) {
	if err := m.lockIdle(); err != nil {
		return nil, err
	}
	defer m.unlock()
	if !m.paused {
		return nil, ErrNotPaused
	}
	m.paused = false
	return m.compute(ctx, boundary.EnterResume, m.result)
}

// Paused reports whether a Run or Call waits for Resume or Abort.
func (m *Machine) Paused() bool {
	if m.lock() != nil {
		return false
	}
	defer m.unlock()
	return m.paused
}

// Where tells where a paused machine stands, or where the last Run or Call ran
// out of memory, as a failure there with the given message would.
func (m *Machine) Where(message string) (*RunError, error) {
	if err := m.lockIdle(); err != nil {
		return nil, err
	}
	defer m.unlock()
	if !m.paused && len(m.report.frames) > 0 {
		return m.failure(message), nil
	}
	if !m.paused {
		return nil, ErrNotPaused
	}
	if err := m.inspect(context.Background(), boundary.EnterTrace); err != nil {
		return nil, err
	}
	return m.failure(message), nil
}
