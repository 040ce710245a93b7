package wasmhost

import (
	"errors"

	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/service"
)

// Limits bound a machine over its whole life, or until SetLimits replaces them.
type Limits struct {
	// Memory is the bytes that the program may keep alive, in its heap and in the
	// host. If 0, it is DefaultMemory. The heap itself cannot pass 4 GiB.
	Memory int64
	// Fuel is the work it may do, at about a unit for each call or turn of a
	// loop. If 0, there is no limit. See Machine.AddFuel.
	Fuel int64
	// Output is the bytes it may write, to the console and to files. If 0, there is no limit.
	Output int64
}

// DefaultMemory is the memory limit of a Config that sets none.
const DefaultMemory = 1 << 30

func (l *Limits) check() error {
	if l.Memory < 0 || l.Fuel < 0 || l.Output < 0 {
		return errors.New("a limit may not be negative")
	}
	return nil
}

func (l *Limits) settle() error {
	if l.Memory == 0 {
		l.Memory = DefaultMemory
	}
	return l.check()
}

// SetLimits gives an idle or paused machine new limits, which count from now: it
// may use so much more fuel, write so much more, and hold so much more memory than
// it does. A field that is 0 leaves that limit as it stands; math.MaxInt64 lifts it.
func (m *Machine) SetLimits(limits Limits) error {
	if err := limits.check(); err != nil {
		return err
	}
	if err := m.lockIdle(); err != nil {
		return err
	}
	defer m.unlock()
	if limits.Memory > 0 {
		held, err := m.freeze()
		if err != nil {
			return err
		}
		m.config.Limits.Memory, m.heldBefore = limits.Memory, held
		m.instance.SetLimit(max(m.addressSpace(), m.instance.Size()))
	}
	if limits.Fuel > 0 {
		m.config.Limits.Fuel = limits.Fuel
		m.fuelLimit, m.slice, m.slept = addCapped(m.fuelUsed, limits.Fuel), 0, nil
	}
	if limits.Output > 0 {
		m.config.Limits.Output = limits.Output
		if s, made := m.services[service.Files].(*files.Service); made {
			s.LimitOutput(limits.Output)
		}
	}
	return nil
}
