package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A Machine is one program's state. It does one thing at a time: a method called
// while another runs gives ErrBusy. Only Close, Stats, AddFuel, Abort and Break may come
// at any moment, and Call from inside one of the machine's own Go functions.
type Machine struct {
	engine *Engine
	image  *image.Image
	config Config
	funcs  marshal.Funcs

	// mu is held except while the machine is idle or in a Go function.
	mu       sync.Mutex
	copying  sync.Mutex // makes forks and snapshots wait for each other
	requests requests
	closed   bool
	broken   error // the guest trapped, or broke the boundary's rules
	breaking bool  // see Break
	nesting  int   // Go functions under way

	linkage
	wasm     [][]byte // of each module that the machine has linked
	services [service.IDs]service.Service

	state
	meter
	mailbox
	workers *workers // nil until a concurrent function is called
	item    item
	report  report
	file    stepFile
	ctx     context.Context // of the entry under way
}

// state is what a fork or a snapshot carries, beside memory and services.
type state struct {
	ran        bool
	paused     bool
	result     int    // the type of the outermost call's result, or untyped
	inbox      []byte // the message that waits for the guest
	callsBack  bool   // one of its Go functions has called it, so none is called in place
	funcError  error  // the latest from a Go function; a snapshot leaves it out
	ownModules int    // those of the program; the rest were linked as it ran
}

// newMachine has fill give a new machine its memory and state. Its functions are
// bound quickly if they are like those of the parent, which may be the zero Funcs.
func (e *Engine) newMachine(ctx context.Context, from *image.Image, config Config, parent marshal.Funcs, fill func(*Machine) error) (*Machine, error) {
	if err := config.Limits.settle(); err != nil {
		return nil, err
	}
	funcs, err := marshal.Bind(from, config.Funcs, parent)
	if err != nil {
		return nil, err
	}
	m := &Machine{engine: e, image: from, config: config, funcs: funcs, ctx: ctx}
	m.requests.wake = make(chan struct{}, 1)
	m.mu.Lock()
	if err := e.adopt(m); err != nil {
		return nil, err
	}
	err = guarded(func() error {
		if err := fill(m); err != nil {
			return err
		}
		return m.openDatabase()
	})
	if err != nil {
		return nil, errors.Join(err, m.release(ctx))
	}
	m.setBudget()
	m.unlock()
	return m, nil
}

// guarded turns a panic, such as a service's fault, into an error.
func guarded(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = faultError(r)
		}
	}()
	return f()
}

func faultError(r any) error {
	if fault, ok := r.(service.Fault); ok {
		return fmt.Errorf("the program broke the rules of its sandbox: %w", fault)
	}
	return fmt.Errorf("internal error, which is a bug in Telos: %v", r)
}

// lock starts a use of the machine, which unlock ends.
func (m *Machine) lock() error {
	switch {
	case m.requests.has(wantClose):
		return ErrClosed
	case !m.mu.TryLock():
		return ErrBusy
	case m.closed:
		m.mu.Unlock()
		return ErrClosed
	case m.requests.any():
		m.serveIdle()
	}
	if err := m.broken; err != nil {
		m.unlock()
		return err
	}
	return nil
}

// lockIdle is lock for what may not be done inside a Go function.
func (m *Machine) lockIdle() error {
	err := m.lock()
	if err == nil && m.nesting > 0 {
		m.unlock()
		return fmt.Errorf("%w one of its Go functions", ErrBusy)
	}
	return err
}

// unlock also finishes a Close that came while the machine was in use.
func (m *Machine) unlock() {
	m.ctx = nil
	m.mu.Unlock()
	if m.requests.has(wantClose) {
		_ = m.Close(context.Background()) // its caller has gone
	}
}

// Close frees the machine and closes its files. If it is running, it stops soon,
// with ErrClosed, and is freed then.
func (m *Machine) Close(ctx context.Context) error {
	m.requests.flags.Or(wantClose)
	if !m.mu.TryLock() {
		m.requests.add(wantClose) // which ends any wait
		return nil
	}
	defer m.mu.Unlock()
	if m.closed || m.nesting > 0 {
		return nil
	}
	return m.release(ctx)
}

func (m *Machine) release(ctx context.Context) (err error) {
	m.closed = true
	m.stopWorkers()
	m.dropPausedItem()
	for id, s := range slices.Backward(m.services[:]) {
		if s != nil {
			err = errors.Join(err, guarded(s.Close))
			m.services[id] = nil
		}
	}
	m.unload()
	return errors.Join(err, m.engine.forget(ctx, m))
}
