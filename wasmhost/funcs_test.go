package wasmhost_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

// hostForms are one function in the forms that are called in place, by an adapter, and by reflection.
func hostForms(f func(int) (int, error)) map[string]any {
	return map[string]any{
		"in place":   f,
		"adapted":    func(_ context.Context, n int) (int, error) { return f(n) },
		"reflection": func(n int32) (int, error) { return f(int(n)) },
	}
}

func withEachForm(t *testing.T, f func(int) (int, error), test func(*testing.T, *wasmhost.Machine)) {
	for form, host := range hostForms(f) {
		t.Run(form, func(t *testing.T) { withHost(t, wasmhost.Limits{}, host, test) })
	}
}

func TestSimpleSignatures(t *testing.T) {
	var logged []string
	funcs := ffi.Funcs{
		"scale": func(x, y float64) float64 { return x * y },
		"pad":   func(s string, n int) string { return s + strings.Repeat(".", n) },
		"least": func() int64 { return -1 << 63 },
		"same":  func(n int64) int64 { return n },
		"long":  func(s string) bool { return len(s) > 3 },
		"note":  func(s string) { logged = append(logged, s) },
	}
	for name, text := range map[string]string{
		"simple.lisp": `(DE ALL (N) (NOTE "é") (NOTE "")
			(FORMAT NIL "~A ~A ~A ~A ~A" (FIX (SCALE 2.5 4)) (NCHARS (PAD "é" N)) (LEAST) (SAME 9223372036854775807) (IF (LONG "four") 1 0)))`,
		"simple.tel": `program p;
			function scale(x, y: real): real; external;
			function pad(s: String; n: integer): String; external;
			function least: Int64; external;
			function same(n: Int64): Int64; external;
			function long(s: String): boolean; external;
			procedure note(s: String); external;
			function all(n: integer): String;
			begin note('é'); note('');
			  all := Format('%d %d %d %d %d', [round(scale(2.5, 4)), Length(pad('é', n)) - 1, least, same(9223372036854775807), ord(long('four'))])
			end;
			begin end.`,
	} {
		m := prepare(t, name, text, wasmhost.Config{Funcs: funcs})
		for _, n := range []int{0, 2000} { // the second reply is too long for the mailbox
			logged = nil
			wantCall(t, m, fmt.Sprintf("10 %d -9223372036854775808 9223372036854775807 1", n+1), "all", n)
			if strings.Join(logged, "|") != "é|" {
				t.Errorf("%s logged %q", name, logged)
			}
		}
	}
}

func TestADeadlineInsideAGoFunctionPausesBeforeTheCall(t *testing.T) {
	var ctx context.Context
	var cancel context.CancelFunc
	calls := 0
	host := func(n int) (int, error) {
		if calls++; calls == 1 {
			cancel()
			return 0, fmt.Errorf("the request failed: %w", ctx.Err())
		}
		return n, nil
	}
	withEachForm(t, host, func(t *testing.T, m *wasmhost.Machine) {
		ctx, cancel = context.WithCancel(t.Context())
		calls = 0
		wantIs(t, second(m.Call(ctx, "guarded", 7)), context.Canceled)
		wantIs(t, second(m.Resume(ctx)), context.Canceled)
		if where := must(m.Where("")); !m.Paused() || calls != 1 || !strings.Contains(strings.ToLower(where.Report()), "guarded") {
			t.Fatalf("paused: %v, after %d calls, at %s", m.Paused(), calls, where.Report())
		}
		dropped := owned(t)(m.Fork(t.Context()))
		dropped.Abort()
		wantCall(t, dropped, int64(3), "outer", 2)
		for _, copied := range []*wasmhost.Machine{owned(t)(m.Fork(t.Context())), restored(t, m, wasmhost.Config{Funcs: ffi.Funcs{"host": host}}), m} {
			before := calls
			if v, err := copied.Resume(t.Context()); v != int64(0) || err != nil || calls != before+1 {
				t.Errorf("got %v, %v after %d more calls", v, err, calls-before)
			}
		}
	})
}

func TestAFunctionsOwnDeadlineIsAnError(t *testing.T) {
	withEachForm(t, func(int) (int, error) { return 0, context.DeadlineExceeded }, func(t *testing.T, m *wasmhost.Machine) {
		wantCall(t, m, int64(-1), "guarded", 1)
	})
}

