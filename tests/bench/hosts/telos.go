package hosts

import (
	"context"
	"sync"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// Every limit is on, and each request has a deadline. The peers run with none.
const (
	requestFuel = 1_000_000_000
	requestTime = time.Minute
)

var (
	engine = sync.OnceValues(func() (*wasmhost.Engine, error) { return wasmhost.NewEngine(context.Background()) })
	config = wasmhost.Config{
		Funcs:  ffi.Funcs{"host": identity},
		Limits: wasmhost.Limits{Memory: 256 << 20, Fuel: requestFuel, Output: 1 << 20},
	}
)

// A Machine is a Script in one of our languages.
type Machine struct{ *wasmhost.Machine }

func telosLoader(name string) func(string) (Script, error) {
	return func(source string) (Script, error) {
		ctx := context.Background()
		e, err := engine()
		if err != nil {
			return nil, err
		}
		program, err := lang.Compile(lang.Source{Name: name, Text: source})
		if err != nil {
			return nil, err
		}
		m, err := e.Start(ctx, program, config)
		if err != nil {
			return nil, err
		}
		return Machine{m}, m.Run(ctx)
	}
}

// Serve gives the request its own fuel.
func (m Machine) Serve(request []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), requestTime)
	defer cancel()
	if err := m.Refuel(); err != nil {
		return nil, err
	}
	return m.CallJSON(ctx, "decide", request)
}

// Refuel renews the limit on fuel.
func (m Machine) Refuel() error { return m.SetLimits(wasmhost.Limits{Fuel: requestFuel}) }

// ServeFresh uses a fork.
func (m Machine) ServeFresh(request []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(context.Background(), requestTime)
	defer cancel()
	fork, err := m.ForkWith(ctx, config)
	if err != nil {
		return nil, err
	}
	defer fork.Close(ctx)
	return fork.CallJSON(ctx, "decide", request)
}

// Call uses the released Machine.Call.
func (m Machine) Call(name string, a, b int) (int64, error) {
	v, err := m.Machine.Call(context.Background(), name, a, b)
	n, _ := v.(int64)
	return n, err
}

// Close closes the machine.
func (m Machine) Close() { _ = m.Machine.Close(context.Background()) }
