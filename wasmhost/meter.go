package wasmhost

import (
	"math"
	"sync/atomic"

	"github.com/telos/telos/internal/image"
)

const (
	// A slice is the fuel between two checks of the limits: a millisecond or a few.
	// An engine that allows fewer native frames is slower by about as much.
	maxSlice      = 1_000_000
	slicePerFrame = 100
	// funcFuel is the cost of calling a Go function.
	funcFuel = 50
)

// A meter holds a machine to its limits on fuel and memory.
type meter struct {
	fuelUsed  int64
	fuelLimit int64 // on fuelUsed
	hostFuel  int64 // what services have charged in this slice
	exempt    bool  // the entry under way is the host's own business
	pause     error // why the guest was given no fuel
	stop      error // why the computation may not go on

	hostBytes int64 // held by services
	liveBytes int64 // in the heap, after the last collection
	wanted    int64 // by an operation that Admit refused
	excused   int64 // hostBytes when memory last ran out; so much lets a call in, to free some

	collections, fullCollections int64
	published                    [4]atomic.Int64
}

// Stats are a machine's totals. A fork or a snapshot carries them on.
type Stats struct {
	Fuel            int64 // used
	Memory          int64 // the most bytes held at once: linear memory and the host's share
	Collections     int64
	FullCollections int64
}

// Stats may be called while the machine runs, and is then a few milliseconds old.
func (m *Machine) Stats() Stats {
	p := &m.published
	return Stats{p[0].Load(), p[1].Load(), p[2].Load(), p[3].Load()}
}

func (m *Machine) publishStats() {
	memory := max(m.published[1].Load(), m.instance.Size()+m.hostBytes)
	for i, n := range [...]int64{m.fuelUsed, memory, m.collections, m.fullCollections} {
		if m.published[i].Load() != n {
			m.published[i].Store(n)
		}
	}
}

// AddFuel raises the fuel limit, if there is one, by n. It may be called from
// one of the machine's Go functions, but not while the machine runs.
func (m *Machine) AddFuel(n int64) {
	if m.lock() != nil {
		return
	}
	defer m.unlock()
	if m.fuelLimit != math.MaxInt64 {
		m.fuelLimit = addFuel(m.fuelLimit, n)
	}
}

func addFuel(fuel, more int64) int64 { return max(fuel+min(more, math.MaxInt64-fuel), 0) }

// setBudget starts the fuel limit from now.
func (m *Machine) setBudget() {
	if m.fuelLimit = math.MaxInt64; m.config.Limits.Fuel > 0 {
		m.fuelLimit = addFuel(m.fuelUsed, m.config.Limits.Fuel)
	}
	m.publishStats()
}

func (m *Machine) spend(fuel int64) {
	if !m.exempt {
		m.fuelUsed = addFuel(m.fuelUsed, max(fuel, 0))
	}
}

// refuel answers boundary.OpRefuel.
func (m *Machine) refuel(collected bool) int64 {
	m.hostFuel = 0
	m.publishStats()
	slice := min(maxSlice, slicePerFrame*m.engine.wasm.Depth())
	switch m.pause = m.ctx.Err(); {
	case m.exempt && m.pause == nil:
		return slice
	case m.closing.Load():
		m.stop = ErrClosed
		return 0
	case m.stop != nil || m.pause != nil:
		return 0
	case m.fuelUsed >= m.fuelLimit:
		m.pause = ErrFuel
		return 0
	case m.fits(m.wanted):
		m.wanted = 0
		return min(slice, m.fuelLimit-m.fuelUsed)
	case collected:
		m.wanted, m.excused = 0, m.hostBytes
	}
	return -1
}

// fits counts the heap by what lives in it, since linear memory cannot shrink.
func (m *Machine) fits(bytes int64) bool {
	m.excused = min(m.excused, m.hostBytes)
	return m.hostBytes+bytes <= max(m.config.Limits.Memory-m.liveBytes, m.excused)
}

func (m *Machine) admit(bytes int64) bool {
	if bytes > 0 && !m.fits(bytes) {
		m.wanted = bytes
		return false
	}
	return m.exempt || m.stop == nil && m.hostFuel < maxSlice
}

// room answers boundary.OpRoom.
func (m *Machine) room() int64 {
	return min(max(m.config.Limits.Memory-m.hostBytes, 0), image.MaxMemory)
}
