package wasmhost

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/service"
)

// compute runs a computation until it ends or pauses. Its result has the given type.
func (m *Machine) compute(ctx context.Context, entry int32, result int) (any, error) {
	if entry == boundary.EnterResume && m.committing() {
		m.ctx, m.received, m.inbox = ctx, m.inbox, nil
		return m.conclude(nil, result)
	}
	status, err := m.drive(ctx, entry)
	if err == nil && status == boundary.Paused && m.stop == nil && m.nesting == 0 {
		m.paused, m.result = true, result
		return nil, m.pause
	}
	if err == nil {
		err = m.outcome(status)
	}
	m.stop, m.inbox = nil, nil
	return m.conclude(err, result)
}

// conclude follows a computation that has ended with err.
func (m *Machine) conclude(err error, result int) (any, error) {
	if m.nesting == 0 {
		err = m.finish(err)
	}
	if err != nil && m.committing() {
		return nil, m.pauseCommit(result)
	} else if err != nil {
		return nil, err
	}
	return m.takeResult(result)
}

// drive enters the guest again for as long as the host can give it what it waits for.
func (m *Machine) drive(ctx context.Context, entry int32) (int32, error) {
	m.report = report{}
	funcCtx, patient := ctx, entry == boundary.EnterResume && !m.hasNews()
	if entry == boundary.EnterResume && !m.remakeCall(&funcCtx) {
		return boundary.Paused, m.broken
	}
	for ; ; entry = boundary.EnterResume {
		if entry == boundary.EnterResume && m.splitting() && !m.workOnSplit(ctx) {
			return boundary.Paused, m.broken
		}
		status, err := m.enter(ctx, entry)
		switch {
		case err != nil:
			return 0, err
		case status == boundary.Calling:
			if !m.answerCalling(&funcCtx) {
				return boundary.Paused, m.broken
			}
		case status == boundary.Paused && errors.Is(m.pause, errBreak):
			m.breaking = true
		case status == boundary.Pending && m.nesting > 0:
			m.pause = errWaitsInCallBack
			return boundary.Paused, nil
		case status == boundary.Pending && m.item.result != nil:
			m.pause = errItemEnded
			return boundary.Paused, nil
		case status == boundary.Pending && m.splitting():
		case status == boundary.Pending:
			if !m.awaitAnswer(ctx, &patient) {
				return boundary.Paused, nil
			}
		case status == boundary.Paused && errors.Is(m.pause, errSample):
			m.sample(ctx)
		case status != boundary.Waiting:
			if m.config.Profile != nil && !m.exempt {
				m.endProfile()
			}
			return status, nil
		case m.services[service.Files] != nil:
			m.services[service.Files].(*files.Service).Wait(ctx, m.requests.wake)
		}
	}
}

func (m *Machine) enter(ctx context.Context, entry int32) (int32, error) {
	if m.broken != nil {
		return 0, m.broken
	}
	flags := m.engine.stress
	if m.breaking && entry == boundary.EnterResume {
		flags, m.breaking = flags|boundary.FlagBreak, false
	}
	if !m.entered {
		flags, m.entered = flags|boundary.FlagFirst, true
	}
	m.ctx, m.sent, m.received, m.sipBegan = ctx, m.sent[:0], nil, time.Time{}
	mailbox := m.hasMailbox()
	if mailbox {
		m.fillMailbox(entry)
	}
	status, err := m.instance.Enter(entry, m.engine.wasm.Depth(), flags)
	if m.received = m.sent; mailbox && err == nil {
		m.emptyMailbox(status)
	}
	if err != nil && m.broken == nil {
		what, _, _ := strings.Cut(err.Error(), "\n")
		if m.report.message != "" {
			what += ": " + m.report.message
		}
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
	if m.services[service.Calls] != nil {
		m.calls().TakeUnmade()
	}
	err := m.inspect(context.Background(), boundary.EnterAbort)
	if m.stop, m.inbox = nil, nil; err != nil {
		return err
	}
	return why
}

// inspect makes an entry that runs none of the program, and so uses none of its fuel.
func (m *Machine) inspect(ctx context.Context, entry int32) error {
	if entry != boundary.EnterView && m.committing() { // the guest has nothing to trace or drop
		return nil
	}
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
	if err != nil {
		m.dropCalls()
	}
	if m.services[service.Database] == nil {
		return err
	}
	return cmp.Or(err, guarded(func() error { return m.database().Finish(err == nil) }))
}
