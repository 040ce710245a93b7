//go:build !js

package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/telos/telos/ffi/boundary"
)

// Native depths. wazero's interpreter gives up at 2,000 frames, and uses the Go stack for them.
const (
	compilerDepth    = 10_000
	interpreterDepth = 300
)

type wazeroEngine struct {
	runtime wazero.Runtime
	config  wazero.ModuleConfig
	cache   *codeCache // or nil
	depth   int64
	jobs    compileJobs
}

// New returns an engine that runs guests with wazero. It never uses
// WithCloseOnContextDone, which slows loops many times over: guests count fuel.
func New(ctx context.Context, o Options) (Engine, error) {
	e := &wazeroEngine{depth: compilerDepth}
	config := wazero.NewRuntimeConfig()
	if o.Interpreter {
		config = wazero.NewRuntimeConfigInterpreter()
	} else if o.CacheDir != "" {
		e.cache = newCodeCache(o.CacheDir)
	}
	if e.cache != nil {
		config = config.WithCompilationCache(e.cache.CompilationCache)
	}
	e.runtime = wazero.NewRuntimeWithConfig(ctx, config.WithDebugInfoEnabled(false))
	if e.cache != nil && !e.cache.consulted(ctx, e.runtime) {
		_ = e.Close(ctx) // it has no modules
		return New(ctx, Options{})
	}
	if o.Interpreter || e.cache == nil && !hasCompiler() {
		e.depth = interpreterDepth
	}
	// Guests have no use for random bytes, and seeding the default source is slow.
	e.config = wazero.NewModuleConfig().WithName("").WithStartFunctions().WithRandSource(strings.NewReader(""))
	i64 := api.ValueTypeI64
	_, err := e.runtime.NewHostModuleBuilder(boundary.Module).NewFunctionBuilder().
		WithGoFunction(api.GoFunc(callHost), []api.ValueType{api.ValueTypeI32, i64, i64, i64, i64, i64}, []api.ValueType{i64}).
		Export(boundary.Import).Instantiate(ctx)
	if err != nil {
		return nil, errors.Join(err, e.Close(ctx))
	}
	return e, nil
}

// recursion is (func (export "f") (param i32) (if (local.get 0) (then (call 0 (i32.sub (local.get 0) (i32.const 1)))))).
const recursion = wasmHeader + "\x01\x05\x01\x60\x01\x7f\x00" + "\x03\x02\x01\x00" + "\x07\x05\x01\x01f\x00\x00" +
	"\x0a\x10\x01\x0e\x00\x20\x00\x04\x40\x20\x00\x41\x01\x6b\x10\x00\x0b\x0b"

// hasCompiler goes deeper than the interpreter can. wazero falls back to that
// without a word, as where memory may not be made executable.
var hasCompiler = sync.OnceValue(func() bool {
	const depth = 2100
	ctx := context.Background()
	r := wazero.NewRuntime(ctx)
	defer r.Close(ctx)
	m, err := r.Instantiate(ctx, []byte(recursion))
	if err == nil {
		_, err = m.ExportedFunction("f").Call(ctx, depth)
	}
	return err == nil
})

func callHost(ctx context.Context, s []uint64) {
	host := ctx.(*caller).host
	s[0] = uint64(host(int32(s[0]), int64(s[1]), int64(s[2]), int64(s[3]), int64(s[4]), int64(s[5])))
}

// A caller is the context of every entry, so that one host module serves all instances.
type caller struct {
	context.Context
	host Import
}

func (e *wazeroEngine) Depth() int64 { return e.depth }

func recoverInto(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("wazero: %v", r)
	}
}

type wazeroInstance struct {
	engine  *wazeroEngine
	caller  caller
	modules []api.Module // the core first
	memory  *linearMemory
	view    api.Memory
	enter   api.Function
	stack   [3]uint64
}

func (e *wazeroEngine) Instantiate(ctx context.Context, core Module, host Import, maxMemory int64) (Instance, error) {
	in := &wazeroInstance{engine: e, caller: caller{context.Background(), host}, memory: &linearMemory{limit: uint64(maxMemory)}}
	err := in.Link(ctx, core)
	if err == nil {
		in.view, in.enter = in.modules[0].ExportedMemory(boundary.Memory), in.modules[0].ExportedFunction(boundary.Enter)
		if in.view == nil || in.enter == nil {
			err = errors.New("the first module is not a core")
		}
	}
	if err != nil {
		in.Close(ctx)
		return nil, err
	}
	return in, nil
}

func (in *wazeroInstance) Link(ctx context.Context, module Module) (err error) {
	defer recoverInto(&err)
	ctx = experimental.WithMemoryAllocator(ctx, in.memory)
	ctx = experimental.WithImportResolver(ctx, in.resolve)
	m, err := in.engine.runtime.InstantiateModule(ctx, module.(wazeroModule).compiled, in.engine.config)
	if err == nil {
		in.modules = append(in.modules, m)
	}
	return err
}

func (in *wazeroInstance) resolve(name string) api.Module {
	if name == boundary.Core && len(in.modules) > 0 {
		return in.modules[0]
	}
	return nil
}

func (in *wazeroInstance) Enter(entry int32, a, b int64) (int32, error) {
	in.stack = [3]uint64{uint64(entry), uint64(a), uint64(b)}
	err := in.enter.CallWithStack(&in.caller, in.stack[:])
	return int32(in.stack[0]), err
}

func (in *wazeroInstance) Size() int64 { return int64(len(in.memory.bytes)) }

func (in *wazeroInstance) Grow(pages uint32) bool {
	_, ok := in.view.Grow(pages)
	return ok
}

func (in *wazeroInstance) Read(at, n uint32) []byte { return in.memory.bytes[at:][:n:n] }

func (in *wazeroInstance) Write(at uint32, data []byte) { copy(in.memory.bytes[at:], data) }

func (in *wazeroInstance) Close(ctx context.Context) {
	for _, m := range slices.Backward(in.modules) {
		_ = m.Close(ctx) // it has no files
	}
	in.modules = nil
	in.memory.release()
}
