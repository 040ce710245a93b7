package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/service"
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
	call, result, err := m.describeCall(name, args)
	if err != nil {
		return nil, err
	}
	m.inbox = wire.Append(make([]byte, 0, 64), call)
	return m.compute(ctx, boundary.EnterCall, result)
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

// Abort drops a paused Run or Call, if there is one. What it had changed stays changed.
func (m *Machine) Abort() {
	if m.lockIdle() != nil {
		return
	}
	defer m.unlock()
	if m.paused {
		m.paused, m.breaking = false, false
		_ = m.finish(m.abort(context.Canceled)) // the caller wants no result
	}
}

// Break has a paused Lisp machine, once resumed, open a break where it stands:
// an executive on its standard input and output. Other languages ignore it.
func (m *Machine) Break() {
	if m.lockIdle() == nil {
		defer m.unlock()
		m.breaking = m.paused
	}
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

// compute runs a computation until it ends or pauses. Its result has the given type.
func (m *Machine) compute(ctx context.Context, entry int32, result int) (any, error) {
	status, err := m.drive(ctx, entry)
	if err == nil && status == boundary.Paused && m.stop == nil && m.nesting == 0 {
		m.paused, m.result = true, result
		return nil, m.pause
	}
	if err == nil {
		err = m.outcome(status)
	}
	m.stop, m.inbox = nil, nil
	if m.nesting == 0 {
		err = m.finish(err)
	}
	if err != nil {
		return nil, err
	}
	return m.takeResult(result)
}

// drive enters the guest again for as long as the host can give it what it waits for.
func (m *Machine) drive(ctx context.Context, entry int32) (int32, error) {
	m.report = report{}
	for ; ; entry = boundary.EnterResume {
		status, err := m.enter(ctx, entry)
		switch {
		case err != nil:
			return 0, err
		case status == boundary.Calling:
			if err := m.callFunc(ctx); err != nil {
				return 0, err
			}
		case status != boundary.Waiting:
			return status, nil
		case m.services[service.Files] != nil:
			m.services[service.Files].(*files.Service).Wait(ctx)
		}
	}
}

func (m *Machine) enter(ctx context.Context, entry int32) (int32, error) {
	if m.broken != nil {
		return 0, m.broken
	}
	flags := int64(0)
	if m.engine.stress {
		flags = boundary.FlagStress
	}
	if m.breaking && entry == boundary.EnterResume {
		flags, m.breaking = flags|boundary.FlagBreak, false
	}
	m.ctx, m.sent, m.sipBegan = ctx, m.sent[:0], time.Time{}
	status, err := m.instance.Enter(entry, m.engine.wasm.Depth(), flags)
	if err != nil && m.broken == nil {
		what, _, _ := strings.Cut(err.Error(), "\n")
		m.broken = fmt.Errorf("the program's code failed, which is a bug in Telos unless the code was altered (%s)", what)
	}
	m.publishStats()
	return status, m.broken
}

// outcome returns the error of a computation that will not go on.
func (m *Machine) outcome(status int32) error {
	switch {
	case status == boundary.Paused && m.stop != nil:
		return m.abort(m.stop)
	case status == boundary.Paused:
		return m.abort(m.pause)
	case m.stop != nil:
		return m.stop
	case status == boundary.NoMemory:
		return ErrMemory
	case status != boundary.Done:
		return m.failure(m.report.message)
	case m.report.status != 0:
		return &ExitError{m.report.status}
	default:
		return nil
	}
}

// abort drops the innermost computation, and returns why.
func (m *Machine) abort(why error) error {
	err := m.inspect(context.Background(), boundary.EnterAbort)
	if m.stop, m.inbox = nil, nil; err != nil {
		return err
	}
	return why
}

// inspect makes an entry that runs none of the program, and so uses none of its fuel.
func (m *Machine) inspect(ctx context.Context, entry int32) error {
	m.exempt = true
	defer func() { m.exempt = false }()
	status, err := m.drive(ctx, entry)
	switch {
	case err != nil || entry != boundary.EnterView || status == boundary.Done:
		return err
	case status == boundary.Paused:
		return m.abort(m.pause)
	default:
		return m.outcome(status)
	}
}

// finish tells the services that an outermost computation has ended, with err.
func (m *Machine) finish(err error) error {
	for _, s := range m.services {
		if f, ok := s.(service.Finisher); ok {
			if failed := guarded(func() error { return f.Finish(err == nil) }); err == nil {
				err = failed
			}
		}
	}
	return err
}

// untyped is the type of a result in Lisp or IDEA.
const untyped = image.NoResult - 1

func (m *Machine) describeCall(name string, args []any) (call wire.Value, result int, err error) {
	call, result = wire.OfList(make([]wire.Value, 1+len(args))...), untyped
	call.Items[0] = wire.OfString(name)
	var params []image.Field
	if m.image.Typed {
		index, err := m.findEntry(name, len(args))
		if err != nil {
			return call, 0, err
		}
		call.Items[0], params, result = wire.OfInt(int64(index)), m.image.Entries[index].Params, m.image.Entries[index].Result
	}
	for i, arg := range args {
		item := &call.Items[1+i]
		if *item, err = marshal.FromGo(arg); err == nil && m.image.Typed {
			err = marshal.Types(m.image.Types).Conform(params[i].Type, item)
		}
		if err != nil {
			return call, 0, fmt.Errorf("argument %d of %s: %w", i+1, name, err)
		}
	}
	return call, result, nil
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
	const keep = 4 << 10
	v, err := wire.DecodeWithin(m.sent, 2*min(m.config.Limits.Memory, image.MaxMemory))
	if cap(m.sent) > keep {
		m.sent = nil
	}
	if errors.Is(err, wire.ErrTooLarge) {
		err = ErrMemory
	}
	return v, err
}
