// Package budget bounds the work of one compilation, and lets a context end it.
//
// Work is counted in units, each worth about a microsecond and at most about a
// hundred bytes. The count depends on the source alone, so a program is accepted
// or refused alike on every machine.
package budget

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/telos/telos/internal/source"
)

// UnitBytes is the working memory that a unit stands for.
const UnitBytes = 100

// ErrSpent says that compiling needs more units than it was given.
var ErrSpent = errors.New("the program is too large to compile within the budget")

// A Stop is the panic that ends a compilation, and then its error.
type Stop struct {
	Cause error      // ErrSpent, or the context's error
	At    source.Pos // what was being compiled
}

func (s *Stop) Error() string { return s.Cause.Error() }

func (s *Stop) Unwrap() error { return s.Cause }

// A Budget is safe for concurrent use. A nil one has no limit.
type Budget struct {
	ctx  context.Context
	left atomic.Int64
}

// New returns a budget of so many units.
func New(ctx context.Context, units int64) *Budget {
	b := &Budget{ctx: ctx}
	b.left.Store(units)
	return b
}

// Spend counts work on the text at a place. It panics with a *Stop if too little is left.
func (b *Budget) Spend(units int64, at source.Pos) {
	if b == nil {
		return
	}
	const often = 12 // the context is heeded every 1<<often units
	if left := b.left.Add(-units); left < 0 {
		panic(&Stop{ErrSpent, at})
	} else if left>>often != (left+units)>>often {
		b.Heed()
	}
}

// Allows reports whether so many units are left.
func (b *Budget) Allows(units int64) bool { return b == nil || b.left.Load() >= units }

// Heed panics with a *Stop if the context has ended.
func (b *Budget) Heed() {
	if b != nil && b.ctx.Err() != nil {
		panic(&Stop{Cause: b.ctx.Err()})
	}
}
