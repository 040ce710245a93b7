package wasmhost

import (
	"bytes"
	"context"

	"github.com/telos/telos/wasmhost/internal/engine"
)

// Fork returns an independent copy of the machine, paused if this one is. It has
// the same Config and the fuel that is left, but no database file. Forks may be
// taken from many goroutines at once.
func (m *Machine) Fork(ctx context.Context) (*Machine, error) { return m.fork(ctx, nil) }

// ForkWith is Fork, but gives the copy its own Config, whose limits count from now.
func (m *Machine) ForkWith(ctx context.Context, config Config) (*Machine, error) {
	return m.fork(ctx, &config)
}

func (m *Machine) fork(ctx context.Context, config *Config) (*Machine, error) {
	m.copying.Lock()
	defer m.copying.Unlock()
	if err := m.lockIdle(); err != nil {
		return nil, err
	}
	defer m.unlock()
	inherits := config == nil
	if inherits {
		config = new(m.config)
		config.Database = ""
	}
	child, err := m.engine.newMachine(ctx, m.image, *config, func(c *Machine) error { return c.copy(ctx, m) })
	if err == nil && inherits {
		child.fuelLimit = m.fuelLimit
	}
	return child, err
}

func (m *Machine) copy(ctx context.Context, parent *Machine) (err error) {
	if err := m.load(ctx, parent.wasm, engine.Memory{Parent: parent.instance, Size: parent.instance.Size()}); err != nil {
		return err
	}
	m.state, m.fuelUsed, m.hostBytes, m.liveBytes = parent.state, parent.fuelUsed, parent.hostBytes, parent.liveBytes
	m.inbox = bytes.Clone(m.inbox)
	m.collections, m.fullCollections = parent.collections, parent.fullCollections
	for id, s := range parent.services {
		if s != nil && err == nil {
			m.services[id], err = s.Fork((*host)(m))
		}
	}
	return err
}
