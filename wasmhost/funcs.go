package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/service"
)

// maxNesting bounds calls from a program to Go and back, which use Go's stack.
const maxNesting = 1000

type machineKey struct{}

// Caller returns the machine that called a Go function, given the context that
// the function received, or nil. With it, one function serves many machines.
func Caller(ctx context.Context) *Machine {
	m, _ := ctx.Value(machineKey{}).(*Machine)
	return m
}

func bindFuncs(program *image.Image, given ffi.Funcs) (map[string]*marshal.Func, error) {
	funcs := make(map[string]*marshal.Func, len(given))
	for name, fn := range given {
		f, err := marshal.NewFunc(name, fn)
		if err != nil {
			return nil, err
		}
		key := strings.ToLower(name)
		if funcs[key] != nil {
			return nil, fmt.Errorf("two Go functions are named %s, but for letter case", key)
		}
		funcs[key] = f
	}
	for i := range program.Externals {
		s := &program.Externals[i]
		f := funcs[strings.ToLower(s.Name)]
		if f == nil {
			return nil, fmt.Errorf("the program declares %s external, but no Go function has that name", s.Name)
		}
		if err := f.Declare(program.Types, s); err != nil {
			return nil, fmt.Errorf("external %s: %w", s.Name, err)
		}
	}
	return funcs, nil
}

func (m *Machine) funcNames() []byte {
	names := wire.OfList()
	for _, key := range slices.Sorted(maps.Keys(m.funcs)) {
		names.Items = append(names.Items, wire.OfString(m.funcs[key].Name))
	}
	return wire.Append(nil, names)
}

// callFunc answers the guest's call of a Go function. It fails only if the machine cannot go on.
func (m *Machine) callFunc(ctx context.Context) error {
	call, err := m.takeMessage()
	switch {
	case errors.Is(err, ErrMemory):
		m.stop = err
	case err != nil || len(call.Items) == 0:
		m.broken = faultError(service.Fault("a malformed call"))
	case m.stop == nil:
		name := call.Items[0].Text
		result, err := m.applyFunc(ctx, name, call.Items[1:])
		if m.report = (report{funcError: err}); err != nil {
			result = wire.Value{Kind: wire.Error, Text: name + ": " + err.Error()}
		}
		m.give(wire.Append(m.outgoing[:0], result))
	}
	return m.broken
}

func (m *Machine) applyFunc(ctx context.Context, name string, args []wire.Value) (wire.Value, error) {
	f := m.funcs[name]
	if f == nil {
		f = m.funcs[strings.ToLower(name)]
	}
	if f == nil {
		return wire.Value{}, errors.New("no Go function has that name")
	}
	if m.nesting == maxNesting {
		return wire.Value{}, fmt.Errorf("calls to Go and back are nested %d deep", maxNesting)
	}
	if f.TakesContext && Caller(ctx) != m {
		ctx = context.WithValue(ctx, machineKey{}, m)
	}
	m.spend(&m.slice, funcFuel)
	m.nesting++
	m.mu.Unlock()
	defer func() {
		m.mu.Lock()
		m.nesting--
	}()
	return f.Call(ctx, args)
}
