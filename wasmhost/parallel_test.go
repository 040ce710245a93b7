package wasmhost_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

const splitter = `
	(de work (n) (for i from 1 to (* 1000 (- 9 n)) count t) (prin1 n) (* n n))
	(de squares () (for n in (parallel '(1 2 3 4 5 6 7 8) 'work) sum n))
	(de found () (parallel-first '(1 2 3 4 5 6 7 8) '(lambda (n) (and (> (work n) 10) n))))
	(de each (fn) (parallel '(1 2 3) fn))
	(de spin (n) (began) (while t))
	(de hoard (n) (let ((all nil)) (while t (setq all (cons (array 10000) all)))))
	(de chatter (n) (prin1 "0123456789"))
	(de deeper (n) (parallel '(1) 'deeper))
	(de nap (n) (sleep 0.001) n)
	(de well () 1)`

func TestParallelIsTheSameOnAnyNumberOfCores(t *testing.T) {
	for name, want := range map[string]string{"squares": "204 <nil> 12345678", "found": "4 <nil> 1234"} {
		for _, fuel := range []int64{0, 15_000} {
			seen := map[string]bool{}
			for _, cores := range []int{0, 2, 8} {
				var out strings.Builder
				m := prepare(t, "splitter.lisp", splitter, wasmhost.Config{Stdout: &out, Cores: cores})
				check(t, m.SetLimits(wasmhost.Limits{Fuel: fuel}))
				v, err := m.Call(t.Context(), name)
				got := fmt.Sprint(v, " ", err, " ", &out)
				if seen[fmt.Sprint(got, m.Stats().Fuel)] = true; fuel == 0 && got != want || fuel > 0 && !errors.Is(err, wasmhost.ErrFuel) {
					t.Errorf("%s on %d cores with fuel %d: got %s", name, cores, fuel, got)
				}
			}
			if len(seen) != 1 {
				t.Errorf("%s: got %v", name, seen)
			}
		}
	}
}

func TestParallelSurvivesAPauseWithinAnItem(t *testing.T) {
	whole := prepare(t, "splitter.lisp", splitter, wasmhost.Config{})
	wantCall(t, whole, int64(4), "found")
	var out strings.Builder
	config := wasmhost.Config{Stdout: &out, Cores: 2, Limits: wasmhost.Limits{Fuel: 6000}} // less than the first item needs
	m := owned(t)(prepare(t, "splitter.lisp", splitter, wasmhost.Config{}).ForkWith(t.Context(), config))
	v, err := m.Call(t.Context(), "found")
	pauses := 0
	for ; errors.Is(err, wasmhost.ErrFuel) && pauses < 100; pauses++ {
		switch pauses % 3 {
		case 0:
			m = restored(t, m, config)
		case 1:
			m.AddFuel(config.Limits.Fuel)
		case 2:
			m = owned(t)(m.ForkWith(t.Context(), config))
		}
		v, err = m.Resume(t.Context())
	}
	if v != int64(4) || out.String() != "1234" || pauses < 4 || m.Stats().Fuel != whole.Stats().Fuel {
		t.Errorf("got %v (%v) and %q after %d pauses, with fuel %d for %d", v, err, &out, pauses, m.Stats().Fuel, whole.Stats().Fuel)
	}
}

func TestItemsAreConcurrent(t *testing.T) {
	var all sync.WaitGroup
	all.Add(3)
	m := prepare(t, "splitter.lisp", splitter, wasmhost.Config{Cores: 3, Funcs: ffi.Funcs{"meet": func(n int) int {
		all.Done()
		all.Wait()
		return -n
	}}})
	wantCall(t, m, []any{int64(-1), int64(-2), int64(-3)}, "each", ffi.Symbol("MEET"))
	wantCall(t, m, []any{int64(1), int64(2), int64(3)}, "each", ffi.Symbol("NAP"))
}

func TestItemsAreHeldToTheLimits(t *testing.T) {
	var out strings.Builder
	var began func()
	m := prepare(t, "splitter.lisp", splitter, wasmhost.Config{
		Cores: 2, Stdout: &out, Limits: wasmhost.Limits{Memory: 8 << 20, Output: 25},
		Funcs: ffi.Funcs{"began": func() { began() }, "ask": later, "back": func(ctx context.Context) (any, error) {
			return wasmhost.Caller(ctx).Call(ctx, "squares")
		}},
	})
	each := func(ctx context.Context, fn string) error { return second(m.Call(ctx, "each", ffi.Symbol(fn))) }
	wantIs(t, each(t.Context(), "HOARD"), wasmhost.ErrMemory)
	wantSays(t, each(t.Context(), "DEEPER"), "PARALLEL: it is nested 8 deep")
	wantSays(t, each(t.Context(), "ASK"), "an item of PARALLEL cannot wait for an answer")
	wantSays(t, second(m.Call(t.Context(), "apply*", ffi.Symbol("BACK"))), "a call back from Go cannot use PARALLEL")

	began = m.Abort
	wantIs(t, each(t.Context(), "SPIN"), wasmhost.ErrAborted)
	ctx, cancel := context.WithCancel(t.Context())
	began = cancel
	if wantIs(t, each(ctx, "SPIN"), context.Canceled); !m.Paused() {
		t.Error("a cancel did not pause the machine")
	}
	m.Abort()
	wantCall(t, m, int64(1), "well")
	if wantIs(t, each(t.Context(), "CHATTER"), wasmhost.ErrOutput); out.Len() != 25 {
		t.Errorf("got %q", &out)
	}
}
