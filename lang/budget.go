package lang

import (
	"context"
	"errors"
	"fmt"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/internal/budget"
)

// ErrBudget is the cause of the Error that refuses a program for passing Options.Budget.
var ErrBudget = budget.ErrSpent

// Unless Options has a budget, source of up to leastSize bytes gets leastBudget, and each further byte unitsPerByte.
const (
	leastSize    = 100 << 10
	leastBudget  = 3_000_000
	unitsPerByte = 50
)

func (o Options) budgetFor(sources []Source) int64 {
	if o.Budget != 0 {
		return o.Budget
	}
	var size int64
	for _, s := range sources {
		size += int64(len(s.Text))
	}
	return leastBudget + unitsPerByte*max(size-leastSize, 0)
}

// stopped is the error of a compilation that its context or its budget has ended.
func stopped(stop *budget.Stop, units int64) error {
	if !errors.Is(stop.Cause, ErrBudget) {
		return stop.Cause
	}
	fault := publishOne(&source.Error{Pos: stop.At, Message: fmt.Sprintf("%v of %d units", ErrBudget, units)})
	fault.cause = ErrBudget
	return Errors{fault}
}

// promptly returns as soon as ctx ends, without waiting for work to notice that.
func promptly[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	if ctx.Done() == nil {
		return work()
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
