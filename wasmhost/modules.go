package wasmhost

import (
	"container/list"
	"context"
	"sync"
	"unsafe"

	"github.com/telos/telos/wasmhost/internal/engine"
)

// Compiled code that no machine uses is kept up to this cost, for the next Start.
const maxIdleCost = 32 << 20

// modules compiles each wasm module once, however many machines link it.
type modules struct {
	compiler engine.Engine
	mu       sync.Mutex
	byBytes  map[string]*module
	idle     *list.List // of *module, oldest first
	idleCost int64
}

type module struct {
	wasm     []byte
	ready    chan struct{} // closed once compiled or err is set
	compiled engine.Module
	err      error
	users    int
	idle     *list.Element
}

func newModules(compiler engine.Engine) *modules {
	return &modules{compiler: compiler, idle: list.New(), byBytes: map[string]*module{}}
}

// codeCost estimates the bytes that a compiled and linked module retains.
func codeCost(wasm []byte) int64 { return 12<<10 + 8*int64(len(wasm)) }

func key(wasm []byte) string { return unsafe.String(unsafe.SliceData(wasm), len(wasm)) }

// acquire returns wasm, which never changes, compiled. If ctx ends first it stops waiting,
// but wazero cannot be interrupted: that goes on, and its code is kept for the next try.
func (ms *modules) acquire(ctx context.Context, wasm []byte) (*module, error) {
	ms.mu.Lock()
	m := ms.byBytes[key(wasm)]
	if m == nil {
		if err := ctx.Err(); err != nil {
			ms.mu.Unlock()
			return nil, err
		}
		m = &module{wasm: wasm, ready: make(chan struct{}), users: 1} // compile is a user
		ms.byBytes[key(wasm)] = m
		go ms.compile(context.WithoutCancel(ctx), m)
	}
	if m.users++; m.idle != nil {
		ms.wake(m)
	}
	ms.mu.Unlock()
	if err := m.await(ctx); err != nil {
		ms.release(ctx, m)
		return nil, err
	}
	return m, nil
}

// share adds a user to modules that have one.
func (ms *modules) share(modules []*module) {
	ms.mu.Lock()
	defer ms.mu.Unlock()
	for _, m := range modules {
		m.users++
	}
}

// prepare compiles wasm, so that a machine that links it soon need not wait.
func (ms *modules) prepare(ctx context.Context, wasm []byte) error {
	m, err := ms.acquire(ctx, wasm)
	if err == nil {
		ms.release(ctx, m)
	}
	return err
}

func (ms *modules) compile(ctx context.Context, m *module) {
	m.err = guarded(func() (err error) {
		m.compiled, err = ms.compiler.Compile(m.wasm)
		return err
	})
	ms.release(ctx, m)
	close(m.ready)
}

// await heeds ctx only if there is something to wait for.
func (m *module) await(ctx context.Context) error {
	select {
	case <-m.ready:
		return m.err
	default:
	}
	select {
	case <-m.ready:
		return m.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (ms *modules) wake(m *module) {
	ms.idle.Remove(m.idle)
	m.idle = nil
	ms.idleCost -= codeCost(m.wasm)
}

func (ms *modules) release(ctx context.Context, m *module) {
	ms.mu.Lock()
	defer ms.mu.Unlock()
	if m.users--; m.users > 0 {
		return
	}
	m.idle = ms.idle.PushBack(m)
	ms.idleCost += codeCost(m.wasm)
	for ms.idleCost > maxIdleCost && ms.idle.Len() > 1 {
		oldest := ms.idle.Front().Value.(*module)
		ms.wake(oldest)
		delete(ms.byBytes, key(oldest.wasm))
		if oldest.err == nil {
			oldest.compiled.Close(ctx)
		}
	}
}
