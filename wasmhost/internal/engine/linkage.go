//go:build !js

package engine

import (
	"context"
	"errors"
	"maps"
	"slices"
	"unsafe"

	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// maxPages is all that a 32-bit memory can have.
const maxPages = 1 << 16

// A linkage is wazero's instances of a list of modules, with their table and their
// native stack. Making one costs far more than a request, in time and in memory. But a
// guest keeps all its state in its own memory between entries, so a linkage can
// serve one Instance after another.
//
// An Instance may need only the first few of its modules, since Lisp links more as
// it runs. The rest are out of its reach, and cost nothing if it links them in its turn.
type linkage struct {
	compiled []*wazeroModule // the core first
	modules  []api.Module
	least    int64   // the most memory that any module declares, on which its code may rely
	family   *family // of its last user
	spoilt   bool    // it is not to serve another: it has trapped, or a module has overwritten another's table entries

	caller    caller
	allocator allocator
	view      api.Memory
	shown     []byte // the bytes that wazero has
	enter     api.Function
	stack     [3]uint64
}

// A family is an Instance and all that descend from it by copying.
type family struct{ _ byte }

// suits reports whether an instance can use l. Only its own family's code may be left over.
func (l *linkage) suits(in *wazeroInstance) bool {
	n := len(in.modules)
	return (len(l.compiled) == n || len(l.compiled) > n && l.family == in.family) && slices.Equal(l.compiled[:n], in.modules)
}

// An allocator gives wazero a linkage's one memory.
type allocator struct {
	memory  *linear.Memory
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
	switch m := a.memory; {
	case m == nil:
		return []byte{} // nil would be a refusal
	case !a.showing && size > uint64(len(m.Bytes)) && !m.Grow(int64(size)):
		return nil
	default:
		return m.Bytes
	}
}

// Free does nothing: wazero calls it when any module that imports the memory
// closes, even one that failed to link while the guest runs.
func (a *allocator) Free() {}

// show has wazero use a memory, or none. It asks its allocator only when told
// to grow, but then takes whatever it is given, even less than before.
func (l *linkage) show(memory *linear.Memory) {
	l.allocator.memory, l.allocator.showing = memory, true
	_, ok := l.view.Grow(1)
	if l.allocator.showing = false; !ok {
		panic("wazero keeps a memory that has moved")
	}
	l.noteShown()
}

func (l *linkage) noteShown() {
	if l.shown = nil; l.allocator.memory != nil {
		l.shown = l.allocator.memory.Bytes
	}
}

// follow is show, if the memory has moved since wazero last had it.
func (l *linkage) follow(memory *linear.Memory) {
	if len(l.shown) != len(memory.Bytes) || unsafe.SliceData(l.shown) != unsafe.SliceData(memory.Bytes) {
		l.show(memory)
	}
}

func newLinkage(in *wazeroInstance) (*linkage, error) {
	l := &linkage{caller: caller{context.Background(), in.host}, allocator: allocator{memory: &in.memory}}
	err := l.link(in.modules[0])
	if err == nil {
		l.view, l.enter = l.modules[0].ExportedMemory(boundary.Memory), l.modules[0].ExportedFunction(boundary.Enter)
		if l.view == nil || l.enter == nil || !unbounded(l.view) {
			err = errors.New("the first module is not a core")
		}
	}
	for i := 1; i < len(in.modules) && err == nil; i++ {
		err = l.link(in.modules[i])
	}
	if err != nil {
		l.close()
		return nil, err
	}
	return l, nil
}

// unbounded reports whether wazero will always let a memory grow, as show needs.
func unbounded(view api.Memory) bool {
	most, _ := view.Definition().Max()
	return most == maxPages
}

func (l *linkage) link(module *wazeroModule) (err error) {
	defer recoverInto(&err)
	ctx := experimental.WithImportResolver(experimental.WithMemoryAllocator(context.Background(), &l.allocator), l.resolve)
	m, err := module.engine.runtime.InstantiateModule(ctx, module.compiled, module.engine.config)
	if err != nil {
		return err
	}
	l.compiled, l.modules = append(l.compiled, module), append(l.modules, m)
	for _, memory := range slices.AppendSeq(module.compiled.ImportedMemories(), maps.Values(module.compiled.ExportedMemories())) {
		l.least = max(l.least, int64(memory.Min())*PageSize)
	}
	return nil
}

func (l *linkage) resolve(name string) api.Module {
	if name == boundary.Core && len(l.modules) > 0 {
		return l.modules[0]
	}
	return nil
}

func (l *linkage) close() {
	for _, m := range slices.Backward(l.modules) {
		_ = m.Close(context.Background()) // it has no files
	}
}
