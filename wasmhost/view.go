package wasmhost

import (
	"context"
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/wasmhost/internal/viewer"
	"github.com/telos/telos/wasmhost/view"
)

// View describes the frames, closures, processes and contexts of a machine that
// is paused or idle. It changes nothing and uses none of the machine's fuel, but
// takes about the time and memory of a Fork. A TELOS program shows its variables
// only if it was compiled with lang.Options.Debug.
func (m *Machine) View(ctx context.Context) (v *view.Machine, err error) {
	// The copy has room to describe even a machine that is full.
	copied, err := m.whileIdle(func() (*Machine, error) {
		return m.fork(ctx, Config{Funcs: m.config.Funcs, Limits: Limits{Memory: image.MaxMemory}}, 0)
	})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, copied.Close(ctx)) }()
	if err := copied.lockIdle(); err != nil {
		return nil, err
	}
	defer copied.unlock()
	if err := copied.inspect(ctx, boundary.EnterView); err != nil {
		return nil, err
	}
	message, err := copied.takeMessage()
	if err != nil {
		return nil, err
	}
	err = guarded(func() error {
		v = viewer.Build(message, m.image.Language, copied.database().DB())
		return nil
	})
	return v, err
}
