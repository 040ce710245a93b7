package fuel

import (
	"context"
	"errors"
	"flag"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

var (
	callFuel = flag.Int64("call-fuel", 300, "the fuel after which a call of a built-in is stopped")
	share    = flag.Int("share", 5, "of the calls that mix unlike arguments, try one in so many")
)

// prepared returns a machine that has run a program's top level.
func prepared(t *testing.T, name, text string) *wasmhost.Machine {
	m := suite.Start(t, engine(t), suite.Compile(t, name, text), wasmhost.Config{})
	suite.Check(t, m.Run(t.Context()))
	return m
}

// A sampler measures calls of one built-in, in a fork, and reports the worst.
type sampler struct {
	t         *testing.T
	m         *wasmhost.Machine
	worst     cost
	arguments string
	mixed     int
}

func newSampler(t *testing.T, parent *wasmhost.Machine) *sampler {
	m, err := parent.Fork(t.Context())
	suite.Check(t, err)
	s := &sampler{t: t, m: m}
	t.Cleanup(func() {
		if t.Log(s.arguments, s.worst); s.worst.excess() > *margin {
			t.Error("that is too long")
		}
		suite.Check(t, m.Close(context.Background()))
	})
	return s
}

// skips reports whether the next call with unlike arguments is left out. Each built-in starts the count at another place.
func (s *sampler) skips() bool {
	s.mixed++
	return (s.mixed+len(s.t.Name()))%*share != 0
}

func (s *sampler) sample(arguments string, call func(context.Context, *wasmhost.Machine) error) {
	c := least(func() cost {
		suite.Check(s.t, s.m.SetLimits(wasmhost.Limits{Fuel: *callFuel}))
		defer s.m.Abort()
		return measure(s.t, s.m, func(ctx context.Context) error { return call(ctx, s.m) })
	})
	if c.err != nil && strings.Contains(c.err.Error(), "a bug in Telos") || errors.Is(c.err, wasmhost.ErrMemory) {
		s.t.Fatalf("%s: %v", arguments, c.err)
	}
	if c.excess() > s.worst.excess() {
		s.worst, s.arguments = c, arguments
	}
}
