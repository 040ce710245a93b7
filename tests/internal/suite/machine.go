package suite

import (
	"context"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// Importing wasmhost also keeps a change in it from being answered from the test
// cache, which does not know what the tests of the command depend on.

// Engine returns one that lasts as long as the test.
func Engine(t testing.TB, options ...wasmhost.Option) *wasmhost.Engine {
	t.Helper()
	engine, err := wasmhost.NewEngine(t.Context(), options...)
	Check(t, err)
	t.Cleanup(func() { _ = engine.Close(context.Background()) })
	return engine
}

// Compile returns a program that must be sound.
func Compile(t testing.TB, name, text string) *lang.Program {
	t.Helper()
	program, err := lang.Compile(lang.Source{Name: name, Text: text})
	Check(t, err)
	return program
}

// Start returns a machine, which the caller closes.
func Start(t testing.TB, engine *wasmhost.Engine, program *lang.Program, config wasmhost.Config) *wasmhost.Machine {
	t.Helper()
	m, err := engine.Start(t.Context(), program, config)
	Check(t, err)
	return m
}
