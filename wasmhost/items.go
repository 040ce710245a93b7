package wasmhost

import (
	"bytes"
	"cmp"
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
	errItemEnded  = errors.New("the item has its outcome")
	errItemWaits  = errors.New("an item of PARALLEL cannot wait for an answer")
	errItemSleeps = errors.New("the items of PARALLEL sleep for longer than the limit on fuel allows")
)

// An item is what a machine holds for PARALLEL.
type item struct {
	// paused is the fork for the next item of this machine's PARALLEL, while both are paused.
	paused *Machine
	// The rest is for a machine that is itself such a fork. In any other, depth is 0.
	depth  int
	output *itemOutput
	ending calls.Ending
	result []byte // nil until it has ended
}

type itemOutput struct{ stdout, stderr bytes.Buffer }

// A fork is an item that has been started.
type fork struct {
	index      int64
	fuel       int64 // its limit
	machine    *Machine
	fuelBefore int64
	outcome    calls.Outcome
	ended      bool // only the parent's goroutine reads and sets it
}

// runItems works out the items from s.Done to before end, and gives their outcomes
// to take, in order, for as long as that returns true. No fork outlives it, but one that was taken as paused.
func (m *Machine) runItems(ctx context.Context, s *calls.Split, end int64, take func(calls.Outcome) bool) {
	own, cancel := context.WithCancel(calls.Delegate(ctx, nil))
	cores, running := max(m.config.Cores, 1), 0
	ended := make(chan *fork)
	var started []*fork
	defer func() {
		for cancel(); running > 0; running-- {
			<-ended
		}
		for _, f := range started {
			f.close()
		}
	}()
	start := func(index int64) *fork {
		f := &fork{index: index, fuel: m.fuelLeft()}
		if err := m.openItem(own, s, f); err != nil {
			f.outcome, f.ended = failedItem(err), true
			return f
		}
		f.machine.slept = m.timeSlept()
		running++
		go func() {
			defer func() { ended <- f }() // a Go function may end its goroutine
			f.work(own)
		}()
		return f
	}
	for next := s.Done; m.fuelLeft() > 0 && !m.requests.has(wantAbort|wantClose|wantBreak); {
		switch {
		case len(started) > 0 && started[0].ended:
			f := started[0]
			if left := m.fuelLeft(); f.fuel > left && f.outcome.Fuel >= left {
				f.close()
				started[0] = start(f.index) // it began early, and has used fuel that those before it did not leave
				continue
			}
			if started = started[1:]; f.outcome.Ending == calls.Paused {
				m.item.paused = f.machine
			}
			if !take(f.outcome) {
				return
			}
		case next < end && running < cores && len(started)/itemsAhead < cores && ctx.Err() == nil:
			started = append(started, start(next))
			next++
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

// work runs the fork until its item ends or pauses. It closes the machine unless that can go on.
func (f *fork) work(ctx context.Context) {
	m := f.machine
	f.outcome = failedItem(errWorkerExited)
	defer func() {
		if f.outcome.Ending != calls.Paused {
			f.close()
		}
	}()
	f.outcome = m.runItem(ctx)
	out := m.item.output
	f.outcome.Stdout, f.outcome.Stderr, f.outcome.Fuel = out.stdout.Bytes(), out.stderr.Bytes(), m.fuelUsed-f.fuelBefore
	*out = itemOutput{}
}

func (f *fork) close() {
	if f.machine != nil {
		_ = f.machine.Close(context.Background()) // it has written no file
	}
}

// openItem gives a fork its machine: the one that was paused, if there is one, or else a new one.
func (m *Machine) openItem(ctx context.Context, s *calls.Split, f *fork) (err error) {
	if child := m.item.paused; child != nil {
		m.item.paused, f.machine, f.fuelBefore = nil, child, child.fuelUsed
		return child.SetLimits(Limits{Fuel: f.fuel})
	}
	ctx, config, output := context.WithoutCancel(ctx), m.itemConfig(f.fuel), new(itemOutput)
	config.Stdout, config.Stderr = &output.stdout, &output.stderr
	snapshot := s.Paused
	if s.Paused = nil; len(snapshot) > 0 {
		config.Limits.Memory = m.memoryLimit()
		f.machine, err = m.engine.Restore(ctx, bytes.NewReader(snapshot), config)
	} else if _, err = m.freeze(); err == nil {
		f.machine, err = m.fork(ctx, config, m.heldBefore)
	}
	if err != nil {
		return err
	}
	f.machine.item, f.fuelBefore = item{depth: m.item.depth + 1, output: output}, f.machine.fuelUsed
	if len(snapshot) == 0 {
		f.machine.becomeItem(f.index)
	}
	return nil
}

// storePausedItem puts the fork of a paused item, if there is one, into the call that waits for it, where a copy of the machine will find it.
func (m *Machine) storePausedItem() error {
	if m.item.paused == nil {
		return nil
	}
	c := m.calls().Splitting()
	s, err := calls.DecodeSplit(c.Message)
	var snapshot bytes.Buffer
	if err = cmp.Or(err, m.item.paused.Snapshot(&snapshot)); err != nil {
		return err
	}
	s.Paused = snapshot.Bytes()
	m.calls().Rewrite(c, s.Encode())
	m.dropPausedItem()
	return nil
}

func (m *Machine) dropPausedItem() {
	(&fork{machine: m.item.paused}).close()
	m.item.paused = nil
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
		return calls.Outcome{Ending: calls.Paused}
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
