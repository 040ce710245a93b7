package wasmhost_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

func compileMixed(telos, lisp string) (*lang.Program, error) {
	return lang.Compile(lang.Source{Name: "part.tel", Text: telos}, lang.Source{Name: "main.lisp", Text: lisp})
}

const (
	mixedTelos = `program part;
var total: Integer;
function rate(n: Integer): Integer; external;
function fromGo(n: Integer): Integer; external;
function add(n: Integer): Integer; begin total := total + rate(n); add := total end;
function askGo(n: Integer): Integer; begin askGo := fromGo(n) + 1 end;
function sum(n: Integer): Int64; var s: Int64; begin s := 0; while n > 0 do begin s := s + n; n := n - 1 end; sum := s end;
function viaLisp(n: Integer): Integer; external;
function slowly(n: Integer): Integer; begin slowly := viaLisp(n) + 1 end;
procedure quit; begin halt(3) end;
begin total := 100 end.`
	mixedLisp = `(de rate (n) (* 2 n))
(de vialisp (n) (remainder (sum n) 1000))
(de turns () (let ((p (process '(setq ran t)))) (yield) (status p)))`
)

func startMixed(t *testing.T, config wasmhost.Config) *wasmhost.Machine {
	t.Helper()
	built := must(compileMixed(mixedTelos, mixedLisp)).Wasm()
	return owned(t)(sharedEngine().Start(t.Context(), must(lang.Load(built)), config))
}

func TestMixedProgramIsCalledFromGo(t *testing.T) {
	t.Parallel()
	var m *wasmhost.Machine
	config := wasmhost.Config{Funcs: map[string]any{"fromGo": func(n int64) (any, error) { return m.Call(t.Context(), "add", n) }}}
	m = startMixed(t, config)
	wantCallError(t, m, "must be run before", "add", 1)
	check(t, m.Run(t.Context()))
	wantCall(t, m, int64(102), "add", 1)
	wantCall(t, m, int64(6), "rate", 3)
	wantCallError(t, m, `argument 1 of add: "x" is not of type Integer`, "add", "x")
	wantCall(t, m, int64(107), "askGo", 2)
	wantCall(t, restored(t, m, config), int64(108), "add", 1)

	if exit, ok := errors.AsType[*wasmhost.ExitError](second(m.Call(t.Context(), "quit"))); !ok || exit.Status != 3 {
		t.Fatalf("halt gave %v", exit)
	}
	wantCall(t, m, ffi.Symbol("DONE"), "turns")
}

func TestMixedProgramPausesInTelos(t *testing.T) {
	t.Parallel()
	m := startMixed(t, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 100_000}})
	check(t, m.Run(t.Context()))
	wantIs(t, second(m.Call(t.Context(), "slowly", 1_000_001)), wasmhost.ErrFuel)
	var names []string
	for _, f := range must(m.Where("paused")).Backtrace {
		names = append(names, f.Name)
	}
	if got := strings.Join(names, " "); got != "sum VIALISP viaLisp slowly" {
		t.Errorf("paused in %s", got)
	}
	must(m.View(t.Context()))
	if got, err := restored(t, m, wasmhost.Config{}).Resume(t.Context()); got != int64(2) || err != nil {
		t.Errorf("a restored copy gave %v, %v", got, err)
	}
	fork := owned(t)(m.ForkWith(t.Context(), wasmhost.Config{}))
	fork.Abort()
	wantCall(t, fork, int64(102), "add", 1)
	wantCall(t, fork, ffi.Symbol("DONE"), "turns")
}

func TestMixedRefusals(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ telos, lisp, says string }{
		{"type r = record x: Integer end;\nprocedure p(x: r); external;\nbegin end.", "", "part.tel:3:11: p cannot be external: a value of type r"},
		{"begin\nSleep(1) end.", "", "part.tel:3:1: TELOS cannot use Sleep"},
		{"begin\nx := 1 end.", "(a", "main.lisp:1:1"},
	} {
		wantSays(t, second(compileMixed("program part;\n"+c.telos, c.lisp)), c.says)
	}
	_, err := lang.Options{Debug: true}.Compile(lang.Source{Name: "a.tel", Text: mixedTelos}, lang.Source{Name: "b.lisp"})
	wantSays(t, err, "cannot be debugged")
}
