package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

// ErrAborted ends a Run or Call that Abort stopped while it ran. It is also context.Canceled.
var ErrAborted = fmt.Errorf("the run was aborted (%w)", context.Canceled)

// errBreak pauses the guest for just long enough to ask it for a break.
var errBreak = errors.New("a break is wanted")

// requests come at any moment from other goroutines, or from the machine's own Go
// functions. They are served when the guest next asks for fuel, or the machine is next used.
type requests struct {
	flags atomic.Uint32
	fuel  atomic.Int64
	wake  chan struct{} // ends a wait for input or for an answer
}

const (
	wantClose = 1 << iota
	wantAbort
	wantBreak
	wantFuel
	wantResults // a concurrent function has returned
)

func (r *requests) any() bool { return r.flags.Load() != 0 }

func (r *requests) has(flag uint32) bool { return r.flags.Load()&flag != 0 }

func (r *requests) take(flag uint32) bool { return r.has(flag) && r.flags.And(^flag)&flag != 0 }

func (r *requests) add(flag uint32) {
	r.flags.Or(flag)
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

// AddFuel raises the fuel limit, if there is one, by n. It may be called at any moment.
func (m *Machine) AddFuel(n int64) {
	for sum := m.requests.fuel.Load(); !m.requests.fuel.CompareAndSwap(sum, addSigned(sum, n)); {
		sum = m.requests.fuel.Load()
	}
	m.requests.add(wantFuel)
}

// addSigned adds with no overflow.
func addSigned(a, b int64) int64 {
	if b < 0 {
		return max(a, math.MinInt64-b) + b
	}
	return min(a, math.MaxInt64-b) + b
}

// Abort drops a paused Run or Call, if there is one. One that is running stops
// soon, with ErrAborted. What it had changed stays changed.
func (m *Machine) Abort() { m.request(wantAbort) }

// Break has a Lisp machine that is running, or a paused one once it is resumed, open a
// break where it stands: an executive on its standard input and output. Other languages ignore it.
func (m *Machine) Break() { m.request(wantBreak) }

// request has lock serve the request now, unless the machine is in use.
func (m *Machine) request(flag uint32) {
	if m.requests.add(flag); m.lock() == nil {
		m.unlock()
	}
}

// serveIdle serves the requests that have come, when no computation is running.
func (m *Machine) serveIdle() {
	m.takeFuel()
	m.takeResults()
	if m.nesting > 0 {
		return
	}
	if m.requests.take(wantBreak) {
		m.breaking = m.paused
	}
	if m.requests.take(wantAbort) && m.paused {
		m.paused, m.breaking = false, false
		_ = m.finish(m.abort(ErrAborted)) // nobody waits for a result
	}
}

// serveRunning serves them while one is. It may set m.stop, and it returns why to pause, or nil.
func (m *Machine) serveRunning() error {
	m.takeFuel()
	m.takeResults()
	switch {
	case m.exempt:
	case m.requests.has(wantClose):
		m.stop = ErrClosed
	case m.requests.has(wantAbort):
		(*host)(m).Stop(ErrAborted)
	case m.nesting == 0 && m.requests.take(wantBreak):
		return errBreak
	}
	return nil
}

func (m *Machine) takeFuel() {
	if !m.requests.take(wantFuel) {
		return
	}
	if n := m.requests.fuel.Swap(0); m.fuelLimit != math.MaxInt64 {
		m.fuelLimit, m.slice = addCapped(m.fuelLimit, n), 0
	}
}
