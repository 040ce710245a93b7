// Package wasmhost runs compiled programs in machines: sandboxes with hard limits
// on memory, work and output, which can be paused, copied and saved.
//
// An Engine holds machine code and is shared. A Machine holds one run's state,
// and reaches only what its Config grants. docs/sandbox.md says what is promised.
package wasmhost

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost/internal/compiler"
	"github.com/telos/telos/wasmhost/internal/engine"
)

// An Engine starts machines, which share its compiled code. It is safe for concurrent use.
type Engine struct {
	wasm     engine.Engine
	modules  *modules
	workshop *compiler.Workshop
	stress   int64

	mu       sync.Mutex
	machines map[*Machine]struct{}
	closed   bool
}

// An Option changes how an Engine works, and never what a program does.
type Option func(*tuning.Options)

// WithCache keeps compiled code in a folder, for later processes. The folder must
// be as trusted as the executable. If it is damaged or unwritable, only time is lost.
func WithCache(dir string) Option { return func(o *tuning.Options) { o.CacheDir = dir } }

// WithInterpreter makes no machine code, and runs far more slowly. It is the
// default on processors for which wazero has no compiler.
func WithInterpreter() Option { return func(o *tuning.Options) { o.Interpreter = true } }

// NewEngine makes an Engine, which must be closed.
func NewEngine(ctx context.Context, opts ...Option) (*Engine, error) {
	var o tuning.Options
	for _, apply := range opts {
		apply(&o)
	}
	wasm, err := engine.New(ctx, engine.Options{Interpreter: o.Interpreter, CacheDir: o.CacheDir})
	if err != nil {
		return nil, err
	}
	e := &Engine{
		wasm: wasm, modules: newModules(wasm),
		stress: o.Stress, machines: map[*Machine]struct{}{},
	}
	e.workshop = compiler.NewWorkshop(cmp.Or(o.Lisp, boundary.CompileBusy), &memo{dir: o.CacheDir}, e.modules.prepare)
	return e, nil
}

// Start makes a machine for a program, and runs none of it.
func (e *Engine) Start(ctx context.Context, program *lang.Program, config Config) (*Machine, error) {
	if program == nil || image.Of((*image.Program)(program)) == nil {
		return nil, errors.New("no program to start")
	}
	from := image.Of((*image.Program)(program))
	return e.newMachine(ctx, from, config, marshal.Funcs{}, func(m *Machine) error {
		memory := memoryOf(from)
		memory.Again = true
		if err := m.load(ctx, from.Modules, memory); err != nil {
			return err
		}
		if size := m.instance.Size(); size > m.config.Limits.Memory {
			return tooSmall(size)
		}
		m.ownModules = len(from.Modules)
		return nil
	})
}

// Close closes the engine and its machines. One that is running stops soon, with ErrClosed.
func (e *Engine) Close(ctx context.Context) (err error) {
	e.mu.Lock()
	first, machines := !e.closed, slices.Collect(maps.Keys(e.machines))
	e.closed = true
	e.mu.Unlock()
	e.workshop.Close()
	if first && len(machines) == 0 {
		return e.wasm.Close(ctx)
	}
	for _, m := range machines {
		err = errors.Join(err, m.Close(ctx))
	}
	return err
}

func (e *Engine) adopt(m *Machine) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed {
		return ErrClosed
	}
	e.machines[m] = struct{}{}
	return nil
}

// forget lets the last machine of a closed engine take the code with it.
func (e *Engine) forget(ctx context.Context, m *Machine) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if delete(e.machines, m); e.closed && len(e.machines) == 0 {
		return e.wasm.Close(ctx)
	}
	return nil
}
