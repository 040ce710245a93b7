package wasmhost_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
)

type (
	list   = []any
	record = map[string]any
)

func TestLispValues(t *testing.T) {
	m := prepare(t, "values.lisp", `
(DE SAME (X) X)
(DE VIA-GO (X) (ECHO X))
(DE RING () (LET ((X (LIST 1 2))) (RPLACD (CDR X) X) X))
(DE KNOT () (LET ((X (LIST 1 2))) (RPLACA (CDR X) X) X))
(DE DOUBLED (N) (IF (= N 0) NIL (LET ((X (DOUBLED (- N 1)))) (LIST X X))))`,
		wasmhost.Config{Funcs: ffi.Funcs{"echo": func(x any) any { return x }}, Limits: wasmhost.Limits{Memory: 16 << 20}})
	var deep any = "core"
	for range 20_000 {
		deep = list{deep}
	}
	for _, v := range []any{
		nil, true, int64(0), int64(math.MaxInt64), int64(math.MinInt64), new(big.Int).Lsh(big.NewInt(-1), 200),
		0.1, math.Inf(1), 5e-324, "", "naïve\x00\xff", strings.Repeat("long", 10_000), ffi.Symbol("mixedCase"),
		list{int64(1), list{"two", nil}}, ffi.Dotted{int64(1), int64(2)}, record{"a": int64(1), "b": list{true}}, deep,
	} {
		wantCall(t, m, v, "same", v)
		wantCall(t, m, v, "via-go", v)
	}
	wantCall(t, m, new(big.Int).SetUint64(math.MaxUint64), "same", uint64(math.MaxUint64))
	wantCall(t, m, list{record{"ID": int64(7), "TAG": "x"}}, "same", []*struct {
		ID     int8
		Name   string `telos:"tag"`
		Secret string `telos:"-"`
	}{{7, "x", "y"}})

	cycle := list{nil}
	cycle[0] = cycle
	wantCallError(t, m, "cyclic", "same", cycle)
	wantCallError(t, m, "chan int", "same", make(chan int))
	wantCallError(t, m, "cyclic", "ring")
	wantCallError(t, m, "cyclic", "knot")
	wantIs(t, second(m.Call(t.Context(), "doubled", 60)), wasmhost.ErrMemory)
	wantCall(t, m, int64(1), "same", 1)
}

const typed = `program typed;
type
  name = packed array [1..8] of char;
  colour = (red, green, blue);
  link = ^item;
  item = record
    sku: name; count: 0..99; weight: real; fresh: boolean; grade: char;
    shade: colour; shades: set of colour; sizes: array [1..2] of Int64; next: link
  end;
function echo(x: item): item; external;
function same(x: item): item; begin same := x end;
function viaGo(x: item): item; begin viaGo := echo(x) end;
function half(x: real): real; begin half := x / 2 end;
function ring: link; var p: link; begin new(p); p^.next := p; ring := p end;
begin end.`

type item struct {
	SKU, Grade, Shade string
	Count             int
	Weight            float64
	Fresh             bool
	Shades            []string
	Sizes             [2]int64
	Next              *item
}

func TestTypedValues(t *testing.T) {
	m := prepare(t, "typed.tel", typed, wasmhost.Config{Funcs: ffi.Funcs{"Echo": func(x item) *item { return &x }}})
	last := item{SKU: "12345678", Grade: "b", Shade: "red"}
	first := item{"nut", "a", "BLUE", 99, 0.1, true, []string{"red", "blue"}, [2]int64{math.MinInt64, math.MaxInt64}, &last}
	want := record{
		"sku": "nut", "count": int64(99), "weight": 0.1, "fresh": true, "grade": "a", "shade": ffi.Symbol("blue"),
		"shades": list{ffi.Symbol("red"), ffi.Symbol("blue")}, "sizes": list{int64(math.MinInt64), int64(math.MaxInt64)},
		"next": record{
			"sku": "12345678", "count": int64(0), "weight": 0.0, "fresh": false, "grade": "b", "shade": ffi.Symbol("red"),
			"shades": list{}, "sizes": list{int64(0), int64(0)}, "next": nil,
		},
	}
	wantCall(t, m, want, "same", first)
	wantCall(t, m, want, "VIAGO", want)
	wantCall(t, m, 1.5, "half", 3)

	for says, spoil := range map[string]func(*item){
		"field count: 100 does not fit": func(x *item) { x.Count = 100 },
		"at most 8 bytes":               func(x *item) { x.SKU = "123456789" },
		`"mauve" does not fit`:          func(x *item) { x.Shades = []string{"mauve"} },
		"cyclic":                        func(x *item) { x.Next = x },
	} {
		bad := first
		spoil(&bad)
		wantCallError(t, m, says, "same", &bad)
	}
	wantCallError(t, m, "no value for the field sku", "same", record{})
	wantCallError(t, m, "does not fit", "half", int64(1<<53+1))
	wantCallError(t, m, "takes 1 argument, not 0", "half")
	wantCallError(t, m, "cyclic", "ring")
}

