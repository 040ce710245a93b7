package temporal

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/telos/telos/lang"
)

// programs finds the program of a run. A small snapshot fits only the very program that it was
// taken of, so a run's first stretch puts that in the store, and the rest ask for it by its key.
// New source, or a new release of Telos, thus changes only the runs that start later.
type programs struct {
	named map[string]*lang.Program
	store Store

	mu     sync.Mutex
	keys   map[string]string        // by name, once the program is in the store
	loaded map[string]*lang.Program // by key
}

func newPrograms(named map[string]*lang.Program, store Store) *programs {
	return &programs{named: maps.Clone(named), store: store, keys: map[string]string{}, loaded: map[string]*lang.Program{}}
}

func (p *programs) find(name string) (*lang.Program, error) {
	if p.named[name] == nil {
		return nil, fmt.Errorf("the worker has no program named %q; it has: %s", name, strings.Join(slices.Sorted(maps.Keys(p.named)), ", "))
	}
	return p.named[name], nil
}

// publish makes sure that a named program is in the store, and returns its key.
func (p *programs) publish(ctx context.Context, name string) (string, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if key, ok := p.keys[name]; ok {
		return key, nil
	}
	key, err := put(ctx, p.store, "programs", p.named[name].Wasm())
	if err == nil {
		p.keys[name], p.loaded[key] = key, p.named[name]
	}
	return key, err
}

func (p *programs) load(ctx context.Context, key string) (*lang.Program, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if program, ok := p.loaded[key]; ok {
		return program, nil
	}
	wasm, err := get(ctx, p.store, key)
	if err != nil {
		return nil, err
	}
	program, err := lang.Load(wasm)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", key, err)
	}
	p.loaded[key] = program
	return program, nil
}
