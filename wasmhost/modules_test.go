package wasmhost

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost/internal/engine"
)

// A watchedEngine calls a function before each compile.
type watchedEngine struct {
	engine.Engine
	before func()
}

func (e watchedEngine) Compile(wasm []byte) (engine.Module, error) {
	e.before()
	return e.Engine.Compile(wasm)
}

func engineWatchedBy(t *testing.T, before func()) (*Engine, *lang.Program) {
	t.Helper()
	e, err := NewEngine(t.Context(), WithInterpreter())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = e.Close(context.Background()) })
	e.modules.compiler = watchedEngine{e.wasm, before}
	program, err := lang.Compile(lang.Source{Name: "p.tel", Text: "program p; begin end."})
	if err != nil {
		t.Fatal(err)
	}
	return e, program
}

func TestStartHeedsItsContextWhileCodeIsCompiled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	finish, compiles := make(chan struct{}), 0
	e, program := engineWatchedBy(t, func() {
		compiles++
		cancel()
		<-finish
	})
	if _, err := e.Start(ctx, program, Config{}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	close(finish)
	m, err := e.Start(t.Context(), program, Config{})
	if err == nil {
		err = m.Run(t.Context())
	}
	if err != nil || compiles != 2 {
		t.Errorf("the next try gives %v, after %d compiles of the core and the program", err, compiles)
	}
}

func TestAPanicWhileCompilingIsAnError(t *testing.T) {
	e, program := engineWatchedBy(t, func() { panic("out of registers") })
	if _, err := e.Start(t.Context(), program, Config{}); err == nil || !strings.Contains(err.Error(), "out of registers") {
		t.Errorf("got %v", err)
	}
}
