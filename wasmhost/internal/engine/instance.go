//go:build !js

package engine

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// maxPages is all that a 32-bit memory can have.
const maxPages = 1 << 16

type wazeroInstance struct {
	engine  *wazeroEngine
	caller  caller
	modules []api.Module // the core first
	memory  allocator
	least   int64 // the most memory that any module declares, on which its code may rely
	view    api.Memory
	enter   api.Function
	stack   [3]uint64
	entered bool
}

// An allocator gives wazero an instance's one memory.
type allocator struct {
	linear.Memory
	claimed bool
	showing bool // see show
}

func (a *allocator) Allocate(_, _ uint64) experimental.LinearMemory {
	if a.claimed {
		panic("a second memory")
	}
	a.claimed = true
	return a
}

func (a *allocator) Reallocate(size uint64) []byte {
	switch {
	case !a.showing && size > uint64(len(a.Bytes)) && !a.Grow(int64(size)):
		return nil
	case a.Bytes == nil:
		return []byte{} // nil would be a refusal
	default:
		return a.Bytes
	}
}

// Free does nothing: wazero calls it when any module that imports the memory
// closes, even one that failed to link while the guest runs.
func (a *allocator) Free() {}

// show has wazero use the memory's bytes, which have moved. It asks its allocator
// only when told to grow, but then takes whatever it is given, even less than before.
func (in *wazeroInstance) show() {
	in.memory.showing = true
	_, ok := in.view.Grow(1)
	in.memory.showing = false
	if !ok {
		panic("wazero keeps a memory that has moved")
	}
}

func (e *wazeroEngine) Instantiate(ctx context.Context, core Module, host Import, memory Memory) (Instance, error) {
	in := &wazeroInstance{engine: e, caller: caller{context.Background(), host}}
	err := in.fill(memory)
	if err == nil {
		err = in.Link(ctx, core)
	}
	if err == nil {
		in.view, in.enter = in.modules[0].ExportedMemory(boundary.Memory), in.modules[0].ExportedFunction(boundary.Enter)
		if in.view == nil || in.enter == nil || !unbounded(in.view) {
			err = errors.New("the first module is not a core")
		}
	}
	if err != nil {
		in.Close(ctx)
		return nil, err
	}
	return in, nil
}

// unbounded reports whether wazero will always let a memory grow, as show needs.
func unbounded(view api.Memory) bool {
	most, _ := view.Definition().Max()
	return most == maxPages
}

func (in *wazeroInstance) fill(memory Memory) error {
	var ok bool
	if parent, _ := memory.Parent.(*wazeroInstance); parent != nil {
		defer parent.show()
		in.memory.Memory, ok = in.engine.memories.Copy(&parent.memory.Memory, memory.Limit)
	} else {
		in.memory.Memory, ok = in.engine.memories.New(memory.Data, memory.Size, memory.Limit, memory.Again)
	}
	if !ok || in.least > in.Size() && !in.memory.Grow(in.least) {
		return ErrNoRoom
	}
	return nil
}

func (in *wazeroInstance) Occupy(host Import, memory Memory) error {
	in.caller.host = host
	defer in.show()
	return in.fill(memory)
}

func (in *wazeroInstance) Vacate() bool {
	in.caller.host = nil
	in.memory.Release()
	in.show()
	return true
}

func (in *wazeroInstance) Link(ctx context.Context, module Module) (err error) {
	defer recoverInto(&err)
	compiled := module.(wazeroModule).compiled
	ctx = experimental.WithMemoryAllocator(ctx, &in.memory)
	ctx = experimental.WithImportResolver(ctx, in.resolve)
	in.memory.Changed()
	m, err := in.engine.runtime.InstantiateModule(ctx, compiled, in.engine.config)
	if err != nil {
		return err
	}
	in.modules = append(in.modules, m)
	for _, memory := range slices.AppendSeq(compiled.ImportedMemories(), maps.Values(compiled.ExportedMemories())) {
		in.least = max(in.least, int64(memory.Min())*PageSize)
	}
	return nil
}

func (in *wazeroInstance) resolve(name string) api.Module {
	if name == boundary.Core && len(in.modules) > 0 {
		return in.modules[0]
	}
	return nil
}

func (in *wazeroInstance) Enter(entry int32, a, b int64) (int32, error) {
	in.memory.Changed()
	if in.entered { // one api.Function has one stack
		stack := []uint64{uint64(entry), uint64(a), uint64(b)}
		err := in.modules[0].ExportedFunction(boundary.Enter).CallWithStack(&in.caller, stack)
		return int32(stack[0]), err
	}
	in.stack, in.entered = [3]uint64{uint64(entry), uint64(a), uint64(b)}, true
	err := in.enter.CallWithStack(&in.caller, in.stack[:])
	in.entered = false
	return int32(in.stack[0]), err
}

func (in *wazeroInstance) Size() int64 { return int64(len(in.memory.Bytes)) }

func (in *wazeroInstance) SetLimit(bytes int64) { in.memory.Limit = bytes }

func (in *wazeroInstance) Read(at, n uint32) []byte { return in.memory.Bytes[at:][:n:n] }

func (in *wazeroInstance) Write(at uint32, data []byte) {
	in.memory.Changed()
	copy(in.memory.Bytes[at:], data)
}

func (in *wazeroInstance) Close(ctx context.Context) {
	for _, m := range slices.Backward(in.modules) {
		_ = m.Close(ctx) // it has no files
	}
	in.modules = nil
	in.memory.Release()
}
