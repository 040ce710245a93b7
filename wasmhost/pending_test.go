package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

// In each, three(a, b, c) asks from three processes, and gives the answers as digits in the order in which they came.
var askers = map[string]string{
	"asker.lisp": `
(SETQ SEEN 0)
(DE PROGRESS () SEEN)
(DE TRY (N) (CAR (OR (NLSETQ (ASK N)) '(9))))
(DE PLAIN (N) (ASK N))
(DE WORK (N) (LET ((DIGIT (TRY N))) (SETQ SEEN (+ (* 10 SEEN) DIGIT))))
(DE THREE (A B C)
  (SETQ SEEN 0)
  (MAPC (MAPCAR (LIST A B C) (FUNCTION (LAMBDA (N) (PROCESS (LIST 'WORK N))))) (FUNCTION JOIN))
  SEEN)
(DE NAP (MS) (SLEEP (/ MS 1000.0)) MS)`,
	"asker.tel": `program asker;
type worker = Coroutine (n: integer);
var seen: integer;
function ask(n: integer): integer; external;
function progress: integer; begin progress := seen end;
function attempt(n: integer): integer; begin BeginX attempt := ask(n) Except RunError: attempt := 9 End end;
function plain(n: integer): integer; begin plain := ask(n) end;
Coroutine work(n: integer) Form worker; var digit: integer; begin digit := attempt(n); seen := 10 * seen + digit end;
Overseer all(a, b, c: integer);
var p: array [1..3] of ProcessRef worker; i: integer; busy: boolean;
begin
  p[1] := NewProcess work(a); p[2] := NewProcess work(b); p[3] := NewProcess work(c);
  repeat
    busy := false;
    for i := 1 to 3 do Continue p[i] Until Waiting: busy := true; EOP: End;
    if busy then AwaitAnswer
  until not busy
end;
function three(a, b, c: integer): integer; begin seen := 0; all(a, b, c); three := seen end;
function nap(ms: integer): integer; begin Sleep(ms); nap := ms end;
begin end.`,
}

func eachAsker(t *testing.T, ask any, test func(*testing.T, *wasmhost.Machine, wasmhost.Config)) {
	for name, text := range askers {
		t.Run(name, func(t *testing.T) {
			config := wasmhost.Config{Funcs: ffi.Funcs{"ask": ask}}
			test(t, prepare(t, name, text, config), config)
		})
	}
}

func later(int) (int, error) { return 0, wasmhost.ErrPending }

func wantPending(t *testing.T, m *wasmhost.Machine, args ...int64) (ids []int64) {
	t.Helper()
	var got []int64
	for _, c := range m.Pending() {
		if c.Name != "ask" || len(c.Args) != 1 {
			t.Fatalf("a call is %+v", c)
		}
		ids, got = append(ids, c.ID), append(got, c.Args[0].(int64))
	}
	if !slices.Equal(got, args) {
		t.Fatalf("the calls have the arguments %v; want %v", got, args)
	}
	return ids
}

func wantResumed(t *testing.T, m *wasmhost.Machine, want any) {
	t.Helper()
	if got, err := m.Resume(t.Context()); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("it gives %#v, %v; want %#v", got, err, want)
	}
}

func TestPendingCallsAreAnsweredInAnyOrder(t *testing.T) {
	for form, ask := range hostForms(later) {
		t.Run(form, func(t *testing.T) { eachAsker(t, ask, testAnyOrder) })
	}
}

func testAnyOrder(t *testing.T, m *wasmhost.Machine, config wasmhost.Config) {
	wantIs(t, second(m.Call(t.Context(), "three", 10, 20, 30)), wasmhost.ErrPending)
	wantIs(t, second(m.Resume(t.Context())), wasmhost.ErrPending)
	wantIs(t, second(m.Call(t.Context(), "progress")), wasmhost.ErrPaused)
	ids := wantPending(t, m, 10, 20, 30)
	check(t, m.Answer(ids[2], 3, nil))
	wantSays(t, m.Answer(ids[2], 4, nil), "already been answered")
	wantSays(t, m.Answer(99, 4, nil), "no call has the ID 99")
	wantSays(t, m.Answer(ids[0], make(chan int), nil), "chan int")
	wantIs(t, second(m.Resume(t.Context())), wasmhost.ErrPending)
	wantSays(t, m.Answer(ids[2], 4, nil), "already been answered")
	wantPending(t, m, 10, 20)

	status := owned(t)(m.Fork(t.Context()))
	status.Abort()
	wantPending(t, status)
	wantCall(t, status, int64(3), "progress")
	wantIs(t, second(status.Call(t.Context(), "three", 1, 2, 3)), wasmhost.ErrPending)
	for _, id := range wantPending(t, status, 1, 2, 3) {
		check(t, status.Answer(id, 5, nil))
	}
	wantResumed(t, status, int64(555))

	check(t, m.Answer(ids[0], nil, io.EOF))
	for i, copied := range []*wasmhost.Machine{owned(t)(m.Fork(t.Context())), restored(t, m, config), m} {
		check(t, copied.Answer(wantPending(t, copied, 20)[0], i, nil))
		wantResumed(t, copied, int64(390+i))
		wantPending(t, copied)
	}
}

