package wasmhost_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

// An embedder who sets only a limit on fuel must get control back.
func TestFuelBoundsSleeping(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"a.lisp": "(de long () (sleep 1e6)) (de often () (while t (sleep 0.005))) (de brief () (sleep 0.03) 1)",
		"a.tel": `Program p; Procedure long; Begin Sleep(1000000000) End; Procedure often; Begin While True Do Sleep(5) End;
			Function brief: Integer; Begin Sleep(30); brief := 1 End; Begin End.`,
	} {
		m := prepare(t, name, text, wasmhost.Config{})
		for _, routine := range []string{"long", "often", "brief"} {
			m.Abort()
			check(t, m.SetLimits(wasmhost.Limits{Fuel: 10_000}))
			if _, err := m.Call(t.Context(), routine); !errors.Is(err, wasmhost.ErrFuel) && (routine != "brief" || err != nil) {
				t.Fatalf("%s, %s: %v", name, routine, err)
			}
		}
		if m.AddFuel(1_000_000); m.Paused() { // unless the sleep was over before it could be refused
			if v, err := m.Resume(t.Context()); v != int64(1) {
				t.Errorf("%s: %v, %v", name, v, err)
			}
		}
	}
}

func TestFuelBoundsSleepingInParallel(t *testing.T) {
	t.Parallel()
	m := prepare(t, "a.lisp", "(de naps (n seconds) (parallel (for i to n collect seconds) 'sleep))", wasmhost.Config{})
	for n, seconds := range map[int]float64{1: 1e6, 30: 0.05} {
		check(t, m.SetLimits(wasmhost.Limits{Fuel: 100_000}))
		if _, err := m.Call(t.Context(), "naps", n, seconds); err == nil || !strings.Contains(err.Error(), "longer than the limit on fuel") {
			t.Errorf("%d sleeps of %g seconds: %v", n, seconds, err)
		}
	}
}
