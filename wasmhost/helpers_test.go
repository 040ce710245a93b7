package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// sharedEngine compiles each core once for all the tests.
var sharedEngine = sync.OnceValue(func() *wasmhost.Engine { return must(wasmhost.NewEngine(context.Background())) })

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func compile(t testing.TB, name, text string) *lang.Program {
	t.Helper()
	program, err := lang.Compile(lang.Source{Name: name, Text: text})
	check(t, err)
	return program
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// owned closes a new machine when the test ends.
func owned(t testing.TB) func(*wasmhost.Machine, error) *wasmhost.Machine {
	return func(m *wasmhost.Machine, err error) *wasmhost.Machine {
		t.Helper()
		check(t, err)
		t.Cleanup(func() { check(t, m.Close(context.Background())) })
		return m
	}
}

func start(t testing.TB, name, text string, config wasmhost.Config) *wasmhost.Machine {
	t.Helper()
	return owned(t)(sharedEngine().Start(t.Context(), compile(t, name, text), config))
}

// prepare starts a machine and runs its top level.
func prepare(t testing.TB, name, text string, config wasmhost.Config) *wasmhost.Machine {
	t.Helper()
	m := start(t, name, text, config)
	check(t, m.Run(t.Context()))
	return m
}

func restored(t testing.TB, m *wasmhost.Machine, config wasmhost.Config) *wasmhost.Machine {
	t.Helper()
	var saved bytes.Buffer
	check(t, m.Snapshot(&saved))
	return owned(t)(sharedEngine().Restore(t.Context(), &saved, config))
}

func wantCall(t testing.TB, m *wasmhost.Machine, want any, name string, args ...any) {
	t.Helper()
	if got, err := m.Call(t.Context(), name, args...); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s gives %#v, %v; want %#v", name, got, err, want)
	}
}

func wantCallError(t testing.TB, m *wasmhost.Machine, says, name string, args ...any) {
	t.Helper()
	wantSays(t, second(m.Call(t.Context(), name, args...)), says)
}

func wantSays(t testing.TB, err error, says string) {
	t.Helper()
	if err == nil || !strings.Contains(strings.ToLower(err.Error()), strings.ToLower(says)) {
		t.Errorf("the error is %v; want one that says %q", err, says)
	}
}

func wantIs(t testing.TB, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("the error is %v; want %v", err, want)
	}
}

func second[T any](_ T, err error) error { return err }

// counters are the same program in Lisp and in TELOS.
var counters = map[string]string{
	"counter.lisp": `
(SETQ TOTAL 0)
(DE ADD (N) (SETQ TOTAL (+ TOTAL N)))
(DE SUM (N) (PROG ((S 0)) L (IF (= N 0) (RETURN S) NIL) (SETQ S (+ S N)) (SETQ N (- N 1)) (GO L)))
(DE SPIN () (PROG () L (GO L)))
(DE HOARD () (PROG (X) L (SETQ X (CONS X X)) (GO L)))
(DE SAY (N) (PRINT N) NIL)
(DE DIVIDE (N)
  (QUOTIENT 1 N))`,
	"counter.tel": `program counter(output);
type link = ^cell; cell = record next: link end;
var total: Int64;
function add(n: Int64): Int64; begin total := total + n; add := total end;
procedure spin; begin while true do end;
procedure hoard; var p, q: link; begin p := nil; while true do begin new(q); q^.next := p; p := q end end;
procedure say(n: integer); begin writeln(n:1) end;
function divide(n: integer): integer;
begin divide := 1 div n end;
function sum(n: integer): Int64; var s: Int64; begin s := 0; while n > 0 do begin s := s + n; n := n - 1 end; sum := s end;
begin total := 0 end.`,
}

func eachCounter(t *testing.T, test func(t *testing.T, name, text string)) {
	for name, text := range counters {
		t.Run(name, func(t *testing.T) { test(t, name, text) })
	}
}
