package wasmhost_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/wasmhost"
)

var eagerEngine = sync.OnceValue(func() *wasmhost.Engine { return must(wasmhost.NewEngine(context.Background(), tuning.Eager)) })

// basket has macros of the library's and its own, one of which must wait for the first call.
const basket = `
(setq rate 10)
(defmacro twice (x) (list '+ x x))
(defmacro at-present-rate (x) (list '* rate x))
(record line (price count))
(de cost (line) (at-present-rate (* (fetch price of line) (fetch count of line))))
(de discounted (n) (- n (/ (* n percent) 100)))
(de total (n)
  (let ((sum 0) (percent 5) notes)
    (for i from 1 to n do
      (add sum (cost (create line price _ (twice i) count _ 2)))
      (when (oddp i) (push notes (concat "line " i))))
    (nlsetq (car sum))
    (+ (discounted sum) (length (mapcar notes '(lambda (s) (nchars s)))) (tax 1))))`

var basketConfig = wasmhost.Config{Funcs: ffi.Funcs{"tax": func(n int) int { return n }}}

func fuelOfTotal(t *testing.T, m *wasmhost.Machine) int64 {
	t.Helper()
	before := m.Stats().Fuel
	wantCall(t, m, int64(574), "total", 5)
	return m.Stats().Fuel - before
}

func TestLispRequestCostsTheSameColdAndWarm(t *testing.T) {
	parent := prepare(t, "basket.lisp", basket, basketConfig)
	want := fuelOfTotal(t, owned(t)(parent.Fork(t.Context())))
	eager := owned(t)(eagerEngine().Start(t.Context(), compile(t, "basket.lisp", basket), basketConfig))
	check(t, eager.Run(t.Context()))
	for name, m := range map[string]*wasmhost.Machine{"restored": restored(t, parent, basketConfig), "kept": parent, "compiled": eager} {
		for request := range 300 {
			if got := fuelOfTotal(t, m); got != want {
				t.Fatalf("request %d of the %s machine costs %d, but the first of a fork %d", request, name, got, want)
			}
		}
	}
}

// TestLispStopsAtTheSamePlaceCompiledOrNot has processes that are preempted, under many limits.
func TestLispStopsAtTheSamePlaceCompiledOrNot(t *testing.T) {
	program := compile(t, "turns.lisp", `
		(de leaf (x) (add1 x))
		(de fib (n) (if (< n 2) (leaf n) (+ (fib (- n 1)) (fib (- n 2)))))
		(de work (name) (for i from 1 to 9 do (mapc '(1 2) (lambda (k) (prin1 (list name (fib (+ i k))))))))
		(de main () (setquantum 23) (mapc (list (process '(work 'a)) (process '(work 'b))) 'join))`)
	run := func(engine *wasmhost.Engine, interpret bool, fuel int64) string {
		var out strings.Builder
		parent := must(engine.Start(t.Context(), program, wasmhost.Config{Interpret: interpret}))
		defer parent.Close(t.Context())
		check(t, parent.Run(t.Context()))
		m := must(parent.ForkWith(t.Context(), wasmhost.Config{Stdout: &out, Interpret: interpret, Limits: wasmhost.Limits{Fuel: fuel}}))
		defer m.Close(t.Context())
		_, err := m.Call(t.Context(), "main")
		return fmt.Sprint(out.String(), errors.Is(err, wasmhost.ErrFuel), m.Stats().Fuel)
	}
	for fuel := int64(1); fuel < 8000; fuel += 1 + fuel/9 {
		if got, want := run(eagerEngine(), false, fuel), run(sharedEngine(), true, fuel); got != want {
			t.Fatalf("with %d fuel, compiled code gives\n%s\nand interpreted\n%s", fuel, got, want)
		}
	}
}

func TestLongStretchOfLispIsChargedByItsLength(t *testing.T) {
	const statements = 4000
	long := strings.Repeat("(setq x (add1 (car (list x))))", statements)
	for name, body := range map[string]string{
		"in a row":       long,
		"in an arm":      "(when x " + long + ")",
		"between labels": "(prog () " + strings.Repeat("(prog () (go b) a (setq x 0) b (setq x (add1 (car (list x)))))", statements) + ")",
		"as operands":    "(list " + long + ")",
	} {
		m := prepare(t, "long.lisp", "(de long (x) "+body+" x)", wasmhost.Config{})
		before := m.Stats().Fuel
		wantCall(t, m, int64(statements), "long", 0)
		if fuel := m.Stats().Fuel - before; fuel < statements/16 || fuel > statements/2 {
			t.Errorf("%d statements %s cost %d", statements, name, fuel)
		}
	}
}

func TestRunawayMacroIsStoppedOnlyIfItIsUsed(t *testing.T) {
	for name, body := range map[string]string{
		"looping":   "(prog () again (go again))",
		"growing":   "(list 'list (list 'runaway) (list 'runaway))",
		"not pure":  "(prog () again (setq seen t) (go again))",
		"built-ins": "(let ((x '(a)) (y '(a))) (for i from 1 to 60 do (setq x (cons x x) y (cons y y))) (equal x y))",
	} {
		t.Run(name, func(t *testing.T) {
			m := prepare(t, "macro.lisp", "(defmacro runaway () "+body+`)
				(de doomed () (runaway))
				(de careful (x) (if x (doomed) 7))
				(careful nil)`, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 20_000, Memory: 64 << 20}})
			wantCall(t, m, int64(7), "careful", nil)
			wantIs(t, second(m.Call(t.Context(), "careful", true)), wasmhost.ErrFuel)
		})
	}
}

func TestLispRequestThatFailsIsCharged(t *testing.T) {
	m := prepare(t, "late.lisp", "(de late (n x) (for i from 1 to n sum i) (car x))", wasmhost.Config{})
	for _, x := range []any{7, nil, 7} {
		before := m.Stats().Fuel
		_, err := m.Call(t.Context(), "late", 5000, x)
		if fuel := m.Stats().Fuel - before; (err == nil) != (x == nil) || fuel < 5000 || fuel > 6000 {
			t.Errorf("with %v it costs %d, and the error is %v", x, fuel, err)
		}
	}
}