func TestFuncsAreCheckedAtStart(t *testing.T) {
	program := compile(t, "typed.tel", typed)
	for says, funcs := range map[string]ffi.Funcs{
		"no Go function has that name":    nil,
		"not a function":                  {"echo": 3},
		"only a value and an error":       {"echo": func(item) (item, int) { return item{}, 0 }},
		"takes 0 arguments, not 1":        {"echo": func(context.Context) item { return item{} }},
		"returns no value":                {"echo": func(item) error { return nil }},
		"parameter x":                     {"echo": func(int) item { return item{} }},
		"field weight":                    {"echo": func(struct{ Weight int }) item { return item{} }},
		"field count: it is missing":      {"echo": func(item) (r struct{ SKU string }) { return r }},
		"two Go functions are named echo": {"echo": func(x any) any { return x }, "ECHO": func() {}},
	} {
		wantSays(t, second(sharedEngine().Start(t.Context(), program, wasmhost.Config{Funcs: funcs})), says)
	}
}

var callers = map[string]string{
	"caller.lisp": `
(DE OUTER (N) (+ 1 (HOST N)))
(DE GUARDED (N) (IF (NLSETQ (HOST N)) 0 -1))
(DE SPIN () (PROG () L (GO L)))`,
	"caller.tel": `program caller;
function host(n: integer): integer; external;
function outer(n: integer): integer; begin outer := 1 + host(n) end;
function guarded(n: integer): integer;
begin BeginX n := host(n); guarded := 0 Except RunError: guarded := -1 End end;
procedure spin; begin while true do end;
begin end.`,
}

func withHost(t *testing.T, limits wasmhost.Limits, host any, test func(*testing.T, *wasmhost.Machine)) {
	for name, text := range callers {
		t.Run(name, func(t *testing.T) {
			test(t, prepare(t, name, text, wasmhost.Config{Funcs: ffi.Funcs{"host": host}, Limits: limits}))
		})
	}
}

func TestErrorsAndPanicsCanBeHandled(t *testing.T) {
	host := func(n int8) (int, error) {
		if n == 1 {
			return 0, io.ErrUnexpectedEOF
		}
		return 10 / int(n), nil
	}
	withHost(t, wasmhost.Limits{}, host, func(t *testing.T, m *wasmhost.Machine) {
		wantCall(t, m, int64(0), "guarded", 2)
		for n, says := range map[int]string{1: "unexpected EOF", 0: "panic: runtime error", 200: "200 does not fit"} {
			wantCall(t, m, int64(-1), "guarded", n)
			_, err := m.Call(t.Context(), "outer", n)
			if wantSays(t, err, says); errors.Is(err, io.ErrUnexpectedEOF) != (n == 1) {
				t.Errorf("%v wraps the wrong error", err)
			}
		}
	})
}

func TestCallingBack(t *testing.T) {
	host := func(ctx context.Context, n int) (any, error) {
		m := wasmhost.Caller(ctx)
		if n != 0 {
			return m.Call(ctx, "outer", n-1)
		}
		if !errors.Is(second(m.Fork(ctx)), wasmhost.ErrBusy) || !errors.Is(m.Snapshot(io.Discard), wasmhost.ErrBusy) {
			return nil, errors.New("copied in the middle of a Go function")
		}
		return 0, nil
	}
	withHost(t, wasmhost.Limits{}, host, func(t *testing.T, m *wasmhost.Machine) {
		wantCall(t, m, int64(51), "outer", 50)
		wantCall(t, m, int64(-1), "guarded", -1) // without end
		wantCall(t, owned(t)(m.Fork(t.Context())), int64(3), "outer", 2)
	})
}

func TestALimitAbortsTheInnerCall(t *testing.T) {
	host := func(ctx context.Context, _ int) (int, error) {
		if _, err := wasmhost.Caller(ctx).Call(ctx, "spin"); !errors.Is(err, wasmhost.ErrFuel) {
			return 0, err
		}
		return 41, nil
	}
	withHost(t, wasmhost.Limits{Fuel: 500_000}, host, func(t *testing.T, m *wasmhost.Machine) {
		wantIs(t, second(m.Call(t.Context(), "outer", 0)), wasmhost.ErrFuel)
		later := restored(t, m, wasmhost.Config{Funcs: ffi.Funcs{"host": host}})
		if v, err := later.Resume(t.Context()); v != int64(42) {
			t.Errorf("got %v, %v", v, err)
		}
	})
}

func TestCloseInsideAGoFunction(t *testing.T) {
	host := func(ctx context.Context, _ int) (int, error) { return 0, wasmhost.Caller(ctx).Close(ctx) }
	withHost(t, wasmhost.Limits{}, host, func(t *testing.T, m *wasmhost.Machine) {
		wantIs(t, second(m.Call(t.Context(), "guarded", 0)), wasmhost.ErrClosed)
	})
}
