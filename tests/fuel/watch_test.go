// Package fuel holds all that a program can do to two promises: that fuel keeps in
// step with time, and that a cancelled context is soon seen.
//
// The tests read the processor time of their own process, which other processes do
// not add to, so none of them is parallel. The bounds are several times what is
// promised, and a fault must show in each of three tries. With -v they log the worst
// that they saw.
package fuel

import (
	"context"
	"flag"
	"fmt"
	"testing"
	"time"

	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

var margin = flag.Float64("margin", 5, "how many times slower than is promised a run may be")

const (
	unitTime   = time.Microsecond
	cancelTime = 20 * time.Millisecond
	entryTime  = 50 * time.Microsecond // to make a call at all
	patience   = 3 * time.Second
	tries      = 3
)

// A watch is a context that notes how long it goes unread. It ends a run that is hopelessly slow.
type watch struct {
	context.Context
	began, last, longest time.Duration
}

func (w *watch) Err() error {
	now := suite.ProcessorTime()
	w.last, w.longest = now, max(w.longest, now-w.last)
	if now-w.began > patience {
		return context.DeadlineExceeded
	}
	return nil
}

// A cost is what one Call or Resume took.
type cost struct {
	fuel       int64
	time, deaf time.Duration // deaf is the longest that a cancel would have had to wait
	err        error
}

func (c cost) String() string {
	return fmt.Sprintf("%v for %d fuel, and %v with no look at the context", c.time, c.fuel, c.deaf)
}

// excess is 1 for a run that just keeps both promises.
func (c cost) excess() float64 {
	return max(float64(c.time)/float64(entryTime+time.Duration(c.fuel)*unitTime), float64(c.deaf)/float64(cancelTime))
}

func measure(t *testing.T, m *wasmhost.Machine, run func(context.Context) error) cost {
	fuel, began := m.Stats().Fuel, suite.ProcessorTime()
	w := &watch{Context: t.Context(), began: began, last: began}
	err := run(w)
	_ = w.Err()
	return cost{m.Stats().Fuel - fuel, w.last - began, w.longest, err}
}

// least returns the cost of the first try that is within the margin, or else of the best.
func least(try func() cost) cost {
	best := try()
	for i := 1; i < tries && best.excess() > *margin; i++ {
		if c := try(); c.excess() < best.excess() {
			best = c
		}
	}
	return best
}

// engine skips the test where the promises, which are for machine code, cannot be checked.
func engine(t *testing.T) *wasmhost.Engine {
	if suite.ProcessorTime() == 0 {
		t.Skip("processor time is read only on Linux")
	}
	return suite.Engine(t)
}
