//go:build !js

package engine

import (
	"context"
	"errors"
	goruntime "runtime"
	"slices"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/telos/telos/runtime"
)

type wazeroModule struct {
	engine    *wazeroEngine
	compiled  wazero.CompiledModule
	borrowers borrowers
}

func (m *wazeroModule) Close(ctx context.Context) {
	m.engine.vacant.Purge(func(l *linkage) bool { return slices.Contains(l.compiled, m) })
	_ = m.compiled.Close(ctx)
}

// compileJobs counts the calls of Compile under way, since wazero must not be closed beneath one.
type compileJobs struct {
	sync.Mutex
	running int
	closing bool
}

var errClosed = errors.New("the engine is closed")

func (e *wazeroEngine) Compile(wasm []byte) (_ Module, err error) {
	if !e.beginJob() {
		return nil, errClosed
	}
	defer e.endJob()
	defer recoverInto(&err)
	ctx := experimental.WithCompilationWorkers(context.Background(), workersFor(wasm))
	m := &wazeroModule{engine: e}
	if e.cache != nil {
		m.compiled, err = e.cache.compile(ctx, e.runtime, wasm)
	} else {
		m.compiled, err = e.runtime.CompileModule(ctx, wasm)
	}
	return m, err
}

// workersFor gives every processor only to a module that is known to compile, since a panic
// in a worker would end the process. With one worker, wazero stays on the caller's goroutine.
func workersFor(wasm []byte) int {
	if runtime.Ships(wasm) {
		return goruntime.GOMAXPROCS(0)
	}
	return 1
}

func (e *wazeroEngine) beginJob() bool {
	e.jobs.Lock()
	defer e.jobs.Unlock()
	if !e.jobs.closing {
		e.jobs.running++
	}
	return !e.jobs.closing
}

func (e *wazeroEngine) endJob() {
	e.jobs.Lock()
	defer e.jobs.Unlock()
	e.jobs.running--
	_ = e.closeIfUnused(context.Background()) // Close has already returned
}

// Close does not wait for a Compile: the last to end finishes the closing.
func (e *wazeroEngine) Close(ctx context.Context) error {
	e.jobs.Lock()
	defer e.jobs.Unlock()
	e.jobs.closing = true
	e.vacant.Close()
	e.memories.Close()
	return e.closeIfUnused(ctx)
}

func (e *wazeroEngine) closeIfUnused(ctx context.Context) error {
	if !e.jobs.closing || e.jobs.running > 0 {
		return nil
	}
	err := e.runtime.Close(ctx)
	if e.cache != nil {
		err = errors.Join(err, e.cache.Close(ctx))
	}
	return err
}
