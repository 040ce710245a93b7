package wasmhost

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/telos/telos/internal/image"
)

// Fuel is given in slices, whose ends follow from the program alone; only there
// is it held to the limit, so a run stops at the same place on every engine. The
// guest gets a slice in sips, which shrink when they take long, so that a
// cancelled context is soon seen however slow the engine or the program's steps.
// A program may turn from its quickest steps to its slowest within a sip, so none
// is more than maxSip, nor more than the slowest could take before a deadline.
const (
	maxSlice    = 1_000_000
	maxSip      = 1 << 16
	slowestUnit = time.Microsecond
	minSip      = 16
	firstSip    = 1 << 14
	sipTime     = 4 * time.Millisecond
)

// A meter holds a machine to its limits on fuel and memory.
type meter struct {
	fuelUsed  int64
	fuelLimit int64 // on fuelUsed
	slice     int64 // what is left of it for the guest
	hostShare int64 // and for what services charge
	sip       int64
	sipBegan  time.Time // zero in an entry's first sip
	exempt    bool      // the entry under way is the host's own business
	pause     error     // why the guest was given no fuel
	stop      error     // why the computation may not go on

	// slept is the time since fuelLimit was set, in units of slowestUnit. The items of PARALLEL share their parent's.
	slept *atomic.Int64

	heldBefore int64 // what the memory limit does not count, as it was there when the limit was set
	frozen     bool  // the guest has not run since EnterFreeze
	hostBytes  int64 // held by services
	liveBytes  int64 // in the heap, after the last collection
	wanted     int64 // by an operation that Admit refused
	excused    int64 // hostBytes when memory last ran out; so much lets a call in, to free some

	collections, fullCollections int64
	profiler
	published [4]atomic.Int64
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
	publish(&m.published[0], m.fuelUsed)
	publish(&m.published[1], max(m.published[1].Load(), m.instance.Size()+m.hostBytes))
	publish(&m.published[2], m.collections)
	publish(&m.published[3], m.fullCollections)
}

// publish stores only what has changed, since an atomic store costs far more than a load.
func publish(to *atomic.Int64, n int64) {
	if to.Load() != n {
		to.Store(n)
	}
}

// addCapped adds to an amount, which stays between 0 and the greatest int64.
func addCapped(amount, more int64) int64 { return max(amount+min(more, math.MaxInt64-amount), 0) }

// setBudget starts the fuel limit from now.
func (m *Machine) setBudget() {
	if m.fuelLimit = math.MaxInt64; m.config.Limits.Fuel > 0 {
		m.fuelLimit = addCapped(m.fuelUsed, m.config.Limits.Fuel)
	}
	m.sip, m.profiled = firstSip, m.fuelUsed
	m.publishStats()
}

func (m *Machine) fuelLeft() int64 { return max(m.fuelLimit-m.fuelUsed, 0) }

// spend takes fuel from the guest's or the host's part of the slice.
func (m *Machine) spend(part *int64, fuel int64) {
	if !m.exempt && fuel > 0 {
		m.fuelUsed = addCapped(m.fuelUsed, fuel)
		*part = max(*part-fuel, 0)
	}
}

// refuel answers boundary.OpRefuel.
func (m *Machine) refuel(used int64, collected bool) int64 {
	if m.spend(&m.slice, used); used > 0 {
		m.publishStats()
		m.adjustSip(used)
	}
	if m.pause = m.ctx.Err(); m.requests.any() && m.pause == nil {
		m.pause = m.serveRunning()
	}
	if left := m.fuelLeft(); m.slice == 0 && left > 0 {
		m.slice = min(maxSlice, left/2+1)
		m.hostShare = m.slice
	}
	switch {
	case m.exempt && m.pause == nil:
		return m.sip
	case m.requests.has(wantClose):
		m.stop = ErrClosed
		return 0
	case m.stop != nil || m.pause != nil:
		return 0
	case m.slice == 0:
		m.pause = ErrFuel
		return 0
	case m.config.Profile != nil && m.fuelUsed > m.profiled:
		m.pause = errSample
		return 0
	case m.fits(m.wanted):
		if m.wanted = 0; m.config.Profile != nil {
			return min(m.sampleGap(), m.slice)
		}
		return min(m.nextSip(), m.slice)
	case collected:
		m.wanted, m.excused = 0, m.hostBytes
	}
	return -1
}

func (m *Machine) nextSip() int64 {
	if m.ctx.Done() == nil {
		return maxSlice // so even the memory of such a run, like that of the base image, is always the same
	}
	return m.sip
}

func (m *Machine) adjustSip(used int64) {
	if m.ctx.Done() == nil {
		return
	}
	now := time.Now()
	if !m.sipBegan.IsZero() {
		fitting := float64(used) * float64(sipTime) / float64(max(now.Sub(m.sipBegan), 1))
		m.sip = max(int64(min(fitting, float64(2*m.sip))), minSip)
	}
	m.sip = min(m.sip, maxSip)
	if deadline, ok := m.ctx.Deadline(); ok {
		m.sip = min(m.sip, max(int64(deadline.Sub(now)/slowestUnit), 0)+firstSip)
	}
	m.sipBegan = now
}

// memoryLimit returns the most that the machine may hold in all.
func (m *Machine) memoryLimit() int64 { return addCapped(m.heldBefore, m.config.Limits.Memory) }

// fits counts the heap by what lives in it, since linear memory cannot shrink.
func (m *Machine) fits(bytes int64) bool {
	m.excused = min(m.excused, m.hostBytes)
	return m.hostBytes+bytes <= max(m.memoryLimit()-m.liveBytes, m.excused)
}

func (m *Machine) admit(bytes int64) bool {
	if bytes > 0 && !m.fits(bytes) {
		m.wanted = bytes
		return false
	}
	if m.hostShare == 0 {
		m.slice = 0
	}
	return m.exempt || m.stop == nil && m.hostShare > 0
}

// room answers boundary.OpRoom.
func (m *Machine) room() int64 {
	return min(max(m.memoryLimit()-m.hostBytes, 0), image.MaxMemory)
}

// addressSpace leaves a guest room to pass its limit between two safe points.
func (m *Machine) addressSpace() int64 {
	const slack = 32 << 20
	return min(2*min(m.memoryLimit(), image.MaxMemory)+slack, image.MaxMemory)
}