func TestADeadlineIsSeenAfterEachGoFunction(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	m := prepare(t, "loop.lisp", "(DE F () (for I from 1 to 9 sum (HOST I)))", wasmhost.Config{Funcs: ffi.Funcs{"host": func(n int) int {
		if calls++; n == 3 {
			cancel()
		}
		return n
	}}})
	if wantIs(t, second(m.Call(ctx, "f")), context.Canceled); calls != 3 {
		t.Errorf("%d calls were made", calls)
	}
	if v, err := m.Resume(t.Context()); v != int64(45) || calls != 9 {
		t.Errorf("got %v, %v after %d calls", v, err, calls)
	}
}

// The outer frames hold young objects on the native stack while the inner call collects, interns and redefines.
func TestCallingBackWithNoContext(t *testing.T) {
	for name, text := range map[string]string{
		"back.lisp": `
			(DE STEP (N) N)
			(DE OUTER (N) (for I from 1 to N sum (LET ((KEPT (LIST I (LIST I)))) (+ (HOST I) (STEP 1) (CAADR KEPT)))))
			(DE INNER () (RPTQ 50000 (SETQ JUNK (LIST 1 2 (PACK* 'S RPTN)))) (RECLAIM) (PUTD 'STEP '(LAMBDA (N) 0)) 1)`,
		"back.tel": `program p;
			type link = ^cell; cell = record n: integer; next: link end;
			var junk: link; step: integer;
			function host(n: integer): integer; external;
			function outer(n: integer): integer; var i, s: integer; kept: link;
			begin s := 0; for i := 1 to n do begin new(kept); kept^.n := i; s := s + host(i); s := s + step + kept^.n end; outer := s end;
			function inner: integer; var i: integer;
			begin for i := 1 to 100000 do begin new(junk); junk^.n := -1 end; step := 0; inner := 1 end;
			begin step := 1 end.`,
	} {
		var m *wasmhost.Machine
		m = prepare(t, name, text, wasmhost.Config{Funcs: ffi.Funcs{"host": func(n int) (int64, error) {
			if n != 1500 && n != 1502 {
				return 0, nil
			}
			v, err := m.Call(t.Context(), "inner")
			one, _ := v.(int64)
			return one, err
		}}})
		wantCall(t, m, int64(2000*2001/2+1499+2), "outer", 2000)
		wantCall(t, owned(t)(m.Fork(t.Context())), int64(6), "outer", 3)
	}
}

type declined struct{ code int }

func (e *declined) Error() string { return fmt.Sprint("declined with ", e.code) }

func TestAnErrorOfAnyTypeIsAnError(t *testing.T) {
	host := func(n int) (int, *declined) {
		if n < 0 {
			return 0, &declined{n}
		}
		return n, nil
	}
	withHost(t, wasmhost.Limits{}, host, func(t *testing.T, m *wasmhost.Machine) {
		wantCall(t, m, int64(3), "outer", 2)
		if cause, _ := errors.AsType[*declined](second(m.Call(t.Context(), "outer", -4))); cause == nil || cause.code != -4 {
			t.Errorf("the cause is %v", cause)
		}
	})
	m := prepare(t, "lone.lisp", "(DE F (N) (CHECK-CARD N))", wasmhost.Config{Funcs: ffi.Funcs{"check-card": func(n int) *declined {
		_, err := host(n)
		return err
	}}})
	wantCall(t, m, nil, "f", 1)
	wantCallError(t, m, "declined with -1", "f", -1)
}

func TestOnlyAnUnhandledErrorIsTheCause(t *testing.T) {
	cause := errors.New("zero")
	funcs := ffi.Funcs{"host": func() error { return cause }, "log": func() {}}
	for name, text := range map[string]string{
		"cause.lisp": `(DE LATER (N) (NLSETQ (HOST)) (QUOTIENT 1 N)) (DE DIRECT () (HOST))`,
		"cause.tel": `program p; procedure host; external;
			function later(n: integer): integer; begin host [* RunError: *]; later := 1 div n end;
			procedure direct; begin host end;
			begin end.`,
	} {
		m := prepare(t, name, text, wasmhost.Config{Funcs: funcs})
		_, err := m.Call(t.Context(), "later", 0)
		if wantSays(t, err, "zero"); errors.Is(err, cause) {
			t.Errorf("%s: %v has a cause", name, err)
		}
		wantIs(t, second(m.Call(t.Context(), "direct")), cause)
	}
}

