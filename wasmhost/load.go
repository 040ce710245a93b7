package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/wasmhost/internal/engine"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// A linkage is a machine's instance, and the modules that it keeps compiled.
type linkage struct {
	instance engine.Instance
	modules  []*module
}

// memoryOf returns the memory that an image holds.
func memoryOf(from *image.Image) engine.Memory {
	return engine.Memory{Data: from.Data, Size: max(linear.WholePages(from.Memory), linear.SizeOf(from.Data))}
}

// load gives a new machine its modules and its memory.
func (m *Machine) load(ctx context.Context, wasm [][]byte, memory engine.Memory) error {
	for _, w := range wasm {
		module, err := m.engine.modules.acquire(ctx, w)
		if err != nil {
			return loadError(err)
		}
		m.modules = append(m.modules, module)
	}
	memory.Limit = m.addressSpace()
	return m.instantiate(wasm, memory)
}

// loadCopy gives a new machine those of its parent, whose memory may be far larger than what lives in it.
func (m *Machine) loadCopy(parent *Machine) error {
	m.modules = slices.Clip(parent.modules)
	m.engine.modules.share(m.modules)
	size := parent.instance.Size()
	return m.instantiate(parent.wasm, engine.Memory{Parent: parent.instance, Size: size, Limit: max(m.addressSpace(), size)})
}

func (m *Machine) instantiate(wasm [][]byte, memory engine.Memory) (err error) {
	compiled := make([]engine.Module, len(m.modules))
	for i, module := range m.modules {
		compiled[i] = module.compiled
	}
	m.wasm = slices.Clip(wasm)
	if m.instance, err = m.engine.wasm.Instantiate(compiled, m.answer, memory); errors.Is(err, engine.ErrNoRoom) {
		return tooSmall(memory.Size)
	}
	return loadError(err)
}

// link adds a module to a machine that runs.
func (m *Machine) link(ctx context.Context, wasm []byte) error {
	module, err := m.engine.modules.acquire(ctx, wasm)
	if err != nil {
		return loadError(err)
	}
	if err := m.instance.Link(module.compiled); err != nil {
		m.engine.modules.release(ctx, module)
		return loadError(err)
	}
	m.modules, m.wasm = append(m.modules, module), append(m.wasm, wasm)
	return nil
}

func loadError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot load the program's code: %w", err)
}

func (m *Machine) unload() {
	if m.instance != nil {
		m.instance.Close()
	}
	for _, module := range m.modules {
		m.engine.modules.release(context.Background(), module)
	}
	m.linkage = linkage{}
}
