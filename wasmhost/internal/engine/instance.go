//go:build !js

package engine

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/linear"
)

// A wazeroInstance is a memory and a list of modules. It borrows a linkage to run,
// and keeps that for its next entry, until others with the same modules need it.
type wazeroInstance struct {
	engine  *wazeroEngine
	host    Import
	family  *family
	modules []*wazeroModule
	memory  linear.Memory
	running *linkage                // during an entry
	kept    atomic.Pointer[linkage] // between entries; another goroutine may take it
}

// Linkages that no instance has wait in a pool of this many bytes, at about linkageCost each.
const (
	maxVacantBytes = 32 << 20
	linkageCost    = 160 << 10
)

// borrowers are the instances that last took a linkage that ends with some module.
// So many idle machines of one program, or of Lisp, hold only so many linkages.
type borrowers struct {
	mu     sync.Mutex
	latest [16]*wazeroInstance
	next   int
}

// add returns the instance that must make room, or nil.
func (b *borrowers) add(in *wazeroInstance) (oldest *wazeroInstance) {
	b.mu.Lock()
	defer b.mu.Unlock()
	oldest, b.latest[b.next], b.next = b.latest[b.next], in, (b.next+1)%len(b.latest)
	return oldest
}

func (e *wazeroEngine) Instantiate(modules []Module, host Import, memory Memory) (Instance, error) {
	in := &wazeroInstance{engine: e, host: host, modules: make([]*wazeroModule, len(modules))}
	for i, m := range modules {
		in.modules[i] = m.(*wazeroModule)
	}
	var ok bool
	if parent, _ := memory.Parent.(*wazeroInstance); parent != nil {
		in.family = parent.family
		in.memory, ok = e.memories.Copy(&parent.memory, memory.Limit)
	} else {
		in.family = new(family)
		in.memory, ok = e.memories.New(memory.Data, memory.Size, memory.Limit, memory.Again)
	}
	if !ok {
		return nil, ErrNoRoom
	}
	if err := in.borrow(); err != nil { // now, so that a module that cannot be linked is refused at once
		in.Close()
		return nil, err
	}
	in.rest()
	return in, nil
}

// borrow sets running.
func (in *wazeroInstance) borrow() (err error) {
	in.memory.Changed()
	if in.running = in.kept.Swap(nil); in.running != nil {
		in.running.follow(&in.memory)
		return nil
	}
	if oldest := in.modules[len(in.modules)-1].borrowers.add(in); oldest != nil {
		oldest.giveUp()
	}
	l, found := in.engine.vacant.Take(func(l *linkage) bool { return l.suits(in) })
	if !found {
		if l, err = newLinkage(in); err != nil {
			return err
		}
	} else if l.least > in.Size() && !in.memory.Grow(l.least) {
		l.close()
		return ErrNoRoom
	}
	in.running, l.family, l.caller.host = l, in.family, in.host
	l.show(&in.memory)
	return nil
}

// rest undoes borrow.
func (in *wazeroInstance) rest() {
	in.running.noteShown()
	in.kept.Store(in.running)
	in.running = nil
}

// giveUp leaves the linkage for another, unless it is in use. Any goroutine may call it.
func (in *wazeroInstance) giveUp() {
	switch l := in.kept.Swap(nil); {
	case l == nil:
	case l.spoilt:
		l.close()
	default:
		l.caller.host = nil
		l.show(nil)
		in.engine.vacant.Put(l, linkageCost)
	}
}

func (in *wazeroInstance) Link(module Module) (err error) {
	if in.running == nil {
		if err := in.borrow(); err != nil {
			return err
		}
		defer in.rest()
	}
	l, m, next := in.running, module.(*wazeroModule), len(in.modules)
	if l.spoilt || next == len(l.compiled) || l.compiled[next] != m {
		err = l.link(m)
		l.spoilt = l.spoilt || err != nil || len(l.compiled) != next+1
	}
	if err == nil {
		in.modules = append(slices.Clip(in.modules), m)
	}
	return err
}

func (in *wazeroInstance) Enter(entry int32, a, b int64) (int32, error) {
	if l := in.running; l != nil { // one api.Function has one stack
		stack := []uint64{uint64(entry), uint64(a), uint64(b)}
		err := l.modules[0].ExportedFunction(boundary.Enter).CallWithStack(&l.caller, stack)
		return int32(stack[0]), err
	}
	if err := in.borrow(); err != nil {
		return 0, err
	}
	l := in.running
	l.stack = [3]uint64{uint64(entry), uint64(a), uint64(b)}
	err := l.enter.CallWithStack(&l.caller, l.stack[:])
	status := int32(l.stack[0])
	l.spoilt = l.spoilt || err != nil
	in.rest()
	return status, err
}

func (in *wazeroInstance) Size() int64 { return int64(len(in.memory.Bytes)) }

func (in *wazeroInstance) SetLimit(bytes int64) { in.memory.Limit = bytes }

func (in *wazeroInstance) Discard(offset int64) { in.memory.Discard(offset) }

func (in *wazeroInstance) Read(at, n uint32) []byte { return in.memory.Bytes[at:][:n:n] }

func (in *wazeroInstance) Write(at uint32, data []byte) {
	in.memory.Changed()
	copy(in.memory.Bytes[at:], data)
}

func (in *wazeroInstance) Close() {
	in.giveUp()
	in.memory.Release()
	in.host = nil // borrowers may keep the instance, and must not keep its machine
}
