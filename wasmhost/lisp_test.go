package wasmhost_test

import (
	"errors"
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

func TestLispValuesCrossBothWays(t *testing.T) {
	ctx := t.Context()
	program, err := lang.Compile(lang.Source{Name: "cross.lisp", Text: `
		(datatype point (x y))
		(de same (x) x)
		(de |mixedCase| () (list (create point x _ 1) (make-array '(2 1) :initial-element 0) '(a . b)))
		(de through-go (x) (echo x))
		(de field (m) (gethash 'n m))
		(de own-log () (log 1))
		(de caught () (nlsetq (refuse)) (errorn))
		(de ring () (let ((l (list 1))) (nconc l l)))
		(de nest () (let ((a (array 1))) (seta a 1 (list a)) (echo a)))
		(de opaque () (environ 1))`})
	if err != nil {
		t.Fatal(err)
	}
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		t.Fatal(err)
	}
	defer engine.Close(ctx)
	m, err := engine.Start(ctx, program, wasmhost.Config{Funcs: ffi.Funcs{
		"Echo":   func(x any) any { return x },
		"log":    func(int) string { return "Go's" },
		"refuse": func() error { return errors.New("no") },
	}})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close(ctx)
	if err := m.Run(ctx); err != nil {
		t.Fatal(err)
	}
	expect := func(want any, name string, args ...any) {
		t.Helper()
		if got, err := m.Call(ctx, name, args...); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s%v = %#v, %v; want %#v", name, args, got, err, want)
		}
	}
	for _, v := range []any{
		nil, true, int64(math.MinInt64), int64(math.MaxInt64), int64(-1 << 62), new(big.Int).Lsh(big.NewInt(1), 63), 1e-300, "", "é\x00",
		ffi.Symbol("a b"), []any{int64(1), []any{"x"}, nil}, map[string]any{"k": nil, "l": []any{2.5}},
	} {
		expect(v, "same", v)
		expect(v, "Through-Go", v)
	}
	zero := []any{int64(0)}
	expect([]any{map[string]any{"X": int64(1), "Y": nil}, []any{zero, zero}, ffi.Dotted{ffi.Symbol("A"), ffi.Symbol("B")}}, "MIXEDCASE")
	expect(int64(7), "field", struct{ N int }{7})
	expect("Go's", "own-log")
	expect([]any{ffi.Symbol("GO"), "refuse: no", nil}, "caught")
	for name, want := range map[string]string{"ring": "cyclic", "nest": "cyclic", "opaque": "has no form in Go", "sam": "did you mean SAME?"} {
		if _, err := m.Call(ctx, name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %s", name, err, want)
		}
	}
}

func TestCallBeforeRunSaysSo(t *testing.T) {
	m := start(t, "counter.lisp", counters["counter.lisp"], wasmhost.Config{})
	wantCallError(t, m, "Run has not been called", "add", 1)
	check(t, m.Run(t.Context()))
	wantCall(t, m, int64(1), "add", 1)
}
