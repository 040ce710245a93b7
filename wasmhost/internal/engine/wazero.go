//go:build !js

package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/linear"
	"github.com/telos/telos/wasmhost/internal/pool"
)

// Native depths. wazero's interpreter gives up at 2,000 frames, and uses the Go stack for them.
const (
	compilerDepth    = 10_000
	interpreterDepth = 300
)

type wazeroEngine struct {
	runtime  wazero.Runtime
	config   wazero.ModuleConfig
	cache    *codeCache // or nil
	depth    int64
	jobs     compileJobs
	memories *linear.Store
	vacant   *pool.Pool[*linkage]
}

// New returns an engine that runs guests with wazero. It never uses
// WithCloseOnContextDone, which slows loops many times over: guests count fuel.
func New(ctx context.Context, o Options) (Engine, error) {
	e := &wazeroEngine{depth: compilerDepth, memories: linear.NewStore(), vacant: pool.New(maxVacantBytes, (*linkage).close)}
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

// Value is asked at every entry, and has nothing to find.
func (*caller) Value(any) any { return nil }

func (e *wazeroEngine) Depth() int64 { return e.depth }

func recoverInto(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("wazero: %v", r)
	}
}
