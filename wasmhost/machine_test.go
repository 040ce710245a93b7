package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/telos/telos/wasmhost"
)

func TestFailureLeavesTheMachineUsable(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		m := prepare(t, name, text, wasmhost.Config{})
		wantCall(t, m, int64(2), "Add", 2)
		_, err := m.Call(t.Context(), "divide", 0)
		e, ok := errors.AsType[*wasmhost.RunError](err)
		if !ok || e.File != name || e.Line != 9 || !strings.EqualFold(e.Backtrace[0].Name, "divide") || !strings.Contains(e.Report(), "^") {
			t.Fatalf("got %#v", err)
		}
		wantCallError(t, m, "nonesuch", "nonesuch")
		wantCall(t, m, int64(5), "add", 3)
		wantSays(t, m.Run(t.Context()), "already run")
		wantIs(t, second(m.Resume(t.Context())), wasmhost.ErrNotPaused)
	})
}

func TestFuelPauses(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		free := prepare(t, name, text, wasmhost.Config{})
		wantCall(t, free, int64(4_500_001_500_000), "sum", 3_000_000)

		m := prepare(t, name, text, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 1_000_000}})
		v, err := m.Call(t.Context(), "sum", 3_000_000)
		wantIs(t, err, wasmhost.ErrFuel)
		wantIs(t, second(m.Call(t.Context(), "add", 1)), wasmhost.ErrPaused)
		if place, err := m.Where("here"); err != nil || !strings.EqualFold(place.Backtrace[0].Name, "sum") {
			t.Errorf("it stands at %+v, %v", place, err)
		}
		for errors.Is(err, wasmhost.ErrFuel) {
			m.AddFuel(123_457)
			v, err = m.Resume(t.Context())
		}
		if err != nil || v != int64(4_500_001_500_000) || m.Stats().Fuel != free.Stats().Fuel {
			t.Errorf("got %v, %v, for fuel %d; without pauses %d", v, err, m.Stats().Fuel, free.Stats().Fuel)
		}
	})
}

func TestContextPauses(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		m := prepare(t, name, text, wasmhost.Config{})
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		defer cancel()
		wantIs(t, second(m.Call(ctx, "spin")), context.DeadlineExceeded)
		wantIs(t, second(m.Resume(ctx)), context.DeadlineExceeded)
		m.Abort()
		wantCall(t, m, int64(1), "add", 1)
	})
}

func TestMemoryAndOutputEndOnlyTheCall(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		var out strings.Builder
		m := prepare(t, name, text, wasmhost.Config{Stdout: &out, Limits: wasmhost.Limits{Memory: 8 << 20, Output: 6}})
		for range 3 {
			wantIs(t, second(m.Call(t.Context(), "hoard")), wasmhost.ErrMemory)
		}
		wantCall(t, m, nil, "say", 123)
		wantIs(t, second(m.Call(t.Context(), "say", 456)), wasmhost.ErrOutput)
		wantCall(t, m, int64(1), "add", 1)
		if out.String() != "123\n45" || m.Stats().Memory > 10<<20 {
			t.Errorf("it wrote %q, and held %d bytes", &out, m.Stats().Memory)
		}
		_, err := sharedEngine().Start(t.Context(), compile(t, name, text), wasmhost.Config{Limits: wasmhost.Limits{Memory: 1000}})
		wantIs(t, err, wasmhost.ErrMemory)
	})
}

func TestCopiesAreIndependent(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		m := prepare(t, name, text, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 1_000_000}})
		wantCall(t, m, int64(10), "add", 10)
		wantIs(t, second(m.Call(t.Context(), "sum", 2_000_000)), wasmhost.ErrFuel)
		fork := owned(t)(m.Fork(t.Context()))
		wantIs(t, second(fork.Resume(t.Context())), wasmhost.ErrFuel)
		for i, c := range []*wasmhost.Machine{fork, restored(t, m, wasmhost.Config{}), owned(t)(m.ForkWith(t.Context(), wasmhost.Config{})), m} {
			c.AddFuel(1 << 62)
			if v, err := c.Resume(t.Context()); v != int64(2_000_001_000_000) {
				t.Errorf("copy %d gives %v, %v", i, v, err)
			}
			wantCall(t, c, int64(11), "add", 1)
		}
	})
}

func TestSnapshotBeforeRun(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		m := restored(t, start(t, name, text, wasmhost.Config{}), wasmhost.Config{})
		check(t, m.Run(t.Context()))
		wantCall(t, m, int64(4), "add", 4)
	})
}

func TestDamagedSnapshot(t *testing.T) {
	var saved bytes.Buffer
	check(t, prepare(t, "counter.tel", counters["counter.tel"], wasmhost.Config{}).Snapshot(&saved))
	changed := bytes.Clone(saved.Bytes())
	changed[len(changed)/2]++
	for data, says := range map[string]string{"": "not a Telos snapshot", saved.String()[:1000]: "cut short", string(changed): "damaged"} {
		wantSays(t, second(sharedEngine().Restore(t.Context(), strings.NewReader(data), wasmhost.Config{})), says)
	}
}

