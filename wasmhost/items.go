package wasmhost

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/calls"
)

// These are the forks that work out the items of PARALLEL.

const (
	// itemFuel is charged for making an item's fork.
	itemFuel = 1000
	// itemsAhead bounds, for each core, the items that have been started and not taken, since each holds its value and output.
	itemsAhead = 8
)

var (
	errItemEnded    = errors.New("the item has its outcome")
	errItemUnwanted = errors.New("the item's outcome will not be taken")
	errItemWaits    = errors.New("an item of PARALLEL cannot wait for an answer")
)

// An item is what a machine has that works out an item of PARALLEL.
type item struct {
	depth  int // 0 in any other machine
	ending calls.Ending
	result []byte // nil until it has ended
}

// A fork is an item that has been started.
type fork struct {
	index   int64
	fuel    int64 // its limit
	outcome calls.Outcome
	ended   bool // only the parent's goroutine reads and sets it
}

// runItems works out the items from s.Done to before end, and gives their outcomes
// to take, in order, for as long as that returns true. No fork outlives it.
func (m *Machine) runItems(ctx context.Context, s *calls.Split, end int64, take func(calls.Outcome) bool) {
	own, cancel := context.WithCancelCause(calls.Delegate(ctx, nil))
	cores, running := max(m.config.Cores, 1), 0
	ended := make(chan *fork)
	defer func() {
		for cancel(errItemUnwanted); running > 0; running-- {
			<-ended
		}
	}()
	start := func(index int64, paused []byte) *fork {
		f := &fork{index: index, fuel: m.fuelLeft()}
		work := m.forkItem(own, f, paused)
		running++
		go func() {
			defer func() { ended <- f }() // a Go function may end its goroutine
			work()
		}()
		return f
	}
	var started []*fork
	for next, paused := s.Done, s.Paused; m.fuelLeft() > 0 && !m.requests.has(wantAbort|wantClose|wantBreak); {
		switch {
		case len(started) > 0 && started[0].ended:
			f := started[0]
			if left := m.fuelLeft(); f.fuel > left && f.outcome.Fuel >= left {
				started[0] = start(f.index, nil) // it began early, and has used fuel that those before it did not leave
			} else if started = started[1:]; !take(f.outcome) {
				return
			}
		case next < end && running < cores && len(started)/itemsAhead < cores && ctx.Err() == nil:
			started = append(started, start(next, paused))
			next, paused = next+1, nil
		case len(started) == 0:
			return
		default:
			select {
			case f := <-ended:
				f.ended, running = true, running-1
			case <-m.requests.wake:
			}
		}
	}
}

// forkItem makes the machine for an item, from the snapshot if it was paused, and returns the work that fills in its outcome.
func (m *Machine) forkItem(ctx context.Context, f *fork, paused []byte) (work func()) {
	var stdout, stderr bytes.Buffer
	config := m.itemConfig(f.fuel)
	config.Stdout, config.Stderr = &stdout, &stderr
	var child *Machine
	var err error
	if len(paused) > 0 {
		config.Limits.Memory = m.memoryLimit()
		child, err = m.engine.Restore(context.WithoutCancel(ctx), bytes.NewReader(paused), config)
	} else if _, err = m.freeze(); err == nil {
		child, err = m.fork(context.WithoutCancel(ctx), config, m.heldBefore)
	}
	if err != nil {
		return func() { f.outcome = failedItem(err) }
	}
	before := child.fuelUsed
	if child.item.depth = m.item.depth + 1; len(paused) == 0 {
		child.becomeItem(f.index)
	}
	return func() {
		defer child.Close(context.WithoutCancel(ctx))
		f.outcome = failedItem(errWorkerExited)
		f.outcome = child.runItem(ctx)
		f.outcome.Stdout, f.outcome.Stderr, f.outcome.Fuel = stdout.Bytes(), stderr.Bytes(), child.fuelUsed-before
	}
}

// itemConfig grants no way to change anything outside the fork, but for the Go functions.
func (m *Machine) itemConfig(fuel int64) Config {
	c := m.config
	c.Stdin, c.Files, c.Database, c.Step, c.Profile, c.Cores = nil, nil, "", nil, nil, 1
	c.Dirs = slices.Clone(c.Dirs)
	for i := range c.Dirs {
		c.Dirs[i].ReadOnly = true
	}
	c.Limits.Fuel = fuel
	if c.Limits.Output == 0 || c.Limits.Output > c.Limits.Memory { // its output is held until its turn
		c.Limits.Output = c.Limits.Memory
	}
	return c
}

// becomeItem turns a new fork of a machine that waits for PARALLEL into the one for an item. The other calls are the parent's.
func (m *Machine) becomeItem(index int64) {
	m.paused, m.result = true, untyped
	m.spend(&m.slice, itemFuel)
	for _, c := range m.calls().All() {
		if c.State == calls.Splitting {
			m.calls().Answer(c, wire.Head{Kind: wire.Int, N: index}.Append(nil), nil)
		} else {
			m.calls().Remove(c)
		}
	}
}

// endItem answers boundary.OpEndItem.
func (m *Machine) endItem(raised bool) int64 {
	if m.item.depth == 0 || m.nesting > 0 || len(m.sent) == 0 {
		return boundary.Refused
	}
	if m.item.result = bytes.Clone(m.sent); raised {
		m.item.ending = calls.Raised
	}
	return 0
}

func (m *Machine) runItem(ctx context.Context) calls.Outcome {
	_, err := m.Resume(ctx)
	for errors.Is(err, ErrPending) && m.paused && m.refusePending() {
		_, err = m.Resume(ctx)
	}
	switch {
	case m.item.result != nil:
		return calls.Outcome{Ending: m.item.ending, Message: m.item.result}
	case m.paused && (errors.Is(err, ErrFuel) || isLimit(ctx, err)):
		var snapshot bytes.Buffer
		if errors.Is(context.Cause(ctx), errItemUnwanted) {
			return calls.Outcome{Ending: calls.Paused}
		} else if err = m.Snapshot(&snapshot); err == nil {
			return calls.Outcome{Ending: calls.Paused, Message: snapshot.Bytes()}
		}
	case err == nil || errors.As(err, new(*ExitError)):
		err = errors.New("an item of PARALLEL may not end the program")
	}
	return failedItem(err)
}

// refusePending gives an error to each call that waits for the embedder, and reports whether there was one.
func (m *Machine) refusePending() (refused bool) {
	for _, c := range m.Pending() {
		refused = c.Due.IsZero() && m.Answer(c.ID, nil, errItemWaits) == nil || refused
	}
	return refused
}

func failedItem(err error) calls.Outcome {
	switch {
	case errors.Is(err, ErrMemory):
		return calls.Outcome{Ending: calls.NoMemory}
	case errors.Is(err, ErrOutput):
		return calls.Outcome{Ending: calls.TooMuchOutput}
	default:
		return calls.Outcome{Ending: calls.Raised, Message: wire.AppendText(nil, wire.Error, err.Error())}
	}
}
