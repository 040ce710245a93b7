package wasmhost

import (
	"context"
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/viewer"
	"github.com/telos/telos/wasmhost/view"
)

// View describes the frames, closures, processes and contexts of a machine that
// is paused or idle. It changes nothing and uses none of the machine's fuel, but
// takes about the time and memory of a Fork. A TELOS program shows its variables
// only if it was compiled with lang.Options.Debug.
func (m *Machine) View(ctx context.Context) (v *view.Machine, err error) {
	err = m.viewCopy(ctx, nil, func(copied *Machine, message wire.Value) error {
		v = viewer.Build(message, m.image.Language, copied.database().DB())
		return nil
	})
	return v, err
}

// viewCopy has a copy of the machine describe itself, in whole or in answer to a question.
func (m *Machine) viewCopy(ctx context.Context, question []byte, use func(*Machine, wire.Value) error) (err error) {
	// The copy has room to describe even a machine that is full.
	copied, err := m.whileIdle(func() (*Machine, error) {
		return m.fork(ctx, Config{Funcs: m.config.Funcs, Limits: Limits{Memory: DefaultMemory}}, m.memoryLimit())
	})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, copied.Close(ctx)) }()
	if err := copied.lockIdle(); err != nil {
		return err
	}
	defer copied.unlock()
	copied.inbox = question
	if err := copied.inspect(ctx, boundary.EnterView); err != nil {
		return err
	}
	message, err := copied.takeMessage()
	if err != nil {
		return err
	}
	return guarded(func() error { return use(copied, message) })
}
