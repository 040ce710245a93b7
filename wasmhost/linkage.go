package wasmhost

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/wasmhost/internal/engine"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// Instances that wait for another machine may hold this much, at about
// instanceCost each and the cost of their code.
const (
	maxVacantBytes = 32 << 20
	instanceCost   = 64 << 10
)

// A linkage is an instance and the modules linked in it. Making one costs far
// more than a request, so when its machine closes it waits, with no memory, for
// the next machine that needs the same modules.
//
// That machine may need only the first few of them, since Lisp links more as it
// runs. The rest are out of its reach, and cost nothing if it links them in its turn.
type linkage struct {
	instance engine.Instance
	modules  []*module
	program  *image.Image // whose machine last used it
	tangled  bool         // a module has overwritten the table entries of another
}

// suits reports whether a machine of a program can use l. Only the program's own code may be left over.
func (l *linkage) suits(program *image.Image, wasm [][]byte) bool {
	if len(l.modules) < len(wasm) || len(l.modules) > len(wasm) && l.program != program {
		return false
	}
	for i := len(wasm) - 1; i >= 0; i-- { // the last differs soonest
		if !bytes.Equal(l.modules[i].wasm, wasm[i]) {
			return false
		}
	}
	return true
}

// memoryOf returns the memory that an image holds.
func memoryOf(from *image.Image) engine.Memory {
	return engine.Memory{Data: from.Data, Size: max(linear.WholePages(from.Memory), linear.SizeOf(from.Data))}
}

// load gives a new machine its modules and its memory.
func (m *Machine) load(ctx context.Context, wasm [][]byte, memory engine.Memory) (err error) {
	memory.Limit = m.addressSpace()
	if memory.Parent != nil { // it may be larger than what lives in it
		memory.Limit = max(memory.Limit, memory.Size)
	}
	if vacant, ok := m.engine.vacant.Take(func(l *linkage) bool { return l.suits(m.image, wasm) }); ok {
		m.linkage = *vacant
		err = m.instance.Occupy(m.answer, memory)
	} else {
		err = m.instantiate(ctx, wasm, memory)
	}
	if errors.Is(err, engine.ErrNoRoom) {
		return tooSmall(memory.Size)
	} else if err != nil {
		return fmt.Errorf("cannot load the program's code: %w", err)
	}
	m.wasm = slices.Clip(wasm)
	return nil
}

func (m *Machine) instantiate(ctx context.Context, wasm [][]byte, memory engine.Memory) error {
	for _, w := range wasm {
		module, err := m.engine.modules.acquire(ctx, w)
		if err != nil {
			return err
		}
		m.modules = append(m.modules, module)
	}
	var err error
	m.instance, err = m.engine.wasm.Instantiate(ctx, m.modules[0].compiled, m.answer, memory)
	for i := 1; i < len(wasm) && err == nil; i++ {
		err = m.instance.Link(ctx, m.modules[i].compiled)
	}
	return err
}

// link adds a module to a machine that runs.
func (m *Machine) link(ctx context.Context, wasm []byte) error {
	next := len(m.wasm)
	if m.tangled || next == len(m.modules) || !bytes.Equal(m.modules[next].wasm, wasm) {
		module, err := m.engine.modules.acquire(ctx, wasm)
		if err == nil {
			m.modules = append(m.modules, module)
			err = m.instance.Link(ctx, module.compiled)
		}
		m.tangled = m.tangled || err != nil || len(m.modules) != next+1
		if err != nil {
			return fmt.Errorf("cannot load the program's code: %w", err)
		}
	}
	m.wasm = append(m.wasm, wasm)
	return nil
}

// unload gives up the machine's memory, and leaves its instance for another machine if that is safe.
func (m *Machine) unload() {
	l := new(m.linkage)
	m.linkage = linkage{}
	if m.wasm == nil || m.broken != nil || l.tangled || !l.instance.Vacate() {
		m.engine.discard(l)
		return
	}
	l.program = m.image
	cost := int64(instanceCost)
	for _, module := range l.modules[1:] { // the core's code is there in any case
		cost += codeCost(module.wasm)
	}
	m.engine.vacant.Put(l, cost)
}

func (e *Engine) discard(l *linkage) {
	ctx := context.Background()
	if l.instance != nil {
		l.instance.Close(ctx)
	}
	for _, module := range l.modules {
		e.modules.release(ctx, module)
	}
}
