package wasmhost

import (
	"bytes"
	"context"

	"github.com/telos/telos/ffi/boundary"
)

// Fork returns an independent copy of the machine, paused if this one is. It has
// the same Config and the fuel that is left, but no database file. Forks may be
// taken from many goroutines at once.
func (m *Machine) Fork(ctx context.Context) (*Machine, error) {
	return m.whileIdle(func() (*Machine, error) {
		if _, err := m.freeze(); err != nil {
			return nil, err
		}
		config := m.config
		config.Database = ""
		child, err := m.fork(ctx, config, m.heldBefore)
		if err == nil {
			child.fuelLimit = m.fuelLimit
		}
		return child, err
	})
}

// ForkWith is Fork, but gives the copy its own Config, whose limits count from now:
// its memory limit is on what it adds to what this machine holds.
func (m *Machine) ForkWith(ctx context.Context, config Config) (*Machine, error) {
	return m.whileIdle(func() (*Machine, error) {
		held, err := m.freeze()
		if err != nil {
			return nil, err
		}
		return m.fork(ctx, config, held)
	})
}

// whileIdle makes a copy of the machine, after any that others are making.
func (m *Machine) whileIdle(makeCopy func() (*Machine, error)) (*Machine, error) {
	m.copying.Lock()
	defer m.copying.Unlock()
	if err := m.lockIdle(); err != nil {
		return nil, err
	}
	defer m.unlock()
	return makeCopy()
}

// fork makes a copy whose memory limit does not count so many bytes.
func (m *Machine) fork(ctx context.Context, config Config, heldBefore int64) (*Machine, error) {
	if err := m.storePausedItem(); err != nil {
		return nil, err
	}
	return m.engine.newMachine(ctx, m.image, config, m.funcs, func(child *Machine) error {
		child.heldBefore = heldBefore
		return child.copy(m)
	})
}

// freeze has the guest make its heap ready to be shared, and returns the bytes that the machine holds.
func (m *Machine) freeze() (held int64, err error) {
	if !m.hasMailbox() {
		return m.instance.Size() + m.hostBytes, nil
	}
	if !m.frozen {
		_, err = m.enter(context.Background(), boundary.EnterFreeze)
	}
	return m.liveBytes + m.hostBytes, err
}

func (m *Machine) copy(parent *Machine) (err error) {
	if err := m.loadCopy(parent); err != nil {
		return err
	}
	m.state, m.fuelUsed, m.hostBytes, m.liveBytes = parent.state, parent.fuelUsed, parent.hostBytes, parent.liveBytes
	m.inbox, m.frozen = bytes.Clone(m.inbox), parent.frozen
	m.collections, m.fullCollections = parent.collections, parent.fullCollections
	for id, s := range parent.services {
		if s != nil && err == nil {
			m.services[id], err = s.Fork((*host)(m))
		}
	}
	return err
}