const echo = `program echo(input, output); var n: integer;
begin while not eof do begin write('? '); readln(n); writeln(2 * n:1) end end.`

func TestWaitingForInputCanBePaused(t *testing.T) {
	in, typist := io.Pipe()
	defer typist.Close()
	var out strings.Builder
	m := start(t, "echo.tel", echo, wasmhost.Config{Stdin: in, Stdout: &out})
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = typist.Write([]byte("1\r"))
		_, _ = typist.Write(nil) // returns when the machine reads again
		cancel()
	}()
	wantIs(t, m.Run(ctx), context.Canceled)
	later := restored(t, m, wasmhost.Config{Stdin: strings.NewReader("\n21"), Stdout: &out})
	check(t, second(later.Resume(t.Context())))
	if out.String() != "? 2\n? 42\n" {
		t.Errorf("it wrote %q", &out)
	}
}

// A notifyingReader says when it is read, and never answers.
type notifyingReader struct{ read, end chan struct{} }

func (r notifyingReader) Read([]byte) (int, error) {
	close(r.read)
	<-r.end
	return 0, io.EOF
}

func TestCloseStopsAMachineThatWaitsForInput(t *testing.T) {
	input := notifyingReader{make(chan struct{}), make(chan struct{})}
	defer close(input.end)
	m := start(t, "read.lisp", "(READ)", wasmhost.Config{Stdin: input})
	go func() {
		<-input.read
		_ = m.Close(context.Background())
	}()
	wantIs(t, m.Run(context.Background()), wasmhost.ErrClosed)
}

func TestAForkKeepsTheArgumentsOfAPausedCall(t *testing.T) {
	eachCounter(t, func(t *testing.T, name, text string) {
		m := prepare(t, name, text, wasmhost.Config{})
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		wantIs(t, second(m.Call(cancelled, "add", 5)), context.Canceled)
		child := owned(t)(m.Fork(t.Context()))
		m.Abort()
		wantCall(t, m, int64(7), "add", 7)
		if v, err := child.Resume(t.Context()); v != int64(5) {
			t.Errorf("the fork gives %v, %v", v, err)
		}
	})
}

func TestCloseStopsARunningMachine(t *testing.T) {
	e := must(wasmhost.NewEngine(t.Context()))
	program := compile(t, "counter.tel", counters["counter.tel"])
	for _, closer := range []func(*wasmhost.Machine) error{
		func(m *wasmhost.Machine) error { return m.Close(t.Context()) },
		func(*wasmhost.Machine) error { return e.Close(t.Context()) },
	} {
		m := must(e.Start(t.Context(), program, wasmhost.Config{}))
		done := make(chan error)
		go func() { done <- second(m.Call(t.Context(), "spin")) }()
		for m.Stats().Fuel == 0 {
			time.Sleep(time.Millisecond)
		}
		wantIs(t, second(m.Call(t.Context(), "add", 1)), wasmhost.ErrBusy)
		check(t, closer(m))
		wantIs(t, <-done, wasmhost.ErrClosed)
		wantIs(t, m.Run(t.Context()), wasmhost.ErrClosed)
	}
	wantIs(t, second(e.Start(t.Context(), program, wasmhost.Config{})), wasmhost.ErrClosed)
}

// TestConcurrentMachines keeps a thousand machines alive at once: started, forked, and some running away.
func TestConcurrentMachines(t *testing.T) {
	config := wasmhost.Config{Limits: wasmhost.Limits{Fuel: 300_000}}
	program := compile(t, "counter.tel", counters["counter.tel"])
	parent := prepare(t, "counter.lisp", counters["counter.lisp"], config)
	var group sync.WaitGroup
	for range 50 {
		group.Go(func() {
			for i := range int64(20) {
				var m *wasmhost.Machine
				if i%10 == 0 {
					m = owned(t)(parent.Fork(t.Context()))
				} else {
					m = owned(t)(sharedEngine().Start(t.Context(), program, config))
				}
				wantCall(t, m, i, "add", i)
				wantCall(t, m, 2*i, "add", i)
				if i < 2 {
					wantSays(t, second(m.Call(t.Context(), "spin")), "fuel")
				}
			}
		})
	}
	group.Wait()
}

func TestNothingLeaks(t *testing.T) {
	program := compile(t, "counter.tel", counters["counter.tel"])
	measure := func(rounds int) (bytes int64, goroutines int) {
		for range rounds {
			m := must(sharedEngine().Start(t.Context(), program, wasmhost.Config{}))
			check(t, errors.Join(m.Run(t.Context()), m.Close(t.Context())))
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc), runtime.NumGoroutine()
	}
	before, goroutines := measure(100)
	after, goroutinesAfter := measure(*rounds)
	if after-before > 64<<10 || goroutinesAfter > goroutines {
		t.Errorf("%d rounds left %d bytes and %d goroutines", *rounds, after-before, goroutinesAfter-goroutines)
	}
}

var rounds = flag.Int("rounds", 5000, "machines that TestNothingLeaks starts and closes")