func TestAnAnswerMayBeAnError(t *testing.T) {
	eachAsker(t, later, func(t *testing.T, m *wasmhost.Machine, _ wasmhost.Config) {
		wantIs(t, second(m.Call(t.Context(), "plain", 1)), wasmhost.ErrPending)
		check(t, m.Answer(wantPending(t, m, 1)[0], nil, io.EOF))
		_, err := m.Resume(t.Context())
		wantIs(t, err, io.EOF)
		wantSays(t, err, "asker.")
	})
}

func TestAnAnswerIsHeldToItsDeclaration(t *testing.T) {
	m := prepare(t, "asker.tel", askers["asker.tel"], wasmhost.Config{Funcs: ffi.Funcs{"ask": later}})
	wantIs(t, second(m.CallJSON(t.Context(), "plain", []byte("1"))), wasmhost.ErrPending)
	for _, wrong := range []any{"yes", nil, 1.5, int64(1) << 40} {
		wantSays(t, m.Answer(1, wrong, nil), "does not fit")
	}
	check(t, m.Answer(wantPending(t, m, 1)[0], 7, nil))
	wantResumed(t, m, []byte("7"))
}

func TestACallBackCannotWait(t *testing.T) {
	ask := func(ctx context.Context, n int) (any, error) {
		switch n {
		case 0:
			return nil, wasmhost.ErrPending
		case 1:
			return wasmhost.Caller(ctx).Call(ctx, "plain", 0)
		default:
			return wasmhost.Caller(ctx).Call(ctx, "nap", 1)
		}
	}
	eachAsker(t, ask, func(t *testing.T, m *wasmhost.Machine, _ wasmhost.Config) {
		wantCallError(t, m, "a call back from Go cannot wait", "plain", 1)
		wantCallError(t, m, "a call back from Go cannot sleep", "plain", 2)
		wantPending(t, m)
	})
}

// No call returns until all three have started, so calls that did not overlap would never end.
func TestConcurrentCallsOverlap(t *testing.T) {
	var started sync.WaitGroup
	ask := func(n int) (int, error) {
		started.Done()
		if started.Wait(); n == 0 {
			panic("no number")
		}
		return n, nil
	}
	eachAsker(t, ffi.Concurrent(ask), func(t *testing.T, m *wasmhost.Machine, _ wasmhost.Config) {
		started.Add(3)
		v, err := m.Call(t.Context(), "three", 1, 0, 2)
		digits := []byte(fmt.Sprint(v))
		if slices.Sort(digits); string(digits) != "129" {
			t.Errorf("got %v, %v", v, err)
		}
	})
}

func TestAConcurrentCallIsMadeAgainAfterADeadline(t *testing.T) {
	var cancel context.CancelFunc
	var calls atomic.Int32
	ask := func(ctx context.Context, n int) (int, error) {
		if calls.Add(1) == 1 {
			cancel()
			<-ctx.Done()
			return 0, ctx.Err()
		}
		return n, nil
	}
	eachAsker(t, ffi.Concurrent(ask), func(t *testing.T, m *wasmhost.Machine, config wasmhost.Config) {
		var ctx context.Context
		ctx, cancel = context.WithCancel(t.Context())
		calls.Store(0)
		wantIs(t, second(m.Call(ctx, "plain", 4)), context.Canceled)
		wantPending(t, m)
		wantResumed(t, restored(t, m, config), int64(4))
		wantResumed(t, m, int64(4))
	})
}

func TestAbortCancelsConcurrentCalls(t *testing.T) {
	running, ended := make(chan bool), make(chan bool)
	ask := func(ctx context.Context, _ int) (int, error) {
		running <- true
		<-ctx.Done()
		ended <- true
		return 0, nil
	}
	eachAsker(t, ffi.Concurrent(ask), func(t *testing.T, m *wasmhost.Machine, _ wasmhost.Config) {
		go func() {
			<-running
			m.Abort()
		}()
		wantIs(t, second(m.Call(t.Context(), "plain", 4)), wasmhost.ErrAborted)
		<-ended
		wantCall(t, m, int64(0), "progress")
	})
}

