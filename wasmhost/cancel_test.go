package wasmhost_test

import (
	"context"
	"errors"
	"math/big"
	"strings"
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

func TestALongSearchCanBeCancelled(t *testing.T) {
	const source = `(de search (text) (car (regex-match "(a|b|ab){0,100}c" text)))`
	text := strings.Repeat("ab", 4000) + "c"
	calm, m := prepare(t, "search.lisp", source, wasmhost.Config{}), prepare(t, "search.lisp", source, wasmhost.Config{})
	want := must(calm.Call(t.Context(), "search", text))
	wantIs(t, second(m.Call(&hasty{Context: t.Context()}, "search", text)), context.Canceled)
	early := m.Stats().Fuel
	if got, err := m.Resume(t.Context()); got != want || m.Stats().Fuel != calm.Stats().Fuel || early > calm.Stats().Fuel/2 {
		t.Errorf("cancelled at %d fuel, it gives %q, %v and uses %d; a calm run uses %d", early, got, err, m.Stats().Fuel, calm.Stats().Fuel)
	}
}

// TestACollectionCanBeCancelled then uses the machine in each way, while its heap is half moved or half marked.
func TestACollectionCanBeCancelled(t *testing.T) {
	const source = `
(setq junk (for i to 1000 collect i) kept (for i to 300000 collect i) junk nil)
(de total () (for n in kept sum n))
(de collect () (reclaim) (total))`
	const sum = int64(300_000 * 300_001 / 2)
	resume := func(t *testing.T, m *wasmhost.Machine) {
		if got, err := m.Resume(t.Context()); got != sum {
			t.Errorf("it gives %v, %v", got, err)
		}
	}
	for name, use := range map[string]func(*testing.T, *wasmhost.Machine){
		"resume":   resume,
		"fork":     func(t *testing.T, m *wasmhost.Machine) { resume(t, owned(t)(m.Fork(t.Context()))); resume(t, m) },
		"snapshot": func(t *testing.T, m *wasmhost.Machine) { resume(t, restored(t, m, wasmhost.Config{})) },
		"abort":    func(t *testing.T, m *wasmhost.Machine) { m.Abort(); wantCall(t, m, sum, "total") },
	} {
		for _, moreTries := range []int{0, 1} {
			t.Run(name, func(t *testing.T) {
				m := prepare(t, "collect.lisp", source, wasmhost.Config{})
				before := m.Stats().FullCollections
				wantIs(t, second(m.Call(&hasty{Context: t.Context()}, "collect")), context.Canceled)
				for range moreTries {
					wantIs(t, second(m.Resume(&hasty{Context: t.Context(), reads: 2})), context.Canceled)
				}
				if after := m.Stats(); after.FullCollections != before {
					t.Fatal("the collection was finished first")
				}
				use(t, m)
			})
		}
	}
}
