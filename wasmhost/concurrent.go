package wasmhost

import (
	"context"
	"errors"
	"sync"

	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/wasmhost/internal/calls"
)

// maxWorkers bounds the goroutines of one machine. Further calls wait their turn.
const maxWorkers = 256

var errWorkerExited = errors.New("it ended its goroutine")

// workers are the goroutines in which a machine's concurrent functions run. They
// never touch the machine: each leaves its result here, and wakes it.
type workers struct {
	cancels map[*calls.Call]context.CancelFunc // the machine's own

	mu      sync.Mutex
	results []workerResult
}

type workerResult struct {
	of        *calls.Call
	call      *marshal.Call
	err       error
	cutByTime bool // err only says that the context was done
}

// startQueued starts as many of the queued calls as may run.
func (m *Machine) startQueued(ctx context.Context) {
	s := m.calls()
	for c := s.NextQueued(); c != nil && s.Count(calls.Started) < maxWorkers && ctx.Err() == nil; c = s.NextQueued() {
		call := new(marshal.Call)
		if err := call.Read(&m.funcs, m.decoder(c.Message)); err != nil {
			m.answerError(c, call.Name, err)
			continue
		}
		if m.workers == nil {
			m.workers = &workers{cancels: map[*calls.Call]context.CancelFunc{}}
		}
		own, cancel := context.WithCancel(context.WithValue(ctx, machineKey{}, nil))
		m.workers.cancels[c] = cancel
		s.Move(c, calls.Started)
		go m.workers.run(own, workerResult{of: c, call: call, err: errWorkerExited}, &m.requests)
	}
}

func (w *workers) run(ctx context.Context, result workerResult, machine *requests) {
	defer func() {
		w.mu.Lock()
		w.results = append(w.results, result)
		w.mu.Unlock()
		machine.add(wantResults)
	}()
	result.err = result.call.Run(ctx)
	result.cutByTime = result.err != nil && isLimit(ctx, result.err)
}

// takeResults answers the calls whose functions have returned.
func (m *Machine) takeResults() {
	w := m.workers
	if !m.requests.take(wantResults) || w == nil {
		return
	}
	w.mu.Lock()
	results := w.results
	w.results = nil
	w.mu.Unlock()
	for _, r := range results {
		w.cancels[r.of]()
		delete(w.cancels, r.of)
		e := m.encoder()
		if r.err == nil {
			r.err = r.call.Reply(e)
		}
		switch {
		case r.err == nil:
			m.calls().Answer(r.of, e.Data, nil)
		case r.cutByTime:
			m.calls().Move(r.of, calls.Queued)
		case errors.Is(r.err, ErrPending):
			m.calls().Move(r.of, calls.Asked)
		default:
			m.answerError(r.of, r.call.Name, r.err)
		}
	}
}

// stopWorkers cancels the contexts of the functions that are running, and will not hear from them.
func (m *Machine) stopWorkers() {
	if m.workers != nil {
		for _, cancel := range m.workers.cancels {
			cancel()
		}
		m.workers = nil
	}
}
