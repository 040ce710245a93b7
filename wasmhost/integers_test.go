package wasmhost_test

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/telos/telos/wasmhost"
)

// A hasty is a context that is cancelled once it has been read a few times.
type hasty struct {
	context.Context
	reads int
}

func (h *hasty) Err() error {
	if h.reads++; h.reads > 4 {
		return context.Canceled
	}
	return nil
}

func TestConvertingALongIntegerCanBeCancelledAndGoesOn(t *testing.T) {
	const source = `(de both-ways (base power more) (let* ((n (+ (expt base power) more)) (text (mkstring n))) (if (= (mkatom text) n) text)))`
	for _, c := range []struct{ base, power, more int64 }{{10, 2048, -1}, {10, 2048, 0}, {10, 4096, 0}, {-10, 8193, 1}, {10, 40_000, 7}, {7, 60_000, 0}} {
		want := new(big.Int).Exp(big.NewInt(c.base), big.NewInt(c.power), nil)
		want.Add(want, big.NewInt(c.more))
		calm, m := prepare(t, "long.lisp", source, wasmhost.Config{}), prepare(t, "long.lisp", source, wasmhost.Config{})
		wantCall(t, calm, want.String(), "both-ways", c.base, c.power, c.more)

		pauses := int64(0)
		got, err := m.Call(&hasty{Context: t.Context()}, "both-ways", c.base, c.power, c.more)
		for ; errors.Is(err, context.Canceled) && pauses < 10_000; pauses++ {
			got, err = m.Resume(&hasty{Context: t.Context()})
		}
		if got != want.String() || m.Stats().Fuel != calm.Stats().Fuel || pauses < c.power/4096 {
			t.Errorf("%v: after %d pauses, error %v and fuel %d, against %d", c, pauses, err, m.Stats().Fuel, calm.Stats().Fuel)
		}
	}
}