func TestSleepIsAPendingCall(t *testing.T) {
	eachAsker(t, later, func(t *testing.T, m *wasmhost.Machine, config wasmhost.Config) {
		began := time.Now()
		if wantCall(t, m, int64(20), "nap", 20); time.Since(began) < 20*time.Millisecond {
			t.Error("it woke early")
		}
		for len(m.Pending()) == 0 { // on a slow processor the deadline may come before the sleep
			m.Abort()
			ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
			wantIs(t, second(m.Call(ctx, "nap", 3_600_000)), context.DeadlineExceeded)
			cancel()
		}
		copied := restored(t, m, config)
		c := copied.Pending()[0]
		if c.Name != "sleep" || c.Args[0] != 3600.0 || c.Due.Sub(began).Round(time.Hour) != time.Hour {
			t.Errorf("the call is %+v", c)
		}
		check(t, copied.Answer(c.ID, nil, nil))
		wantResumed(t, copied, int64(3_600_000))
	})
}

func TestASleepCanTimeOutAQuestion(t *testing.T) {
	m := prepare(t, "race.lisp", `
		(DE RACE ()
		  (SETQ OVER (SEMAPHORE 0))
		  (PROCESS '(PROGN (SETQ VERDICT (ASK 1)) (RELEASE OVER)))
		  (PROCESS '(PROGN (SLEEP 0.05) (SETQ VERDICT 'LATE) (RELEASE OVER)))
		  (OBTAIN OVER)
		  VERDICT)
		(DE BUSY () (SETQ WOKEN NIL) (PROCESS '(PROGN (SLEEP 0.001) (SETQ WOKEN 1))) (until WOKEN do NIL) WOKEN)
		(DE HOARD () (while T do (PROCESS '(ASK (RPTQ 1 "a question"))) (YIELD)))`,
		wasmhost.Config{Funcs: ffi.Funcs{"ask": func(any) error { return wasmhost.ErrPending }}, Limits: wasmhost.Limits{Memory: 4 << 20}})
	v, err := m.Call(t.Context(), "race")
	for errors.Is(err, wasmhost.ErrPending) {
		v, err = m.Resume(t.Context())
	}
	if v != ffi.Symbol("LATE") {
		t.Errorf("got %v, %v", v, err)
	}
	wantPending(t, m, 1) // its process lives on
	wantCall(t, m, int64(1), "busy")
	wantIs(t, second(m.Call(t.Context(), "hoard")), wasmhost.ErrMemory)
}

func TestSmallSnapshots(t *testing.T) {
	for name, text := range askers {
		config := wasmhost.Config{Funcs: ffi.Funcs{"ask": later}}
		program, m := compile(t, name, text), prepare(t, name, text, config)
		var saved bytes.Buffer
		wantIs(t, second(m.Call(t.Context(), "three", 1, 2, 3)), wasmhost.ErrPending)
		for round := range int64(3) {
			saved.Reset()
			if check(t, m.SnapshotSmall(&saved)); saved.Len() >= 16<<10 {
				t.Errorf("%s: it takes %d bytes", name, saved.Len())
			}
			m = owned(t)(sharedEngine().RestoreSmall(t.Context(), program, bytes.NewReader(saved.Bytes()), config))
			check(t, m.Answer(3-round, 7-round, nil))
			if round < 2 {
				wantIs(t, second(m.Resume(t.Context())), wasmhost.ErrPending)
			}
		}
		wantResumed(t, restored(t, m, config), int64(765))
		wantResumed(t, m, int64(765))

		other := compile(t, name, text+" ")
		wantIs(t, second(sharedEngine().RestoreSmall(t.Context(), other, bytes.NewReader(saved.Bytes()), config)), wasmhost.ErrWrongProgram)
		wantSays(t, second(sharedEngine().Restore(t.Context(), bytes.NewReader(saved.Bytes()), config)), "a small one")
		wantSays(t, second(sharedEngine().RestoreSmall(t.Context(), program, bytes.NewReader(saved.Bytes()[:saved.Len()-1]), config)), "damaged")
		wantSays(t, restored(t, m, config).SnapshotSmall(io.Discard), "whole snapshot")
	}
}

// The machine is copied at every pause, and so between each two steps of making a call and taking its reply.
func TestACallSurvivesAPauseAnywhere(t *testing.T) {
	eachAsker(t, func(int8) (int, error) { return 0, wasmhost.ErrPending }, func(t *testing.T, m *wasmhost.Machine, config wasmhost.Config) {
		config.Limits.Fuel = 1
		m = owned(t)(m.ForkWith(t.Context(), config))
		v, err := m.Call(t.Context(), "three", 1, 2, 3)
		for errors.Is(err, wasmhost.ErrFuel) || errors.Is(err, wasmhost.ErrPending) {
			m = owned(t)(m.ForkWith(t.Context(), config))
			if pending := m.Pending(); errors.Is(err, wasmhost.ErrPending) {
				check(t, m.Answer(pending[0].ID, pending[0].Args[0], nil))
			}
			v, err = m.Resume(t.Context())
		}
		if v != int64(123) {
			t.Errorf("got %v, %v", v, err)
		}
	})
}
