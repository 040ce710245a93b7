// Package pool keeps things that are costly to make, for their next user. Unlike
// sync.Pool it has a bound, and tells its owner what it drops, so it can hold
// things that Go's collector would not free.
package pool

import (
	"slices"
	"sync"
	"time"
)

// A thing that nobody takes is dropped after between this long and twice this.
const patience = 10 * time.Second

// A Pool is safe for concurrent use.
type Pool[T any] struct {
	most int64
	drop func(T)

	mu        sync.Mutex
	items     []entry[T] // oldest first
	bytes     int64
	untouched int // so many of the oldest have lain here since the timer was set
	timer     *time.Timer
	closed    bool
}

type entry[T any] struct {
	item  T
	bytes int64
}

// New returns a pool whose things hold at most so many bytes. Drop may not use the pool.
func New[T any](most int64, drop func(T)) *Pool[T] { return &Pool[T]{most: most, drop: drop} }

// Take removes and returns the newest thing that suits, if there is one.
func (p *Pool[T]) Take(suits func(T) bool) (item T, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for i := len(p.items) - 1; i >= 0; i-- {
		if suits(p.items[i].item) {
			return p.remove(i), true
		}
	}
	return item, false
}

func (p *Pool[T]) remove(i int) T {
	e := p.items[i]
	p.items, p.bytes = slices.Delete(p.items, i, i+1), p.bytes-e.bytes
	if i < p.untouched {
		p.untouched--
	}
	return e.item
}

// Put adds a thing that holds so many bytes, and drops the oldest if there is no room for it.
func (p *Pool[T]) Put(item T, bytes int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed || bytes > p.most {
		p.drop(item)
		return
	}
	for p.bytes+bytes > p.most {
		p.drop(p.remove(0))
	}
	p.items, p.bytes = append(p.items, entry[T]{item, bytes}), p.bytes+bytes
	p.watch()
}

func (p *Pool[T]) watch() {
	if p.timer == nil && len(p.items) > 0 {
		p.untouched, p.timer = len(p.items), time.AfterFunc(patience, p.expire)
	}
}

func (p *Pool[T]) expire() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.untouched > 0 {
		p.drop(p.remove(0))
	}
	p.timer = nil
	p.watch()
}

// Purge drops each thing that is useless.
func (p *Pool[T]) Purge(useless func(T) bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for i := len(p.items) - 1; i >= 0; i-- {
		if useless(p.items[i].item) {
			p.drop(p.remove(i))
		}
	}
}

// Close drops everything, and whatever is put later.
func (p *Pool[T]) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	for len(p.items) > 0 {
		p.drop(p.remove(0))
	}
	if p.timer != nil {
		p.timer.Stop()
	}
}