func TestRequestsReachABusyMachine(t *testing.T) {
	started := make(chan bool)
	var out strings.Builder
	m := prepare(t, "busy.lisp", `
		(DE SPIN () (BEGUN) (while T do NIL))
		(DE ASK () (BEGUN) (READ))
		(DE UNTIL-BROKEN () (SETQ DONE NIL) (BEGUN) (until DONE do NIL) DONE)`, wasmhost.Config{
		Funcs: ffi.Funcs{"begun": func() { started <- true }}, Stdin: strings.NewReader("(SETQ DONE 5) OK\n"), Stdout: &out,
	})
	during := func(m *wasmhost.Machine, name string, request func()) (any, error) {
		go func() {
			<-started
			time.Sleep(time.Millisecond)
			request()
		}()
		return m.Call(t.Context(), name)
	}
	if wantIs(t, second(during(m, "spin", m.Abort)), wasmhost.ErrAborted); m.Paused() {
		t.Error("it is paused")
	}
	if v, err := during(m, "until-broken", m.Break); v != int64(5) {
		t.Errorf("got %v, %v, and the output %q", v, err, &out)
	}

	silent, keep := io.Pipe()
	defer keep.Close()
	reader := owned(t)(m.ForkWith(t.Context(), wasmhost.Config{Funcs: ffi.Funcs{"begun": func() { started <- true }}, Stdin: silent}))
	wantIs(t, second(during(reader, "ask", reader.Abort)), wasmhost.ErrAborted)

	var limited *wasmhost.Machine
	limited = owned(t)(m.ForkWith(t.Context(), wasmhost.Config{Limits: wasmhost.Limits{Fuel: 1000}, Stdout: writerFunc(func() { limited.AddFuel(50_000) }),
		Funcs: ffi.Funcs{"begun": func() {}}}))
	before := limited.Stats().Fuel
	wantIs(t, second(limited.Call(t.Context(), "eval", list{ffi.Symbol("PROGN"), list{ffi.Symbol("PRINT"), 1}, list{ffi.Symbol("SPIN")}})), wasmhost.ErrFuel)
	if used := limited.Stats().Fuel - before; used < 51_000 || used > 52_000 {
		t.Errorf("it used %d", used)
	}
}

// A writerFunc runs at each write, when the machine is busy.
type writerFunc func()

func (f writerFunc) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

func TestAForkMayHaveOtherFuncs(t *testing.T) {
	withHost(t, wasmhost.Limits{}, func(n int) int { return n }, func(t *testing.T, m *wasmhost.Machine) {
		wantCall(t, m, int64(6), "outer", 5)
		for _, funcs := range []ffi.Funcs{
			{"host": func(n int) int { return 2 * n }},
			{"host": func(n int8) int8 { return 2 * n }},
			{"a": func() {}, "HOST": func(n int) int { return 2 * n }},
		} {
			wantCall(t, owned(t)(m.ForkWith(t.Context(), wasmhost.Config{Funcs: funcs})), int64(11), "outer", 5)
		}
		wantSays(t, second(m.ForkWith(t.Context(), wasmhost.Config{Funcs: ffi.Funcs{"host": (func(int) int)(nil)}})), "is nil")
	})
}

// The outer function returns while a call from another goroutine is still inside its own.
func TestACallBackFromAnotherGoroutineEndsFirst(t *testing.T) {
	var m *wasmhost.Machine
	inside, done := make(chan bool), make(chan bool)
	host := func(n int) (int, error) {
		if n == 1 {
			go func() {
				wantCall(t, m, int64(3), "outer", 2)
				done <- true
			}()
			<-inside
		} else {
			inside <- true
			time.Sleep(5 * time.Millisecond)
		}
		return n, nil
	}
	withEachForm(t, host, func(t *testing.T, machine *wasmhost.Machine) {
		m = machine
		wantCall(t, m, int64(2), "outer", 1)
		<-done
	})
}
